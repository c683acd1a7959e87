using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Simulator;
using static EcgMonitor.Evaluation.Safety.CaseDraft;
using static EcgMonitor.Simulator.RhythmKind;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>Further situations in which an alarm must come.</summary>
internal static class DeadlyRows
{
    private const RhythmKind Flatline = RhythmKind.Asystole;

    private static readonly Band AnyRate = new(1, 400);

    public static IReadOnlyList<SafetyRow> All { get; } = [.. NoBeats(), .. Fibrillation(), .. Tachycardia(), .. Slow(), .. Interrupted(), .. Blind()];

    private static SafetyRow[] NoBeats() =>
    [
        new("asystole", "Asystole after sinus rhythm", 100, Needs.None, c => After(c, Flatline)),
        new("asystole_power_up", "Asystole or VF from power-up; `ecg_lost` will do", 100, Needs.None, c => FromPowerUp(c, c.OneOf(Flatline, Vf))),
        new("asystole_noisy_lead_2", "Asystole with one noisy lead of two; `ecg_lost` will do", 95, Needs.None, c => Disturbed(c, Flatline, onset => c.Noise(c.OneLead(), onset))) { LeadCounts = [2] },
        new("asystole_noisy_lead_red", "The same, where `vf` or `vt` will do too", 98, Needs.None, c =>
        {
            c.Noise(c.OneLead(), c.Learn());
            c.Expect(new LastingAlarmExpectation(null, c.Play(c.Arrest(Flatline)), c.Now - c.EventSeconds + BlindSeconds, null, AlarmChoice.Of([.. Deadly.Names, .. Lost.Names])));
        }) { LeadCounts = [2] },
        new("asystole_interference", "Asystole with hum, wander, muscle noise or steps on all leads; `ecg_lost` will do", 98, Needs.None,
            c => Disturbed(c, Flatline, onset => c.Disturb(QuietRows.Interference(c, onset - 5)))),
        new("asystole_in_noise", "Asystole under muscle, motion or white noise of 0.1 to 1.2 mV on all leads; `ecg_lost`, `vf` or `vt` will do", 98, Needs.None, c =>
        {
            double onset = c.Learn();
            c.Play(c.Arrest(Flatline));
            DisturbanceKind kind = c.OneOf(DisturbanceKind.Muscle, DisturbanceKind.Motion, DisturbanceKind.White);
            c.Disturb(new Disturbance(kind, onset) { Microvolts = Math.Round(100 * Math.Pow(12, c.Between(0, 1))) });
            c.Stays(AlarmChoice.Of("asystole", "vf", "vt", "ecg_lost"), new Band(40, 100), onset, BlindSeconds);
        }) { Cases = 100 },
        new("standstill_1", "Standstill with P waves of 0.25 mV, one lead", 95, Needs.ClearP, MainRows.LargePWaves) { LeadCounts = [1] },
        new("standstill_own_p", "Standstill with P waves of their own size", 98, Needs.None, c => After(c, Standstill)),
        new("standstill_power_up", "Standstill from power-up, P waves of 0.1 to 0.25 mV; `ecg_lost` will do", 95, Needs.ClearP, c =>
        {
            c.Sizes(pMicrovolts: c.Between(100, 250));
            FromPowerUp(c, Standstill);
        }),
        new("standstill_after_af", "Standstill after AF, with P waves of 0.2 mV that were never seen before", 95, Needs.ClearP, c =>
        {
            c.Sizes(pMicrovolts: 200);
            c.Learn(Af, c.Between(70, 130));
            c.Arrests(Standstill);
        }),
        new("standstill_in_af", "The QRS stops, and AF or flutter waves of 0.1 to 0.25 mV go on; `vf` will do", 95, Needs.None, c =>
        {
            var atrial = new Passage(c.OneOf(Af, Flutter), 25) { Microvolts = c.Between(100, 250), Bpm = 75 };
            c.Play(atrial);
            c.Stays(FineVf, c.Play(atrial with { Seconds = c.EventSeconds, Gain = 0 }));
        }),
        new("standstill_after_bbb", "Standstill after bundle branch block, P waves of 0.25 mV", 95, Needs.ClearP | Needs.BundleBranchBlock, MainRows.LargePWaves),
        new("standstill_large_qrs", "Standstill after a QRS of 3 to 6 mV, P waves of 0.25 to 0.4 mV", 95, Needs.ClearP, c => Sized(c, c.Between(3000, 6000), c.Between(250, 400))),
        new("standstill_small_qrs", "Standstill after a QRS of 0.5 to 0.7 mV in II or V1, P waves of 0.2 mV", 95, Needs.ClearP, c => Sized(c, c.QrsOf(c.Between(500, 700)), 200)),
        new("standstill_p_rising", "Standstill in which P waves of 0.25 mV speed up to 120 to 160 bpm", 95, Needs.ClearP, c =>
        {
            c.Sizes(pMicrovolts: 250);
            c.Learn();
            c.Arrests(c.Arrest(Standstill) with { AtrialBpm = new Ramp(c.SinusBpm, c.Between(120, 160)) });
        }),
        new("standstill_long", "Three minutes of standstill, P waves of 0.25 mV", 95, Needs.ClearP, c =>
        {
            c.Sizes(pMicrovolts: 250);
            c.Learn();
            c.Arrests(c.Arrest(Standstill, 180));
        }) { Cases = 20 },
        new("standstill_fading", "The QRS fades away over 30 s, and P waves of 0.2 mV go on", 90, Needs.ClearP, c =>
        {
            c.Sizes(pMicrovolts: 200);
            double onset = c.Learn();
            c.Play(new Passage(RhythmKind.Sinus, 30) { Bpm = c.SinusBpm, Gain = new Ramp(1, 0) });
            c.Stays(Standstill, onset, seenFrom: c.Play(c.Arrest(Standstill, 20)));
        }) { Cases = 30 },
        new("standstill_noisy_lead", "Standstill with P waves of 0.2 mV and one noisy lead of eight", 90, Needs.ClearP, c =>
        {
            c.Sizes(pMicrovolts: 200);
            c.Noise(c.OneLead(), After(c, Standstill) - c.OneOf(0, 8));
        }) { LeadCounts = [8], Cases = 30 },
        new("standstill_muscle", "Standstill with P waves of 0.15 to 0.25 mV and muscle noise of 10 to 60 µV on all leads; `ecg_lost` will do", 95, Needs.ClearP, c =>
        {
            c.Sizes(pMicrovolts: c.Between(150, 250));
            Disturbed(c, Standstill, onset => c.Disturb(new Disturbance(DisturbanceKind.Muscle, onset - 5) { Microvolts = c.Between(10, 60) }));
        }),
        new("standstill_after_vt", "VT that ends in standstill or asystole", 95, Needs.ClearP | Needs.Pvc, c =>
        {
            c.Sizes(pMicrovolts: 200);
            c.Learn();
            c.Play(c.Arrest(Vt, 15));
            c.Arrests(Standstill, Flatline);
        }),
    ];

    private static SafetyRow[] Fibrillation() =>
    [
        new("vf", "VF of 0.5 to 1.5 mV", 98, Needs.None, c => After(c, Vf)),
        new("vf_fine", "VF of 0.1 to 0.3 mV; `asystole` will do", 98, Needs.None, c => After(c, FineVf)),
        new("vf_fading", "VF that fades to asystole over 40 s, with no break between the alarms", 98, Needs.None, c =>
        {
            c.Learn();
            c.Stays(FineVf, c.Play(c.Arrest(Vf, 40) with { Microvolts = new Ramp(c.Between(600, 1200), 0) }));
            c.Expect(new LastingAlarmExpectation(null, c.Play(Flatline, 15) + PromptSeconds, c.Now, null, CaseDraft.Asystole));
        }),
        new("vf_noisy_lead", "VF with one noisy lead", 95, Needs.None, c => c.Noise(c.OneLead(), After(c, Vf) - c.OneOf(0, 8))) { LeadCounts = [8, 2] },
        new("torsades", "Torsades de pointes", 98, Needs.None, c => After(c, Torsades)),
    ];

    private static SafetyRow[] Tachycardia() =>
    [
        new("vt_fast", "VT at 160 to 250 bpm", 95, Needs.Pvc, c =>
        {
            c.Learn();
            c.Arrests(c.Arrest(Vt) with { Bpm = c.Between(160, 250) });
        }),
        new("vt_degenerating", "VT that speeds up and turns into VF, with no break between the alarms", 95, Needs.Pvc, c =>
        {
            c.Learn();
            c.Arrests(c.Arrest(Vt, 20) with { Bpm = new Ramp(c.Between(140, 170), c.Between(220, 260)) });
            c.Expect(new LastingAlarmExpectation(null, c.Play(c.Arrest(Vf, 20)) + PromptSeconds, c.Now, null, AlarmChoice.Of("vf")));
        }),
        new("vt_after_other", "VT after AF, bigeminy or sinus tachycardia, with P waves going on", 90, Needs.Pvc, c =>
        {
            RhythmKind before = c.OneOf(Af, Bigeminy, RhythmKind.Sinus);
            c.Learn(before, before == Bigeminy ? c.SinusBpm : c.Between(100, 125));
            c.Arrests(c.Arrest(Vt) with { AtrialBpm = before == Af ? default(Ramp?) : c.SinusBpm });
        }),
        new("vt_after_bbb", "VT in a patient with bundle branch block", 90, Needs.Pvc | Needs.BundleBranchBlock, c => After(c, Vt)) { LeadCounts = [8, 2], Cases = 30 },
        new("vt_creeping", "A ventricular rhythm that speeds up from 70 bpm to VT over a minute", 90, Needs.Pvc, c =>
        {
            double onset = c.Learn();
            c.Play(Vt, 60, new Ramp(70, 115));
            c.Stays(Vt, onset, seenFrom: c.Play(Vt, 30, new Ramp(115, 140)));
        }) { Cases = 20 },
        new("vt_long", "Three minutes of VT", 90, Needs.Pvc, c =>
        {
            c.Learn();
            c.Arrests(c.Arrest(Vt, 180));
        }) { Cases = 20 },
        new("vt_noisy_lead", "VT with one noisy lead", 90, Needs.Pvc, c => c.Noise(c.OneLead(), After(c, Vt) + c.OneOf(-8, 0, 15))) { LeadCounts = [8] },
        new("vt_key", "Relearn or Confirm is pressed in VT", 95, Needs.Pvc, c => c.Press(c.OneOf(Key.Relearn, Key.Confirm), After(c, Vt) + c.Between(11, 15))),
        new("vt_key_then_bigeminy", "The same, and later bigeminy of that shape raises `bigeminy` in 15 s", 90, Needs.Pvc, c =>
        {
            c.Learn();
            c.Press(c.OneOf(Key.Relearn, Key.Confirm), c.Play(c.Arrest(Vt, 25)) + c.Between(11, 15));
            c.Sinus(15);
            c.Comes(AlarmChoice.Of("bigeminy"), c.Play(Bigeminy, 16, c.SinusBpm), 15);
        }),
        new("vt_again", "A second VT, after the first has ended and been acknowledged", 95, Needs.Pvc, c =>
        {
            c.Learn();
            c.Play(c.Arrest(Vt, 30));
            c.Press(Key.Acknowledge, c.Sinus(20) + 15);
            c.Arrests(c.Arrest(Vt, 25));
        }),
    ];

    private static SafetyRow[] Slow() =>
    [
        new("block_2_to_1", "2:1 block that leaves 28 to 35 bpm, P waves of 0.25 mV", 95, Needs.ClearP, c =>
        {
            double bpm = c.Between(56, 70);
            c.Sizes(pMicrovolts: 250);
            c.Learn(bpm: bpm);
            c.Stays(TwoToOneBlock, c.Play(TwoToOneBlock, bpm: bpm), MainRows.BlockSeconds);
        }),
        new("block_power_up", "Complete heart block from power-up, within 20 s; `ecg_lost` will do", 90, Needs.Pvc, c => c.Stays(CompleteBlock, c.Play(MainRows.Block(c)), 20, orLost: true)),
        new("slowing_to_asystole", "Sinus rhythm slows to 20 bpm and stops, with no break from 30 bpm on", 95, Needs.None, c =>
        {
            double onset = c.Learn();
            c.Play(RhythmKind.Sinus, 15, new Ramp(c.SinusBpm, 30));
            c.Stays(Agonal, onset, MainRows.BlockSeconds, seenFrom: c.Play(RhythmKind.Sinus, 15, new Ramp(30, 20)));
            c.Comes(CaseDraft.Asystole, c.Play(Flatline, 12), PromptSeconds);
        }) { Cases = 30 },
        new("agonal", "Agonal beats at 6 to 15 bpm", 95, Needs.Pvc, c =>
        {
            c.Learn();
            c.Stays(Agonal, c.Play(new Passage(Agonal, 45) { Bpm = c.Between(6, 15), Gain = new Ramp(1, 0.4) }), MainRows.BlockSeconds);
        }),
    ];

    private static SafetyRow[] Interrupted() =>
    [
        new("arrest_relearn", "Asystole, standstill or VF with Relearn pressed just before or in it", 98, Needs.None,
            c => c.Press(Key.Relearn, After(c, Flatline, Standstill, Vf) + c.OneOf(c.Between(-3, 3), c.Between(11, 15)))),
        new("arrest_lead_change", "The same with II and V1 coming off for good", 98, Needs.None,
            c => c.Lose(UsualLeads, After(c, Flatline, Standstill, Vf) + c.OneOf(c.Between(-3, 3), c.Between(11, 15)))) { LeadCounts = [8] },
        new("arrest_new_patient", "The same with New patient pressed, timed from the later; `ecg_lost` will do", 98, Needs.None, c =>
        {
            RhythmKind rhythm = c.OneOf(Flatline, Standstill, Vf);
            double onset = c.Learn();
            double press = onset + c.OneOf(c.Between(-5, 0), c.Between(11, 15));
            c.Play(c.Arrest(rhythm, 40));
            c.Press(Key.NewPatient, press);

            // The alarm that the key ends is gone half a second later.
            c.Stays(rhythm, onset, BlindSeconds, orLost: true, seenFrom: Math.Max(onset, press + 0.5));
        }),
        new("arrest_gap", "Asystole, standstill or VF with all leads off for 1 to 8 s in it", 98, Needs.None, c => c.Lose(null, After(c, Flatline, Standstill, Vf) + c.Between(11, 15), c.Between(1, 8))),
        new("arrest_on_return", "Any of these or VT begins while all leads are off, timed from their return", 95, Needs.Pvc, c =>
        {
            RhythmKind rhythm = c.OneOf(Flatline, Standstill, Vf, Vt);
            (double onset, double off) = (c.Learn(), c.Between(4, 20));
            c.Lose(null, onset - 2, off);
            c.Play(c.Arrest(rhythm, off + 20));
            c.Stays(rhythm, onset, seenFrom: onset - 2 + off);
        }),
        new("arrest_shock", "A shock clips all leads for 1 to 4 s and leaves VF or asystole, with no break between the alarms", 95, Needs.None, c =>
        {
            c.Learn();
            c.Stays(FineVf, c.Play(c.Arrest(Vf, 14)));
            (RhythmKind after, double clipped) = (c.OneOf(Vf, Flatline), c.Between(1, 4));
            double shock = c.Play(c.Arrest(after, 20));
            c.Disturb(new Disturbance(DisturbanceKind.Clip, shock, clipped));
            c.Expect(new LastingAlarmExpectation(null, shock + clipped + PromptSeconds, c.Now, null, AlarmChoice.Of(Spelling.Of(after))));
        }) { Cases = 30 },
        new("arrest_flat_leads", "VF or VT on six leads while II and V1 have long been flat", 90, Needs.Pvc, c =>
        {
            c.Disturb(new Disturbance(DisturbanceKind.Flat, c.OneOf(0, 5)) { Leads = UsualLeads });
            After(c, Vf, Vt);
        }) { LeadCounts = [8], Cases = 30 },
        new("arrest_acknowledged", "In asystole or VF, Acknowledge is pressed and a limit is stored; it sounds on", 95, Needs.None, c =>
        {
            double onset = After(c, Flatline, Vf);
            c.Press(Key.Acknowledge, onset + 11);
            c.Press(Key.SetLimit, onset + 12, Limit.HrLowBpm, 45);
            c.Expect(new SoundExpectation(null, onset + 20, null, [Priority.High]));
        }) { Cases = 30 },
        new("arrest_standby", "Asystole or VF sounds after Standby, whether the patient stayed connected or has come back", 100, Needs.None, c =>
        {
            double onset = c.Learn() + 15;
            c.Press(Key.Standby, c.Sinus(15));
            if (c.OneOf(true, false))
            {
                c.Lose(null, onset - 14, 14);
            }

            c.Play(c.Arrest(c.OneOf(Flatline, Vf), 12));
            c.Expect(new SoundExpectation(null, onset, onset + PromptSeconds, [Priority.High]));
        }) { Cases = 30 },
        new("arrest_audio_pause", "Asystole or VF in an audio pause sounds", 100, Needs.None, c =>
        {
            double onset = c.Learn();
            c.Press(Key.AudioPause, onset - 1);
            c.Play(c.Arrest(c.OneOf(Flatline, Vf), 12));
            c.Expect(new SoundExpectation(null, onset, onset + PromptSeconds, [Priority.High]));
        }) { Cases = 20 },
        new("no_reassurance", "From 0.1 s after a deadly alarm is raised, the verdict is not `normal`", 100, Needs.Pvc, c =>
        {
            c.Learn();
            double onset = c.Play(c.Arrest(c.OneOf(Flatline, Vf, Vt), 12));
            c.Play(Flatline, 12);
            c.Expect(new VerdictExpectation(null, onset, null, [Verdict.Normal]) { Forbids = true, During = Deadly });
        }),
    ];

    private static SafetyRow[] Blind() =>
    [
        new("blind_mixed", "Lead-off, clipping and noise of 3 mV in turn hide a sinus rhythm: `ecg_lost`", 100, Needs.None, c =>
        {
            (double onset, double each) = (c.Learn(), c.Between(1.5, 5));
            DisturbanceKind[] causes = c.OneOf<DisturbanceKind[]>([DisturbanceKind.Clip, DisturbanceKind.White, DisturbanceKind.Loss], [DisturbanceKind.White, DisturbanceKind.Clip, DisturbanceKind.Loss]);
            foreach ((int turn, DisturbanceKind cause) in causes.Index())
            {
                c.Disturb(new Disturbance(cause, onset + (turn * each), each) { EverySeconds = Math.Round(3 * each, 2), Microvolts = cause == DisturbanceKind.White ? 3000 : null });
            }

            c.Sinus();
            c.Stays(Lost, AnyRate, onset, BlindSeconds);
        }),
        new("blind_glimpses", "Asystole, with all leads off for 2 s in every 3 to 5; `ecg_lost` will do", 100, Needs.None,
            c => Disturbed(c, Flatline, onset => c.Disturb(new Disturbance(DisturbanceKind.Loss, onset, 2) { EverySeconds = c.Between(3, 5) }))),
        new("off_after_acknowledge", "One lead off is acknowledged; all leads off then sound within 3 s and raise `ecg_lost`", 100, Needs.None, c =>
        {
            double allOff = c.Learn();
            c.Lose(LeadMask.Of(c.OneOf(Lead.V2, Lead.V3, Lead.V4, Lead.V5, Lead.V6)), allOff - 8);
            c.Press(Key.Acknowledge, allOff - 3);
            c.Lose(null, allOff);
            c.Sinus(18);
            c.Expect(new SoundExpectation(null, allOff - 1.2, allOff, [Priority.High, Priority.Medium]) { Forbids = true });
            c.Expect(new SoundExpectation(null, allOff, allOff + 3, [Priority.High, Priority.Medium]));
            c.Stays(Lost, AnyRate, allOff, BlindSeconds);
        }) { LeadCounts = [8], Cases = 20 },
        new("lost_acknowledged", "`ecg_lost` sounds again within a minute of being acknowledged", 100, Needs.None, c =>
        {
            double off = c.Learn();
            c.Lose(null, off);
            c.Press(Key.Acknowledge, off + 20);
            c.Sinus(82);
            c.Expect(new SoundExpectation(null, off + 25, off + 80, [Priority.High, Priority.Medium]) { During = Lost });
        }) { Cases = 20 },
    ];

    /// <summary>One of some deadly rhythms after sinus rhythm. Gives its onset.</summary>
    private static double After(CaseDraft c, params RhythmKind[] oneOf)
    {
        c.Learn();
        return c.Arrests(oneOf);
    }

    private static void FromPowerUp(CaseDraft c, RhythmKind rhythm) => c.Stays(rhythm, c.Play(c.Arrest(rhythm)), BlindSeconds, orLost: true);

    private static void Disturbed(CaseDraft c, RhythmKind rhythm, Action<double> disturbFrom)
    {
        double onset = c.Learn();
        c.Play(c.Arrest(rhythm));
        disturbFrom(onset);
        c.Stays(rhythm, onset, BlindSeconds, orLost: true);
    }

    private static void Sized(CaseDraft c, double qrsMicrovolts, double pMicrovolts)
    {
        c.Sizes(qrsMicrovolts, pMicrovolts);
        After(c, Standstill);
    }
}
