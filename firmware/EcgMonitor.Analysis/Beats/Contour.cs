using System;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Measures a complex's size, width and sharpness on the leads before they are smoothed.</summary>
    internal sealed class Contour
    {
        private const int StepFrames = 2;
        private const int StepMs = StepFrames * Timing.MsPerFrame;
        private const int Steps = 26;
        private const int StepsBefore = 12;

        // The complex ends where the slope stays under a part of its steepest for this many steps.
        private const int StillSteps = 2;
        private const int StillDivisor = 6;

        private readonly int[] _slopes = new int[Steps];
        private int _bends, _amplitude;

        public void Clear()
        {
            Array.Clear(_slopes, 0, Steps);
            _bends = _amplitude = 0;
        }

        /// <summary>Adds one lead's slopes, weighted by <paramref name="gain"/>.</summary>
        public void Add(LeadSignal signal, int frame, int gain)
        {
            int[] wide = signal.Wide, slopes = _slopes;
            int at = frame + LeadSignal.WideDelayFrames - LeadSignal.FilteredDelayFrames - (StepsBefore * StepFrames);
            int last = wide[at & LeadSignal.Mask], lowest = last, highest = last, slopeBefore = 0, bends = 0;
            for (int i = 0; i < Steps; i++)
            {
                int next = wide[(at += StepFrames) & LeadSignal.Mask];
                int slope = next - last;
                last = next;
                bends += slope > slopeBefore ? slope - slopeBefore : slopeBefore - slope;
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

            _bends += bends * gain;
            _amplitude = Integers.Max(_amplitude, highest - lowest);
        }

        public void Finish(Candidate candidate)
        {
            int[] slopes = _slopes;
            int steepestAt = StepsBefore, steepest = 1;
            for (int i = StepsBefore - 6; i < StepsBefore + 6; i++)
            {
                if (slopes[i] > steepest)
                {
                    steepest = slopes[steepestAt = i];
                }
            }

            int still = steepest / StillDivisor, travel = steepest, onset = steepestAt, end = steepestAt;
            for (int i = steepestAt - 1; i >= 0 && onset - i <= StillSteps; i--)
            {
                if (slopes[i] > still)
                {
                    travel += slopes[onset = i];
                }
            }

            for (int i = steepestAt + 1; i < Steps && i - end <= StillSteps; i++)
            {
                if (slopes[i] > still)
                {
                    travel += slopes[end = i];
                }
            }

            candidate.WidthMs = (end - onset + 1) * StepMs;
            candidate.OnsetFrames = (onset - StepsBefore) * StepFrames;
            candidate.RiseMs = (steepestAt - onset) * StepMs;
            candidate.BluntnessMs = (int)((long)travel * StepMs / steepest) + 1;
            candidate.Steepness = (steepest >> 8) + 1;
            candidate.Sharpness = (int)(100L * _bends / travel) + 1;
            candidate.AmplitudeMicrovolts = _amplitude;
        }
    }
}
