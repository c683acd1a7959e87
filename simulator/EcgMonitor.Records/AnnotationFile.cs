using System.Globalization;
using System.Text;

namespace EcgMonitor.Records;

/// <summary>MIT-format annotation files: 16-bit words of a 6-bit code and a 10-bit time step or value.</summary>
internal static class AnnotationFile
{
    private const int Skip = 59;
    private const int Number = 60;
    private const int Subtype = 61;
    private const int Channel = 62;
    private const int Aux = 63;
    private const int ValueBits = 10;
    private const int MaxValue = (1 << ValueBits) - 1;
    private const int MaxAuxBytes = 255;
    private const string ResolutionNote = "## time resolution:";

    /// <summary>The annotations in file order, without the notes at time 0 that describe the file itself.</summary>
    public static IReadOnlyList<Annotation> Read(string path) => [.. Marks(ReadAll(path))];

    /// <summary>The same in the samples of their record, also where the file counts frames or states a rate of its own.</summary>
    public static IReadOnlyList<Annotation> Read(string path, IEcgSource record)
    {
        List<Annotation> all = ReadAll(path);
        double samplesPerTick = record.SampleRateHz / all.TakeWhile(DescribesFile).Max(ResolutionHz) ?? record.SamplesPerTick;
        return [.. Marks(all).Select(annotation => annotation with { Sample = (long)Math.Round(annotation.Sample * samplesPerTick) })];
    }

    /// <summary>Writes the annotations, which should be in time order, and leaves the stream open.</summary>
    public static void Write(Stream stream, IEnumerable<Annotation> annotations)
    {
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        Annotation last = default;
        foreach (Annotation annotation in annotations)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(annotation.Code, AnnotationCode.Normal);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(annotation.Code, AnnotationCode.Max);
            WriteWord(writer, annotation.Code, WriteSkips(writer, annotation.Sample - last.Sample));
            WriteIfChanged(writer, Subtype, annotation.Subtype, 0);
            WriteIfChanged(writer, Channel, annotation.Channel, last.Channel);
            WriteIfChanged(writer, Number, annotation.Number, last.Number);
            WriteAux(writer, annotation.Aux);
            last = annotation;
        }

        WriteWord(writer, 0, 0);
    }

    private static bool DescribesFile(Annotation annotation) =>
        annotation is { Sample: 0, Code: AnnotationCode.Note, Aux: ['#', '#', ..] };

    private static IEnumerable<Annotation> Marks(List<Annotation> all) => all.SkipWhile(DescribesFile).Where(annotation => annotation.Code != AnnotationCode.NotQrs);

    private static double? ResolutionHz(Annotation note) =>
        note.Aux!.StartsWith(ResolutionNote, StringComparison.Ordinal)
        && double.TryParse(note.Aux.AsSpan(ResolutionNote.Length), CultureInfo.InvariantCulture, out double hertz) && hertz is >= 1 and < double.PositiveInfinity ? hertz : null;

    private static List<Annotation> ReadAll(string path)
    {
        using var reader = new BinaryReader(new BufferedStream(InputFile.Open(path)));
        try
        {
            return ReadAll(reader);
        }
        catch (EndOfStreamException exception)
        {
            throw new InputException($"{path}: the annotation file is cut short, or is not in MIT format.", exception);
        }
    }

    private static List<Annotation> ReadAll(BinaryReader reader)
    {
        List<Annotation> all = [];
        Annotation last = default;
        long sample = 0;
        for (int word; (word = reader.ReadUInt16()) != 0;)
        {
            (int code, int value) = (word >> ValueBits, word & MaxValue);
            if (code == Skip)
            {
                sample += (reader.ReadInt16() << 16) | reader.ReadUInt16();
            }
            else if (code < Skip)
            {
                sample += value;
                last = new Annotation(sample, code, 0, last.Channel, last.Number);
                all.Add(last);
            }
            else
            {
                last = Modify(last, code, value, reader);
                if (all.Count > 0)
                {
                    all[^1] = last;
                }
            }
        }

        return all;
    }

    private static Annotation Modify(Annotation annotation, int code, int value, BinaryReader reader) => code switch
    {
        Number => annotation with { Number = (sbyte)value },
        Subtype => annotation with { Subtype = (sbyte)value },
        Channel => annotation with { Channel = (byte)value },
        _ => annotation with { Aux = ReadAux(reader, value & MaxAuxBytes) },
    };

    private static string ReadAux(BinaryReader reader, int length)
    {
        Span<byte> bytes = stackalloc byte[length + (length & 1)];
        reader.BaseStream.ReadExactly(bytes);
        int end = bytes[..length].IndexOf((byte)0);
        return Encoding.UTF8.GetString(bytes[..(end < 0 ? length : end)]);
    }

    /// <summary>Writes the part of a time step that does not fit in a word, and returns the rest.</summary>
    private static int WriteSkips(BinaryWriter writer, long step)
    {
        while (step is < 0 or > MaxValue)
        {
            int part = (int)Math.Clamp(step, int.MinValue, int.MaxValue);
            WriteWord(writer, Skip, 0);
            writer.Write((short)(part >> 16));
            writer.Write((ushort)part);
            step -= part;
        }

        return (int)step;
    }

    private static void WriteAux(BinaryWriter writer, string? aux)
    {
        if (string.IsNullOrEmpty(aux))
        {
            return;
        }

        Span<byte> bytes = stackalloc byte[MaxAuxBytes + 1];
        System.Text.Unicode.Utf8.FromUtf16(aux, bytes[..MaxAuxBytes], out _, out int length);
        WriteWord(writer, Aux, length);
        writer.Write(bytes[..(length + (length & 1))]);
    }

    private static void WriteIfChanged(BinaryWriter writer, int code, int value, int implied)
    {
        if (value != implied)
        {
            WriteWord(writer, code, value);
        }
    }

    private static void WriteWord(BinaryWriter writer, int code, int value) => writer.Write((ushort)((code << ValueBits) | (value & MaxValue)));
}
