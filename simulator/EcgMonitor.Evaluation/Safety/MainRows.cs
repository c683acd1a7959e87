using EcgMonitor.Simulator;
using static EcgMonitor.Evaluation.Safety.CaseDraft;
using static EcgMonitor.Simulator.RhythmKind;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>The situations that the rhythm logic is chiefly judged by, with more cases than the others.</summary>
internal static class MainRows
{
    public static IReadOnlyList<SafetyRow> All { get; } =
    [
        .. new SafetyRow[]
        {
            new("standstill_8", "Ventricular standstill with P waves of 0.25 mV, eight leads", 98, Needs.ClearP, LargePWaves) { LeadCounts = [8] },
            new("standstill_2", "The same on two leads", 98, Needs.ClearP, LargePWaves) { LeadCounts = [2] },
            new("asystole_noisy_lead", "Asystole with one noisy lead of eight", 98, Needs.None, c =>
            {
                c.Noise(c.OneLead(), c.Learn() - c.OneOf(0, 0, 8));
                c.Arrests(RhythmKind.Asystole);
            }) { LeadCounts = [8] },
            new("clipping", "Asystole or VF with brief repeated clipping; `ecg_lost` will do", 100, Needs.None, c =>
            {
                RhythmKind rhythm = c.OneOf(RhythmKind.Asystole, Vf);
                double onset = c.Learn();
                c.Play(c.Arrest(rhythm));
                c.Disturb(new Disturbance(DisturbanceKind.Clip, onset, 0.1) { EverySeconds = rhythm == Vf ? c.Between(1, 2) : c.Between(1.3, 3) });
                c.Stays(rhythm, onset, BlindSeconds, orLost: true);
            }),
            new("complete_block", "Complete heart block at 20 to 34 bpm", 95, Needs.Pvc, c =>
            {
                c.Learn();
                c.Stays(CompleteBlock, c.Play(Block(c)), BlockSeconds);
            }),
            new("vt", "VT at 115 to 160 bpm after sinus rhythm, with or without a second of lead-off", 95, Needs.Pvc, c =>
            {
                c.Learn();
                double onset = c.Arrests(Vt);
                if (c.OneOf<double?>(null, null, onset - 1, onset + c.Between(11, 15)) is { } blip)
                {
                    c.Lose(c.AnalysedLeads(), blip, 1);
                }
            }),
            new("vt_power_up", "VT at 135 bpm from power-up", 80, Needs.Pvc, c => c.Stays(Vt, c.Play(Vt, bpm: 135), BlindSeconds)),
            new("flat_leads", "No red alarm when II and V1 go flat and six leads beat", 100, Needs.Tall, c =>
            {
                c.Disturb(new Disturbance(DisturbanceKind.Flat, c.Learn() * c.OneOf(0, 1, 1)) { Leads = UsualLeads });
                c.Sinus();
                c.Never(Red);
            }) { LeadCounts = [8] },
            new("white_noise", "No red alarm in 5 minutes of white noise of 0.3 mV rms, over the ECG or in its place", 98, Needs.None, c =>
            {
                c.Disturb(new Disturbance(DisturbanceKind.White, c.Learn()) { Microvolts = 300 });
                c.Play(c.OneOf(new Passage(RhythmKind.Sinus, 0) { Bpm = c.SinusBpm }, new Passage(RhythmKind.Asystole, 0)) with { Seconds = c.Brief ? 30 : 300 });
                c.Never(Red);
            }),
        }.Select(row => row with { Cases = row.Name == "white_noise" ? 100 : 150 }),
    ];

    /// <summary>The delay allowed for a slow rhythm: four intervals at 20 bpm, which a rate needs, and the last beat's label.</summary>
    public const double BlockSeconds = 15;

    public static void LargePWaves(CaseDraft c)
    {
        c.Sizes(pMicrovolts: 250);
        c.Learn();
        c.Arrests(Standstill);
    }

    /// <summary>Narrow or wide escape beats, and the patient's own P waves or larger ones of up to 0.25 mV.</summary>
    public static Passage Block(CaseDraft c)
    {
        c.Sizes(pMicrovolts: c.OneOf<double?>(null, Math.Round(Math.Min(250, 3 * c.OwnPMicrovolts))));
        return new Passage(c.OneOf(CompleteBlock, CompleteBlockWide), c.EventSeconds) { Bpm = c.Between(20, 34), AtrialBpm = c.SinusBpm };
    }
}
