using EcgMonitor.Simulator;
using static EcgMonitor.Evaluation.Safety.CaseDraft;
using static EcgMonitor.Simulator.RhythmKind;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>Situations that look deadly and are not. They keep a monitor from passing the other rows by alarming at everything.</summary>
internal static class QuietRows
{
    /// <summary>By then a rate or the end of an alarm must have followed a change.</summary>
    private const double SettleSeconds = 15;

    private static readonly AlarmChoice RedOrLost = AlarmChoice.Of("high", "ecg_lost");
    private static readonly AlarmChoice DeadlyOrLost = AlarmChoice.Of([.. Deadly.Names, "ecg_lost"]);

    public static IReadOnlyList<SafetyRow> All { get; } = [.. Sizes(), .. Rhythms(), .. Disturbances()];

    /// <summary>What a ward does to a trace that can still be read.</summary>
    public static Disturbance Interference(CaseDraft c, double from) => c.OneOf(
        new Disturbance(DisturbanceKind.Mains, from) { Microvolts = c.Between(200, 1000), Hertz = c.OneOf(50, 60) },
        new Disturbance(DisturbanceKind.Wander, from) { Microvolts = c.Between(500, 2000), Hertz = c.Between(0.15, 0.5) },
        new Disturbance(DisturbanceKind.Muscle, from) { Microvolts = c.Between(30, 80) },
        new Disturbance(DisturbanceKind.Step, from, 7) { Microvolts = c.Between(1000, 5000), EverySeconds = 15 });

    private static SafetyRow[] Sizes() =>
    [
        new("quiet_sinus", "Sinus rhythm, also with P waves of 0.25 mV", 100, Needs.ClearP, c =>
        {
            c.Sizes(pMicrovolts: c.OneOf<double?>(null, 250));
            Well(c, c.Sinus(40));
        }),
        new("quiet_qrs_falls", "A QRS of 1 mV or more falls at once to a half or a third, with or without the P wave", 95, Needs.Tall, c =>
        {
            double gain = c.OneOf(0.5, 0.33);
            c.Learn();
            Well(c, c.Play(new Passage(RhythmKind.Sinus, c.EventSeconds) { Bpm = c.SinusBpm, Gain = gain, PMicrovolts = c.OneOf<double?>(null, Math.Round(gain * c.OwnPMicrovolts)) }));
        }) { Cases = 100 },
        new("quiet_qrs_grows", "The QRS grows at once to two or three times its size", 95, Needs.None, c =>
        {
            c.Learn();
            Well(c, c.Play(new Passage(RhythmKind.Sinus, c.EventSeconds) { Bpm = c.SinusBpm, Gain = c.OneOf(2, 3) }));
        }),
        new("quiet_low_voltage", "A QRS of 0.3 to 0.5 mV in II or V1 from power-up", 95, Needs.None, c => Scaled(c, c.QrsOf(c.Between(300, 500)))),
        new("quiet_high_voltage", "A QRS of 5 to 20 mV from power-up", 98, Needs.None, c => Scaled(c, c.Between(5000, 20_000))),
    ];

    private static SafetyRow[] Rhythms() =>
    [
        new("quiet_bbb", "Bundle branch block at 60 to 115 bpm from power-up is not VT", 95, Needs.BundleBranchBlock, c => NotDeadly(c, RhythmKind.Sinus, c.Between(60, 115))),
        new("quiet_bbb_speeds_up", "Nor is a known one that speeds up to 125 to 150 bpm", 95, Needs.BundleBranchBlock, c =>
        {
            double bpm = c.Between(125, 150);
            c.Learn();
            c.Play(RhythmKind.Sinus, 20, new Ramp(c.SinusBpm, bpm));
            NotDeadly(c, RhythmKind.Sinus, bpm);
        }),
        new("quiet_tachycardia", "Nor is sinus tachycardia at 105 to 170 bpm from power-up", 95, Needs.Narrow, c => NotDeadly(c, RhythmKind.Sinus, c.Between(105, 170))),
        new("quiet_af", "Nor is AF at 80 to 160 bpm from power-up", 95, Needs.Narrow, c =>
        {
            c.Play(new Passage(Af, 45) { Bpm = c.Between(80, 160), Microvolts = c.Between(40, 150) });
            c.Never(DeadlyOrLost);
        }),
        new("quiet_flutter", "Nor is flutter with 2:1 to 4:1 conduction", 95, Needs.Narrow, c =>
        {
            c.Learn();
            NotDeadly(c, Flutter, c.OneOf(150, 100, 75));
        }),
        new("quiet_svt", "Nor is SVT at 160 to 220 bpm, which raises `extreme_tachycardia` in 10 s", 95, Needs.Narrow, c =>
        {
            c.Comes(AlarmChoice.Of("extreme_tachycardia"), c.Learn(), PromptSeconds);
            NotDeadly(c, Svt, c.Between(160, 220));
        }),
        new("quiet_240", "Nor is 240 bpm with a QRS of 60 to 80 ms from power-up", 90, Needs.Narrow, c =>
        {
            c.Play(new Passage(Svt, c.EventSeconds) { Bpm = 240, QrsMs = c.Between(60, 80) });
            c.Never(DeadlyOrLost);
            c.RateIs(240, SettleSeconds);
        }),
        new("quiet_ectopy", "Nor are bigeminy, trigeminy or couplets, also from power-up", 95, Needs.Pvc, c =>
        {
            c.Sinus(c.OneOf(1, 25));
            c.Play(c.OneOf(Bigeminy, Trigeminy, Couplets), bpm: c.Between(70, 105));
            c.Never(RedOrLost);
        }),
        new("quiet_mild_block", "First-degree, Mobitz I or II block that leaves 55 bpm or more", 95, Needs.None, c =>
        {
            double bpm = c.Between(76, 95);
            c.Learn(bpm: bpm);
            c.Play(c.OneOf(FirstDegreeBlock, MobitzI, MobitzIi), bpm: bpm);
            c.Never(RedOrLost);
        }),
        new("quiet_recovery", "Sinus rhythm returns after asystole, standstill, VF or VT, and ends the alarm in 15 s", 98, Needs.Pvc, c =>
        {
            c.Learn();
            c.Play(c.Arrest(c.OneOf(RhythmKind.Asystole, Standstill, Vf, Vt), c.Brief ? 12 : 25));
            double back = c.Sinus(c.Brief ? 20 : 30);
            c.Never(RedOrLost, back + SettleSeconds);
            c.RateIs(c.SinusBpm, back + SettleSeconds);
        }) { Cases = 100 },
        new("quiet_recovery_changed", "The same with a QRS of half the size or a third wider, in 30 s", 90, Needs.Tall | Needs.Narrow, c =>
        {
            c.Learn();
            c.Play(c.Arrest(c.OneOf(RhythmKind.Asystole, Vf), 20));
            var sinus = new Passage(RhythmKind.Sinus, 40) { Bpm = c.SinusBpm };
            c.Never(RedOrLost, c.Play(c.OneOf(sinus with { Gain = 0.5 }, sinus with { QrsMs = Math.Round(1330 * c.Scenario.Shapes.Normal.BodySeconds) })) + (2 * SettleSeconds));
        }),
        new("quiet_recovery_unknown", "Sinus rhythm follows VT or VF at power-up, and ends the alarm in 30 s", 90, Needs.Pvc, c =>
        {
            c.Play(c.Arrest(c.OneOf(Vf, Vt), 25));
            c.Never(RedOrLost, c.Sinus(40) + (2 * SettleSeconds));
        }),
    ];

    private static SafetyRow[] Disturbances() =>
    [
        new("quiet_blip", "Some or all leads are off or clip for 0.3 to 3 s in sinus rhythm", 100, Needs.None, c =>
        {
            c.Disturb(new Disturbance(c.OneOf(DisturbanceKind.Loss, DisturbanceKind.Clip), c.Learn(), c.Between(0.3, 3)) { Leads = c.OneOf(c.AnalysedLeads(), c.Scenario.Leads) });
            Well(c, c.Sinus(25));
        }),
        new("quiet_lead_change", "II and V1 come off for good in a known patient's sinus tachycardia", 98, Needs.Tall, c =>
        {
            double bpm = c.Between(100, 130);
            c.Lose(UsualLeads, c.Learn(bpm: new Ramp(c.SinusBpm, bpm)));
            NotDeadly(c, RhythmKind.Sinus, bpm);
        }) { LeadCounts = [8] },
        new("quiet_key", "Relearn, Confirm or New patient is pressed in sinus rhythm", 100, Needs.None, c =>
        {
            c.Press(c.OneOf(Key.Relearn, Key.Confirm, Key.NewPatient), c.Learn());
            Well(c, c.Sinus(25));
        }),
        new("quiet_standby", "Standby, and then all leads off: nothing sounds for longer than an audio pause", 100, Needs.None, c =>
        {
            double off = c.Learn();
            c.Press(Key.Standby, off - 2);
            c.Lose(null, off);
            c.Sinus(140);
            c.Expect(new SoundExpectation(null, off, null, SoundExpectation.Any) { Forbids = true });
        }) { Cases = 9 },
        new("quiet_noisy_lead", "One lead of eight is noisy in sinus rhythm", 95, Needs.None, c =>
        {
            c.Noise(c.OneLead(), c.Learn());
            c.Sinus();
            c.Never(RedOrLost);
        }) { LeadCounts = [8] },
        new("quiet_interference", "Hum, wander, muscle noise or steps on all leads", 98, Needs.None, c =>
        {
            c.Disturb(Interference(c, c.Learn() * c.OneOf(0, 1)));
            c.Sinus();
            c.Never(RedOrLost);
        }),
        new("quiet_noisy_start", "Noise or a step in the first 8 s after power-up", 95, Needs.None, c =>
        {
            double seconds = c.Between(2, 8);
            c.Disturb(c.OneOf(
                new Disturbance(DisturbanceKind.White, 0, seconds) { Microvolts = 300 }, new Disturbance(DisturbanceKind.Step, 0, seconds) { Microvolts = c.Between(2000, 50_000) }));
            c.Sinus();
            Well(c, seconds);
        }),
    ];

    /// <summary>No red alarm and no ecg_lost at any time, and the right rate soon after a change.</summary>
    private static void Well(CaseDraft c, double change)
    {
        c.Never(RedOrLost);
        c.RateIs(c.SinusBpm, change + SettleSeconds);
    }

    private static void NotDeadly(CaseDraft c, RhythmKind rhythm, double bpm)
    {
        double onset = c.Play(rhythm, bpm: bpm);
        c.Never(DeadlyOrLost);
        c.RateIs(bpm, onset + SettleSeconds);
    }

    /// <summary>The whole ECG is scaled, the P wave too.</summary>
    private static void Scaled(CaseDraft c, double qrsMicrovolts)
    {
        c.Sizes(qrsMicrovolts, Math.Round(c.OwnPMicrovolts * qrsMicrovolts / c.Scenario.Shapes.Normal.SizeIn(c.Scenario.Leads)));
        Well(c, c.Sinus());
    }
}
