using System;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Measures a complex's size, width and sharpness on the leads before they are smoothed.</summary>
    internal sealed class Contour
    {
        // Slopes over 8 ms, from 96 ms before the middle to 112 ms after: room for the widest complex, in one slice a lead.
        private const int StepFrames = 2;
        private const int StepMs = StepFrames * Timing.MsPerFrame;
        private const int Steps = 26;
        private const int StepsBefore = 12;

        // The steepest slope is sought within 48 ms of the middle. Empirical: further reaches a neighbouring wave.
        private const int SteepestReachSteps = 6;

        // The complex ends where the slope stays under a sixth of its steepest for two steps.
        // Empirical: lower or longer adds noise to the width, higher or shorter cuts off a slurred onset.
        private const int StillSteps = 2;
        private const int StillDivisor = 6;

        // It goes on after all if a slope of half the steepest follows within 32 ms more. Empirical: looser joins the T wave to it.
        private const int PlateauSteps = 4;
        private const int FlankPercent = 50;

        // A lead's slopes are weighted by its share, times this over its usual height, which keeps the weight well above 1.
        private const int GainScale = 1024;

        // Takes the shares' 256 out of the steepness again.
        private const int ShareShift = 8;

        private readonly int[] _slopes = new int[Steps];
        private int _bends, _amplitudeMicrovolts, _driftMicrovolts;

        public void Clear()
        {
            Array.Clear(_slopes, 0, Steps);
            _bends = 0;
            _amplitudeMicrovolts = 0;
        }

        /// <summary>Adds one lead's slopes, weighted by its <paramref name="share"/>.</summary>
        public void Add(LeadEnvelope lead, int frame, int share)
        {
            int[] wide = lead.Signal.Wide, slopes = _slopes;
            int gain = (share * GainScale / lead.Level) + 1;
            int at = frame + LeadSignal.WideDelayFrames - LeadSignal.FilteredDelayFrames - (StepsBefore * StepFrames);
            int last = wide[at & LeadSignal.Mask];
            int first = last, lowest = last, highest = last, slopeBefore = 0, upwardBends = 0;
            for (int i = 0; i < Steps; i++)
            {
                at += StepFrames;
                int next = wide[at & LeadSignal.Mask];
                int slope = next - last;
                last = next;
                if (slope > slopeBefore)
                {
                    upwardBends += slope - slopeBefore;
                }

                slopeBefore = slope;
                if (slope > 0)
                {
                    slopes[i] += slope * gain;
                    if (next > highest)
                    {
                        highest = next;
                    }
                }
                else
                {
                    slopes[i] -= slope * gain;
                    if (next < lowest)
                    {
                        lowest = next;
                    }
                }
            }

            // The slope began at 0, so the downward bends are the upward ones less the last slope.
            _bends += ((2 * upwardBends) - slopeBefore) * gain;
            if (highest - lowest > _amplitudeMicrovolts)
            {
                _amplitudeMicrovolts = highest - lowest;
                _driftMicrovolts = Integers.Abs(last - first);
            }
        }

        public void Finish(BeatDetails details)
        {
            int[] slopes = _slopes;
            int steepestAt = StepsBefore, steepest = 1;
            for (int i = StepsBefore - SteepestReachSteps; i < StepsBefore + SteepestReachSteps; i++)
            {
                if (slopes[i] > steepest)
                {
                    steepestAt = i;
                    steepest = slopes[i];
                }
            }

            int still = steepest / StillDivisor, travel = steepest, onset = steepestAt, end = steepestAt;
            for (int i = steepestAt - 1; i >= 0; i--)
            {
                if (slopes[i] > still)
                {
                    onset = i;
                    travel += slopes[i];
                }
                else if (onset - i == StillSteps && !GoesOn(i, -1, steepest))
                {
                    break;
                }
            }

            for (int i = steepestAt + 1; i < Steps; i++)
            {
                if (slopes[i] > still)
                {
                    end = i;
                    travel += slopes[i];
                }
                else if (i - end == StillSteps && !GoesOn(i, 1, steepest))
                {
                    break;
                }
            }

            // Each measure that is later divided by is at least 1.
            details.WidthMs = (end - onset + 1) * StepMs;
            details.OnsetFrames = (onset - StepsBefore) * StepFrames;
            details.RiseMs = (steepestAt - onset) * StepMs;
            details.BluntnessMs = (int)((long)travel * StepMs / steepest) + 1;
            details.Steepness = (steepest >> ShareShift) + 1;
            details.Sharpness = (int)(100L * _bends / travel) + 1;
            details.AmplitudeMicrovolts = _amplitudeMicrovolts;
            details.DriftMicrovolts = _driftMicrovolts;
        }

        // Whether a still stretch is only the flat top or the notch of a wide complex, because a steep flank follows it.
        private bool GoesOn(int stillAt, int direction, int steepest)
        {
            int flank = steepest / 100 * FlankPercent;
            for (int step = 1; step <= PlateauSteps; step++)
            {
                int i = stillAt + (step * direction);
                if (i >= 0 && i < Steps && _slopes[i] > flank)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
