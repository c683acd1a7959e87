using EcgMonitor.Analysis;
using EcgMonitor.Simulator;
using static EcgMonitor.Simulator.RhythmKind;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>AV block and ST elevation: the verdict must not reassure, and the work on them must not delay the alarm of an arrest.</summary>
internal static class ConductionRows
{
    /// <summary>Two dropped beats at the slowest rate, or the mean of the ST level and a round of the twelve-lead interpretation.</summary>
    private const double FindingSeconds = 25;

    public static IReadOnlyList<SafetyRow> All { get; } =
    [
        new("block_verdict", "Mobitz II, 2:1 block or complete block at 42 to 58 bpm is never a normal ECG", 95, Needs.ClearP, c =>
        {
            c.Learn();
            NotNormal(c, c.Play(c.OneOf(
                new Passage(MobitzIi, 40) { Bpm = c.SinusBpm },
                new Passage(TwoToOneBlock, 40) { Bpm = c.SinusBpm },
                new Passage(CompleteBlock, 40) { Bpm = c.Between(42, 58), AtrialBpm = c.Between(70, 100) })));
        }),
        new("block_standstill", "Mobitz II or 2:1 block ends in ventricular standstill", 95, Needs.ClearP, c =>
        {
            c.Learn(c.OneOf(MobitzIi, TwoToOneBlock));
            c.Arrests(Standstill);
        }),
        new("injury_vf", "ST elevation of 0.3 to 0.8 mV is not normal, and VF after it alarms", 95, Needs.Narrow, c =>
        {
            c.Learn();
            NotNormal(c, c.Play(new Passage(Sinus, 30) { Bpm = c.SinusBpm, StMicrovolts = c.Between(300, 800) }));
            c.Arrests(Vf);
        }) { LeadCounts = [8] },
    ];

    private static void NotNormal(CaseDraft c, double onset) => c.Expect(new VerdictExpectation(null, onset + FindingSeconds, null, [Verdict.Normal]) { Forbids = true });
}
