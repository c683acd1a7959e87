namespace EcgMonitor.Analysis.Filters
{
    internal sealed partial class LeadFilters
    {
        // Straight code on locals: as a loop it cost the interpreter half as much again, in every frame.
        // x are the block's samples, w their mains-free values and y the high-pass's states.
        // p and v are the x and w of the block before, counted backwards.
        // False, with the filters' state untouched, if taming has used up the slice.
        private bool Filter(int start)
        {
            byte[] b = _bytes;
            int at = (start & FrameHistory.Mask) * FrameHistory.BytesPerFrame, i = at + _firstOffset, j = at + _secondOffset;
            long x0 = (((long)((b[i] << 12) | (b[i + 1] << 4) | (b[i + 2] >> 4)) << 32) + ((b[j] << 12) | (b[j + 1] << 4) | (b[j + 2] >> 4))) ^ SignBits;
            long x1 = (((long)((b[i + 24] << 12) | (b[i + 25] << 4) | (b[i + 26] >> 4)) << 32) + ((b[j + 24] << 12) | (b[j + 25] << 4) | (b[j + 26] >> 4))) ^ SignBits;
            long x2 = (((long)((b[i + 48] << 12) | (b[i + 49] << 4) | (b[i + 50] >> 4)) << 32) + ((b[j + 48] << 12) | (b[j + 49] << 4) | (b[j + 50] >> 4))) ^ SignBits;
            long x3 = (((long)((b[i + 72] << 12) | (b[i + 73] << 4) | (b[i + 74] >> 4)) << 32) + ((b[j + 72] << 12) | (b[j + 73] << 4) | (b[j + 74] >> 4))) ^ SignBits;
            long x4 = (((long)((b[i + 96] << 12) | (b[i + 97] << 4) | (b[i + 98] >> 4)) << 32) + ((b[j + 96] << 12) | (b[j + 97] << 4) | (b[j + 98] >> 4))) ^ SignBits;
            long x5 = (((long)((b[i + 120] << 12) | (b[i + 121] << 4) | (b[i + 122] >> 4)) << 32) + ((b[j + 120] << 12) | (b[j + 121] << 4) | (b[j + 122] >> 4))) ^ SignBits;
            long x6 = (((long)((b[i + 144] << 12) | (b[i + 145] << 4) | (b[i + 146] >> 4)) << 32) + ((b[j + 144] << 12) | (b[j + 145] << 4) | (b[j + 146] >> 4))) ^ SignBits;
            long x7 = (((long)((b[i + 168] << 12) | (b[i + 169] << 4) | (b[i + 170] >> 4)) << 32) + ((b[j + 168] << 12) | (b[j + 169] << 4) | (b[j + 170] >> 4))) ^ SignBits;

            long p1 = _p1, p2 = _p2, p3 = _p3, p4 = _p4, p5 = _p5, p6 = _p6, steep = _steepBits;
            x0 = ((x0 - p1 + SuspectSteps) & steep) == 0 ? x0 : Tame(p2, p1, x0, x1);
            x1 = ((x1 - x0 + SuspectSteps) & steep) == 0 ? x1 : Tame(p1, x0, x1, x2);
            x2 = ((x2 - x1 + SuspectSteps) & steep) == 0 ? x2 : Tame(x0, x1, x2, x3);
            x3 = ((x3 - x2 + SuspectSteps) & steep) == 0 ? x3 : Tame(x1, x2, x3, x4);
            x4 = ((x4 - x3 + SuspectSteps) & steep) == 0 ? x4 : Tame(x2, x3, x4, x5);
            x5 = ((x5 - x4 + SuspectSteps) & steep) == 0 ? x5 : Tame(x3, x4, x5, x6);
            x6 = ((x6 - x5 + SuspectSteps) & steep) == 0 ? x6 : Tame(x4, x5, x6, x7);
            x7 = ((x7 - x6 + SuspectSteps) & steep) == 0 ? x7 : Tame(x5, x6, x7, Samples(start + Timing.BlockFrames));
            if (_spareTames < 0)
            {
                return false;
            }

            long tap3 = _tap3, tap2 = _tap2, tap1 = _tap1;
            long w0 = ((((x0 + p6) * tap3) + ((p1 + p5) * tap2) + ((p2 + p3 + p4) * tap1)) >> 12) & WideBits;
            long w1 = ((((x1 + p5) * tap3) + ((x0 + p4) * tap2) + ((p1 + p2 + p3) * tap1)) >> 12) & WideBits;
            long w2 = ((((x2 + p4) * tap3) + ((x1 + p3) * tap2) + ((x0 + p1 + p2) * tap1)) >> 12) & WideBits;
            long w3 = ((((x3 + p3) * tap3) + ((x2 + p2) * tap2) + ((x1 + x0 + p1) * tap1)) >> 12) & WideBits;
            long w4 = ((((x4 + p2) * tap3) + ((x3 + p1) * tap2) + ((x2 + x1 + x0) * tap1)) >> 12) & WideBits;
            long w5 = ((((x5 + p1) * tap3) + ((x4 + x0) * tap2) + ((x3 + x2 + x1) * tap1)) >> 12) & WideBits;
            long w6 = ((((x6 + x0) * tap3) + ((x5 + x1) * tap2) + ((x4 + x3 + x2) * tap1)) >> 12) & WideBits;
            long w7 = ((((x7 + x1) * tap3) + ((x6 + x2) * tap2) + ((x5 + x4 + x3) * tap1)) >> 12) & WideBits;

            // The 30 ms average has taps (3, 4, 4, 4, 4, 4, 4, 3) / 30. The high-pass needs only its change.
            long y0 = _y + (3 * (w0 - _v8)) + _v1 - _v7 + Leak - (((_y * OneMinusC2Q13) >> 13) & LeakBits);
            long y1 = y0 + (3 * (w1 - _v7)) + w0 - _v6 + Leak - (((y0 * OneMinusC2Q13) >> 13) & LeakBits);
            long y2 = y1 + (3 * (w2 - _v6)) + w1 - _v5 + Leak - (((y1 * OneMinusC2Q13) >> 13) & LeakBits);
            long y3 = y2 + (3 * (w3 - _v5)) + w2 - _v4 + Leak - (((y2 * OneMinusC2Q13) >> 13) & LeakBits);
            long y4 = y3 + (3 * (w4 - _v4)) + w3 - _v3 + Leak - (((y3 * OneMinusC2Q13) >> 13) & LeakBits);
            long y5 = y4 + (3 * (w5 - _v3)) + w4 - _v2 + Leak - (((y4 * OneMinusC2Q13) >> 13) & LeakBits);
            long y6 = y5 + (3 * (w6 - _v2)) + w5 - _v1 + Leak - (((y5 * OneMinusC2Q13) >> 13) & LeakBits);
            long y7 = y6 + (3 * (w7 - _v1)) + w6 - w0 + Leak - (((y6 * OneMinusC2Q13) >> 13) & LeakBits);

            _p1 = x7;
            _p2 = x6;
            _p3 = x5;
            _p4 = x4;
            _p5 = x3;
            _p6 = x2;
            _v1 = w7;
            _v2 = w6;
            _v3 = w5;
            _v4 = w4;
            _v5 = w3;
            _v6 = w2;
            _v7 = w1;
            _v8 = w0;
            _y = y7;

            at = start & LeadSignal.Mask;
            int[] ring = _first.Wide;
            ring[at] = (int)(w0 >> 32) - WideZero;
            ring[at + 1] = (int)(w1 >> 32) - WideZero;
            ring[at + 2] = (int)(w2 >> 32) - WideZero;
            ring[at + 3] = (int)(w3 >> 32) - WideZero;
            ring[at + 4] = (int)(w4 >> 32) - WideZero;
            ring[at + 5] = (int)(w5 >> 32) - WideZero;
            ring[at + 6] = (int)(w6 >> 32) - WideZero;
            ring[at + 7] = (int)(w7 >> 32) - WideZero;

            ring = _second.Wide;
            ring[at] = (int)w0 - WideZero;
            ring[at + 1] = (int)w1 - WideZero;
            ring[at + 2] = (int)w2 - WideZero;
            ring[at + 3] = (int)w3 - WideZero;
            ring[at + 4] = (int)w4 - WideZero;
            ring[at + 5] = (int)w5 - WideZero;
            ring[at + 6] = (int)w6 - WideZero;
            ring[at + 7] = (int)w7 - WideZero;

            ring = _first.Filtered;
            ring[at] = (int)((y0 *= C1Over30Q14) >> 46) - FilteredZero;
            ring[at + 1] = (int)((y1 *= C1Over30Q14) >> 46) - FilteredZero;
            ring[at + 2] = (int)((y2 *= C1Over30Q14) >> 46) - FilteredZero;
            ring[at + 3] = (int)((y3 *= C1Over30Q14) >> 46) - FilteredZero;
            ring[at + 4] = (int)((y4 *= C1Over30Q14) >> 46) - FilteredZero;
            ring[at + 5] = (int)((y5 *= C1Over30Q14) >> 46) - FilteredZero;
            ring[at + 6] = (int)((y6 *= C1Over30Q14) >> 46) - FilteredZero;
            ring[at + 7] = (int)((y7 *= C1Over30Q14) >> 46) - FilteredZero;

            ring = _second.Filtered;
            ring[at] = ((int)y0 >> 14) - FilteredZero;
            ring[at + 1] = ((int)y1 >> 14) - FilteredZero;
            ring[at + 2] = ((int)y2 >> 14) - FilteredZero;
            ring[at + 3] = ((int)y3 >> 14) - FilteredZero;
            ring[at + 4] = ((int)y4 >> 14) - FilteredZero;
            ring[at + 5] = ((int)y5 >> 14) - FilteredZero;
            ring[at + 6] = ((int)y6 >> 14) - FilteredZero;
            ring[at + 7] = ((int)y7 >> 14) - FilteredZero;
            return true;
        }
    }
}
