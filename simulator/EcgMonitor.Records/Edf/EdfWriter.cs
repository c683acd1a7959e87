using System.Globalization;
using System.Text;

namespace EcgMonitor.Records.Edf;

/// <summary>
/// Writes EDF+ as it comes. Each data record is flushed and then counted in the header, so after a kill the file
/// lacks only the record that was being filled. Gaps are filled with the digital minimum, because many programs
/// cannot open a discontinuous file. The caller owns the stream.
/// </summary>
internal sealed class EdfWriter
{
    /// <summary>Room for the annotation that tells when a data record starts.</summary>
    private const int TimeKeepingBytes = 24;

    private readonly Stream _stream;
    private readonly EdfLayout _layout;
    private readonly Queue<byte[]> _annotations = new();
    private readonly byte[] _record;
    private readonly int _rowsPerRecord;
    private readonly int _annotationOffset;
    private readonly decimal _recordSeconds;
    private long _records;
    private int _row;

    public EdfWriter(Stream stream, EdfLayout layout)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(layout.AnnotationBytes, 3 * TimeKeepingBytes);
        _stream = stream;
        _layout = layout;
        _rowsPerRecord = layout.RowsPerRecord;
        _recordSeconds = layout.RecordSeconds;
        _annotationOffset = _rowsPerRecord * layout.LeadNames.Count * layout.SampleBytes;
        _record = new byte[_annotationOffset + (layout.AnnotationSamples * layout.SampleBytes)];
        stream.Write(layout.Header());
        stream.Flush();
    }

    /// <summary>The rows written so far, gaps included.</summary>
    public long Rows => (_records * _rowsPerRecord) + _row;

    /// <summary>The time of the next row.</summary>
    public double Seconds => Rows * (double)_recordSeconds / _rowsPerRecord;

    /// <summary>Adds whole rows of one value a lead, NaN where there is none.</summary>
    public void Write(ReadOnlySpan<float> microvolts)
    {
        (int leads, int width, int missing, int max) = (_layout.LeadNames.Count, _layout.SampleBytes, _layout.DigitalMin, _layout.DigitalMax);
        double stepsPerMicrovolt = 1 / _layout.StepMicrovolts;
        for (; microvolts.Length >= leads; microvolts = microvolts[leads..])
        {
            for (int lead = 0; lead < leads; lead++)
            {
                int sample = float.IsNaN(microvolts[lead]) ? missing : (int)Math.Clamp(Math.Round(microvolts[lead] * stepsPerMicrovolt), -max, max);
                for (int at = ((lead * _rowsPerRecord) + _row) * width, end = at + width; at < end; at++, sample >>= 8)
                {
                    _record[at] = (byte)sample;
                }
            }

            if (++_row == _rowsPerRecord)
            {
                WriteRecord();
            }
        }
    }

    /// <summary>Adds rows without values. The caller annotates them, for it knows the cause.</summary>
    public void WriteGap(long rows)
    {
        float[] row = [.. _layout.LeadNames.Select(_ => float.NaN)];
        for (long done = 0; done < rows; done++)
        {
            Write(row);
        }
    }

    /// <summary>Adds an annotation to the next data record that has room. Its onset may lie anywhere.</summary>
    public void Annotate(double onsetSeconds, string text, double? durationSeconds = null) =>
        _annotations.Enqueue(new EdfAnnotation(onsetSeconds, text, durationSeconds).ToBytes(_layout.AnnotationBytes - TimeKeepingBytes));

    /// <summary>Writes what is left, filling the last data record with a gap and marking where the recording ends.</summary>
    public void Finish()
    {
        if (_row > 0 || _annotations.Count > 0)
        {
            Annotate(Seconds, EdfAnnotation.EndText);
        }

        while (_annotations.Count > 0)
        {
            WriteGap(_rowsPerRecord - _row);
        }
    }

    private void WriteRecord()
    {
        Span<byte> room = _record.AsSpan(_annotationOffset);
        room.Clear();
        byte[]? next = new EdfAnnotation((double)(_records * _recordSeconds), "").ToBytes(TimeKeepingBytes);
        while (next is not null)
        {
            next.CopyTo(room);
            room = room[next.Length..];
            next = _annotations.TryPeek(out byte[]? waiting) && waiting.Length <= room.Length ? _annotations.Dequeue() : null;
        }

        (_records, _row) = (_records + 1, 0);
        _stream.Write(_record);
        _stream.Flush();
        if (_stream.CanSeek)
        {
            long end = _stream.Position;
            _stream.Position = EdfHeader.RecordsOffset;
            _stream.Write(Encoding.ASCII.GetBytes(_records.ToString(CultureInfo.InvariantCulture).PadRight(8)));
            _stream.Flush();
            _stream.Position = end;
        }
    }
}
