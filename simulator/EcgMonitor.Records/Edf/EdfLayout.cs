using System.Globalization;
using System.Text;

namespace EcgMonitor.Records.Edf;

/// <summary>The shape of an EDF+ file that we write: ECG leads in microvolts, at one rate, in data records of about a second.</summary>
internal sealed record EdfLayout(double SampleRateHz, IReadOnlyList<string> LeadNames)
{
    private const int NumberWidth = 8;

    /// <summary>The resolution. EDF holds 32,760 steps either side of zero, and larger values are clipped.</summary>
    public double StepMicrovolts { get; init; } = 1;

    /// <summary>Writes BDF+, which has 24 bits a sample.</summary>
    public bool Bdf { get; init; }

    /// <summary>The local time of the first sample, if known.</summary>
    public DateTime? Start { get; init; }

    /// <summary>The filters that the leads went through, in EDF+'s notation, such as "HP:0.05Hz".</summary>
    public string Prefilter { get; init; } = "";

    /// <summary>The room for annotations in a data record. A beat takes about 16 bytes. What does not fit goes into the next.</summary>
    public int AnnotationBytes { get; init; } = 240;

    public int SampleBytes => Bdf ? 3 : 2;

    public int RowsPerRecord => (int)Math.Max(1, Math.Round(SampleRateHz));

    public int AnnotationSamples => (AnnotationBytes + SampleBytes - 1) / SampleBytes;

    /// <summary>The sample that stands for no value.</summary>
    public int DigitalMin => -1 << ((8 * SampleBytes) - 1);

    /// <summary>A multiple of 8, so that with a step of 1/8 uV or a multiple the physical range is a whole number and zero is exact.</summary>
    public int DigitalMax => -DigitalMin - 8;

    /// <summary>As the header has it, in eight characters.</summary>
    public decimal RecordSeconds => decimal.Parse(Number(RowsPerRecord / SampleRateHz), CultureInfo.InvariantCulture);

    /// <summary>The header, with -1 for the number of data records.</summary>
    public byte[] Header()
    {
        // EDF+ has 1 January 1985 for a date that is not known.
        DateTime start = Start ?? new DateTime(1985, 1, 1, 0, 0, 0, DateTimeKind.Unspecified);
        string kind = Bdf ? "BDF" : "EDF";
        var text = new StringBuilder(Bdf ? EdfHeader.BdfVersion : EdfHeader.EdfVersion);
        void Add(int width, string value) => text.Append(Ascii(value).PadRight(width).AsSpan(0, width));
        void AddEach(int width, Func<string, string> ofLead, string ofAnnotations) =>
            LeadNames.Select(ofLead).Append(ofAnnotations).ToList().ForEach(value => Add(width, value));

        Add(80, "X X X X");
        Add(80, $"Startdate {Start?.ToString("dd-MMM-yyyy", CultureInfo.InvariantCulture).ToUpperInvariant() ?? "X"} X X {EdfHeader.Equipment}");
        Add(16, start.ToString("dd.MM.yyHH.mm.ss", CultureInfo.InvariantCulture));
        Add(8, Number(EdfHeader.PartBytes * (LeadNames.Count + 2)));
        Add(44, $"{kind}+C");
        Add(8, "-1");
        Add(8, Number((double)RecordSeconds));
        Add(4, Number(LeadNames.Count + 1));
        AddEach(16, Label, $"{kind} Annotations");
        AddEach(80, _ => "", "");
        AddEach(8, _ => "uV", "");
        AddEach(8, _ => Number(DigitalMin * StepMicrovolts), "-1");
        AddEach(8, _ => Number(DigitalMax * StepMicrovolts), "1");
        AddEach(8, _ => Number(DigitalMin), Number(DigitalMin));
        AddEach(8, _ => Number(DigitalMax), Number(-DigitalMin - 1));
        AddEach(80, _ => Prefilter, "");
        AddEach(8, _ => Number(RowsPerRecord), Number(AnnotationSamples));
        AddEach(32, _ => "", "");
        return Encoding.Latin1.GetBytes(text.ToString());
    }

    /// <summary>EDF+ labels start with the kind of signal.</summary>
    private static string Label(string lead) => lead.StartsWith("ECG", StringComparison.Ordinal) ? lead : $"ECG {lead}";

    private static string Ascii(string text) => string.Concat(text.Select(c => c is >= ' ' and <= '~' ? c : '_'));

    private static string Number(double value) =>
        Enumerable.Range(0, NumberWidth).Reverse().Select(decimals => Math.Round((decimal)value, decimals).ToString("0.#######", CultureInfo.InvariantCulture))
            .FirstOrDefault(text => text.Length <= NumberWidth) ?? throw new ArgumentOutOfRangeException(nameof(value), value, "Too large for an EDF header.");
}
