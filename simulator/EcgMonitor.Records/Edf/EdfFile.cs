using System.Numerics;
using EcgMonitor.Records.Signals;

namespace EcgMonitor.Records.Edf;

/// <summary>An EDF, EDF+ or BDF file. The time between the data records of a discontinuous one reads as a gap.</summary>
internal sealed class EdfFile : ISignalFile
{
    private readonly string _path;
    private readonly FileStream _stream;
    private readonly EdfHeader _header;
    private readonly EdfSignal[] _signals;
    private readonly EdfSignal[] _annotationSignals;
    private readonly List<string> _warnings = [];
    private readonly long _records;
    private EdfSignal[] _selected = [];
    private byte[] _record = [];
    private int _framesPerRecord;
    private double _firstOnset;
    private long _frames;

    private long _nextRecord;
    private long _recordStart;
    private long _recordEnd;
    private long _position;

    private EdfFile(string path, FileStream stream)
    {
        _path = path;
        _stream = stream;
        _header = EdfHeader.Read(path, stream);
        _signals = [.. _header.Signals.Where(signal => !signal.IsAnnotations && signal.Samples > 0)];
        _annotationSignals = [.. _header.Signals.Where(signal => signal.IsAnnotations)];
        Signals = [.. _signals.Select(signal => new SignalInfo(signal.Label, signal.Unit.Length > 0 ? signal.Unit : null))];

        // A recorder that was killed may have written one data record more than it counted.
        long held = (stream.Length - _header.Bytes) / _header.RecordBytes;
        _records = _header.IsOurs ? held : Math.Min(held, _header.Records ?? held);
        if (held < _header.Records)
        {
            _warnings.Add($"The file is cut short: it holds {held:N0} of {_header.Records:N0} data records, and is read as far as it goes.");
        }
        else if (held > _records)
        {
            _warnings.Add($"The file holds {held:N0} data records, but its header counts {_records:N0}. The rest is not read.");
        }
    }

    public IReadOnlyList<SignalInfo> Signals { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    private double FrameRateHz => _framesPerRecord / _header.RecordSeconds;

    private bool HasTimes => _header.Discontinuous && _annotationSignals.Length > 0;

    public static EdfFile Open(string path)
    {
        FileStream stream = InputFile.Open(path);
        try
        {
            return new EdfFile(path, stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The annotations of an EDF+ or BDF+ file, in file order.</summary>
    public static IEnumerable<EdfAnnotation> ReadAnnotations(string path)
    {
        using EdfFile file = Open(path);
        double start = file._records > 0 ? file.Onset(0) ?? 0 : 0;
        for (long record = 0; record < file._records; record++)
        {
            foreach (EdfAnnotation annotation in file.AnnotationsOf(record).Where(annotation => annotation.Text.Length > 0))
            {
                yield return annotation with { OnsetSeconds = annotation.OnsetSeconds - start };
            }
        }
    }

    public Timebase Select(IReadOnlyList<int> signals)
    {
        _selected = [.. signals.Select(signal => _signals[signal])];
        if (Array.Find(_selected, signal => !double.IsNormal(signal.Step)) is { } bad)
        {
            throw new InputException($"{_path}: the EDF header gives no usable physical and digital range for {InputFile.Quote(bad.Label)}.");
        }

        if (_records == 0 || _header.RecordSeconds <= 0)
        {
            throw new InputException(_records == 0 ? $"{_path}: the file is cut short: it holds no whole data record." : $"{_path}: the EDF header gives its data records no duration.");
        }

        // The shortest frame in which every signal has whole samples, so that gaps are placed as finely as can be.
        _framesPerRecord = (int)_selected.Aggregate(BigInteger.Zero, (divisor, signal) => BigInteger.GreatestCommonDivisor(divisor, signal.Samples));
        Limits.CheckRate(_path, _selected.Max(signal => signal.Samples) / _header.RecordSeconds);
        _record = new byte[_header.RecordBytes];
        _firstOnset = Onset(0) ?? 0;
        _frames = CountFrames();
        return new Timebase(FrameRateHz, _frames, [.. _selected.Select(signal => signal.Samples / _framesPerRecord)]);
    }

    public int Read(float[][] buffers, int frames)
    {
        frames = (int)Math.Min(frames, _frames - _position);
        for (int done = 0, count; done < frames; done += count, _position += count)
        {
            if (_position == _recordEnd)
            {
                LoadNextRecord();
            }

            bool inGap = _position < _recordStart;
            count = (int)Math.Min(frames - done, (inGap ? _recordStart : _recordEnd) - _position);
            for (int i = 0; i < _selected.Length; i++)
            {
                int perFrame = _selected[i].Samples / _framesPerRecord;
                Span<float> values = buffers[i].AsSpan(done * perFrame, count * perFrame);
                if (inGap)
                {
                    values.Fill(float.NaN);
                }
                else
                {
                    Decode(_selected[i], (int)(_position - _recordStart) * perFrame, values);
                }
            }
        }

        return frames;
    }

    public void Dispose() => _stream.Dispose();

    private long CountFrames()
    {
        long end = HasTimes ? 0 : _records * _framesPerRecord;
        for (long record = 0; record < _records && HasTimes; record++)
        {
            end = StartOf(record, end) + _framesPerRecord;
        }

        Limits.CheckGaps(_path, (end - (_records * _framesPerRecord)) / FrameRateHz);
        EdfAnnotation? last = _header.IsOurs ? AnnotationsOf(_records - 1).LastOrDefault(annotation => annotation.Text == EdfAnnotation.EndText) : null;
        return last is null ? end : Math.Clamp((long)Math.Round((last.OnsetSeconds - _firstOnset) * FrameRateHz), 0, end);
    }

    /// <summary>The first frame of a data record, given where the one before it ends.</summary>
    private long StartOf(long record, long previousEnd)
    {
        const string Overlap = "Some data records start before the last one ends. They are read one after the other.";
        long start = HasTimes && Onset(record) is { } onset ? (long)Math.Round((onset - _firstOnset) * FrameRateHz) : previousEnd;
        if (start < previousEnd - 1 && !_warnings.Contains(Overlap))
        {
            _warnings.Add(Overlap);
        }

        return Math.Max(start, previousEnd);
    }

    private void LoadNextRecord()
    {
        _recordStart = StartOf(_nextRecord, _recordEnd);
        _recordEnd = _recordStart + _framesPerRecord;
        ReadAt(_nextRecord++, 0, _record);
    }

    private void Decode(EdfSignal signal, int first, Span<float> values)
    {
        int width = _header.SampleBytes;
        ReadOnlySpan<byte> bytes = _record.AsSpan((signal.Offset + first) * width);
        int lowest = -1 << ((8 * width) - 1);
        int missing = _header.IsOurs || lowest < Math.Min(signal.DigitalMin, signal.DigitalMax) ? lowest : int.MinValue;
        (double step, double zero) = (signal.Step, signal.PhysicalMin - (signal.DigitalMin * signal.Step));
        for (int i = 0, at = 0; i < values.Length; i++, at += width)
        {
            int sample = width == 2 ? bytes[at] | ((sbyte)bytes[at + 1] << 8) : bytes[at] | (bytes[at + 1] << 8) | ((sbyte)bytes[at + 2] << 16);
            values[i] = sample == missing ? float.NaN : (float)(zero + (sample * step));
        }
    }

    private double? Onset(long record) => AnnotationsOf(record).FirstOrDefault()?.OnsetSeconds;

    private IEnumerable<EdfAnnotation> AnnotationsOf(long record) => _annotationSignals.SelectMany(signal =>
    {
        byte[] bytes = new byte[signal.Samples * _header.SampleBytes];
        ReadAt(record, signal.Offset, bytes);
        return EdfAnnotation.Parse(bytes);
    });

    private void ReadAt(long record, int sample, byte[] bytes)
    {
        _stream.Position = _header.Bytes + (record * _header.RecordBytes) + (sample * _header.SampleBytes);
        _stream.ReadExactly(bytes);
    }
}
