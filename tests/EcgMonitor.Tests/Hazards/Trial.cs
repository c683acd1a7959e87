using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Hazards;

/// <summary>One seeded case of a hazard: it draws the inputs, and judges what the whole monitor made of them.</summary>
internal sealed class Trial(int seed)
{
    /// <summary>EC13's limit for cardiac standstill.</summary>
    public const double PromptSeconds = 10;

    /// <summary>By then a monitor that cannot judge the rhythm must say so.</summary>
    public const double BlindSeconds = 15;

    private readonly Random _random = new(seed);
    private readonly List<object> _drawn = [];

    /// <summary>Runs every case, and names the inputs of each that fails.</summary>
    public static void Repeat(int cases, Action<Trial> check)
    {
        string[] failures =
        [
            .. from seed in Enumerable.Range(0, cases)
               let trial = new Trial(seed)
               let failure = Record.Exception(() => check(trial))
               where failure is not null
               select $"Seed {seed} ({string.Join(", ", trial._drawn)}): {failure.Message.ReplaceLineEndings(" ")}",
        ];
        Assert.True(failures.Length == 0, $"{failures.Length} of {cases} cases fail.\n{string.Join('\n', failures)}");
    }

    public static AlarmChoice Red { get; } = AlarmChoice.Of("high");

    /// <summary>The alarms that are right for an arrest, and some that will do too.</summary>
    public static AlarmChoice AlarmsOf(Passage arrest, params string[] others) => AlarmChoice.Of(arrest.Rhythm switch
    {
        RhythmKind.Vf => ["vf", .. others],
        RhythmKind.Vt => ["vt", "vf", .. others],
        _ => ["asystole", .. others],
    });

    public static void AssertStays(RunResult run, AlarmChoice alarms, double fromSeconds, double withinSeconds = PromptSeconds) =>
        AssertPasses(run, new LastingAlarmExpectation(null, fromSeconds, fromSeconds + withinSeconds, null, alarms));

    public static void AssertNever(RunResult run, AlarmChoice alarms, double fromSeconds = 0, double? toSeconds = null) =>
        AssertPasses(run, new NoAlarmExpectation(null, fromSeconds, toSeconds, alarms));

    /// <summary>EC13's tolerance is 10 % or 5 bpm.</summary>
    public static void AssertRate(RunResult run, double bpm, double fromSeconds)
    {
        double tolerance = Math.Max(5, bpm / 10);
        int?[] rates = [.. run.HeartRate.Skip((int)fromSeconds)];
        Assert.True(rates.Length > 0 && rates.All(rate => Math.Abs((rate ?? 0) - bpm) <= tolerance), $"At {bpm} bpm it reads {string.Join(' ', rates)}.");
    }

    /// <summary>The speaker begins a pulse of the high-priority burst in the span.</summary>
    public static void AssertSoundsHigh(MonitorRun run, double fromSeconds, double toSeconds) => Assert.True(
        run.Board.ToneLog.Any(tone => tone.Hertz == Device.Alarms.Sounder.HighHertz && tone.Seconds >= fromSeconds && tone.Seconds <= toSeconds),
        $"No high-priority tone from {fromSeconds:F1} to {toSeconds:F1} s.");

    public double Between(double low, double high) => Note(Math.Round(double.Lerp(low, high, _random.NextDouble()), 2));

    public T OneOf<T>(params T[] choices) => Note(choices[_random.Next(choices.Length)]);

    /// <summary>Sinus rhythm for long enough to be learnt, which ends at any point of its cycle.</summary>
    public Passage Sinus() => new(RhythmKind.Sinus, Between(20, 22)) { Bpm = Between(58, 95) };

    public Passage Arrest(double seconds) => OneOf(RhythmKind.Asystole, RhythmKind.Standstill, RhythmKind.Vf, RhythmKind.Vt) switch
    {
        RhythmKind.Vt => new(RhythmKind.Vt, seconds) { Bpm = Between(115, 220) },
        var kind => new(kind, seconds),
    };

    /// <summary>The passages on eight leads, two or one.</summary>
    public Scenario Patient(params Passage[] passages) =>
        new() { Seed = seed, Leads = OneOf(LeadMask.All, LeadMask.Of(Lead.II) | LeadMask.Of(Lead.V1), LeadMask.Of(Lead.II)), Passages = passages };

    public static MonitorRun Start(Scenario scenario, RunOptions options = null) => new(new ScriptedPatient(scenario), options);

    public static RunResult Play(Scenario scenario) => MonitorRun.Run(new ScriptedPatient(scenario));

    public static MemoryEcg Samples(Scenario scenario) => MemoryEcg.ReadAll(new ScriptedPatient(scenario));

    private static void AssertPasses(RunResult run, Expectation expectation)
    {
        CheckResult result = expectation.Check(new Findings(run, []), run.Seconds);
        Assert.True(result.Passed, $"{result.Name}: {result.Detail} Alarms: {string.Join(", ", run.Alarms.Select(alarm => $"{alarm.Kind.Name()} {alarm.StartSeconds:F1}-{alarm.EndSeconds:F1}"))}");
    }

    private T Note<T>(T value)
    {
        _drawn.Add(value);
        return value;
    }
}
