using System.Text.Json;
using EcgMonitor.Analysis;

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

    public static string Words(TriageReason reason) => reason switch
    {
        TriageReason.Shape => "Beat shape unlike a healthy one",
        TriageReason.SlowRate => "Rate under 60",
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
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };
}
