using EcgMonitor.Analysis.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.St;

/// <summary>The measurements and findings that <c>ecgmon triage</c> gives for a strip.</summary>
internal sealed record StripWaves(Measurements Measured, int Findings)
{
    public static StripWaves Of(IEcgSource source)
    {
        TriageRun run = TriageRun.Of(source);
        return new StripWaves(run.Measurements, run.Changes[^1].Findings);
    }

    public bool Has(Finding finding) => ((Findings >> (int)finding) & 1) != 0;
}
