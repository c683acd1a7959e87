using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Records;
using EcgMonitor.Records.Text;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Alarms;

/// <summary>Another monitor's alarm, whether experts found it true, and whether ours raised it too.</summary>
internal sealed record ChallengeCase(string Name, string Kind, bool IsTrue, bool Raised);

/// <summary>The PhysioNet/CinC Challenge 2015's counts and score, for one kind of alarm or for all. Figures are percent.</summary>
internal sealed record ChallengeScore(string Kind, int TrueRaised, int TrueMissed, int FalseSilent, int FalseRaised)
{
    public const string ListName = "ALARMS";

    /// <summary>The event began within 10 s before the alarm, and a definition takes up to 6 s to be met.</summary>
    private const double WindowSeconds = 16;

    /// <summary>The alarm of a whole record. One that was cut ends with its alarm.</summary>
    private const double AlarmSeconds = 300;
    private const int MissedWeight = 5;

    /// <summary>The conditions that answer for each kind. A graver one of the same direction does too.</summary>
    private static readonly Dictionary<string, int> Answers = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Asystole"] = ConditionMask.Asystole,
        ["Bradycardia"] = ConditionMask.ExtremeBradycardia | ConditionMask.Asystole,
        ["Tachycardia"] = ConditionMask.ExtremeTachycardia | ConditionMask.Vt | ConditionMask.Vf,
        ["Ventricular_Tachycardia"] = ConditionMask.Vt | ConditionMask.Vf,
        ["Ventricular_Flutter_Fib"] = ConditionMask.Vf,
    };

    public double? TrueRaisedPercent => Percent(TrueRaised, TrueMissed);

    public double? FalseSilentPercent => Percent(FalseSilent, FalseRaised);

    public double? Score => Percent(TrueRaised + FalseSilent, FalseRaised + (MissedWeight * TrueMissed));

    public static ChallengeScore Of(string kind, IEnumerable<ChallengeCase> cases)
    {
        ILookup<(bool, bool), ChallengeCase> by = cases.ToLookup(alarm => (alarm.IsTrue, alarm.Raised));
        return new ChallengeScore(kind, by[(true, true)].Count(), by[(true, false)].Count(), by[(false, false)].Count(), by[(false, true)].Count());
    }

    public static Batch<ChallengeCase> Run(string folder, AlarmEvaluation evaluation, Action<double>? progress = null) =>
        Batch.Run(Rows(folder), row =>
        {
            ChallengeCase alarm = Parse(folder, row);
            return alarm with { Raised = IsRaised(evaluation.Run(Path.Combine(folder, alarm.Name)), alarm.Kind) };
        }, progress);

    /// <summary>The alarms that a folder lists, not yet run.</summary>
    public static List<ChallengeCase> Read(string folder) => [.. Rows(folder).Select(row => Parse(folder, row))];

    public static bool IsRaised(RunResult run, string kind)
    {
        double alarm = Math.Min(run.Seconds, AlarmSeconds);
        return Episode.Of(run, Answers[kind]).Any(episode => episode.Overlaps(new Episode(alarm - WindowSeconds, alarm)));
    }

    private static List<string[]> Rows(string folder)
    {
        string path = Path.Combine(folder, ListName);
        List<string[]> rows = [.. TextTable.Read(path)];
        return rows.Count > 0 ? rows : throw new InputException($"{path}: the file lists no alarms.");
    }

    private static ChallengeCase Parse(string folder, string[] row) =>
        row is [{ Length: > 0 } name, var kind, ("0" or "1") and var truth, ..] && Answers.ContainsKey(kind) && !name.Any(char.IsControl)
            ? new ChallengeCase(name, kind.ToLowerInvariant(), truth == "1", false)
            : throw new InputException($"{Path.Combine(folder, ListName)}: the row {InputFile.Quote(string.Join(',', row))} is not like a103l,Asystole,0.");

    private static double? Percent(int right, int wrong) => new Beats.Detection(right, wrong, 0, 0).Sensitivity;
}
