using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Evaluation.Training;

/// <summary>Runs the firmware's fixed-point filters over a whole lead.</summary>
internal static class FilteredLead
{
    /// <summary>The filtered microvolts, which lag by <see cref="LeadSignal.FilteredDelayFrames"/>. The last block may be missing.</summary>
    public static int[] Of(ReadOnlySpan<float> microvolts, Mains mains) => Of(microvolts, mains, signal => signal.Filtered);

    /// <summary>The same for either of the signal's rings.</summary>
    public static int[] Of(ReadOnlySpan<float> microvolts, Mains mains, Func<LeadSignal, int[]> ring)
    {
        var history = new FrameHistory();
        var signal = new LeadSignal { Lead = Lead.II };
        var filter = new LeadFilters(history, signal, new LeadSignal(), mains);
        byte[] frame = new byte[FrameHistory.BytesPerFrame];
        int[] output = new int[Math.Max(0, microvolts.Length - 1) / Timing.BlockFrames * Timing.BlockFrames];
        for (int i = 0; i < microvolts.Length; i++)
        {
            if (float.IsFinite(microvolts[i]))
            {
                FrameHistory.Encode((int)MathF.Round(microvolts[i]), frame, Lead.II);
            }

            frame.CopyTo(history.Bytes, (i & FrameHistory.Mask) * FrameHistory.BytesPerFrame);
            if (i > 0 && i % Timing.BlockFrames == 0)
            {
                int start = i - Timing.BlockFrames;
                filter.Run(start);
                Array.Copy(ring(signal), start & LeadSignal.Mask, output, start, Timing.BlockFrames);
            }
        }

        return output;
    }
}
