using System.Security.Cryptography;
using System.Text;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Evaluation.TwelveLeads;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Atrial;

/// <summary>A record of challenge-2017. Its label is A for AF, N for normal, O for another rhythm or ~ for noise.</summary>
internal sealed record ShortStrip(string Path, string Label)
{
    public bool IsAf => Label == "A";

    public bool HeldOut => AfRecords.IsHeldOut(Path);
}

/// <summary>The records that AF is fitted and scored on.</summary>
internal static class AfRecords
{
    public const string Challenge = "challenge-2017";
    public const string PtbXl = DiagnosedEcg.Database;
    public const string Afdb = "afdb";
    public const int ReportedFold = DiagnosedEcg.ReportedFold;

    /// <summary>A third of the records of challenge-2017 and afdb, by a hash of the name. Nothing is fitted or chosen on them.</summary>
    public static bool IsHeldOut(string record) => SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFileName(record)))[0] % 3 == 0;

    public static ShortStrip[] Strips(DataFolder data)
    {
        string folder = data.Require(Challenge), labels = Path.Join(folder, "labels.csv");
        return [.. DiagnosedEcg.Columns(labels, "record", "label").Select(row => row[2] is "A" or "N" or "O" or "~"
            ? new ShortStrip(Path.Join(folder, row[1]), row[2])
            : throw new InputException($"{labels}: the label of record {InputFile.Quote(row[1])} is not A, N, O or ~."))];
    }

    public static IReadOnlyList<DiagnosedEcg> Resting(DataFolder data) => DiagnosedEcg.Read(data.Require(PtbXl));

    public static bool IsAf(this DiagnosedEcg ecg) => ecg.Has("AFIB");

    /// <summary>The records of afdb, which have no signals.</summary>
    public static string[] BeatTimes(DataFolder data) =>
        [.. Directory.GetFiles(data.Require(Afdb), "*.qrs").Order(StringComparer.Ordinal).Select(path => Path.ChangeExtension(path, null))];
}
