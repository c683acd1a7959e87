using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>A pacemaker's pulses as a signal: in frames, as the chip's filter leaves them, and with their edges as they are on the skin.</summary>
internal sealed class PulseTrain(Stimulus[] stimuli)
{
    private const int StepsPerFrame = 40;
    private const double StepSeconds = 1.0 / (StepsPerFrame * Timing.FramesPerSecond);

    /// <summary>The chip's sinc^3 filter is three running means of one frame each.</summary>
    private const int FilterOrder = 3;

    /// <summary>A decay is drawn for so many time constants, which leaves a thousandth of it.</summary>
    private const int TimeConstants = 7;

    /// <summary>The other monitor's high-pass filter, of 0.5 Hz.</summary>
    private const double RecordedHighPassSeconds = 1 / Math.PI;

    private const double EdgeSeconds = 10e-6;

    // Each lead's share of a pulse. They are drawn, and come from no recording.
    private static readonly Vector256<float> Atrial = BeatShapes.Leads(0.6f, 1, -0.7f, -0.4f, 0.3f, 0.4f, 0.5f, 0.5f);
    private static readonly Vector256<float> Ventricular = BeatShapes.Leads(-0.4f, 1, 0.6f, 0.8f, 1, 1, 0.9f, 0.7f);

    private readonly Dictionary<PacePulse, float[]> _responses = [];
    private int _first;

    /// <summary>The corners of each pulse that reaches the electrodes whole.</summary>
    public IEnumerable<Corner[]> Outlines => stimuli.Where(each => each.Pulse.RecordedHz is null).Select(Outline);

    /// <summary>Adds what of them falls in a block of frames. Blocks must come in order.</summary>
    public void Draw(Span<Vector256<float>> frames, long firstFrame)
    {
        for (int index = _first; index < stimuli.Length && stimuli[index].Seconds * Timing.FramesPerSecond < firstFrame + frames.Length; index++)
        {
            Stimulus each = stimuli[index];
            if (!_responses.TryGetValue(each.Pulse, out float[]? response))
            {
                _responses[each.Pulse] = response = Response(each.Pulse);
            }

            long step = (firstFrame * StepsPerFrame) - (long)Math.Ceiling(each.Seconds / StepSeconds);
            _first += index == _first && step >= response.Length ? 1 : 0;
            for (int frame = 0; frame < frames.Length && step < response.Length; frame++, step += StepsPerFrame)
            {
                frames[frame] += step < 0 ? default : Direction(each) * response[step];
            }
        }
    }

    private static Vector256<float> Direction(Stimulus stimulus) => stimulus.Atrial ? Atrial : Ventricular;

    private static Corner[] Outline(Stimulus each)
    {
        PacePulse pulse = each.Pulse;
        Vector256<float> top = Direction(each) * (float)pulse.Microvolts;
        Vector256<float> overshoot = Direction(each) * (float)-Math.CopySign(pulse.Overshoot, pulse.Microvolts);
        double end = each.Seconds + (pulse.Ms / 1000);
        return [new(each.Seconds, default), new(each.Seconds + EdgeSeconds, top), new(end, top), new(end + EdgeSeconds, overshoot)];
    }

    /// <summary>What a conversion shows in lead II, by the steps from the pulse's start to the conversion.</summary>
    private static float[] Response(PacePulse pulse)
    {
        double widthSteps = pulse.Ms / 1000 / StepSeconds;
        double tailSteps = (pulse.TailMs ?? 1) / 1000 / StepSeconds;
        double longest = pulse.RecordedHz is null ? tailSteps : RecordedHighPassSeconds / StepSeconds;
        double[] signal = new double[(int)(widthSteps + (TimeConstants * longest)) + ((FilterOrder + 1) * StepsPerFrame)];
        double overshoot = -Math.CopySign(pulse.Overshoot, pulse.Microvolts);
        double decay = Math.Exp(-1 / tailSteps);
        for (int step = 0; step < signal.Length; step++)
        {
            double inPulse = Math.Clamp(widthSteps - step, 0, 1);
            signal[step] = (inPulse * pulse.Microvolts) + ((1 - inPulse) * overshoot);
            overshoot *= inPulse == 0 ? decay : 1;
        }

        if (pulse.RecordedHz is { } hertz)
        {
            Record(signal, hertz);
        }

        for (int pass = 0; pass < FilterOrder; pass++)
        {
            signal = RunningMean(signal);
        }

        return Array.ConvertAll(signal, value => (float)value);
    }

    /// <summary>Another monitor's filters: a second-order Butterworth low-pass and a first-order high-pass.</summary>
    private static void Record(double[] signal, double hertz)
    {
        double turn = 2 * Math.PI * hertz * StepSeconds;
        double low = 0, band = 0, baseline = 0;
        foreach (ref double value in signal.AsSpan())
        {
            band += turn * (value - low - (Math.Sqrt(2) * band));
            low += turn * band;
            baseline += (low - baseline) * (StepSeconds / RecordedHighPassSeconds);
            value = low - baseline;
        }
    }

    private static double[] RunningMean(double[] signal)
    {
        double[] mean = new double[signal.Length];
        double sum = 0;
        for (int step = 0; step < signal.Length; step++)
        {
            sum += signal[step] - (step < StepsPerFrame ? 0 : signal[step - StepsPerFrame]);
            mean[step] = sum / StepsPerFrame;
        }

        return mean;
    }
}
