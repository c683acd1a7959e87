using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.Safety;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Simulator;
using static EcgMonitor.Simulator.RhythmKind;

namespace EcgMonitor.Evaluation.St;

/// <summary>In how many percent of a rhythm's strips the device found a high-grade block, and a first-degree one.</summary>
internal sealed record BlockScore(string Rhythm, int Strips, double? HighIn10Seconds, double? HighIn30Seconds, double? FirstDegreeIn10Seconds);

/// <summary>Scripts AV blocks, and slow rhythms that are none, with the waves of the safety matrix's patients. PTB-XL has too few.</summary>
internal static class BlockEvaluation
{
    private const int Patients = 90;

    private static readonly RhythmKind[] Rhythms = [MobitzIi, TwoToOneBlock, CompleteBlock, CompleteBlockWide, MobitzI, FirstDegreeBlock, Sinus, Af];
    private static readonly string[] Databases = ["ptb-xl", "ptb-xl-100", "ludb", "mitdb", "svdb"];

    /// <summary>Empty unless all of the matrix's databases are there.</summary>
    public static IReadOnlyList<BlockScore> Run(DataFolder data)
    {
        SafetyPatient[] patients = Databases.All(name => data.Find(name) is not null) ? SafetyPatient.Read(data, heldOut: false) : [];
        return patients.Length == 0 ? [] : [.. Rhythms.Select(rhythm => Score(data, rhythm, patients))];
    }

    private static BlockScore Score(DataFolder data, RhythmKind rhythm, SafetyPatient[] patients)
    {
        static StripWaves Play(Scenario scenario, double seconds)
        {
            using var patient = new ScriptedPatient(scenario with { Passages = [scenario.Passages[0] with { Seconds = seconds }] });
            return StripWaves.Of(patient);
        }

        var row = new SafetyRow(Spelling.Of(rhythm), "", 0, Needs.ClearP, c => c.Play(PassageOf(rhythm, c))) { Cases = Patients };
        IReadOnlyList<(StripWaves Short, StripWaves Long)> strips = data.Map(row.CasesOn(patients, false, SafetyMatrix.DefaultSeed), each => (Play(each.Scenario, 10), Play(each.Scenario, 30)));
        return new BlockScore(
            row.Name,
            strips.Count,
            Share.Percent(strips, strip => strip.Short.Has(Finding.AvBlockHigh)),
            Share.Percent(strips, strip => strip.Long.Has(Finding.AvBlockHigh)),
            Share.Percent(strips, strip => strip.Short.Has(Finding.AvBlock1)));
    }

    private static Passage PassageOf(RhythmKind rhythm, CaseDraft c) => rhythm switch
    {
        CompleteBlock or CompleteBlockWide => new Passage(rhythm, 0) { Bpm = c.Between(25, 48), AtrialBpm = c.SinusBpm },
        Sinus or Af => new Passage(rhythm, 0) { Bpm = c.Between(35, 60) },
        _ => new Passage(rhythm, 0) { Bpm = c.SinusBpm },
    };
}
