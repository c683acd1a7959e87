using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Beats;

/// <summary>Leads II and V1 of the synthetic patient, to be spoilt, with the truth about its beats.</summary>
internal sealed record Heartbeats(MemoryEcg Ecg, IReadOnlyList<TrueBeat> Truth)
{
    public static Heartbeats Of(params Scene[] script)
    {
        using var patient = new SyntheticPatient(script);
        var ecg = MemoryEcg.ReadAll(patient);
        string[] names = ["II", "V1"];
        return new Heartbeats(ecg with { LeadNames = names, Leads = [.. names.Select(name => ecg.Leads[ecg.LeadNames.ToList().IndexOf(name)])] }, patient.Beats);
    }

    public Heartbeats Leads(int count) => this with { Ecg = Ecg with { LeadNames = [.. Ecg.LeadNames.Take(count)], Leads = Ecg.Leads[..count] } };

    /// <summary>Replaces each sample by a function of its lead, its time and itself.</summary>
    public Heartbeats Alter(Func<int, double, float, double> change) => this with
    {
        Ecg = Ecg with { Leads = [.. Ecg.Leads.Select((lead, index) => lead.Select((value, i) => (float)change(index, i / Ecg.SampleRateHz, value)).ToArray())] },
    };

    public RunResult Run(RunOptions? options = null) => MonitorRun.Run(Ecg.Open(), (options ?? new RunOptions()) with { OnEnd = loop => Assert.Null(loop.LastException) });

    /// <summary>Every true beat in the stretch is found, nothing else is, and the ventricular ones are called so.</summary>
    public void AssertExact(RunResult run, double fromSeconds, double toSeconds = double.MaxValue)
    {
        TrueBeat[] truth = [.. Truth.Where(beat => beat.Seconds > fromSeconds && beat.Seconds < Math.Min(toSeconds, run.Seconds - 0.5))];
        FoundBeat[] found = [.. run.Beats.Where(beat => beat.Seconds > truth[0].Seconds - 0.1 && beat.Seconds < truth[^1].Seconds + 0.1)];
        string[] errors =
        [
            .. truth.Where(beat => !found.Any(other => Matches(beat, other))).Select(beat => $"missed {beat.Kind} at {beat.Seconds:F1}"),
            .. found.Where(other => !truth.Any(beat => Matches(beat, other))).Select(beat => $"false {beat.Kind} at {beat.Seconds:F1}"),
        ];
        Assert.True(errors.Length == 0, $"{errors.Length} errors: {string.Join("; ", errors.Take(12))}");
    }

    private static bool Matches(TrueBeat truth, FoundBeat found) =>
        Math.Abs(truth.Seconds - found.Seconds) < 0.1 && (truth.Kind == BeatKind.Ventricular) == (found.Kind == BeatKind.Ventricular);
}
