using EcgMonitor.Evaluation.Plots;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Review.Wavelets;

internal sealed record StripResult(string Name, SubjectGroup Group, double Index, double Magnitude, double CrossCorrelation, double HeartRateBpm, double RrVariation);

/// <summary>Strips that a classifier got right when each was left out of its fitting. Controls are never fitted to, and are right if called normal.</summary>
internal sealed record ClassifierResult(string Features, int ArrhythmicRight, int NormalRight, int ControlsRight);

/// <summary>The experiment with a real normal strip as the template, which is then no subject.</summary>
internal sealed record TemplateResult(string Template, double HeartRateBpm, GroupDifference Index, int Right, int Of);

/// <summary>The wavelet paper's experiment, with the comparisons that tell what its features measure.</summary>
internal sealed class WaveletExperiment(IReadOnlyList<WaveletSubject> subjects, WaveletStrip template)
{
    private const double BandCentreBpm = 60;

    public IReadOnlyList<StripResult> Strips { get; } = [.. subjects.Select(subject =>
    {
        BandFeatures band = subject.Strip.Against(template).Band();
        return new StripResult(
            subject.Strip.Name, subject.Group, band.Index, band.Magnitude, subject.Strip.CrossCorrelation(template), subject.HeartRateBpm, subject.RrVariation);
    })];

    /// <summary>The paper transforms the index by the arcsine and the correlation by Fisher's z before it tests them.</summary>
    public GroupDifference Index => Difference(strip => strip.Index, Math.Asin);

    public GroupDifference Magnitude => Difference(strip => strip.Magnitude, Math.Log);

    public GroupDifference CrossCorrelation => Difference(strip => strip.CrossCorrelation, Math.Atanh);

    public GroupDifference HeartRateBpm => Difference(strip => strip.HeartRateBpm, bpm => bpm);

    /// <summary>Spearman's correlation, over all strips, of the index with the heart rate's distance from the middle of the band.</summary>
    public double IndexAgainstRate => Correlation.Spearman(Strips.Select(strip => strip.Index), Strips.Select(RateOffset));

    public double MagnitudeAgainstRate => Correlation.Spearman(Strips.Select(strip => strip.Magnitude), Strips.Select(RateOffset));

    public IReadOnlyList<ClassifierResult> Classifiers =>
    [
        Classify("index and magnitude", WaveletInputs),
        Classify("cross-correlation", strip => [Math.Atanh(strip.CrossCorrelation)]),
        Classify("heart rate", strip => [strip.HeartRateBpm]),
        Classify("RR variation", strip => [strip.RrVariation]),
    ];

    /// <summary>The paper's classifier, fitted to all normal and arrhythmic strips.</summary>
    public LinearClassifier Fit() => LinearClassifier.Fit(Cases(WaveletInputs));

    public IReadOnlyList<TemplateResult> RealTemplates() => [.. subjects.Where(subject => subject.Group == SubjectGroup.Normal).Select(real =>
    {
        var rest = new WaveletExperiment([.. subjects.Where(other => other != real && other.Group != SubjectGroup.Control)], real.Strip);
        ClassifierResult result = rest.Classify("", WaveletInputs);
        return new TemplateResult(real.Strip.Name, real.HeartRateBpm, rest.Index, result.ArrhythmicRight + result.NormalRight, rest.Strips.Count);
    })];

    public int Count(SubjectGroup group) => Strips.Count(strip => strip.Group == group);

    /// <summary>The paper's first and third figures, and the index against the heart rate.</summary>
    public Svg Charts()
    {
        Series[] Dots(Func<StripResult, (double, double)> point) =>
            [.. Strips.GroupBy(strip => strip.Group).Select(group => new Series(group.Key.ToString(), [.. group.Select(point)], SeriesStyle.Dots))];

        Series MeanIndex(IGrouping<SubjectGroup, WaveletSubject> group) => new(group.Key.ToString(),
            [.. MorletTransform.FrequenciesHz.Select((hz, row) => (Math.Log2(hz), group.Average(subject => subject.Strip.Against(template).At(row).Index)))]);

        var index = new Axis("Phase-difference index", 0);
        return Svg.Stack("The wavelet experiment",
        [
            new LineChart("Mean index at each frequency", SpectrumPictures.FrequencyAxis, index, [.. subjects.GroupBy(subject => subject.Group).Select(MeanIndex)])
            {
                Bands = [(Math.Log2(CrossSpectrum.BandLowHz), Math.Log2(CrossSpectrum.BandHighHz), Colours.Muted)],
            }.Draw(),
            new LineChart("Index against magnitude, 0.9 to 1.1 Hz", new Axis("Magnitude", 0), index, Dots(strip => (strip.Magnitude, strip.Index))).Draw(),
            new LineChart("Index against heart rate", new Axis("Heart rate (bpm)"), index, Dots(strip => (strip.HeartRateBpm, strip.Index))).Draw(),
        ]);
    }

    private static double RateOffset(StripResult strip) => Math.Abs(strip.HeartRateBpm - BandCentreBpm);

    private static double[] WaveletInputs(StripResult strip) => WaveletOpinion.Inputs(new BandFeatures(strip.Magnitude, strip.Index));

    private IEnumerable<StripResult> In(SubjectGroup group) => Strips.Where(strip => strip.Group == group);

    private GroupDifference Difference(Func<StripResult, double> measure, Func<double, double> transform) =>
        GroupDifference.Of([.. In(SubjectGroup.Normal).Select(measure)], [.. In(SubjectGroup.Arrhythmic).Select(measure)], transform);

    private (double[] Features, bool Positive)[] Cases(Func<StripResult, double[]> features) =>
        [.. Strips.Where(strip => strip.Group != SubjectGroup.Control).Select(strip => (features(strip), strip.Group == SubjectGroup.Arrhythmic))];

    private ClassifierResult Classify(string name, Func<StripResult, double[]> features)
    {
        (double[] Features, bool Positive)[] cases = Cases(features);
        bool[] verdicts = LinearClassifier.LeaveOneOut(cases);
        LinearClassifier whole = LinearClassifier.Fit(cases);
        int Right(bool positive) => cases.Zip(verdicts).Count(pair => pair.First.Positive == positive && pair.Second == positive);
        return new ClassifierResult(name, Right(true), Right(false), In(SubjectGroup.Control).Count(strip => whole.Probability(features(strip)) <= 0.5));
    }
}
