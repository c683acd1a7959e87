using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>Sets of the eight measured leads, as bits by <see cref="Lead"/>.</summary>
internal static class LeadMask
{
    public const int All = (1 << FrameHistory.Leads) - 1;

    private static readonly Lead[] TextbookOrder = [Lead.I, Lead.II, Lead.V1, Lead.V2, Lead.V3, Lead.V4, Lead.V5, Lead.V6];

    public static int Of(params IEnumerable<Lead> leads) => leads.Aggregate(0, (mask, lead) => mask | (1 << (int)lead));

    /// <summary>The leads of a mask, in the order of a textbook.</summary>
    public static Lead[] Leads(int mask) => [.. TextbookOrder.Where(lead => ((mask >> (int)lead) & 1) != 0)];

    /// <summary>1 on the channels of a mask, and 0 on the others.</summary>
    public static Vector256<float> Weights(int mask) => Leads(mask).Aggregate(Vector256<float>.Zero, (weights, lead) => weights.WithElement((int)lead, 1f));
}
