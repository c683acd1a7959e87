using EcgMonitor.Analysis;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Training;

/// <summary>A labelled signal to learn from, at the chip's rate, with one or two leads. Annotations count frames.</summary>
internal sealed record LabelledSignal(string Patient, float[][] Leads, IReadOnlyList<Annotation> Reference)
{
    /// <summary>How much its cases count against those of an unaltered record.</summary>
    public float Weight { get; init; } = 1;

    /// <summary>Whether the reference tells ventricular beats from others.</summary>
    public bool Typed { get; init; } = true;

    /// <summary>Whether the reference marks beats at all. If not, it marks rhythms, and only its tachycardias are used.</summary>
    public bool MarksBeats { get; init; } = true;

    public int Frames => Leads[0].Length;

    public IEnumerable<Annotation> Beats => Reference.Where(mark => BeatCodes.ClassOf(mark.Code) is not null);

    public static LabelledSignal Load(string record, string patient, InputOptions? input = null)
    {
        MemoryEcg ecg = EcgFiles.Load(record, input);
        double framesPerSample = Timing.FramesPerSecond / ecg.SampleRateHz;
        return new LabelledSignal(patient, AtChipRate(ecg), [.. AnnotationFile.Read(record + ".atr").Select(mark => mark with { Sample = (long)Math.Round(mark.Sample * framesPerSample) })]);
    }

    /// <summary>The first two leads, resampled.</summary>
    public static float[][] AtChipRate(MemoryEcg ecg)
    {
        int count = Math.Min(2, ecg.Leads.Length);
        Lead[] places = [.. new[] { Lead.II, Lead.V1 }.Take(count)];
        using IEcgSource source = (ecg with { Leads = ecg.Leads[..count], LeadNames = [.. places.Select(place => place.ToString())] }).Open();
        float[][] channels = LeadStream.ReadAll(source);
        return [.. places.Select(place => channels[(int)place])];
    }

    public MemoryEcg ToEcg() => new(Patient, Timing.FramesPerSecond, ["II", .. Leads.Skip(1).Select(_ => "V1")], Leads);

    public LabelledSignal Slice(int start, int frames) => this with
    {
        Leads = [.. Leads.Select(lead => lead[start..(start + frames)])],
        Reference = [.. Reference.Where(mark => mark.Sample < start + frames && (mark.Sample >= start || !AnnotationCode.IsBeat(mark.Code)))
            .Select(mark => mark with { Sample = Math.Max(0, mark.Sample - start) })],
    };
}
