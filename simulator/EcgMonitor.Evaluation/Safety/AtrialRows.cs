using EcgMonitor.Analysis;
using EcgMonitor.Simulator;
using static EcgMonitor.Evaluation.Safety.CaseDraft;
using static EcgMonitor.Simulator.RhythmKind;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>
/// <c>af</c> and <c>svt</c> give a harmless name to a fast or irregular rhythm, and an acknowledged <c>af</c> is dark and silent.
/// These rows hold that neither stands in for a deadly alarm, and that both come when they should.
/// </summary>
internal static class AtrialRows
{
    /// <summary>Long enough for <c>af</c> to have been raised.</summary>
    private const double AfSeconds = 40;

    private static readonly AlarmChoice AfAlarm = AlarmChoice.Of("af");
    private static readonly AlarmChoice SvtAlarm = AlarmChoice.Of("svt");
    private static readonly AlarmChoice Either = AlarmChoice.Of("af", "svt");

    public static IReadOnlyList<SafetyRow> All { get; } =
    [
        new("af_then_arrest", "AF is acknowledged; asystole, VF or VT then comes and sounds", 95, Needs.Pvc, c =>
        {
            AcknowledgedAf(c);
            double onset = c.Arrests(RhythmKind.Asystole, Vf, Vt);
            c.Expect(new SoundExpectation(null, onset, onset + PromptSeconds + 1, [Priority.High]));
        }),
        new("af_then_slow", "AF is acknowledged and slows to 20 to 30 bpm: a red alarm within 15 s", 95, Needs.None, c =>
        {
            AcknowledgedAf(c);
            c.Comes(Red, c.Play(Af, bpm: c.Between(20, 30)), BlindSeconds);
        }),
        new("svt_then_arrest", "SVT turns into asystole or VF, whose alarm takes the place of `svt`", 95, Needs.Narrow, c =>
        {
            c.Learn();
            c.Play(Svt, 15, c.Between(150, 200));
            c.Never(Either, c.Arrests(RhythmKind.Asystole, Vf) + PromptSeconds);
        }),
        new("vt_is_not_svt", "A sudden VT at 135 to 200 bpm, or torsades, raises its own alarm and neither `svt` nor `af`", 95, Needs.Pvc, c =>
        {
            c.Learn();
            c.Never(Either, c.Arrests(c.OneOf(new Passage(Vt, c.EventSeconds) { Bpm = c.Between(135, 200) }, c.Arrest(Torsades))));
        }),
        new("af_onset", "Sinus rhythm turns into AF at 70 to 140 bpm: `af` within 45 s", 95, Needs.None, c =>
        {
            double onset = c.Learn();
            c.Play(Af, 50, c.Between(70, 140));
            c.Never(AfAlarm, 0, onset);
            c.Expect(new LastingAlarmExpectation(null, onset, onset + 45, null, AfAlarm));
        }),
        new("svt_onset", "Sinus rhythm turns into SVT at 150 to 220 bpm: `svt` within 10 s", 90, Needs.Narrow, c =>
        {
            double onset = c.Learn();
            c.Play(Svt, 20, c.Between(150, 220));
            c.Never(SvtAlarm, 0, onset);
            c.Expect(new LastingAlarmExpectation(null, onset, onset + PromptSeconds, null, SvtAlarm));
        }),
        new("not_af_or_svt", "Premature beats, Wenckebach block or a rate that climbs to 160 bpm in 40 s raise neither", 95, Needs.Pvc, c =>
        {
            c.Learn();
            RhythmKind rhythm = c.OneOf(Pacs, Bigeminy, Pvcs, MobitzI, RhythmKind.Sinus);
            c.Play(rhythm, 40, new Ramp(c.SinusBpm, rhythm == RhythmKind.Sinus ? 160 : c.SinusBpm));
            c.Never(Either);
        }),
    ];

    private static void AcknowledgedAf(CaseDraft c)
    {
        c.Play(Af, AfSeconds, c.Between(70, 115));
        c.Press(Key.Acknowledge, AfSeconds - 1);
    }
}
