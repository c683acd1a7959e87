using System.Globalization;
using System.Text.RegularExpressions;
using EcgMonitor.Records.Text;

namespace EcgMonitor.Records.Wfdb;

/// <summary>A signal line of a header. A physical value is (sample - Baseline) / Gain; a gain of 0 means uncalibrated.</summary>
internal sealed record WfdbSignal(
    string File, int Format, int SamplesPerFrame, int Skew, long ByteOffset, double Gain, long Baseline, string? Unit, int InitialValue, long? Checksum, string Name);

/// <summary>A segment of a multi-segment record. The name "~" is a gap.</summary>
internal sealed record WfdbSegment(string Name, long Frames);

/// <summary>A .hea file. It lists either signals or segments. <paramref name="Comments"/> are trimmed and have no '#'.</summary>
internal sealed partial record WfdbHeader(
    string Path, double? FrameRateHz, long? Frames, IReadOnlyList<WfdbSignal> Signals, IReadOnlyList<WfdbSegment> Segments, IReadOnlyList<string> Comments)
{
    /// <summary>Reads the header of a record, named with or without ".hea".</summary>
    public static WfdbHeader Read(string record)
    {
        string path = record.EndsWith(".hea", StringComparison.OrdinalIgnoreCase) ? record : record + ".hea";
        string[] all = ReadLines(path);
        string[] lines = [.. all.Where(line => line[0] != '#')];
        Match first = RecordLine().Match(lines.FirstOrDefault() ?? "");
        if (!first.Success)
        {
            throw new InputException($"{path}: not a WFDB header: its first line should give the record's name and the number of signals.");
        }

        var fields = new Fields(path, first);
        Limits.CheckSignals(path, fields.Whole("signals") ?? 0);
        long? segments = fields.Whole("segments");
        long count = segments ?? fields.Whole("signals") ?? 0;
        if (lines.Length - 1 < count)
        {
            throw new InputException($"{path}: the header is cut short: it announces {count} {(segments is null ? "signals" : "segments")} and describes {lines.Length - 1}.");
        }

        string[] body = lines[1..(1 + (int)count)];
        WfdbSignal[] signals = segments is null ? [.. body.Select((line, index) => ParseSignal(path, line, index))] : [];
        Limits.CheckFrame(path, signals.Sum(signal => (long)signal.SamplesPerFrame));
        return new WfdbHeader(
            path,
            fields.Real("rate") is not 0 and var rateHz ? rateHz : null,
            fields.Whole("frames") is > 0 and var frames ? frames : null,
            signals,
            segments is null ? [] : [.. body.Select(line => ParseSegment(path, line))],
            [.. all.Where(line => line[0] == '#').Select(line => line[1..].Trim())]);
    }

    /// <summary>The path of a file that the header names. A header from elsewhere must not lead us to the user's other files.</summary>
    public string Beside(string file)
    {
        if (!InputFile.StaysInFolder(file))
        {
            throw new InputException($"{Path}: {InputFile.Quote(file)} is not a file in the record's folder.");
        }

        // Records copied from a CD have their names in capitals.
        string[] paths = [.. new[] { file, file.ToUpperInvariant() }.Select(name => System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", name))];
        return Array.Find(paths, File.Exists) ?? paths[0];
    }

    private static string[] ReadLines(string path)
    {
        using FileStream stream = InputFile.Open(path);
        if (stream.Length > Limits.HeaderBytes)
        {
            throw new InputException($"{path}: too large for a header; the limit is {Limits.HeaderBytes >> 20} MB.");
        }

        // Old headers end with DOS's end-of-file character.
        using var reader = new TextFile(path, stream);
        return reader.ReadToEnd().Split(['\r', '\n', '\u001a'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
    }

    private static WfdbSegment ParseSegment(string path, string line) => SegmentLine().Match(line) is { Success: true } match
        ? new WfdbSegment(match.Groups["name"].Value, new Fields(path, match).Whole("frames") ?? 0)
        : throw new InputException($"{path}: {InputFile.Quote(line)} is not a segment's name and length.");

    private static WfdbSignal ParseSignal(string path, string line, int index)
    {
        Match match = SignalLine().Match(line);
        if (!match.Success)
        {
            throw new InputException($"{path}: the line of signal {index + 1} cannot be read: {InputFile.Quote(line)}.");
        }

        var fields = new Fields(path, match);
        long zero = fields.Whole("zero") ?? 0;
        return new WfdbSignal(
            match.Groups["file"].Value,
            fields.Small("format") ?? 0,
            Math.Max(1, fields.Small("samples") ?? 1),
            fields.Small("skew") ?? 0,
            fields.Whole("offset") ?? 0,
            fields.Real("gain") ?? 0,
            fields.Whole("baseline") ?? zero,
            match.Groups["unit"] is { Length: > 0 } unit ? unit.Value : null,
            (int)(fields.Whole("initial") ?? zero),
            fields.Whole("checksum"),
            match.Groups["name"] is { Length: > 0 } name ? InputFile.Plain(name.Value) : $"signal {index + 1}");
    }

    // The start time and date follow the length. They are written in many ways, and nothing here needs them.
    [GeneratedRegex(@"^[^\s/]+(/(?<segments>\d+))?\s+(?<signals>\d+)(\s+(?<rate>[^\s/]+)(/\S*)?(\s+(?<frames>\S+)(\s.*)?)?)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex RecordLine();

    [GeneratedRegex(@"^(?<name>\S+)\s+(?<frames>\d+)$")]
    private static partial Regex SegmentLine();

    [GeneratedRegex(
        """
        ^(?<file>\S+) \s+ (?<format>\d+) (x(?<samples>\d+) | :(?<skew>\d+) | \+(?<offset>\d+))*
        (\s+ (?<gain>[^\s(/]+) (\((?<baseline>[^\s)]+)\))? (/(?<unit>\S*))?
        (\s+ \d+ (\s+ (?<zero>\S+) (\s+ (?<initial>\S+) (\s+ (?<checksum>\S+) (\s+ -?\d+ (\s+ (?<name>.*))?)?)?)?)?)?)?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex SignalLine();

    /// <summary>The numbers of one line, by their group's name. An absent one is null.</summary>
    private readonly record struct Fields(string Path, Match Match)
    {
        public double? Real(string field) => Match.Groups[field] is not { Success: true } group ? null
            : double.TryParse(group.Value.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value
            : throw Bad(field, "is not a number");

        public long? Whole(string field) => Real(field) is not { } value ? null
            : Math.Abs(value) < 1e15 ? (long)Math.Round(value) : throw Bad(field, "is too large");

        public int? Small(string field) => Whole(field) is not { } value ? null
            : value <= int.MaxValue ? (int)value : throw Bad(field, "is too large");

        private InputException Bad(string field, string fault) =>
            new($"{Path}: the header's {field} field, {InputFile.Quote(Match.Groups[field].Value)}, {fault}.");
    }
}
