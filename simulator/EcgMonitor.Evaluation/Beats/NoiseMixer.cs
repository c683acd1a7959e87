using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Beats;

/// <summary>
/// The noise stress test of Moody, Muldrow and Mark, with the signal-to-noise ratio of WFDB's nst: signal power is an eighth of the
/// squared peak-to-peak size of the normal QRS, and noise power is the square of the noise's RMS within single seconds.
/// </summary>
internal static class NoiseMixer
{
    /// <summary>Noise is on for this long, then off for as long, and so on.</summary>
    public const double BurstSeconds = 120;

    /// <summary>nst measures the first 300 beats and the first 300 seconds of noise.</summary>
    private const int Measurements = 300;

    private const double QrsHalfWidthSeconds = 0.05;

    /// <summary>A noisy copy of the ECG. Each lead gets its own gain and the next channel of the noise, which is looped.</summary>
    public static MemoryEcg Mix(
        MemoryEcg ecg, IReadOnlyList<Annotation> reference, MemoryEcg noise, double snrDb, double cleanSeconds = BeatComparison.LearningSeconds)
    {
        double[] gains = Gains(ecg, reference, noise, snrDb);
        float[] MixLead(float[] lead, int index) =>
            AddBursts(lead, ecg.SampleRateHz, noise.Leads[index % noise.Leads.Length], noise.SampleRateHz, gains[index], cleanSeconds);
        return ecg with { Leads = [.. ecg.Leads.Select(MixLead)] };
    }

    /// <summary>What the noise is multiplied by, for each lead of the ECG.</summary>
    public static double[] Gains(MemoryEcg ecg, IReadOnlyList<Annotation> reference, MemoryEcg noise, double snrDb)
    {
        double rmsPerQrsSize = Math.Pow(10, -snrDb / 20) / Math.Sqrt(8);
        return [.. ecg.Leads.Select((lead, index) => rmsPerQrsSize * QrsSize(ecg, lead, reference) / NoiseRms(noise, index % noise.Leads.Length))];
    }

    public static bool IsNoisyAt(double seconds, double cleanSeconds = BeatComparison.LearningSeconds) =>
        seconds >= cleanSeconds && (long)((seconds - cleanSeconds) / BurstSeconds) % 2 == 0;

    /// <summary>Adds the noise's steps, not its values, so that nothing jumps where a burst starts or ends or the noise loops.</summary>
    private static float[] AddBursts(float[] lead, double rateHz, float[] noise, double noiseRateHz, double gain, double cleanSeconds)
    {
        double loopStep = noise[^1] - noise[0];
        double Looped(long at) => noise[at % noise.Length] + (at / noise.Length * loopStep);

        float[] mixed = new float[lead.Length];
        double added = 0;
        double previous = noise[0];
        for (int i = 0; i < lead.Length; i++)
        {
            double at = i * noiseRateHz / rateHz;
            double value = double.Lerp(Looped((long)at), Looped((long)at + 1), at - (long)at);
            added += IsNoisyAt(i / rateHz, cleanSeconds) ? gain * (value - previous) : 0;
            previous = value;
            mixed[i] = (float)(lead[i] + added);
        }

        return mixed;
    }

    private static double QrsSize(MemoryEcg ecg, float[] lead, IReadOnlyList<Annotation> reference)
    {
        int half = (int)((QrsHalfWidthSeconds * ecg.SampleRateHz) + 0.5);
        IEnumerable<double> sizes = reference
            .Where(beat => BeatCodes.ClassOf(beat.Code) is BeatClass.N or BeatClass.S or BeatClass.Q && beat.Code != AnnotationCode.Learning)
            .Where(beat => beat.Sample >= half && beat.Sample + half < lead.Length)
            .Select(beat => lead[(int)(beat.Sample - half)..(int)(beat.Sample + half + 1)])
            .Select(qrs => (double)qrs.Max() - qrs.Min());
        return TrimmedMean(sizes) ?? throw new InputException($"{ecg.Name} has no labelled normal beats to set the noise level by.");
    }

    private static double NoiseRms(MemoryEcg noise, int channel)
    {
        static double Deviation(float[] second)
        {
            double mean = second.Average();
            return Math.Sqrt(second.Average(value => (value - mean) * (value - mean)));
        }

        float[] samples = noise.Leads[channel];
        int perSecond = Math.Max(1, (int)(noise.SampleRateHz + 0.5));
        double? rms = TrimmedMean(samples.Chunk(perSecond).Where(second => second.Length == perSecond).Select(Deviation));
        return rms > 0 && samples.All(float.IsFinite)
            ? rms.Value
            : throw new InputException($"The noise record {noise.Name} is flat, has gaps or is shorter than a second.");
    }

    /// <summary>The mean without the largest and the smallest twentieth.</summary>
    private static double? TrimmedMean(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Take(Measurements).Order()];
        int trim = sorted.Length / 20;
        return sorted.Length == 0 ? null : sorted[trim..^trim].Average();
    }
}
