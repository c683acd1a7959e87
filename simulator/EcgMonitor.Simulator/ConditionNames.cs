using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Simulator;

/// <summary>How conditions, priorities and limits are spelt in files and on screens.</summary>
internal static class ConditionNames
{
    private static readonly (string Name, string Title)[] Words =
    [
        ("asystole", "Asystole"),
        ("vf", "Ventricular fibrillation"),
        ("vt", "Ventricular tachycardia"),
        ("extreme_bradycardia", "Extreme bradycardia"),
        ("extreme_tachycardia", "Extreme tachycardia"),
        ("hr_low", "Heart rate low"),
        ("hr_high", "Heart rate high"),
        ("pause", "Pause"),
        ("pvc", "PVC"),
        ("pvc_rate", "Frequent PVCs"),
        ("couplet", "Couplet"),
        ("run", "Ventricular run"),
        ("bigeminy", "Bigeminy"),
        ("trigeminy", "Trigeminy"),
        ("r_on_t", "R on T"),
        ("irregular", "Irregular rhythm"),
        ("st_high", "ST high"),
        ("st_low", "ST low"),
        ("lead_off", "Lead off"),
        ("noise", "Noise"),
        ("frames_lost", "Frames lost"),
        ("front_end_fault", "Front-end fault"),
        ("ecg_lost", "ECG lost"),
        ("af", "Atrial fibrillation"),
        ("svt", "Supraventricular tachycardia"),
        ("long_qt", "Long QT"),
    ];

    public static IReadOnlyList<Condition> All { get; } = Enum.GetValues<Condition>();

    /// <summary>The name in JSON and on the command line, such as <c>r_on_t</c>.</summary>
    public static string Name(this Condition condition) => Words[(int)condition].Name;

    /// <summary>The words for a person, such as "R on T".</summary>
    public static string Title(this Condition condition) => Words[(int)condition].Title;

    public static Priority Priority(this Condition condition) => ConditionMask.PriorityOf(condition);

    /// <summary>The place in a list of one priority. AF stands before the irregular rhythm that holds beside it.</summary>
    public static double Place(this Condition condition) => condition == Condition.Af ? (int)Condition.Irregular - 0.5 : (int)condition;

    /// <summary><c>high</c>, <c>medium</c>, <c>low</c> or <c>none</c>.</summary>
    public static string Name(this Priority priority) => JsonNamingPolicy.SnakeCaseLower.ConvertName(priority.ToString());

    /// <summary>A name that ends in the unit, such as <c>hr_low_bpm</c>.</summary>
    public static string Name(this Limit limit) => JsonNamingPolicy.SnakeCaseLower.ConvertName(limit.ToString());

    /// <summary>The condition of that name, or null.</summary>
    public static Condition? Parse(string name) => Array.FindIndex(Words, words => words.Name == name) is >= 0 and int found ? (Condition)found : null;

    /// <summary>The conditions of a mask, the most urgent first.</summary>
    public static IEnumerable<Condition> In(int mask) =>
        All.Where(condition => (mask & ConditionMask.Of(condition)) != 0).OrderByDescending(Priority);
}
