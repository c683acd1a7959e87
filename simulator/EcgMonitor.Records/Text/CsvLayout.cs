using EcgMonitor.Records.Signals;

namespace EcgMonitor.Records.Text;

/// <summary>What a text file's columns mean: which are signals, in which unit, and which keeps the time.</summary>
internal sealed class CsvLayout
{
    /// <summary>Enough to tell 360 Hz from 360.01 Hz by times in milliseconds.</summary>
    private const int TimedRows = 50_000;

    /// <summary>A signal rises for a while too, but not for this many rows.</summary>
    private const int RisingRows = 20;

    private readonly string _path;
    private readonly CsvSample _sample;

    public CsvLayout(string path, InputOptions options)
    {
        _path = path;
        _sample = CsvSample.Read(path, options.Leads?.Count);
        if (_sample.Rows.Length == 0)
        {
            throw new InputException($"{path}: no ECG: it is not WFDB, EDF or BDF, and holds no columns of numbers, or only a few rows.");
        }

        CsvColumn[] columns = CsvColumn.Describe(_sample);
        Limits.CheckSignals(path, columns.Length - 1);
        StatedRateHz = CsvPreamble.RateHz(_sample.Preamble);
        TimeColumn[] times = FitTimes(columns);
        Time = times.OrderBy(time => time.RateHz is null).ThenBy(time => !time.IsEven).FirstOrDefault();
        columns = [.. columns.Where(column => !column.IsTime && !column.IsIndex && !times.Any(time => time.Column == column))];
        (Columns, Signals) = CsvPreamble.IsOpenBci(_sample.Preamble) ? OpenBciSignals(columns) : (columns, PlainSignals(columns));
    }

    public double? StatedRateHz { get; }

    public TimeColumn? Time { get; }

    /// <summary>The column of each of <see cref="Signals"/>.</summary>
    public CsvColumn[] Columns { get; }

    public SignalInfo[] Signals { get; }

    public int FirstDataLine => _sample.FirstDataLine;

    /// <summary>Opens the file at its first row of data.</summary>
    public CsvRows OpenRows()
    {
        var file = new TextFile(_path);
        for (int line = 0; line < FirstDataLine; line++)
        {
            file.ReadLine();
        }

        return new CsvRows(_path, file, _sample.Delimiter);
    }

    private TimeColumn[] FitTimes(CsvColumn[] columns)
    {
        const int MaxCandidates = 8;
        CsvColumn[] candidates = [.. columns.Where((column, at) => column.IsTime || column.IsIndex || (at < 2 && columns.Length > 1 && MayBeUnnamedTime(column))).Take(MaxCandidates)];
        List<double>[] times = [.. candidates.Select(_ => new List<double>())];
        using CsvRows rows = OpenRows();
        for (int row = 0; row < TimedRows && candidates.Length > 0 && rows.Next(); row++)
        {
            for (int i = 0; i < candidates.Length; i++)
            {
                if (candidates[i].Value(rows) is { } time)
                {
                    times[i].Add(time);
                }
            }
        }

        TimeColumn[] fitted = [.. candidates.Zip(times, TimeColumn.Fit).OfType<TimeColumn>()];
        return fitted.Length == 0 && candidates.Zip(times).Any(pair => pair.First.IsTime && Falls(pair.Second))
            ? throw new InputException($"{_path}: its times run backwards. Sort the rows by time, oldest first.")
            : fitted;
    }

    private static bool Falls(List<double> times) => times.Zip(times.Skip(1)).Count(pair => pair.Second < pair.First) * 2 > times.Count;

    private bool MayBeUnnamedTime(CsvColumn column)
    {
        double[] values = [.. _sample.Column(column.Index).Select(column.Value).OfType<double>()];
        return Units.Microvolts(column.Unit) is null && !LeadName.IsEcg(column.Name ?? "") && values.Length >= RisingRows
            && values[^1] > values[0] && values.Zip(values[1..]).All(pair => pair.Second >= pair.First);
    }

    private SignalInfo[] PlainSignals(CsvColumn[] columns)
    {
        string? lead = columns.Length == 1 ? CsvPreamble.Lead(_sample.Preamble) : null;
        string? unit = CsvPreamble.Unit(_sample.Preamble);

        // The chest-strap logger names no unit, but its header is known.
        bool strap = columns.Select(column => column.Name?.ToLowerInvariant()).ToHashSet().IsSupersetOf(["ecg", "hr", "rr"]);
        return [.. columns.Select(column => new SignalInfo(column.Name ?? lead ?? $"column {column.Index + 1}", column.Unit ?? unit)
        {
            DefaultUnit = strap ? StrapUnit(column) : null,
        })];
    }

    /// <summary>It writes millivolts. Whole numbers are the strap's own microvolts, passed on by another logger.</summary>
    private string StrapUnit(CsvColumn column) =>
        _sample.Column(column.Index).Select(column.Value).OfType<double>().ToArray() is var values && values.All(double.IsInteger) && values.Any(value => Math.Abs(value) > 50) ? "uV" : "mV";

    /// <summary>Its amplifier channels are in microvolts. Older files have no header, and the channels follow a counter.</summary>
    private (CsvColumn[] Columns, SignalInfo[] Signals) OpenBciSignals(CsvColumn[] columns)
    {
        const int UsualChannels = 8;
        if (columns.All(column => column.Name is null))
        {
            columns = [.. columns.Where(column => column.Index > 0).Take(CsvPreamble.Channels(_sample.Preamble) ?? UsualChannels)];
        }

        bool IsIdle(CsvColumn column) => _sample.Column(column.Index).CountBy(cell => cell).Max(same => same.Value) >= 0.95 * _sample.Rows.Length;
        return (columns, [.. columns.Select(column => new SignalInfo(column.Name ?? $"EXG Channel {column.Index - 1}", column.Unit) { DefaultUnit = "uV", Idle = IsIdle(column) })]);
    }
}
