using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Alarms;

/// <summary>One check: a value that must lie in a range. It is null if the monitor gave none.</summary>
internal sealed record Ec13Check(string Name, string Unit, double Lowest, double Highest, double? Measured)
{
    public bool Passed => Measured >= Lowest && Measured <= Highest;
}

/// <summary>The heart rate and alarm time checks of AAMI EC13, on its recorded waveforms and on synthetic signals.</summary>
internal static class Ec13Checks
{
    /// <summary>Rates are read from this time on.</summary>
    private const int SettleSeconds = 20;
    private const double AlarmSeconds = 10;

    /// <summary>Where the tachycardia follows the synthetic beats in records 4a and 4b.</summary>
    private const double TachycardiaSeconds = 30.75;

    private static readonly Dictionary<string, int> Rates = new() { ["aami3a"] = 80, ["aami3b"] = 60, ["aami3c"] = 120, ["aami3d"] = 90 };

    public static bool IsWaveform(string record) => Path.GetFileNameWithoutExtension(record) is var name
        && (Rates.ContainsKey(name) || name.StartsWith("aami4", StringComparison.Ordinal));

    public static Batch<Ec13Check> Recorded(IEnumerable<string> records, AlarmEvaluation evaluation) =>
        Batch.Run([.. records.Where(IsWaveform)], record =>
        {
            RunResult run = evaluation.Run(record);
            return Rates.TryGetValue(run.Name, out int bpm)
                ? Rate($"{run.Name}: rate", run, bpm, 5)
                : AlarmTime($"{run.Name}: high-priority alarm", run, ConditionMask.High, TachycardiaSeconds);
        });

    public static IReadOnlyList<Ec13Check> Synthetic(AlarmEvaluation evaluation)
    {
        RunResult Run(Ec13Signal signal) => evaluation.Run(signal.ToEcg().Open());
        Func<Ec13Check> Counted(string name, Ec13Signal signal) => () => Rate(name, Run(signal), signal.Bpm, Tolerance(signal.Bpm));
        Func<Ec13Check> Ignored(string name, Ec13Signal signal) => () => new Ec13Check(name, "beats", 0, 0, Run(signal).Beats.Count);
        Func<Ec13Check> Step(int bpm, string what, Func<string, RunResult, double, Ec13Check> check) => () =>
        {
            var signal = new Ec13Signal(80) { Seconds = 50, StepSeconds = 30, LaterBpm = bpm };
            return check($"80 to {bpm} bpm: {what}", Run(signal), signal.Onsets().First(onset => onset >= signal.StepSeconds));
        };

        int[] rates = [30, 40, 60, 80, 120, 160, 200, 250, 300], widthsMs = [70, 100, 120], steps = [120, 40];
        double[] sizes = [0.5, 2, 5];
        Func<Ec13Check>[] checks =
        [
            .. rates.Select(bpm => Counted($"{bpm} bpm", new Ec13Signal(bpm))),
            .. sizes.SelectMany(mv => widthsMs.Select(ms => Counted($"QRS of {mv} mV and {ms} ms", new Ec13Signal(80, mv, ms)))),
            .. widthsMs.Select(ms => Ignored($"QRS of 0.15 mV and {ms} ms", new Ec13Signal(80, 0.15, ms))),
            Counted("T wave of 1.2 mV", new Ec13Signal(80, TMillivolts: 1.2)),
            .. steps.Select(bpm => Step(bpm, "rate follows", (name, run, at) => FollowTime(name, run, bpm, at))),
            Step(130, "hr_high", (name, run, at) => AlarmTime(name, run, ConditionMask.HrHigh, at)),
            Step(40, "hr_low", (name, run, at) => AlarmTime(name, run, ConditionMask.HrLow, at)),
            Step(160, "extreme_tachycardia", (name, run, at) => AlarmTime(name, run, ConditionMask.ExtremeTachycardia, at)),
            Step(30, "extreme_bradycardia", (name, run, at) => AlarmTime(name, run, ConditionMask.ExtremeBradycardia, at)),
            Step(0, "asystole", (name, run, at) => AlarmTime(name, run, ConditionMask.Asystole, at)),
        ];
        return Batch.Run(checks, check => check()).Results;
    }

    private static double Tolerance(double bpm) => Math.Max(5, bpm / 10);

    /// <summary>The reading that is furthest from the true rate.</summary>
    private static Ec13Check Rate(string name, RunResult run, double bpm, double tolerance) => new(
        name, "bpm", bpm - tolerance, bpm + tolerance,
        run.HeartRate.Skip(SettleSeconds - 1).DefaultIfEmpty().MaxBy(reading => reading is null ? double.MaxValue : Math.Abs(reading.Value - bpm)));

    /// <summary>The time to the first alarm of these kinds. One that came before the event is negative, and fails.</summary>
    private static Ec13Check AlarmTime(string name, RunResult run, int conditions, double eventSeconds) =>
        new(name, "s", 0, AlarmSeconds, Episode.Of(run, conditions).Min(alarm => (double?)(alarm.Start - eventSeconds)));

    /// <summary>The time from which every reading is right.</summary>
    private static Ec13Check FollowTime(string name, RunResult run, int bpm, double stepSeconds)
    {
        int right = run.HeartRate.Reverse().TakeWhile(reading => reading is { } value && Math.Abs(value - bpm) <= Tolerance(bpm)).Count();
        return new Ec13Check(name, "s", 0, AlarmSeconds, right == 0 ? null : run.HeartRate.Count - right + 1 - stepSeconds);
    }
}
