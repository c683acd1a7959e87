using System.Numerics.Tensors;
using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Review.Wavelets;

/// <summary>A minute of one lead, denoised and scaled to mean 0 and standard deviation 1, with its wavelet transform.</summary>
internal sealed class WaveletStrip
{
    public const double Seconds = 60;

    /// <summary>What the first two modes hold depends on the rate, so every strip is brought to the monitor's.</summary>
    public const double RateHz = Timing.FramesPerSecond;

    private const double TemplateBpm = 60;
    private const double FlatMicrovolts = 5;

    private static readonly Lazy<WaveletStrip> Synthetic = new(() =>
    {
        using var patient = new SyntheticPatient(new Scene(Seconds) { Bpm = TemplateBpm });
        return Of(MemoryEcg.ReadAll(patient));
    });

    private readonly float[] _signal;

    private WaveletStrip(string name, string lead, float[] signal)
    {
        (Name, LeadName, _signal) = (name, lead, signal);
        Transform = new MorletTransform(signal, RateHz);
    }

    /// <summary>The synthetic patient in sinus rhythm at 60 bpm, which is the middle of the paper's band.</summary>
    public static WaveletStrip NormalTemplate => Synthetic.Value;

    public string Name { get; }

    public string LeadName { get; }

    public MorletTransform Transform { get; }

    /// <summary>The first minute of lead II, or of the first lead if there is no II.</summary>
    public static WaveletStrip Of(MemoryEcg ecg, int seed = Ceemd.DefaultSeed)
    {
        ChannelRows channels = ChannelRows.Of(ecg.Slice(0, Seconds), RateHz);
        LeadRoute route = channels.Map.Routes.OrderBy(route => route is not { Lead: Lead.II, Kind: not RouteKind.Borrowed }).First();
        float[] signal = channels.Channel(route.Lead);

        // Rounding at another rate may leave the minute a sample or two short or long.
        int length = (int)(Seconds * RateHz);
        if (signal.Length < length - 2)
        {
            throw new InputException($"{ecg.Name}: the strip lasts {ecg.Length / ecg.SampleRateHz:0.#} s, and the wavelet analysis needs {Seconds} s.");
        }

        if (channels.Missing.Any(mask => ((mask >> (int)route.Lead) & 1) != 0) || TensorPrimitives.StdDev<float>(signal) < FlatMicrovolts)
        {
            throw new InputException($"{ecg.Name}: lead {route.Source} is flat or has a gap in this minute.");
        }

        Standardise(signal);
        Array.Resize(ref signal, length);
        float[] denoised = Ceemd.Denoise(signal, seed);
        Standardise(denoised);
        return new WaveletStrip(ecg.Name, route.Kind == RouteKind.Derived ? route.Lead.ToString() : route.Source, denoised);
    }

    public CrossSpectrum Against(WaveletStrip template) => new(Transform, template.Transform);

    /// <summary>The highest correlation with the template at any shift of up to a second.</summary>
    public double CrossCorrelation(WaveletStrip template) => Enumerable.Range(-(int)RateHz, (2 * (int)RateHz) + 1).Max(shift =>
        TensorPrimitives.CosineSimilarity(
            _signal.AsSpan(Math.Max(0, shift), _signal.Length - Math.Abs(shift)), template._signal.AsSpan(Math.Max(0, -shift), _signal.Length - Math.Abs(shift))));

    private static void Standardise(float[] signal)
    {
        TensorPrimitives.Subtract(signal, TensorPrimitives.Average<float>(signal), signal);
        TensorPrimitives.Divide(signal, TensorPrimitives.StdDev<float>(signal), signal);
    }
}
