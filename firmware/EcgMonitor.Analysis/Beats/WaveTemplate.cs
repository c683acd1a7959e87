using System;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The average slopes of one stretch of the normal beat on one lead: where its P wave is, or its T wave.</summary>
    internal sealed class WaveTemplate
    {
        private const int Taps = 6;
        private const int Scale = 4;

        // Keeps a flat stretch from looking like a perfect match or a total mismatch.
        private const int NoiseEnergy = Taps * 6 * 6 * Scale * Scale;

        /// <summary>Results of <see cref="Compare"/>.</summary>
        public int Percent, Distance, Growth;

        private readonly int[] _slopes = new int[Taps];
        private readonly int _startFrames, _strideFrames;

        public WaveTemplate(int startMs, int endMs)
        {
            _startFrames = startMs / Timing.MsPerFrame;
            _strideFrames = (endMs - startMs) / Timing.MsPerFrame / Taps;
        }

        public void Clear() => Array.Clear(_slopes, 0, Taps);

        public void Compare(int[] window, int centre)
        {
            int[] slopes = _slopes;
            int stride = _strideFrames, at = centre + _startFrames, last = window[at];
            long dot = 0, own = NoiseEnergy, seen = 0;
            for (int i = 0; i < Taps; i++)
            {
                int next = window[at += stride];
                long slope = (next - last) * Scale, usual = slopes[i];
                last = next;
                dot += slope * usual;
                own += usual * usual;
                seen += slope * slope;
            }

            Growth = (int)(100 * seen / (own + seen));
            Percent = (int)(100 * dot / own);
            Distance = KltVector.Unrelated - (int)(2 * KltVector.Unrelated * dot / (own + seen));
        }

        public void Follow(int[] window, int centre, int inertia)
        {
            int[] slopes = _slopes;
            int stride = _strideFrames, at = centre + _startFrames, last = window[at];
            for (int i = 0; i < Taps; i++)
            {
                int next = window[at += stride];
                slopes[i] += (((next - last) * Scale) - slopes[i]) / inertia;
                last = next;
            }
        }
    }
}
