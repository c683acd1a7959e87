using System.IO.Hashing;
using System.Runtime.Intrinsics;
using System.Text;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Records.Text;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>What a row asks of a patient, so that its cases show what they claim. All are judged on the fitted leads, and none by the firmware.</summary>
[Flags]
internal enum Needs
{
    None = 0,

    /// <summary>A P wave of 0.08 mV or more, so that it is enlarged about threefold at most.</summary>
    ClearP = 1,

    /// <summary>A ventricular beat of 0.5 mV or more that can be told from the normal one.</summary>
    Pvc = 2,

    /// <summary>A QRS under 110 ms, and no bundle branch block.</summary>
    Narrow = 4,

    /// <summary>A QRS of 120 ms or more, which the database's own labels call a bundle branch block.</summary>
    BundleBranchBlock = 8,

    /// <summary>A QRS of 1 mV or more.</summary>
    Tall = 16,
}

/// <summary>A person of the databases, and the shapes taken from one record of theirs. The drawn patient has no record.</summary>
internal sealed record SafetyPatient(string Id, string? Record, PatientShapes Shapes, bool BundleBranchBlock = false)
{
    /// <summary>The smallest QRS that EC13 asks a monitor to count.</summary>
    private const double SmallestQrsMicrovolts = 500;

    private const double NarrowSeconds = 0.11;
    private const double WideSeconds = 0.12;

    /// <summary>One in so many of PTB-XL's bundle branch blocks is taken, for they would crowd out the other patients.</summary>
    private const int BlockSampling = 4;

    public static SafetyPatient Drawn { get; } = new("drawn", null, PatientShapes.Drawn);

    /// <summary>A hash that is the same on every machine and in every run.</summary>
    public static int Hash(string text) => (int)(XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(text)) >> 1);

    public static bool IsHeldOut(string id) => Hash(id) % 3 == 0;

    /// <summary>The patients of one share that have a P wave. The other share's records are not opened.</summary>
    public static SafetyPatient[] Read(DataFolder data, bool heldOut)
    {
        // The two copies of PTB-XL share their patients, and MIT-BIH's 201 and 202 are one man. Paced records are left out.
        IEnumerable<(string Id, string Record, bool Block)> candidates =
        [
            .. PtbXl(data.Require("ptb-xl"), (_, _) => true),
            .. PtbXl(data.Require("ptb-xl-100"), (id, codes) => codes.Contains("'PVC'") || (IsBlock(codes) && Hash($"block {id}") % BlockSampling == 0)),
            .. Others(data, "ludb").Where(each => !Says(each.Record, "pacing")).Select(each => each with { Block = Says(each.Record, ": Complete") }),
            .. Others(data, "mitdb").Where(each => each.Id is not ("mitdb:102" or "mitdb:104" or "mitdb:107" or "mitdb:217" or "mitdb:202")),
            .. Others(data, "svdb"),
        ];
        return [.. data.Map(candidates.Where(each => IsHeldOut(each.Id) == heldOut), each => TryRead(each.Id, each.Record, each.Block))
            .OfType<SafetyPatient>().OrderBy(patient => patient.Shapes.Ventricular is null).DistinctBy(patient => patient.Id)];
    }

    /// <summary>Eight leads; or II and V1, or II alone, where the record has them, and else its own first ones. Null if it has too few.</summary>
    public int? LeadsFor(int count)
    {
        Analysis.Lead[] own = [.. LeadMask.Leads(Shapes.Leads).OrderBy(lead => lead switch { Analysis.Lead.II => 0, Analysis.Lead.V1 => 1, _ => 2 })];
        return own.Length < count ? null : LeadMask.Of(own[..count]);
    }

    public bool Suits(Needs needs, int leads) =>
        Shapes.Normal.SizeIn(leads) >= (needs.HasFlag(Needs.Tall) ? 1000 : SmallestQrsMicrovolts)
        && (!needs.HasFlag(Needs.ClearP) || Shapes.P!.SizeIn(leads) >= 80)
        && (!needs.HasFlag(Needs.Narrow) || (!BundleBranchBlock && Shapes.Normal.BodySeconds < NarrowSeconds))
        && (!needs.HasFlag(Needs.BundleBranchBlock) || (BundleBranchBlock && Shapes.Normal.BodySeconds >= WideSeconds))
        && (!needs.HasFlag(Needs.Pvc) || (Shapes.Ventricular is { } pvc && pvc.SizeIn(leads) >= SmallestQrsMicrovolts && Likeness(pvc, leads) < 0.9));

    private static SafetyPatient? TryRead(string id, string record, bool block) =>
        RecordShapes.TryRead(record) is { P: not null } shapes ? new SafetyPatient(id, record, shapes, block) : null;

    private static bool Says(string record, string words) => EcgFiles.Comments(record).Any(line => line.Contains(words, StringComparison.OrdinalIgnoreCase));

    private static bool IsBlock(string codes) => codes.Contains("'CLBBB'") || codes.Contains("'CRBBB'");

    private static IEnumerable<(string Id, string Record, bool Block)> Others(DataFolder data, string database) =>
        EcgFiles.Expand(data.Require(database)).Select(record => ($"{database}:{Path.GetFileName(record)}", record, false));

    private static IEnumerable<(string Id, string Record, bool Block)> PtbXl(string folder, Func<string, string, bool> isWanted)
    {
        string path = Path.Join(folder, "labels.csv");
        string[][] rows = [.. TextTable.Read(path)];
        int Column(string name) => Array.IndexOf(rows.FirstOrDefault() ?? [], name) is >= 0 and var at && rows.All(row => row.Length > at)
            ? at : throw new InputException($"{path}: the column {name} is missing.");

        (int record, int patient, int codes) = (Column("record"), Column("patient_id"), Column("scp_codes"));
        return rows.Skip(1).Where(row => !row[codes].Contains("'PACE'") && isWanted(row[patient], row[codes]))
            .Select(row => ($"ptb-xl:{row[patient]}", Path.Join(folder, row[record]), IsBlock(row[codes])));
    }

    /// <summary>The best correlation of a ventricular beat's QRS with the normal one, at any shift.</summary>
    private double Likeness(WaveShape pvc, int leads)
    {
        Vector256<float> weights = LeadMask.Weights(leads);
        Vector256<float>[] Part(WaveShape shape, double from, double seconds) => [.. Enumerable.Range(0, (int)(seconds / 0.004)).Select(row => shape.At(from + (row * 0.004)) * weights)];

        Vector256<float>[] wide = Part(pvc, 0, pvc.BodySeconds);
        Vector256<float>[] normal = Part(Shapes.Normal, -0.1, pvc.BodySeconds + 0.16);
        return Enumerable.Range(0, normal.Length - wide.Length).Max(shift => Traces.Correlation(wide, normal.AsSpan(shift, wide.Length)));
    }
}
