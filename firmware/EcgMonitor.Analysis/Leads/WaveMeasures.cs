using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Leads
{
    /// <summary>A candidate's size, steepness and form on the analysed leads, beside what is known of the patient's QRS and P wave on them.</summary>
    internal sealed class WaveMeasures
    {
        private const int Stride = NormalBeat.StrideFrames;
        private const int ReachFrames = NormalBeat.QrsReachSamples * Stride;
        private const int WideLeadFrames = LeadSignal.FilteredDelayFrames - LeadSignal.WideDelayFrames;

        // A wave has the size of the known P wave up to this share of it, plus the noise. Empirical: larger takes small escape beats for P waves.
        private const int PWavePercent = 140;
        private const int NoiseMicrovolts = 30;

        /// <summary>On a lead where no P wave is known, it is taken to be as small as this.</summary>
        private const int UnknownPWaveMicrovolts = 50;

        // Where a P wave lies before the middle of its QRS, at PR intervals of 120 to 200 ms. It is slow enough for a sample every 20 ms.
        private const int EarliestPWaveFrames = 220 / Timing.MsPerFrame;
        private const int LatestPWaveFrames = 100 / Timing.MsPerFrame;
        private const int PWaveStrideFrames = 20 / Timing.MsPerFrame;

        private int _spans, _precedingSpans, _likenesses;

        /// <summary>Peak to peak after filtering, on the lead where that is most.</summary>
        public int SpanMicrovolts { get; private set; }

        /// <summary>The steepest step in 8 ms with only mains removed, on the lead where that is most.</summary>
        public int SlopeMicrovolts { get; private set; }

        /// <summary>The steepest filtered steps of the candidate, and of the normal QRS, summed over the leads where that is known.</summary>
        public int StepMicrovolts { get; private set; }

        public int NormalStepMicrovolts { get; private set; }

        /// <summary>On no lead is it much larger than the patient's P wave.</summary>
        public bool HasPWaveSize { get; private set; }

        /// <summary>As <see cref="SlopeMicrovolts"/>, where its own P wave would lie. Noise is as steep there as anywhere.</summary>
        public int PrecedingSlopeMicrovolts { get; private set; }

        /// <summary>The size of what lies where its own P wave would, in percent of its own.</summary>
        public int PrecedingPercent => 100 * _precedingSpans / (_spans + 1);

        /// <summary>Its <see cref="KltVector.Likeness"/> to the dominant shape, with each lead weighted by its size there.</summary>
        public int Likeness => _likenesses / (_spans + 1);

        public void Clear()
        {
            SpanMicrovolts = 0;
            SlopeMicrovolts = 0;
            PrecedingSlopeMicrovolts = 0;
            StepMicrovolts = 0;
            NormalStepMicrovolts = 0;
            HasPWaveSize = true;
            _spans = 0;
            _precedingSpans = 0;
            _likenesses = 0;
        }

        /// <summary>Adds one lead, if the candidate at that frame has a <paramref name="shape"/> on it.</summary>
        public void Add(LeadSignal signal, int frame, KltVector shape, KltVector dominant, NormalBeat? normal)
        {
            if (shape.Energy == 0)
            {
                return;
            }

            int[] filtered = signal.Filtered, wide = signal.Wide;
            int at = frame - ReachFrames;
            int twoBefore = filtered[(at - Stride) & LeadSignal.Mask], before = filtered[at & LeadSignal.Mask];
            int wideBefore = wide[(at - WideLeadFrames) & LeadSignal.Mask];
            int highest = before, lowest = before, steepest = 0, steepestWide = 0;
            for (int i = 0; i < 2 * NormalBeat.QrsReachSamples; i++)
            {
                // This runs for each sample, so it calls no Abs or Max.
                at += Stride;
                int sample = filtered[at & LeadSignal.Mask], wideSample = wide[(at - WideLeadFrames) & LeadSignal.Mask];
                int step = sample > twoBefore ? sample - twoBefore : twoBefore - sample;
                int wideStep = wideSample > wideBefore ? wideSample - wideBefore : wideBefore - wideSample;
                steepest = step > steepest ? step : steepest;
                steepestWide = wideStep > steepestWide ? wideStep : steepestWide;
                highest = sample > highest ? sample : highest;
                lowest = sample < lowest ? sample : lowest;
                twoBefore = before;
                before = sample;
                wideBefore = wideSample;
            }

            int span = highest - lowest;
            SpanMicrovolts = Integers.Max(SpanMicrovolts, span);
            SlopeMicrovolts = Integers.Max(SlopeMicrovolts, steepestWide);
            _spans += span;
            _likenesses += span * shape.Likeness(dominant, shape.Dot(dominant));
            int pWaveMicrovolts = UnknownPWaveMicrovolts;
            if (normal != null)
            {
                StepMicrovolts += steepest;
                NormalStepMicrovolts += normal.StepMicrovolts;
                pWaveMicrovolts = normal.PWaveMicrovolts;
            }

            if (span > (pWaveMicrovolts * PWavePercent / 100) + NoiseMicrovolts)
            {
                HasPWaveSize = false;
            }
        }

        /// <summary>Adds what lies before the candidate on one lead. It is dear, and seldom needed.</summary>
        public void AddPreceding(LeadSignal signal, int frame, KltVector shape)
        {
            if (shape.Energy == 0)
            {
                return;
            }

            int[] filtered = signal.Filtered, wide = signal.Wide;
            int highest = int.MinValue, lowest = int.MaxValue, steepest = PrecedingSlopeMicrovolts;
            for (int before = EarliestPWaveFrames; before >= LatestPWaveFrames; before -= PWaveStrideFrames)
            {
                int sample = filtered[(frame - before) & LeadSignal.Mask];
                highest = sample > highest ? sample : highest;
                lowest = sample < lowest ? sample : lowest;
                int at = frame - before - WideLeadFrames;
                int step = wide[at & LeadSignal.Mask] - wide[(at - Stride) & LeadSignal.Mask];
                step = step < 0 ? -step : step;
                steepest = step > steepest ? step : steepest;
            }

            _precedingSpans += highest - lowest;
            PrecedingSlopeMicrovolts = steepest;
        }
    }
}
