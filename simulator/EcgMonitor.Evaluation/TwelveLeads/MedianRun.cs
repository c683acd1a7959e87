using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Interpretation;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.TwelveLeads;

/// <summary>All that the network's inputs are computed from: <see cref="MedianBeat.Microvolts"/> and <see cref="IntervalStatistics.Sums"/>.</summary>
internal sealed record MedianRecord(short[] Microvolts, int[] IntervalSums)
{
    /// <summary>The firmware's features of it, not yet compressed.</summary>
    public int[] Inputs(IKltBasis basis)
    {
        var features = new BeatFeatures(Microvolts, IntervalSums, basis);
        features.Start();
        while (!features.Step())
        {
        }

        return features.Inputs;
    }

    /// <summary>With the arm electrodes swapped, lead I is upside down and lead II shows III. The chest leads stay as they are.</summary>
    public MedianRecord WithArmsSwapped()
    {
        short[] points = [.. Microvolts];
        for (int point = 0; point < MedianBeat.Points; point++)
        {
            (int first, int second) = (((int)Lead.I * MedianBeat.Points) + point, ((int)Lead.II * MedianBeat.Points) + point);
            (points[first], points[second]) = ((short)-points[first], (short)(points[second] - points[first]));
        }

        return this with { Microvolts = points };
    }
}

/// <summary>Plays a strip into the firmware's analysis up to its first median beat. It leaves out the emulated chip, which training has no time for.</summary>
internal static class MedianRun
{
    private const int BlockFrames = 256;

    /// <summary>Null if the strip gives no median beat.</summary>
    public static MedianRecord? Of(IEcgSource source) =>
        Play(source) is { HasMedian: true } interpreter ? new MedianRecord(interpreter.Collector.Median.Microvolts, interpreter.Intervals.Sums) : null;

    public static Interpreter Play(IEcgSource source)
    {
        var stream = new LeadStream(source);
        var analyzer = new Analyzer(Mains.Either, new AlarmLimits(), 0);
        var interpreter = new Interpreter(analyzer);
        analyzer.SetInterpreter(interpreter);
        analyzer.SetFittedLeads(stream.Map.FittedLeads);
        analyzer.SetUsableLeads(stream.Map.FittedLeads);
        var frames = new Vector256<float>[BlockFrames];
        byte[] missing = new byte[BlockFrames];
        byte[] bytes = new byte[FrameHistory.BytesPerFrame];
        for (int count; !interpreter.HasMedian && (count = stream.Read(frames, missing)) > 0;)
        {
            for (int frame = 0; frame < count && !interpreter.HasMedian; frame++)
            {
                Vector256<int> microvolts = Vector256.ConvertToInt32(Vector256.Round(frames[frame]));
                for (int lead = 0; lead < FrameHistory.Leads; lead++)
                {
                    FrameHistory.Encode(microvolts[lead], bytes, (Lead)lead);
                }

                analyzer.Add(bytes, 0);
            }
        }

        return interpreter;
    }
}
