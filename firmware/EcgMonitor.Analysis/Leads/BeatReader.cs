namespace EcgMonitor.Analysis.Leads
{
    /// <summary>
    /// Reads one beat of any lead out of the history, a slice at a time. It filters at half the rate with the kernel
    /// (1, 2, 3, 3, 2, 1) / 12, which is as wide as the two averages of the analysed leads together, and with their high-pass.
    /// </summary>
    internal sealed class BeatReader
    {
        /// <summary>The first frame that is read lies this long before the beat's middle.</summary>
        public const int FramesBefore = (NormalBeat.SamplesBefore + Taps) * NormalBeat.StrideFrames - KernelDelayFrames;

        /// <summary>The last lies within so many frames after it.</summary>
        public const int FramesAfter = ((NormalBeat.Length - NormalBeat.SamplesBefore) * NormalBeat.StrideFrames) + KernelDelayFrames;

        private const int Taps = 6;

        /// <summary>The kernel's middle is five frames behind its newest sample, and the analysed leads' beats lie half a frame before theirs.</summary>
        private const int KernelDelayFrames = 5;

        /// <summary>What fits in a slice.</summary>
        private const int SamplesPerSlice = 18;

        // The 2.2 Hz high-pass at half the rate is y = c1 (x - x') + c2 y', with c2 = 0.946182 squared and c1 = (1 + c2) / 2.
        // The state has four fractional bits. The gain is c1 / 12, times the 12.207 uV of a sample's top 16 bits.
        private const int FractionBits = 4;
        private const int OneMinusC2Q8 = 27;
        private const int GainQ8 = 247;

        public readonly short[] Microvolts = new short[NormalBeat.Length];

        private readonly byte[] _history;
        private int _frame, _offset, _index;
        private int _x1, _x2, _x3, _x4, _x5, _x6, _state;

        public BeatReader(FrameHistory history) => _history = history.Bytes;

        /// <summary>The next frame that will be read.</summary>
        public int Frame => _frame;

        public void Begin(Lead lead, int beatFrame)
        {
            _frame = beatFrame - FramesBefore;
            _offset = (int)lead * FrameHistory.BytesPerSample;
            _index = -Taps;
            _state = 0;
        }

        /// <summary>True when <see cref="Microvolts"/> hold the whole beat.</summary>
        public bool Step()
        {
            byte[] bytes = _history;
            short[] samples = Microvolts;
            int frame = _frame, offset = _offset, state = _state;
            int x1 = _x1, x2 = _x2, x3 = _x3, x4 = _x4, x5 = _x5, x6 = _x6;
            int end = Integers.Min(_index + SamplesPerSlice, NormalBeat.Length);
            for (int i = _index; i < end; i++)
            {
                int at = ((frame & FrameHistory.Mask) * FrameHistory.BytesPerFrame) + offset;
                int x = ((bytes[at] << 24) | (bytes[at + 1] << 16)) >> 16;
                if (i >= 0)
                {
                    // The high-pass needs only the kernel's change.
                    state += (((x + x1 + x2 - x4 - x5 - x6) * GainQ8 << FractionBits) - (state * OneMinusC2Q8)) >> 8;
                    samples[i] = (short)(state >> FractionBits);
                }

                x6 = x5;
                x5 = x4;
                x4 = x3;
                x3 = x2;
                x2 = x1;
                x1 = x;
                frame += NormalBeat.StrideFrames;
            }

            _frame = frame;
            _index = end;
            _state = state;
            _x1 = x1;
            _x2 = x2;
            _x3 = x3;
            _x4 = x4;
            _x5 = x5;
            _x6 = x6;
            return end == NormalBeat.Length;
        }
    }
}
