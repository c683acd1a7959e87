using System.Text.RegularExpressions;
using EcgMonitor.Records.Edf;
using EcgMonitor.Records.Text;
using EcgMonitor.Records.Wfdb;

namespace EcgMonitor.Records;

/// <summary>What a conversion wrote. <paramref name="Read"/> says how the input was understood. CSV has no step.</summary>
internal sealed record Conversion(string Read, IReadOnlyList<string> Files, double Seconds, double? StepMicrovolts, int Annotations, IReadOnlyList<string> Warnings);

/// <summary>Rewrites the ECG leads of a file in the format that the output's extension names. Nothing about the patient is copied.</summary>
internal sealed partial class EcgConverter(string input, string output, InputOptions options)
{
    /// <summary>Steps are powers of two from here, so that the common 0.5, 1 and 5 uV steps come through exactly.</summary>
    private const double FinestStepMicrovolts = 0.125;

    /// <summary>Coarser than this would be worse than the public databases.</summary>
    private const double CoarseStepMicrovolts = 5;

    private readonly List<string> _files = [];
    private readonly List<string> _warnings = [];
    private Action<double> _progress = _ => { };
    private long _rows;
    private float _peakMicrovolts;

    /// <summary>The extension of a WFDB annotation file: read if the input is WFDB, and written if the output is.</summary>
    public string? Annotator { get; init; }

    private string Extension => Path.GetExtension(output).ToLowerInvariant();

    private string Record => Path.ChangeExtension(output, null);

    public Conversion Run(Action<double> progress)
    {
        _progress = progress;
        EcgFormat format = PlanFiles();
        Measure();
        using IEcgSource source = EcgFiles.Open(input, options);
        Annotation[] notes = ReadAnnotations(source);
        double? step = format switch
        {
            EcgFormat.Wfdb => WriteWfdb(source, notes),
            EcgFormat.Edf => WriteEdf(source, notes),
            _ => WriteCsv(source),
        };
        bool kept = format == EcgFormat.Edf || (format == EcgFormat.Wfdb && Annotator is not null);
        if (!kept && notes.Length > 0)
        {
            _warnings.Add($"The input's {notes.Length:N0} annotations are not copied. EDF keeps them, and so does WFDB with --annotator.");
        }

        return new Conversion(source.Describe(), _files, _rows / source.SampleRateHz, step, kept ? notes.Length : 0, [.. source.Warnings, .. _warnings]);
    }

    private EcgFormat PlanFiles()
    {
        EcgFormat format = Extension switch
        {
            "" or ".hea" or ".dat" => EcgFormat.Wfdb,
            ".edf" or ".bdf" => EcgFormat.Edf,
            ".csv" => EcgFormat.Csv,
            _ => throw new InputException($"{output}: end the output's name with .hea, .edf, .bdf or .csv."),
        };
        if (format == EcgFormat.Wfdb && (!WfdbName().IsMatch(Path.GetFileName(Record)) || Directory.Exists(output)))
        {
            throw new InputException($"{output}: name a WFDB record, such as out/rec_1.hea, with letters, digits, '_' and '-' only.");
        }

        if (Annotator is not null && (!WfdbName().IsMatch(Annotator) || Annotator.ToLowerInvariant() is "hea" or "dat"))
        {
            throw new InputException($"--annotator {InputFile.Quote(Annotator)} is not the extension of an annotation file, such as atr.");
        }

        _files.AddRange(format == EcgFormat.Wfdb ? new[] { "hea", "dat", Annotator }.OfType<string>().Select(extension => $"{Record}.{extension}") : [output]);
        EcgFiles.CheckNotInput(input, _files);
        return format;
    }

    /// <summary>A first pass, for the length and for the largest value, which sets the step.</summary>
    private void Measure()
    {
        using IEcgSource source = EcgFiles.Open(input, options);
        source.ReadBlocks(block =>
        {
            foreach (float value in block)
            {
                _peakMicrovolts = Math.Abs(value) > _peakMicrovolts ? Math.Abs(value) : _peakMicrovolts;
            }

            _rows += block.Length / source.LeadNames.Count;
            _progress(0.5 * _rows / source.Length ?? 0);
        });
    }

    private double Step(int bits)
    {
        // EDF gives up the last few steps to keep its range a round number.
        double steps = (1 << (bits - 1)) - 8;
        return Math.Max(FinestStepMicrovolts, Math.Pow(2, Math.Ceiling(Math.Log2(_peakMicrovolts / steps))));
    }

    private void Copy(IEcgSource source, Action<ReadOnlySpan<float>> write)
    {
        long done = 0;
        source.ReadBlocks(block =>
        {
            write(block);
            done += block.Length / source.LeadNames.Count;
            _progress(0.5 + (0.5 * done / _rows));
        });
    }

    private double? WriteCsv(IEcgSource source)
    {
        AtomicFile.Write(output, stream =>
        {
            using var writer = new CsvEcgWriter(stream, source.LeadNames, source.SampleRateHz);
            Copy(source, writer.Write);
        });
        return null;
    }

    private double WriteWfdb(IEcgSource source, Annotation[] notes)
    {
        int bits = Step(16) <= 1 ? 16 : 24;
        using var signals = new AtomicFile($"{Record}.dat");
        using var header = new AtomicFile($"{Record}.hea");
        var writer = new WfdbWriter(signals.Stream, source.LeadNames, bits, Step(bits));
        Copy(source, writer.Write);
        header.Stream.Write(System.Text.Encoding.UTF8.GetBytes(writer.Header(Path.GetFileName(Record), source.SampleRateHz)));
        if (Annotator is not null)
        {
            AtomicFile.Write($"{Record}.{Annotator}", stream => AnnotationFile.Write(stream, notes));
        }

        signals.Commit();
        header.Commit();
        return Step(bits);
    }

    private double WriteEdf(IEcgSource source, Annotation[] notes)
    {
        const double MaxRangeMicrovolts = 1 << 23; // The header has eight characters for it.
        bool bdf = Extension == ".bdf";
        var layout = new EdfLayout(source.SampleRateHz, source.LeadNames) { Bdf = bdf, StepMicrovolts = Step(bdf ? 24 : 16) };
        if (-layout.DigitalMin * layout.StepMicrovolts > MaxRangeMicrovolts)
        {
            throw new InputException($"{input}: the signal reaches {_peakMicrovolts / 1e6:G3} V, too much for an ECG in EDF. Is the unit right?");
        }

        if (layout.StepMicrovolts > CoarseStepMicrovolts)
        {
            _warnings.Add($"The signal reaches {_peakMicrovolts / 1000:N0} mV, so EDF holds it in steps of {layout.StepMicrovolts} uV. BDF and WFDB are finer.");
        }

        AtomicFile.Write(output, stream =>
        {
            var writer = new EdfWriter(stream, layout);
            foreach (Annotation note in notes)
            {
                writer.Annotate(note.Sample / source.SampleRateHz, AnnotationText.Of(note));
            }

            Copy(source, writer.Write);
            writer.Finish();
        });
        return layout.StepMicrovolts;
    }

    private Annotation[] ReadAnnotations(IEcgSource source) => EcgFiles.FormatOf(input) switch
    {
        EcgFormat.Wfdb when Annotator is not null => [.. AnnotationFile.Read(Path.ChangeExtension(EcgFiles.HeaderOf(input)!, Annotator), source)],
        EcgFormat.Edf => [.. EdfFile.ReadAnnotations(input).Where(note => note is { Text: not EdfAnnotation.EndText, OnsetSeconds: >= 0 })
            .Select(note => AnnotationText.Parse(note, source.SampleRateHz)).OrderBy(note => note.Sample)],
        _ => [],
    };

    [GeneratedRegex(@"^[A-Za-z0-9_-]+\z")]
    private static partial Regex WfdbName();

    /// <summary>An MIT annotation as EDF+ text: its symbol and any note. Other texts become WFDB comments.</summary>
    private static class AnnotationText
    {
        public static string Of(Annotation note) => note.Code == AnnotationCode.Note ? note.Aux ?? "\"" : $"{AnnotationCode.Symbol(note.Code)} {note.Aux}".TrimEnd();

        public static Annotation Parse(EdfAnnotation note, double rateHz)
        {
            long sample = (long)Math.Round(note.OnsetSeconds * rateHz);
            return note.Text is [_] or [_, ' ', '(', ..] && AnnotationCode.OfSymbol(note.Text[0]) is { } code
                ? new Annotation(sample, code, Aux: note.Text.Length > 1 ? note.Text[2..] : null)
                : new Annotation(sample, AnnotationCode.Note, Aux: note.Text);
        }
    }
}
