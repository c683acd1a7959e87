using System;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Compares the slopes before a QRS with their mean over the beats before, on one analysed lead. It needs no P wave of any given shape or sign.</summary>
    /// <remarks>Its constants were chosen by trial on PTB-XL folds 1 to 8 and the design share of challenge-2017.</remarks>
    internal sealed class PWaveMeter
    {
        /// <summary>The window runs from 240 to 96 ms before the middle of the QRS. Any later, and the QRS's own foot repeats in AF too.</summary>
        public const int FramesBefore = 240 / Timing.MsPerFrame;
        private const int StepFrames = 16 / Timing.MsPerFrame;
        private const int Slopes = 9;

        // The T wave of the beat before also repeats. It is taken to last 160 ms and a fifth of the interval.
        private const int TWaveFrames = 160 / Timing.MsPerFrame;
        private const int TWaveRrDivisor = 5;

        /// <summary>Steeper slopes are cut to this, so that one artefact does not outweigh many P waves.</summary>
        private const int SteepestMicrovolts = 32;

        private const int TemplateBeats = 8;

        /// <summary>Slopes are held in eighths of a microvolt.</summary>
        private const int FractionBits = 3;

        /// <summary>Sums over the last window, in square microvolts: of the slopes times the template, and of each with itself.</summary>
        public int Product, Energy, TemplateEnergy;

        private readonly LeadSignal _signal;
        private readonly short[] _template = new short[Slopes];
        private Lead _lead;
        private int _beats;

        public PWaveMeter(LeadSignal signal)
        {
            _signal = signal;
            Reset();
        }

        /// <summary>The last beat had a window and a template. If not, the sums are 0.</summary>
        public bool Compared => Energy != 0;

        public void Reset() => _lead = Lead.None;

        /// <summary>Compares the beat at this frame, and learns from it.</summary>
        public void Add(int frame, int rrFrames)
        {
            short[] template = _template;
            if (_signal.Lead != _lead)
            {
                _lead = _signal.Lead;
                _beats = 0;
                Array.Clear(template, 0, Slopes);
            }

            int coveredFrames = rrFrames == 0 ? 0 : FramesBefore + TWaveFrames + (rrFrames / TWaveRrDivisor) - rrFrames;
            int first = coveredFrames > 0 ? (coveredFrames / StepFrames) + 1 : 0;
            if (_lead == Lead.None)
            {
                first = Slopes;
            }

            if (first < Slopes && _beats < TemplateBeats)
            {
                _beats++;
            }

            int[] filtered = _signal.Filtered;
            int at = frame + LeadSignal.FilteredDelayFrames - FramesBefore + (first * StepFrames);
            int last = filtered[at & LeadSignal.Mask];
            int beats = _beats, product = 0, energy = 0, templateEnergy = 0;
            for (int i = first; i < Slopes; i++)
            {
                at += StepFrames;
                int next = filtered[at & LeadSignal.Mask];
                int slope = next - last;
                last = next;
                if (slope > SteepestMicrovolts)
                {
                    slope = SteepestMicrovolts;
                }
                else if (slope < -SteepestMicrovolts)
                {
                    slope = -SteepestMicrovolts;
                }

                int usual = template[i];
                product += slope * usual;
                energy += slope * slope;
                templateEnergy += usual * usual;
                template[i] = (short)(usual + (((slope << FractionBits) - usual) / beats));
            }

            Product = product >> FractionBits;
            Energy = first < Slopes && beats > 1 ? energy + 1 : 0;
            TemplateEnergy = templateEnergy >> (2 * FractionBits);
        }
    }
}
