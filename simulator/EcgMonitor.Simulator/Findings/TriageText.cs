using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Simulator;

/// <summary>The names and plain words of the triage verdict and its reasons, the same in every screen and file.</summary>
internal static class TriageText
{
    /// <summary>Show this wherever <see cref="Verdict.Normal"/> is shown.</summary>
    public const string NormalCaveat = "A normal verdict does not exclude a heart attack.";

    public static IReadOnlyList<TriageReason> Reasons(int mask) => [.. Enum.GetValues<TriageReason>().Where(reason => (mask & (1 << (int)reason)) != 0)];

    /// <summary>The name in JSON, such as <c>normal</c>.</summary>
    public static string Name(Verdict verdict) => JsonNamingPolicy.SnakeCaseLower.ConvertName(verdict.ToString());

    /// <summary>The name in JSON, such as <c>slow_rate</c>.</summary>
    public static string Name(TriageReason reason) => JsonNamingPolicy.SnakeCaseLower.ConvertName(reason.ToString());

    public static IReadOnlyList<Finding> Findings(int mask) => [.. Enum.GetValues<Finding>().Where(finding => (mask & (1 << (int)finding)) != 0)];

    /// <summary>The name in JSON, such as <c>st_t_change</c>.</summary>
    public static string Name(Finding finding) => finding == Finding.AvBlock1 ? "av_block_1" : JsonNamingPolicy.SnakeCaseLower.ConvertName(finding.ToString());

    /// <summary>The name in JSON, such as <c>urgent</c>; null if it is unknown.</summary>
    public static string? Name(Urgency urgency) => urgency == Urgency.Unknown ? null : JsonNamingPolicy.SnakeCaseLower.ConvertName(urgency.ToString());

    /// <summary>The name in JSON, such as <c>st_t</c>.</summary>
    public static string Name(Score score) => JsonNamingPolicy.SnakeCaseLower.ConvertName(score.ToString());

    /// <summary>The names of a mask's leads, in their usual order.</summary>
    public static IReadOnlyList<string> Leads(int mask) => [.. StText.Leads.Where(lead => ((mask >> lead.Index) & 1) != 0).Select(lead => lead.Name)];

    public static string Words(Finding finding) => finding switch
    {
        Finding.StElevation => "ST elevation",
        Finding.Infarct => "Infarct, of any age",
        Finding.StTChange => "ST or T-wave change",
        Finding.Af => "Atrial fibrillation",
        Finding.AvBlock1 => "First-degree AV block",
        Finding.AvBlockHigh => "High-grade AV block",
        Finding.Lbbb => "Left bundle branch block",
        Finding.Rbbb => "Right bundle branch block",
        Finding.PreExcitation => "Pre-excitation",
        Finding.Hypertrophy => "Hypertrophy",
        Finding.LongQt => "Long QT",
        Finding.Paced => "Paced rhythm",
        Finding.LimbReversal => "Arm electrodes swapped",
        Finding.AcuteInjury => "Possible acute injury",
        _ => throw new ArgumentOutOfRangeException(nameof(finding)),
    };

    public static string Words(TriageReason reason) => reason switch
    {
        TriageReason.Shape => "Beat shape unlike a healthy one",
        TriageReason.SlowRate => "Rate under the low limit",
        TriageReason.FastRate => "Rate over 100",
        TriageReason.LowVoltage => "Small QRS",
        TriageReason.Ectopy => "Ectopic beats",
        TriageReason.RhythmAlarm => "Rhythm alarm",
        TriageReason.StElevation => "ST elevation",
        TriageReason.StDepression => "ST depression",
        TriageReason.WideQrs => "Wide QRS",
        TriageReason.NoSignal => "No signal: check the electrodes",
        TriageReason.Noise => "Too much noise: keep the patient still",
        TriageReason.TooFewBeats => "Too few beats to judge",
        TriageReason.Finding => "See the findings",
        TriageReason.PoorLead => "A lead is too poor to read: check its electrode",
        TriageReason.LimbReversal => "Arm electrodes look swapped: check them",
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };
}
