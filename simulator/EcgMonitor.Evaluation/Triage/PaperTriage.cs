using EcgMonitor.Analysis.Triage;
using EcgMonitor.Records;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Evaluation.Triage;

/// <summary>One setting of the paper's rule and its score in percent. <paramref name="BetaFrom"/> says how beta was chosen.</summary>
internal sealed record PaperScore(double Alpha, string BetaFrom, double Beta, double? Sensitivity, double? Specificity);

/// <summary>The paper's best setting with beta found here and as published, its two sweeps, and the share of healthy strips that each part of the rule fails.</summary>
internal sealed record PaperReport(
    PaperScore Headline, PaperScore AtPublishedBeta, IReadOnlyList<PaperScore> AlphaSweep, IReadOnlyList<PaperScore> BetaSweep,
    double? HealthyFailingCorrelation, double? HealthyFailingRate, double? HealthyFailingAmplitude);

/// <summary>The rule of Florescano Olguín et al. as published: floating point, 500 Hz, every shift, on ECG-ID's filtered channel.</summary>
internal sealed class PaperTriage
{
    private const int TemplateSamples = 500;
    private const double HeadlineAlpha = 0.7;

    // The two values of beta in its Table II.
    private const int PublishedDecile2 = 53;
    private const int PublishedMean = 59;

    // The paper does not say where the R peak lies in its pulse, nor how its peak finder works.
    private const int SamplesBeforeR = 200;
    private const double PeakShare = 0.5;
    private const int PeakReachSamples = Signals.RateHz * 3 / 10;

    private readonly Features[] _templateStrips;
    private readonly Features[] _healthy;
    private readonly Features[] _abnormal;

    private PaperTriage(DataFolder data, IReadOnlyList<Strip> abnormal)
    {
        // The device's 16 people where the folder has them, so that both rules are scored on the same others.
        IReadOnlyList<Strip> volunteers = TriageStrips.EcgId(data, filtered: true);
        Strip[] chosen = [.. volunteers.DistinctBy(strip => strip.Person).OrderBy(strip => !TriageStrips.InTemplate(strip.Person)).Take(TemplateTrainer.People)];
        float[][] pulses = [.. chosen.Select(strip => Pulse(strip, data.Require("ecgiddb"))).OfType<float[]>()];
        float[] template = pulses.Length > 0
            ? Signals.Centred([.. Enumerable.Range(0, TemplateSamples).Select(at => pulses.Average(pulse => pulse[at]))])
            : throw new InputException($"{data.Require("ecgiddb")}: no beat was found to build the paper's template from.");

        Features[] Measure(IEnumerable<Strip> strips) => [.. data.Map(strips, strip => Features.Of(Signals.FirstLead(strip.Ecg), template))];
        _templateStrips = Measure(chosen);
        _healthy = Measure(volunteers.Where(strip => chosen.All(other => other.Person != strip.Person)));
        _abnormal = Measure(abnormal);
    }

    public static PaperReport Run(DataFolder data, IReadOnlyList<Strip> abnormal) => new PaperTriage(data, abnormal).Report();

    /// <summary>The paper's equation 2, normalised so that identical shapes give 1, for each shift. The template has no mean.</summary>
    public static float[] Indices(float[] signal, float[] template)
    {
        float[] indices = Signals.Slide(signal, template);
        double templateEnergy = template.Sum(value => (double)value * value);
        (double sum, double squares) = (0, 0);
        for (int end = 0; end < signal.Length; end++)
        {
            sum += signal[end];
            squares += (double)signal[end] * signal[end];
            if (end - template.Length + 1 is >= 0 and int start)
            {
                double energy = squares - (sum * sum / template.Length);
                indices[start] = energy > 1 ? (float)(indices[start] / Math.Sqrt(energy * templateEnergy)) : 0;
                sum -= signal[start];
                squares -= (double)signal[start] * signal[start];
            }
        }

        return indices;
    }

    private static List<int> RPeaks(float[] signal) => Signals.Peaks(signal, PeakShare * Signals.UsualPeak(signal), PeakReachSamples);

    /// <summary>The middle one of the beats that the database marks.</summary>
    private static float[]? Pulse(Strip strip, string folder)
    {
        float[] signal = Signals.FirstLead(strip.Ecg);
        int[] starts =
        [
            .. AnnotationFile.Read(Path.Join(folder, strip.Name + ".atr")).Where(mark => AnnotationCode.IsBeat(mark.Code))
                .Select(mark => (int)(mark.Sample * Signals.RateHz / strip.Ecg.SampleRateHz) - SamplesBeforeR)
                .Where(start => start >= 0 && start + TemplateSamples <= signal.Length),
        ];
        return starts.Length > 0 ? signal[starts[starts.Length / 2]..][..TemplateSamples] : null;
    }

    private PaperReport Report()
    {
        PaperScore ByDecile(double alpha, int decile) =>
            Score(alpha, $"decile {decile}", _templateStrips.Select(strip => (double)strip.CountFrom(alpha)).QuantileCustom(decile / 10.0, QuantileDefinition.R5));

        PaperScore headline = ByDecile(HeadlineAlpha, 2);
        IEnumerable<PaperScore> alphaSweep = Enumerable.Range(10, 11).Select(twentieths => twentieths / 20.0)
            .SelectMany(alpha => new[] { Score(alpha, "published decile 2", PublishedDecile2), Score(alpha, "published mean", PublishedMean) });
        IEnumerable<PaperScore> betaSweep = new[] { HeadlineAlpha, 0.8 }.SelectMany(alpha => Enumerable.Range(1, 10).Select(decile => ByDecile(alpha, decile)));
        return new PaperReport(
            headline, Score(HeadlineAlpha, "published decile 2", PublishedDecile2), [.. alphaSweep], [.. betaSweep],
            Share.Percent(_healthy, strip => strip.CountFrom(HeadlineAlpha) < headline.Beta),
            Share.Percent(_healthy, strip => !strip.RateIsNormal), Share.Percent(_healthy, strip => !strip.AmplitudeIsNormal));
    }

    /// <summary>The paper's Algorithm 1.</summary>
    private PaperScore Score(double alpha, string betaFrom, double beta)
    {
        bool Normal(Features strip) => strip.CountFrom(alpha) >= beta && strip.RateIsNormal && strip.AmplitudeIsNormal;
        return new PaperScore(alpha, betaFrom, Math.Round(beta, 1), Share.Percent(_abnormal, strip => !Normal(strip)), Share.Percent(_healthy, Normal));
    }

    private sealed record Features(float[] Indices, bool RateIsNormal, bool AmplitudeIsNormal)
    {
        public static Features Of(float[] signal, float[] template) => new(
            PaperTriage.Indices(signal, template),
            RPeaks(signal).Count * 60.0 * Signals.RateHz / signal.Length is >= TriageRule.LowestBpm and <= TriageRule.HighestBpm,
            signal.Any(sample => sample >= TriageRule.QrsMicrovolts));

        public int CountFrom(double alpha) => Indices.Count(index => index >= alpha);
    }
}
