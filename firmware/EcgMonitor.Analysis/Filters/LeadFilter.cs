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

        // Steep samples, less two a block. A loose electrode's drift to the rail gives fewer.
        private const int HumSteepness = 64;

        // 60 mV, more than tamed samples can reach.
        private const int LargestHighPass = 60_000 * 31;

        // The high-pass is y = c1 (x - x') + c2 y', with c1 = 0.973091 and c2 = 0.946182.
        // Its state is kept 30 / c1 times too large, which spares the 30 ms average its division.
        private const int OneMinusC2Q13 = 441;
        private const int C1Over30Q14 = 531;

        private const int MostSteadyBlocks = LeadSignal.Frames / Timing.BlockFrames;

        private readonly FrameHistory _history;
        private readonly LeadSignal _signal;

        // The mains filter's seven symmetric taps, outermost first. They sum to MicrovoltsPer16CodesQ12.
        private readonly int _tap3, _tap2, _tap1, _tap0;

        private int _p1, _p2, _p3, _p4, _p5, _p6;
        private int _highPass;
        private int _heldFrames, _steepness;
        private int _suspectStep = SuspectStep;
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
            _highPass = _steepness = 0;
            _suspectStep = SuspectStep;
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

        /// <summary>Filters the block at <paramref name="start"/>, a multiple of eight. The history must hold one frame beyond it.</summary>
        public void Run(int start)
        {
            if (_signal.Lead == Lead.None)
            {
                Blank(start, Timing.BlockFrames);
                return;
            }

            if (!_running)
            {
                StartAt(start);
            }
            else if (_signal.SteadyBlocks < MostSteadyBlocks)
            {
                _signal.SteadyBlocks++;
            }

            Filter(start);
            if (_steepness != 0)
            {
                WatchSteepness();
            }
        }

        // Hum of some millivolts is steep at every sample. Taming would ruin it, so it is left to the mains filter.
        private void WatchSteepness()
        {
            if (_suspectStep == SuspectStep)
            {
                _steepness = Integers.Max(_steepness - 2, 0);
                _suspectStep = _steepness >= HumSteepness ? int.MaxValue : SuspectStep;
                return;
            }

            _steepness = Integers.Abs(_p1 - _p2) + Integers.Abs(_p2 - _p3) > SuspectStep / 2 ? HumSteepness : Integers.Max(_steepness - 8, 0);
            _suspectStep = _steepness == 0 ? SuspectStep : int.MaxValue;
            if (_highPass / LargestHighPass != 0)
            {
                Reset();
            }
        }

        // Straight code on locals: as a loop it cost the interpreter half as much again, in every frame.
        // x are the block's samples and w their mains-free values; p and v are those of the block before, counted backwards.
        private void Filter(int start)
        {
            byte[] bytes = _history.Bytes;
            int at = ((start & FrameHistory.Mask) * FrameHistory.BytesPerFrame) + ((int)_signal.Lead * FrameHistory.BytesPerSample);
            int x0 = ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8)) >> 12;
            int x1 = ((bytes[at + 24] << 24) | (bytes[at + 25] << 16) | (bytes[at + 26] << 8)) >> 12;
            int x2 = ((bytes[at + 48] << 24) | (bytes[at + 49] << 16) | (bytes[at + 50] << 8)) >> 12;
            int x3 = ((bytes[at + 72] << 24) | (bytes[at + 73] << 16) | (bytes[at + 74] << 8)) >> 12;
            int x4 = ((bytes[at + 96] << 24) | (bytes[at + 97] << 16) | (bytes[at + 98] << 8)) >> 12;
            int x5 = ((bytes[at + 120] << 24) | (bytes[at + 121] << 16) | (bytes[at + 122] << 8)) >> 12;
            int x6 = ((bytes[at + 144] << 24) | (bytes[at + 145] << 16) | (bytes[at + 146] << 8)) >> 12;
            int x7 = ((bytes[at + 168] << 24) | (bytes[at + 169] << 16) | (bytes[at + 170] << 8)) >> 12;

            int p1 = _p1, p2 = _p2, p3 = _p3, p4 = _p4, p5 = _p5, p6 = _p6, suspect = _suspectStep;
            x0 = (x0 - p1) / suspect == 0 ? x0 : Tame(p2, p1, x0, x1);
            x1 = (x1 - x0) / suspect == 0 ? x1 : Tame(p1, x0, x1, x2);
            x2 = (x2 - x1) / suspect == 0 ? x2 : Tame(x0, x1, x2, x3);
            x3 = (x3 - x2) / suspect == 0 ? x3 : Tame(x1, x2, x3, x4);
            x4 = (x4 - x3) / suspect == 0 ? x4 : Tame(x2, x3, x4, x5);
            x5 = (x5 - x4) / suspect == 0 ? x5 : Tame(x3, x4, x5, x6);
            x6 = (x6 - x5) / suspect == 0 ? x6 : Tame(x4, x5, x6, x7);
            x7 = (x7 - x6) / suspect == 0 ? x7 : Tame(x5, x6, x7, Sample(start + Timing.BlockFrames));
            _p1 = x7;
            _p2 = x6;
            _p3 = x5;
            _p4 = x4;
            _p5 = x3;
            _p6 = x2;

            int[] wide = _signal.Wide;
            int index = start & LeadSignal.Mask, tap3 = _tap3, tap2 = _tap2, tap1 = _tap1, tap0 = _tap0;
            int w0 = wide[index] = (((x0 + p6) * tap3) + ((p1 + p5) * tap2) + ((p2 + p4) * tap1) + (p3 * tap0)) >> 12;
            int w1 = wide[index + 1] = (((x1 + p5) * tap3) + ((x0 + p4) * tap2) + ((p1 + p3) * tap1) + (p2 * tap0)) >> 12;
            int w2 = wide[index + 2] = (((x2 + p4) * tap3) + ((x1 + p3) * tap2) + ((x0 + p2) * tap1) + (p1 * tap0)) >> 12;
            int w3 = wide[index + 3] = (((x3 + p3) * tap3) + ((x2 + p2) * tap2) + ((x1 + p1) * tap1) + (x0 * tap0)) >> 12;
            int w4 = wide[index + 4] = (((x4 + p2) * tap3) + ((x3 + p1) * tap2) + ((x2 + x0) * tap1) + (x1 * tap0)) >> 12;
            int w5 = wide[index + 5] = (((x5 + p1) * tap3) + ((x4 + x0) * tap2) + ((x3 + x1) * tap1) + (x2 * tap0)) >> 12;
            int w6 = wide[index + 6] = (((x6 + x0) * tap3) + ((x5 + x1) * tap2) + ((x4 + x2) * tap1) + (x3 * tap0)) >> 12;
            int w7 = wide[index + 7] = (((x7 + x1) * tap3) + ((x6 + x2) * tap2) + ((x5 + x3) * tap1) + (x4 * tap0)) >> 12;

            // The 30 ms average has taps (3, 4, 4, 4, 4, 4, 4, 3) / 30. The high-pass needs only its change.
            int[] filtered = _signal.Filtered;
            int before = (index - Timing.BlockFrames) & LeadSignal.Mask, y = _highPass;
            int v8 = wide[before], v7 = wide[before + 1], v6 = wide[before + 2], v5 = wide[before + 3];
            int v4 = wide[before + 4], v3 = wide[before + 5], v2 = wide[before + 6], v1 = wide[before + 7];
            filtered[index] = ((y += (3 * (w0 - v8)) + v1 - v7 - ((y * OneMinusC2Q13) >> 13)) * C1Over30Q14) >> 14;
            filtered[index + 1] = ((y += (3 * (w1 - v7)) + w0 - v6 - ((y * OneMinusC2Q13) >> 13)) * C1Over30Q14) >> 14;
            filtered[index + 2] = ((y += (3 * (w2 - v6)) + w1 - v5 - ((y * OneMinusC2Q13) >> 13)) * C1Over30Q14) >> 14;
            filtered[index + 3] = ((y += (3 * (w3 - v5)) + w2 - v4 - ((y * OneMinusC2Q13) >> 13)) * C1Over30Q14) >> 14;
            filtered[index + 4] = ((y += (3 * (w4 - v4)) + w3 - v3 - ((y * OneMinusC2Q13) >> 13)) * C1Over30Q14) >> 14;
            filtered[index + 5] = ((y += (3 * (w5 - v3)) + w4 - v2 - ((y * OneMinusC2Q13) >> 13)) * C1Over30Q14) >> 14;
            filtered[index + 6] = ((y += (3 * (w6 - v2)) + w5 - v1 - ((y * OneMinusC2Q13) >> 13)) * C1Over30Q14) >> 14;
            filtered[index + 7] = ((y += (3 * (w7 - v1)) + w6 - w0 - ((y * OneMinusC2Q13) >> 13)) * C1Over30Q14) >> 14;
            _highPass = y;
        }

        // Decides whether a steep step is a QRS slope, a lone wild sample, or something that no heart makes.
        private int Tame(int twoBefore, int before, int x, int next)
        {
            int step = x - before;
            _steepness++;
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
        private void StartAt(int start)
        {
            int x = _p1 = _p2 = _p3 = _p4 = _p5 = _p6 = Sample(start);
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

        private int Sample(int frame)
        {
            int at = ((frame & FrameHistory.Mask) * FrameHistory.BytesPerFrame) + ((int)_signal.Lead * FrameHistory.BytesPerSample);
            byte[] bytes = _history.Bytes;
            return ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8)) >> 12;
        }
    }
}
