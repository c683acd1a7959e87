using System;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The average slopes of 168 ms of the normal beat on one lead: where its P wave is, or its T wave.</summary>
    internal sealed class WaveTemplate
    {
        // The filtered signal ends at about 13 Hz, so a sample every 28 ms holds all of it.
        private const int Taps = 6;
        private const int Stride = 28 / Timing.MsPerFrame;

        // The slopes are kept with three fractional bits.
        private const int Scale = 8;

        // A floor that keeps a flat stretch from looking like a perfect match or a total mismatch. Empirical: higher hides a small P wave.
        private const int NoiseMicrovolts = 6;
        private const int NoiseEnergy = Taps * NoiseMicrovolts * NoiseMicrovolts;

        private const int Mask = LeadSignal.Mask;

        /// <summary>After <see cref="Compare"/>: how much of the usual wave is there.</summary>
        public int Percent;

        /// <summary>After <see cref="Compare"/>: the energy that is there, against that and the usual wave's together.</summary>
        public int GrowthPercent;

        private readonly int[] _ring;
        private readonly int[] _slopes = new int[Taps];
        private readonly int _startFrames;
        private int _energy = NoiseEnergy;

        public WaveTemplate(LeadSignal signal, int startMs)
        {
            _ring = signal.Filtered;
            _startFrames = startMs / Timing.MsPerFrame;
        }

        public void Clear()
        {
            Array.Clear(_slopes, 0, Taps);
            _energy = NoiseEnergy;
        }

        /// <summary>Compares the wave of the beat at this frame with the usual one, and returns their distance as <see cref="KltVector"/> has it.</summary>
        public int Compare(int frame)
        {
            int[] ring = _ring, usual = _slopes;
            int at = frame + _startFrames;
            int b = ring[(at + Stride) & Mask], c = ring[(at + (2 * Stride)) & Mask], d = ring[(at + (3 * Stride)) & Mask];
            int e = ring[(at + (4 * Stride)) & Mask], f = ring[(at + (5 * Stride)) & Mask];
            int s0 = b - ring[at & Mask], s1 = c - b, s2 = d - c, s3 = e - d, s4 = f - e, s5 = ring[(at + (6 * Stride)) & Mask] - f;

            // Only artefacts of 10 mV overflow the products, and they then compare as nonsense, which they are. The mask keeps the divisor positive.
            long dot = ((s0 * usual[0]) + (s1 * usual[1]) + (s2 * usual[2]) + (s3 * usual[3]) + (s4 * usual[4]) + (s5 * usual[5])) / Scale;
            long seen = ((s0 * s0) + (s1 * s1) + (s2 * s2) + (s3 * s3) + (s4 * s4) + (s5 * s5)) & int.MaxValue;
            long both = seen + _energy;
            GrowthPercent = (int)(100 * seen / both);
            Percent = (int)(100 * dot / _energy);
            return KltVector.Unrelated - (int)(KltVector.Opposite * dot / both);
        }

        /// <summary>Moves one part in <paramref name="beats"/> towards the wave of the beat at this frame.</summary>
        public void Average(int frame, int beats)
        {
            int[] ring = _ring, slopes = _slopes;
            int at = frame + _startFrames;
            int last = ring[at & Mask], energy = 0;
            for (int i = 0; i < Taps; i++)
            {
                at += Stride;
                int next = ring[at & Mask], slope = slopes[i];
                slope += (((next - last) * Scale) - slope) / beats;
                slopes[i] = slope;
                slope /= Scale;
                energy += slope * slope;
                last = next;
            }

            // Positive even after an overflow, since it is divided by.
            _energy = (energy & (int.MaxValue >> 1)) + NoiseEnergy;
        }
    }
}
