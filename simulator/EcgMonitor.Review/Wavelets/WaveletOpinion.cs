using System.Globalization;
using EcgMonitor.Evaluation.Plots;
using EcgMonitor.Records;

namespace EcgMonitor.Review.Wavelets;

/// <summary>The wavelet paper's opinion of one minute of ECG. It is for review, and raises no alarm.</summary>
internal sealed class WaveletOpinion
{
    public const string Caveat = "This is an experimental second opinion. In tests it was little better than chance, and the heart rate alone did better.";

    private readonly CrossSpectrum _spectrum;

    /// <summary>The classifier was fitted with the normal template, so with any other there are figures but no opinion.</summary>
    public WaveletOpinion(WaveletStrip strip, WaveletStrip? template = null)
    {
        Strip = strip;
        _spectrum = strip.Against(template ?? WaveletStrip.NormalTemplate);
        Features = _spectrum.Band();
        CrossCorrelation = strip.CrossCorrelation(template ?? WaveletStrip.NormalTemplate);
        ArrhythmicProbability = template is null ? WaveletTable.Classifier.Probability(Inputs(Features)) : null;
    }

    public WaveletStrip Strip { get; }

    public BandFeatures Features { get; }

    public double CrossCorrelation { get; }

    public double? ArrhythmicProbability { get; }

    /// <summary>"normal" or "arrhythmic".</summary>
    public string? Opinion => ArrhythmicProbability switch { null => null, > 0.5 => "arrhythmic", _ => "normal" };

    /// <summary>The finding and its caveat, in sentences.</summary>
    public string Summary => string.Create(
        CultureInfo.InvariantCulture,
        $"Lead {Strip.LeadName} has a phase-difference index of {Features.Index:0.00} and a magnitude of {Features.Magnitude:0.000} against the template")
        + (Opinion is null ? ". " : string.Create(CultureInfo.InvariantCulture, $", which is more like the {Opinion} training strips (arrhythmic: {ArrhythmicProbability:P0}). "))
        + Caveat;

    /// <summary>Judges the first minute. Throws <see cref="InputException"/> if the ECG is shorter, or flat, or has a gap.</summary>
    public static WaveletOpinion Of(MemoryEcg ecg) => new(WaveletStrip.Of(ecg));

    /// <summary>What the classifier sees: the features, transformed to be nearer to Gaussian.</summary>
    public static double[] Inputs(BandFeatures features) => [Math.Asin(features.Index), Math.Log(features.Magnitude)];

    public Svg Pictures() => SpectrumPictures.Draw(Strip.Name, _spectrum);
}
