using System;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The average slopes of one stretch of the normal beat on one lead: where its P wave is, or its T wave.</summary>
    internal sealed class WaveTemplate
    {
        private const int Taps = 6;
        private const int Scale = 8;

        // Keeps a flat stretch from looking like a perfect match or a total mismatch.
        private const int NoiseEnergy = Taps * 6 * 6;

        /// <summary>Results of <see cref="Compare"/>.</summary>
        public int Percent, Distance, Growth;

        private readonly int[] _slopes = new int[Taps];
        private readonly int _startFrames, _strideFrames;
        private int _energy = NoiseEnergy;

        public WaveTemplate(int startMs, int endMs)
        {
            _startFrames = startMs / Timing.MsPerFrame;
            _strideFrames = (endMs - startMs) / Timing.MsPerFrame / Taps;
        }

        public void Clear()
        {
            Array.Clear(_slopes, 0, Taps);
            _energy = NoiseEnergy;
        }

        // Only artefacts of 10 mV overflow the products, and they then compare as nonsense, which they are.
        public void Compare(int[] w, int centre)
        {
            int[] usual = _slopes;
            int stride = _strideFrames, at = centre + _startFrames;
            int a = w[at], b = w[at += stride], c = w[at += stride], d = w[at += stride], e = w[at += stride], f = w[at += stride];
            int s0 = b - a, s1 = c - b, s2 = d - c, s3 = e - d, s4 = f - e, s5 = w[at + stride] - f;
            long dot = ((s0 * usual[0]) + (s1 * usual[1]) + (s2 * usual[2]) + (s3 * usual[3]) + (s4 * usual[4]) + (s5 * usual[5])) / Scale;
            long seen = ((s0 * s0) + (s1 * s1) + (s2 * s2) + (s3 * s3) + (s4 * s4) + (s5 * s5)) & int.MaxValue;
            long both = seen + _energy;
            Growth = (int)(100 * seen / both);
            Percent = (int)(100 * dot / _energy);
            Distance = KltVector.Unrelated - (int)(2 * KltVector.Unrelated * dot / both);
        }

        public void Follow(int[] window, int centre, int inertia)
        {
            int[] slopes = _slopes;
            int stride = _strideFrames, at = centre + _startFrames, last = window[at], energy = 0;
            for (int i = 0; i < Taps; i++)
            {
                int next = window[at += stride], slope = slopes[i];
                slopes[i] = slope += (((next - last) * Scale) - slope) / inertia;
                energy += slope / Scale * (slope / Scale);
                last = next;
            }

            _energy = (energy & (int.MaxValue >> 1)) + NoiseEnergy;
        }
    }
}
