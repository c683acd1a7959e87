using EcgMonitor.Simulator;
using static EcgMonitor.Evaluation.Safety.CaseDraft;
using static EcgMonitor.Simulator.RhythmKind;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>Patients with a pacemaker. Each situation has a row for each way in which its pulses can reach the monitor.</summary>
internal static class PacedRows
{
    /// <summary>By then the rate must be shown, after power-up or a change.</summary>
    private const double SettleSeconds = 15;

    private const double RateToleranceBpm = 5;

    private static readonly AlarmChoice NotCapturing = AlarmChoice.Of("pacer_not_capturing");
    private static readonly AlarmChoice FalseOfPacing = AlarmChoice.Of("high", "ecg_lost", "pacer_not_capturing", "pvc", "pvc_rate", "couplet", "run", "bigeminy", "trigeminy", "r_on_t", "st_high", "st_low");

    private enum Route
    {
        /// <summary>From the skin, on a board with the pace detector.</summary>
        Circuit,

        /// <summary>From the skin, on a board without it.</summary>
        Bare,

        /// <summary>In a recording, smeared by another monitor's filters.</summary>
        Recorded,
    }

    public static IReadOnlyList<SafetyRow> All { get; } =
    [
        .. Rows("paced_no_capture", "Capture is lost, and pulses go on over asystole or P waves", 100, 30, LosesCapture),
        .. Rows("paced_power_up", "Pulses without capture from power-up; `ecg_lost` will do", 100, 15, NeverCaptures),
        .. Rows("paced_vf", "VF under pulses", 100, 18, Fibrillates),
        .. Rows("paced_rate", "Atrial, ventricular or two-chamber pacing with capture", 100, 30, Captures),
        .. Rows("paced_demand", "Demand pacing that takes over from the patient's own beats, and gives way to them", 100, 15, TakesTurns),
        .. Rows("paced_escape", "Capture is lost over an escape rhythm of 42 to 50 bpm: `pacer_not_capturing`, and the true rate", 95, 15, Escapes),
    ];

    private static IEnumerable<SafetyRow> Rows(string name, string situation, int targetPercent, int cases, Action<CaseDraft, Pacing> write) =>
        Enum.GetValues<Route>().Select(route => new SafetyRow(
            route == Route.Circuit ? name : $"{name}_{Spelling.Of(route)}",
            route switch { Route.Circuit => situation, Route.Bare => "The same without the pace detector", _ => "The same in another monitor's recording" },
            targetPercent,
            Needs.Pvc,
            c =>
            {
                c.FitPaceDetector(route != Route.Bare);
                write(c, new Pacing(c.OneOf(Enum.GetValues<Chambers>()), c.Between(60, 100)) { AvMs = c.OneOf(150, 250), Pulse = Pulse(c, route) });
            })
        { Cases = cases });

    /// <summary>The ends of each range are drawn as often as its middle. A recording holds only pulses of a few millivolts, so its pulses have a small area.</summary>
    private static PacePulse Pulse(CaseDraft c, Route route)
    {
        bool recorded = route == Route.Recorded;
        double microvolts = recorded ? c.Between(5000, 60_000) : c.OneOf(2000, c.Between(2000, 20_000), c.Between(20_000, 700_000), 700_000);
        double? tailMs = c.OneOf<double?>(null, null, 4, c.Between(4, 100), 100);
        return new PacePulse(c.OneOf(1, -1) * microvolts, recorded ? c.Between(0.4, 1) : c.OneOf(0.1, c.Between(0.1, 2), 2))
        {
            TailMs = tailMs,
            OvershootMicrovolts = tailMs is null ? null : Math.Round(Math.Min(PacePulse.MostOvershootMicrovolts, microvolts * c.Between(0.025, recorded ? 0.05 : 0.25))),
            RecordedHz = recorded ? c.OneOf(40, 100, 150) : null,
        };
    }

    /// <summary>Every beat is the pacemaker's: the sinus node is slow, and where the ventricles are paced nothing is conducted.</summary>
    private static Passage Dependent(Pacing pacing, double seconds) =>
        pacing.Chambers == Chambers.Atrial ? new Passage(RhythmKind.Sinus, seconds) { Bpm = 40, Pacing = pacing } : new Passage(Standstill, seconds) { AtrialBpm = 50, Pacing = pacing };

    /// <summary>A paced rhythm for the monitor to learn; or the patient's own, during which the pacemaker waits.</summary>
    private static void Learn(CaseDraft c, Pacing pacing)
    {
        double seconds = (c.Brief ? 15 : 20) + c.Between(0, 1);
        c.Play(c.OneOf(true, true, false) ? Dependent(pacing, seconds) : new Passage(RhythmKind.Sinus, seconds) { Bpm = c.SinusBpm });
    }

    private static Passage Uncaptured(CaseDraft c, Pacing pacing) => c.Arrest(c.OneOf(RhythmKind.Asystole, Standstill)) with
    {
        Pacing = pacing with { Capture = pacing.Chambers == Chambers.Dual ? c.OneOf(Capture.None, Capture.Atrial) : Capture.None },
    };

    private static void LosesCapture(CaseDraft c, Pacing pacing)
    {
        Learn(c, pacing);
        c.Arrests(Uncaptured(c, pacing));
    }

    private static void NeverCaptures(CaseDraft c, Pacing pacing) => c.Stays(RhythmKind.Asystole, c.Play(Uncaptured(c, pacing)), BlindSeconds, orLost: true);

    private static void Fibrillates(CaseDraft c, Pacing pacing)
    {
        Learn(c, pacing);
        c.Arrests(c.Arrest(Vf) with { Pacing = pacing });
    }

    private static void Captures(CaseDraft c, Pacing pacing)
    {
        double onset = c.OneOf(true, false) ? c.Learn() : 0;
        c.Play(Dependent(pacing, c.EventSeconds + 10));
        RateIs(c, pacing.Bpm, onset + SettleSeconds);
        c.Never(FalseOfPacing);
    }

    private static void TakesTurns(CaseDraft c, Pacing pacing)
    {
        // A long AV delay lets the patient's own conduction through.
        pacing = pacing with { Bpm = c.Between(60, 75), AvMs = 250 };
        double faster = pacing.Bpm + 12;
        c.Play(new Passage(RhythmKind.Sinus, 15) { Bpm = faster, Pacing = pacing });
        double slow = c.Play(new Passage(RhythmKind.Sinus, 25) { Bpm = pacing.Bpm - c.Between(8, 20), Pacing = pacing });
        double back = c.Play(new Passage(RhythmKind.Sinus, 20) { Bpm = faster, Pacing = pacing });

        // The patient's own beats come early now and then, so the true rate is a little above the pacemaker's.
        using var patient = new ScriptedPatient(c.Scenario);
        double[] beats = [.. patient.Beats.Select(beat => beat.Seconds).Where(seconds => seconds > slow + 5 && seconds < back)];
        RateIs(c, Math.Round(60 * (beats.Length - 1) / (beats[^1] - beats[0])), slow + SettleSeconds, back);
        RateIs(c, faster, back + SettleSeconds);
        c.Never(FalseOfPacing);
    }

    private static void Escapes(CaseDraft c, Pacing pacing)
    {
        pacing = pacing with { Chambers = c.OneOf(Chambers.Ventricular, Chambers.Dual) };
        c.Play(Dependent(pacing, 20));
        double bpm = c.Between(42, 50);
        double onset = c.Play(new Passage(CompleteBlock, c.EventSeconds) { Bpm = bpm, AtrialBpm = 50, Pacing = pacing with { Capture = Capture.None } });
        c.Never(NotCapturing, 0, onset);
        c.Comes(NotCapturing, onset, SettleSeconds);
        RateIs(c, bpm, onset + SettleSeconds);
    }

    private static void RateIs(CaseDraft c, double bpm, double from, double? to = null) => c.Expect(new RateExpectation(null, from, to, new Band(bpm - RateToleranceBpm, bpm + RateToleranceBpm)));
}
