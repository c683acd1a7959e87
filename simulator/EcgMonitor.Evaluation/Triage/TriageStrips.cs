using EcgMonitor.Analysis.Triage;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Triage;

/// <summary>A strip with its reference label. <paramref name="Group"/> says what it shows.</summary>
internal sealed record Strip(string Name, string Person, string Group, bool Abnormal, MemoryEcg Ecg);

/// <summary>The labelled strips of the four databases that triage is scored on.</summary>
internal static class TriageStrips
{
    public const string Healthy = "healthy";
    public const double EpisodeSeconds = 20;

    private static readonly Dictionary<string, string> VfdbRhythms = new()
    {
        ["(VT"] = "VT",
        ["(VF"] = "VF",
        ["(VFIB"] = "VF",
        ["(VFL"] = "flutter",
        ["(B"] = "bigeminy",
        ["(HGEA"] = "high-grade ectopy",
        ["(VER"] = "escape rhythm",
    };

    /// <summary>Whether a beat of this person is in one of the device's templates.</summary>
    public static bool InTemplate(string person) => TriageTemplates.People.Split(' ').Contains(person);

    /// <summary>ECG-ID's volunteers, on the raw channel or the filtered one.</summary>
    public static IReadOnlyList<Strip> EcgId(DataFolder data, bool filtered = false) => data.Map(EcgFiles.Expand(data.Require("ecgiddb")), record =>
    {
        string person = Path.GetFileName(Path.GetDirectoryName(record))!;
        MemoryEcg ecg = EcgFiles.Load(record, filtered ? new InputOptions(Leads: ["ECG I filtered"]) : null);
        return new Strip($"{person}/{ecg.Name}", person, Healthy, false, ecg);
    });

    /// <summary>The 20 s from the start of each episode of a ventricular rhythm, however soon it ends.</summary>
    public static IReadOnlyList<Strip> Vfdb(DataFolder data) => [.. data.Map(EcgFiles.Expand(data.Require("vfdb")), Episodes).SelectMany(strips => strips)];

    /// <summary>PTB-XL, where the label NORM is healthy. The person is the patient's number.</summary>
    public static IReadOnlyList<Strip> PtbXl(DataFolder data)
    {
        if (data.Find("ptb-xl") is not { } folder)
        {
            return [];
        }

        return data.Map(PtbXlLabels.Read(folder), label => new Strip(
            label.Record, $"ptb-xl/{label.Patient}", label.Normal ? Healthy : label.Infarct ? "infarct" : "other", !label.Normal, EcgFiles.Load(Path.Join(folder, label.Record))));
    }

    /// <summary>LUDB, where healthy is a sinus rhythm with no finding but the axis.</summary>
    public static IReadOnlyList<Strip> Ludb(DataFolder data) => data.Map(data.Records("ludb"), record =>
    {
        string[] findings = [.. EcgFiles.Comments(record).Where(line => line.Length > 0 && line[0] != '<' && !line.StartsWith("Electric axis", StringComparison.Ordinal))];
        bool healthy = findings is ["Rhythm: Sinus rhythm."];
        bool stemi = findings.Any(line => line.StartsWith("STEMI", StringComparison.Ordinal));
        MemoryEcg ecg = EcgFiles.Load(record);
        return new Strip(ecg.Name, $"ludb/{ecg.Name}", healthy ? Healthy : stemi ? "STEMI" : "other", !healthy, ecg);
    });

    private static Strip[] Episodes(string record)
    {
        MemoryEcg ecg = EcgFiles.Load(record);
        return
        [
            .. from mark in AnnotationFile.Read(record + ".atr")
               let rhythm = VfdbRhythms.GetValueOrDefault(mark.Aux?.TrimEnd('\0', ' ') ?? "")
               let start = mark.Sample / ecg.SampleRateHz
               where rhythm is not null && start + EpisodeSeconds <= ecg.Length / ecg.SampleRateHz
               select new Strip($"{ecg.Name} at {start:0.0} s", $"vfdb/{ecg.Name}", rhythm, true, ecg.Slice(start, EpisodeSeconds)),
        ];
    }
}
