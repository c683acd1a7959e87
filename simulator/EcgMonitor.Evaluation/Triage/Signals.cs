using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using MathNet.Numerics.Statistics;

namespace EcgMonitor.Evaluation.Triage;

/// <summary>The floating-point steps that the experiments of the triage paper and the matched-filter paper share.</summary>
internal static class Signals
{
    /// <summary>Both papers work at this rate.</summary>
    public const int RateHz = 500;

    /// <summary>The first lead in microvolts at 500 Hz, less its mean.</summary>
    public static float[] FirstLead(MemoryEcg ecg)
    {
        var stream = new LeadStream((ecg with { LeadNames = ["II"], Leads = [ecg.Leads[0]] }).Open(), RateHz);
        var frames = new Vector256<float>[RateHz];
        byte[] missing = new byte[RateHz];
        List<float> samples = [];
        for (int count; (count = stream.Read(frames, missing)) > 0;)
        {
            samples.AddRange(frames.Take(count).Select(frame => frame[(int)Analysis.Lead.II]));
        }

        return Centred([.. samples]);
    }

    public static float[] Centred(float[] samples)
    {
        float mean = samples.Length > 0 ? samples.Average() : 0;
        return [.. samples.Select(sample => sample - mean)];
    }

    /// <summary>The dot product of the template with the signal, for each place where it fits.</summary>
    public static float[] Slide(float[] signal, float[] template)
    {
        float[] output = new float[Math.Max(0, signal.Length - template.Length + 1)];
        for (int start = 0; start < output.Length; start++)
        {
            output[start] = TensorPrimitives.Dot(signal.AsSpan(start, template.Length), template);
        }

        return output;
    }

    /// <summary>The median of the highest value in every two seconds, which an artefact does not move.</summary>
    public static double UsualPeak(float[] signal) => signal.Chunk(2 * RateHz).Select(span => span.Max()).Median();

    /// <summary>The places above the threshold that are the highest within <paramref name="reach"/> samples on either side.</summary>
    public static List<int> Peaks(float[] signal, double threshold, int reach)
    {
        List<int> peaks = [];
        for (int at = 1; at < signal.Length - 1; at++)
        {
            if (signal[at] > threshold && signal[at] > signal[at - 1] && signal[at] >= signal[at + 1]
                && signal[at] >= TensorPrimitives.Max(signal.AsSpan(Math.Max(0, at - reach)..Math.Min(signal.Length, at + reach + 1))))
            {
                peaks.Add(at);
                at += reach;
            }
        }

        return peaks;
    }
}
