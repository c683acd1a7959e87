using EcgMonitor.Records.Signals;

namespace EcgMonitor.Records.Text;

/// <summary>An ECG in delimited text, a row a sample. Where the times jump, the missing rows read as a gap.</summary>
internal sealed class CsvFile(string path, InputOptions options) : ISignalFile
{
    private readonly CsvLayout _layout = new(path, options);
    private readonly Tally _badCells = new("cells are not numbers and are read as gaps");
    private readonly Tally _textRows = new("rows are not samples and are passed over");
    private readonly Tally _emptyRows = new("empty rows are passed over and not read as gaps");
    private readonly Tally _backSteps = new("times lie before those above them; the rows are read in file order");
    private readonly List<string> _notes = [];
    private CsvRows? _rows;
    private CsvColumn[] _columns = [];
    private float[] _row = [];
    private bool _rowWaits;
    private long _gapRows;
    private double _allGapRows;
    private double? _lastTime;
    private int _emptyRun;

    public IReadOnlyList<SignalInfo> Signals => _layout.Signals;

    public IReadOnlyList<string> Warnings => [.. _notes, .. new[] { _badCells, _textRows, _emptyRows, _backSteps }.Select(tally => tally.Warning).OfType<string>()];

    public bool TellsRate => RateHz is not null;

    private long Line => _layout.FirstDataLine + _rows!.Line;

    private double? RateHz => _layout.StatedRateHz ?? _layout.Time?.RateHz;

    /// <summary>Whether a text file is a table of numbers, as against prose.</summary>
    public static bool HoldsNumbers(string path)
    {
        const int FewestRows = 10;
        try
        {
            return CsvSample.Read(path, leadCount: 1).Rows.Length >= FewestRows;
        }
        catch (InputException)
        {
            return false;
        }
    }

    public Timebase Select(IReadOnlyList<int> signals)
    {
        const double Tolerance = 0.05;
        if (Math.Abs((_layout.Time?.RateHz / _layout.StatedRateHz) - 1 ?? 0) > Tolerance)
        {
            _notes.Add($"The file states {_layout.StatedRateHz:0.###} Hz, which is used, but its times suggest {_layout.Time?.RateHz:0.###} Hz.");
        }

        _columns = [.. signals.Select(signal => _layout.Columns[signal])];
        _row = new float[_columns.Length];
        _rows = _layout.OpenRows();
        return new Timebase(RateHz, null, [.. signals.Select(_ => 1)]) { RateInferred = _layout.StatedRateHz is null };
    }

    public int Read(float[][] buffers, int frames)
    {
        int done = 0;
        for (; done < frames && (_rowWaits || NextRow()); done++)
        {
            _rowWaits = _gapRows > 0;
            for (int i = 0; i < _row.Length; i++)
            {
                buffers[i][done] = _rowWaits ? float.NaN : _row[i];
            }

            _gapRows -= _rowWaits ? 1 : 0;
        }

        return done;
    }

    public void Dispose() => _rows?.Dispose();

    private bool NextRow()
    {
        while (_rows!.Next())
        {
            double? time = _layout.Time?.Column is { } column ? column.Value(_rows) : null;
            (int values, int bad) = ParseCells(_rows);
            if (time is null && (values == 0 || HasTextForTime(_rows)) && IsNoSample(_rows.Cells()))
            {
                continue;
            }

            _badCells.Add(bad, Line);
            _emptyRows.Add(_layout.Time is null ? _emptyRun : 0, Line - 1);
            _emptyRun = 0;
            FollowTime(time);
            return true;
        }

        return false;
    }

    private (int Values, int Bad) ParseCells(CsvRows rows)
    {
        (int values, int bad) = (0, 0);
        for (int i = 0; i < _columns.Length; i++)
        {
            double? value = _columns[i].Value(rows);
            _row[i] = (float)(value ?? double.NaN);
            values += value is null ? 0 : 1;
            bad += value is null && !Cell.IsMissing(rows[_columns[i].Index]) ? 1 : 0;
        }

        return (values, bad);
    }

    private bool HasTextForTime(CsvRows rows) => _layout.Time is { } clock && !Cell.IsMissing(rows[clock.Column.Index]);

    /// <summary>Tells an empty row, a comment, a repeated header or a footer from a sample that has no value.</summary>
    private bool IsNoSample(string[] cells)
    {
        if (cells.All(cell => cell.Trim('\0', '\u001a').Length == 0))
        {
            // Data frames write a missing value that stands alone on its line as "".
            bool quoted = _rows!.IsQuotedEmpty;
            _emptyRun += quoted ? 0 : 1;
            return !quoted;
        }

        bool comment = CsvSample.IsComment(cells[0]);
        bool text = !comment && (_layout.Time is not null || (!cells.All(Cell.IsMissing) && !cells.Any(Cell.IsValue)));
        _textRows.Add(text ? 1 : 0, Line);
        return comment || text;
    }

    private void FollowTime(double? time)
    {
        if (_layout.Time is not { } clock)
        {
            return;
        }

        if (time is { } now && _lastTime is { } last)
        {
            double step = TimeColumn.Step(clock.Column, last, now);
            _backSteps.Add(step < -clock.LongestStep ? 1 : 0, Line);
            if (clock.MissingRows(step) is > 0 and var missing)
            {
                _allGapRows += missing;
                Limits.CheckGaps($"{path}, line {Line}", _allGapRows / (RateHz ?? options.SampleRateHz ?? Limits.MinRateHz));
                _gapRows = (long)missing;
            }
        }

        _lastTime = time ?? _lastTime + clock.Period;
    }

    /// <summary>Counts one kind of flaw, for a single warning.</summary>
    private sealed class Tally(string flaw)
    {
        private long _count;
        private long _firstLine;

        public string? Warning => _count == 0 ? null : $"Some {flaw}: {_count:N0}, the first on line {_firstLine}.";

        public void Add(int count, long line)
        {
            _firstLine = _count == 0 ? line : _firstLine;
            _count += count;
        }
    }
}
