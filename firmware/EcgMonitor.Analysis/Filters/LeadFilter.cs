using System;

namespace EcgMonitor.Analysis.Filters
{
    /// <summary>
    /// The KLT paper's three filters on one lead, a block at a time: an average over one mains period,
    /// an average over 30 ms, and the recursive 2.2 Hz high-pass. Spikes and jumps are removed first.
    /// </summary>
    internal sealed class LeadFilter
    {
        // Samples enter in steps of 16 codes, which is 0.763 uV.
        private const int SuspectStep = 800 * 4096 / FrameHistory.MicrovoltsPer16CodesQ12;

        // 750 mV/s. The fastest ECG that a monitor must follow is 320 mV/s.
        private const int ImpossibleStep = 3000 * 4096 / FrameHistory.MicrovoltsPer16CodesQ12;

        // A pacemaker pulse has left the chip's own filter by then; what lasts longer is a new offset.
        private const int LongestSpikeFrames = 24 / Timing.MsPerFrame;

        // The high-pass is y = c1 (x - x') + c2 y', with c1 = 0.973091 and c2 = 0.946182.
        // Its state is kept 30 / c1 times too large, which spares the 30 ms average its division.
        private const int OneMinusC2Q13 = 441;
        private const int C1Over30Q14 = 531;

        private const int HistoryBytes = FrameHistory.Frames * FrameHistory.BytesPerFrame;
        private const int MostSteadyBlocks = LeadSignal.Frames / Timing.BlockFrames;

        private readonly FrameHistory _history;
        private readonly LeadSignal _signal;

        // The mains filter's seven symmetric taps, outermost first. They sum to MicrovoltsPer16CodesQ12.
        private readonly int _tap3, _tap2, _tap1, _tap0;

        private int _x1, _x2, _x3, _x4, _x5, _x6;
        private int _highPass;
        private int _heldFrames;
        private bool _running;

        public LeadFilter(FrameHistory history, LeadSignal signal, Mains mains)
        {
            _history = history;
            _signal = signal;
            if (mains == Mains.Hz50)
            {
                _tap2 = _tap1 = _tap0 = 625;
            }
            else if (mains == Mains.Hz60)
            {
                // A period is 4.17 samples. End taps of 0.567 put the zero at exactly 60 Hz.
                _tap2 = 429;
                _tap1 = 756;
                _tap0 = 755;
            }
            else
            {
                // The 50 Hz average, convolved with the 60 Hz zero (1, -0.1256, 1).
                _tap3 = 333;
                _tap2 = 292;
                _tap1 = _tap0 = 625;
            }
        }

        /// <summary>Forgets the signal, as after a gap or a change of lead.</summary>
        public void Reset()
        {
            _running = false;
            _highPass = 0;
            _signal.SteadyBlocks = 0;
        }

        /// <summary>Writes silence for frames that have no signal.</summary>
        public void Blank(int start, int frames)
        {
            int first = start & LeadSignal.Mask;
            int count = frames < LeadSignal.Frames ? frames : LeadSignal.Frames;
            int wrapped = first + count - LeadSignal.Frames;
            if (wrapped > 0)
            {
                Array.Clear(_signal.Wide, 0, wrapped);
                Array.Clear(_signal.Filtered, 0, wrapped);
                count -= wrapped;
            }

            Array.Clear(_signal.Wide, first, count);
            Array.Clear(_signal.Filtered, first, count);
        }

        /// <summary>Filters the block that begins at <paramref name="start"/>. The history must hold one frame beyond it.</summary>
        public void Run(int start)
        {
            int lead = (int)_signal.Lead;
            if (lead < 0)
            {
                Blank(start, Timing.BlockFrames);
                return;
            }

            int at = ((start & FrameHistory.Mask) * FrameHistory.BytesPerFrame) + (lead * FrameHistory.BytesPerSample);
            if (!_running)
            {
                StartAt(start, Sample(at));
            }
            else if (_signal.SteadyBlocks < MostSteadyBlocks)
            {
                _signal.SteadyBlocks++;
            }

            Filter(start & LeadSignal.Mask, at);
        }

        // One loop on locals, because a call or a field costs the interpreter as much as a whole filter.
        private void Filter(int index, int at)
        {
            byte[] bytes = _history.Bytes;
            int[] wide = _signal.Wide;
            int[] filtered = _signal.Filtered;
            int tap3 = _tap3, tap2 = _tap2, tap1 = _tap1, tap0 = _tap0;
            int x1 = _x1, x2 = _x2, x3 = _x3, x4 = _x4, x5 = _x5, x6 = _x6, y = _highPass;
            int w1 = wide[(index - 1) & LeadSignal.Mask];
            int w8 = wide[(index - 8) & LeadSignal.Mask];
            int end = (index + Timing.BlockFrames) & LeadSignal.Mask;
            do
            {
                int x = ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8)) >> 12;
                at = (at + FrameHistory.BytesPerFrame) % HistoryBytes;
                if ((x - x1) / SuspectStep != 0)
                {
                    x = Tame(x, x1, x2, Sample(at));
                }

                int w = (((x + x6) * tap3) + ((x1 + x5) * tap2) + ((x2 + x4) * tap1) + (x3 * tap0)) >> 12;
                x6 = x5;
                x5 = x4;
                x4 = x3;
                x3 = x2;
                x2 = x1;
                x1 = x;

                // The 30 ms average has taps (3, 4, 4, 4, 4, 4, 4, 3) / 30. The high-pass needs only its change.
                int w7 = wide[(index - 7) & LeadSignal.Mask];
                y += (3 * (w - w8)) + w1 - w7 - ((y * OneMinusC2Q13) >> 13);
                w8 = w7;
                wide[index] = w1 = w;
                filtered[index] = (y * C1Over30Q14) >> 14;
                index = (index + 1) & LeadSignal.Mask;
            }
            while (index != end);

            _x1 = x1;
            _x2 = x2;
            _x3 = x3;
            _x4 = x4;
            _x5 = x5;
            _x6 = x6;
            _highPass = y;
        }

        // Decides whether a steep step is a QRS slope, a lone wild sample, or something that no heart makes.
        private int Tame(int x, int before, int twoBefore, int next)
        {
            int step = x - before;
            if (step / ImpossibleStep != 0)
            {
                bool staysAway = (next - before) / ImpossibleStep != 0;
                _heldFrames = staysAway ? _heldFrames + 1 : 0;
                if (_heldFrames >= LongestSpikeFrames)
                {
                    _running = false;
                }

                return before;
            }

            bool lone = 4 * (next - before) / step == 0 && 4 * (before - twoBefore) / step == 0;
            return lone ? (before + next) >> 1 : x;
        }

        // Acts as if the lead had always stood at this level, so that an electrode offset leaves no transient.
        private void StartAt(int start, int x)
        {
            _x1 = _x2 = _x3 = _x4 = _x5 = _x6 = x;
            int[] wide = _signal.Wide;
            int microvolts = (x * FrameHistory.MicrovoltsPer16CodesQ12) >> 12;
            for (int back = 1; back <= 8; back++)
            {
                wide[(start - back) & LeadSignal.Mask] = microvolts;
            }

            _heldFrames = 0;
            _running = true;
            _signal.SteadyBlocks = 0;
        }

        private int Sample(int at)
        {
            byte[] bytes = _history.Bytes;
            return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8)) >> 12;
        }
    }
}
