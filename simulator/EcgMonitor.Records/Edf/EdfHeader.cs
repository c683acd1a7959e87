using System.Globalization;
using System.Text;
using EcgMonitor.Records.Text;

namespace EcgMonitor.Records.Edf;

/// <summary>A signal of an EDF header. Its samples start <paramref name="Offset"/> samples into each data record.</summary>
internal sealed record EdfSignal(string Label, string Unit, double PhysicalMin, double PhysicalMax, double DigitalMin, double DigitalMax, int Samples, int Offset)
{
    public bool IsAnnotations => Label is "EDF Annotations" or "BDF Annotations";

    public double Step => (PhysicalMax - PhysicalMin) / (DigitalMax - DigitalMin);
}

/// <summary>The header of an EDF, EDF+ or BDF file. The patient's fields are never read.</summary>
internal sealed record EdfHeader(int SampleBytes, bool Discontinuous, bool IsOurs, long? Records, double RecordSeconds, IReadOnlyList<EdfSignal> Signals)
{
    /// <summary>The size of the fixed part, and of each signal's part.</summary>
    public const int PartBytes = 256;

    public const int RecordsOffset = 236;

    /// <summary>In the recording field of the files that we write. In them the digital minimum means "no value".</summary>
    public const string Equipment = "EcgMonitor_1";

    public const string EdfVersion = "0       ";
    public const string BdfVersion = "\u00ffBIOSEMI";

    public int Bytes => PartBytes * (1 + Signals.Count);

    public int RecordBytes => (Signals[^1].Offset + Signals[^1].Samples) * SampleBytes;

    /// <summary>Whether a file that starts so is EDF or BDF, whatever its name.</summary>
    public static bool Starts(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= PartBytes && Encoding.Latin1.GetString(bytes[..8]) is EdfVersion or BdfVersion && !bytes[..PartBytes].ContainsAny("\r\n"u8);

    public static EdfHeader Read(string path, Stream stream)
    {
        var main = new Fields(path, ReadPart(path, stream, PartBytes));
        bool bdf = main.Bytes[0] == BdfVersion[0];
        if (!bdf && main.Text(0, 8) != "0")
        {
            throw new InputException($"{path}: not an EDF or BDF file.");
        }

        long count = main.Count(252, 4, "number of signals");
        Limits.CheckSignals(path, count);
        double records = main.Text(RecordsOffset, 8).Length == 0 ? -1 : main.Number(RecordsOffset, 8, "number of data records");
        EdfSignal[] signals = ReadSignals(new Fields(path, ReadPart(path, stream, PartBytes * (int)count)), (int)count);
        if (!signals.Any(signal => signal.Samples > 0))
        {
            throw new InputException($"{path}: no ECG: the file has no signals.");
        }

        return new EdfHeader(
            bdf ? 3 : 2,
            main.Text(192, 44) is [_, 'D', 'F', '+', 'D', ..],
            main.Text(88, 80).Split(' ').Contains(Equipment),
            records >= 1 ? (long)Math.Min(records, int.MaxValue) : null,
            main.Number(244, 8, "duration of a data record"),
            signals);
    }

    private static byte[] ReadPart(string path, Stream stream, int length)
    {
        if (stream.Length - stream.Position < length)
        {
            throw new InputException($"{path}: not an EDF file, or cut short inside its header.");
        }

        byte[] bytes = new byte[length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Each field stands once for every signal before the next field begins.</summary>
    private static EdfSignal[] ReadSignals(Fields fields, int count)
    {
        var signals = new EdfSignal[count];
        long offset = 0;
        for (int i = 0; i < count; i++)
        {
            int At(int start, int width) => (start * count) + (i * width);
            long samples = fields.Count(At(216, 8), 8, "number of samples");
            Limits.CheckRecord(fields.Path, offset + samples);

            // A bad range matters only if the signal is wanted.
            double Range(int start) => fields.TryNumber(At(start, 8), 8) ?? double.NaN;
            string label = fields.Text(At(0, 16), 16);
            signals[i] = new EdfSignal(
                label.Length > 0 ? label : $"signal {i + 1}", fields.Text(At(96, 8), 8), Range(104), Range(112), Range(120), Range(128), (int)samples, (int)offset);
            offset += samples;
        }

        return signals;
    }

    private readonly record struct Fields(string Path, byte[] Bytes)
    {
        public string Text(int at, int length) =>
            string.Concat(TextFile.Decode(Bytes.AsSpan(at, length)).Select(c => char.IsControl(c) ? ' ' : c)).Trim();

        public double? TryNumber(int at, int length) =>
            double.TryParse(Text(at, length).Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

        public double Number(int at, int length, string name) => TryNumber(at, length) ?? throw Bad(at, length, name);

        public long Count(int at, int length, string name) =>
            Number(at, length, name) is >= 0 and < 1e9 and var value && double.IsInteger(value) ? (long)value : throw Bad(at, length, name);

        private InputException Bad(int at, int length, string name) => new($"{Path}: the EDF header is damaged: its {name} is {InputFile.Quote(Text(at, length))}.");
    }
}
