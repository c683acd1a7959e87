using System.Numerics.Tensors;
using EcgMonitor.Analysis;

namespace EcgMonitor.Review.Similar;

/// <summary>
/// The mean beat of an ECG's dominant shape, with its ST-T stretched to 60 bpm. It holds <see cref="Samples"/> microvolts
/// for each of <see cref="Leads"/>, one lead after the other, and the middle of the QRS is at <see cref="Centre"/>.
/// </summary>
internal sealed record AverageBeat(float[] Microvolts, double HeartRateBpm)
{
    public const double RateHz = 500;

    /// <summary>272 ms for the P wave before the middle of the QRS, and 432 ms for the T wave after it.</summary>
    public const int Samples = 352;

    public const int Centre = 136;

    /// <summary>From 80 ms before the middle of the QRS to the end: 256 samples.</summary>
    public static Range Qt => (Centre - 40)..Samples;

    /// <summary>The eight independent leads, in the order of the Kors matrix.</summary>
    public static IReadOnlyList<Lead> Leads { get; } = [Lead.I, Lead.II, Lead.V1, Lead.V2, Lead.V3, Lead.V4, Lead.V5, Lead.V6];

    public ReadOnlySpan<float> Trace(int index) => Microvolts.AsSpan(index * Samples, Samples);

    /// <summary>All twelve leads in their usual order, the other limb leads by Einthoven's and Goldberger's rules.</summary>
    public float[][] TwelveLeads()
    {
        float[] Limb(float ofI, float ofII)
        {
            float[] lead = new float[Samples];
            TensorPrimitives.Multiply(Trace(0), ofI, lead);
            TensorPrimitives.MultiplyAdd(Trace(1), ofII, lead, lead);
            return lead;
        }

        return [Limb(1, 0), Limb(0, 1), Limb(-1, 1), Limb(-0.5f, -0.5f), Limb(1, -0.5f), Limb(-0.5f, 1), .. Enumerable.Range(2, 6).Select(chest => Trace(chest).ToArray())];
    }
}
