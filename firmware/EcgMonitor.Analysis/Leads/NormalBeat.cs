namespace EcgMonitor.Analysis.Leads
{
    /// <summary>The patient's normal beat on one lead, as the filters would show it, and its measures.</summary>
    internal sealed class NormalBeat
    {
        /// <summary>The filtered signal ends at about 13 Hz, so every second frame holds all of it.</summary>
        public const int StrideFrames = 2;

        /// <summary>From before the P wave to the end of the T wave's template: 272 ms before the middle of the QRS, and 296 ms from it on.</summary>
        public const int SamplesBefore = 272 / Timing.MsPerFrame / StrideFrames;
        public const int Length = SamplesBefore + (296 / Timing.MsPerFrame / StrideFrames);

        /// <summary>A QRS lies within 56 ms of its middle, unless it is wide; then its largest part does.</summary>
        public const int QrsReachSamples = 56 / Timing.MsPerFrame / StrideFrames;

        /// <summary>The P wave ends this long before the middle of a normal QRS.</summary>
        private const int PWaveEndSamples = SamplesBefore - (72 / Timing.MsPerFrame / StrideFrames);

        public readonly short[] Microvolts = new short[Length];

        /// <summary>The steepest step of the QRS in 16 ms; at least 1.</summary>
        public int StepMicrovolts { get; private set; }

        /// <summary>The P wave from peak to peak.</summary>
        public int PWaveMicrovolts { get; private set; }

        /// <summary>Call when <see cref="Microvolts"/> are new.</summary>
        public void Measure()
        {
            short[] samples = Microvolts;
            int steepest = 0;
            for (int i = SamplesBefore - QrsReachSamples; i < SamplesBefore + QrsReachSamples - 1; i++)
            {
                int step = samples[i + 2] - samples[i];
                int size = step < 0 ? -step : step;
                if (size > steepest)
                {
                    steepest = size;
                }
            }

            StepMicrovolts = steepest + 1;
            PWaveMicrovolts = PWaveSpan();
        }

        private int PWaveSpan()
        {
            short[] samples = Microvolts;
            int highest = samples[0], lowest = highest;
            for (int i = 1; i <= PWaveEndSamples; i++)
            {
                int sample = samples[i];
                if (sample > highest)
                {
                    highest = sample;
                }
                else if (sample < lowest)
                {
                    lowest = sample;
                }
            }

            return highest - lowest;
        }
    }
}
