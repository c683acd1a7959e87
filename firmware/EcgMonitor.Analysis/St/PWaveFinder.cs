using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// Looks for P waves between the end of a T wave and the next QRS complex, on the two analysed leads. A wave's size is how
    /// far it stands out from the signal 48 ms to either side, which the broad T and U waves hardly do.
    /// </summary>
    internal sealed class PWaveFinder
    {
        private const int Stride = AtrialRing.StrideFrames;

        // The constants were chosen by trial on PTB-XL's folds 1 to 8 and on scripted blocks. Looser ones find more blocks, and false ones.
        private const int FlankFrames = 3 * Stride;
        private const int LeastSize = 48 / AtrialRing.MicrovoltsPerStep;
        private const int AlikePercent = 75;

        /// <summary>Peaks as near as this are parts of one wave.</summary>
        private const int WaveFrames = 144 / Timing.MsPerFrame;

        // One wave must be a third larger than all else, and two half as large again.
        private const int LonePercent = 133;
        private const int PairPercent = 150;

        /// <summary>So long a search may hold a third P wave, so a pair need stand out only from the fourth.</summary>
        private const int ThreeWavesMs = 1500;

        // A shape is the seven slopes from 64 ms before the peak, in each lead. Two are compared at five shifts.
        private const int ShapeSlopes = 2 * 7;
        private const int ShapeFramesBefore = 4 * Stride;
        private const int MaxShiftFrames = 2 * Stride;

        /// <summary>How far the shapes reach beyond the points that are searched.</summary>
        private const int ReachFrames = ShapeFramesBefore + MaxShiftFrames;

        private const int PointsPerSlice = 14;

        /// <summary>One wave or a pair stood out. The other results mean nothing without that.</summary>
        public bool Found;

        /// <summary>From the peak of the last wave to the middle of the QRS complex.</summary>
        public int LeadMs;

        /// <summary>Between two waves of one shape; 0 if there was only one.</summary>
        public int PairMs;

        /// <summary>The wave has the shape of that before the last beat. Tested only in a search for pairs.</summary>
        public bool LikeLast;
        public bool Busy;

        private readonly AtrialRing _ring;
        private readonly short[] _shape = new short[ShapeSlopes];
        private Stage _stage;
        private bool _seeksPairs, _holdsThree;

        // All times are those of the ring.
        private int _qrsFrame, _frame, _endFrame;

        // The wave that may still grow, and the four largest before it.
        private int _openSize, _openFrame;
        private int _largestSize, _largestFrame, _nextSize, _nextFrame, _thirdSize, _fourthSize;
        private int _shiftFrames;

        public PWaveFinder(AtrialRing ring) => _ring = ring;

        private enum Stage
        {
            Copy,
            Scan,
            CompareWithLast,
            KeepShape,
            ComparePair,
        }

        /// <summary>Ends any search, and forgets the last wave.</summary>
        public void Clear()
        {
            Busy = false;
            Found = false;
        }

        /// <summary>Ends any search. The last wave is kept, unless its shape has just made way.</summary>
        public void Abandon()
        {
            Found = Found && !(Busy && _stage == Stage.ComparePair);
            Busy = false;
        }

        /// <summary>Searches from so long before the middle of a QRS complex to its onset, as far as the ring reaches.</summary>
        public void Start(int qrsFrame, int spanMs, int onsetMs, bool seeksPairs)
        {
            _qrsFrame = qrsFrame + LeadSignal.FilteredDelayFrames;
            _endFrame = _ring.PointFrame(_qrsFrame + (onsetMs / Timing.MsPerFrame) - FlankFrames + Stride + (Stride / 2));
            _frame = _ring.PointFrame(_qrsFrame - (spanMs / Timing.MsPerFrame));
            if (_frame - ReachFrames - _ring.EndFrame > 0)
            {
                _ring.Restart(_frame - ReachFrames);
            }

            _seeksPairs = seeksPairs;
            _holdsThree = spanMs >= ThreeWavesMs;
            _openSize = 0;
            _largestSize = 0;
            _nextSize = 0;
            _thirdSize = 0;
            _fourthSize = 0;
            _stage = Stage.Copy;
            LikeLast = false;
            PairMs = 0;
            Busy = true;
        }

        /// <summary>One slice, while it is <see cref="Busy"/>.</summary>
        public void Step(int nowFrame)
        {
            switch (_stage)
            {
                case Stage.Copy:
                    Copy(nowFrame);
                    break;
                case Stage.Scan:
                    Scan();
                    break;
                case Stage.CompareWithLast:
                    LikeLast = IsAlike(_largestFrame);
                    if (LikeLast || !TryNextShift())
                    {
                        _stage = Stage.KeepShape;
                    }

                    break;
                case Stage.KeepShape:
                    KeepShape();
                    break;
                default:
                    bool isPair = IsAlike(_nextFrame);
                    if (isPair || !TryNextShift())
                    {
                        Finish(isPair);
                    }

                    break;
            }
        }

        private void Copy(int nowFrame)
        {
            if (!_ring.Advance(_endFrame + ReachFrames, nowFrame))
            {
                _frame += Integers.Max(_ring.EndFrame - _ring.HeldFrames + ReachFrames - _frame, 0);
                _stage = Stage.Scan;
            }
        }

        /// <summary>A peak needs a point on either side, so a slice goes over the last two of the one before.</summary>
        private void Scan()
        {
            sbyte[] steps = _ring.Steps;
            int frame = _frame, size = int.MaxValue;
            bool rising = false;
            int points = Integers.Min(PointsPerSlice, ((_endFrame - frame) / Stride) + 1);
            for (; points > 0; points--)
            {
                int here = (frame >> 1) & AtrialRing.FirstMask, before = (here - (FlankFrames >> 1)) & AtrialRing.Mask, after = (here + (FlankFrames >> 1)) & AtrialRing.Mask;
                int a = (2 * steps[here]) - steps[before] - steps[after];
                int b = (2 * steps[here + 1]) - steps[before + 1] - steps[after + 1];
                int next = (a < 0 ? -a : a) + (b < 0 ? -b : b);
                if (rising && next < size && size >= LeastSize / 2)
                {
                    OnPeak(size, frame - Stride);

                    // A peak costs as much as a point.
                    points--;
                }

                rising = next >= size;
                size = next;
                frame += Stride;
            }

            _frame = frame - (2 * Stride);
            if (frame - _endFrame > 0)
            {
                EndScan();
            }
        }

        private void OnPeak(int size, int frame)
        {
            if (_openSize != 0 && frame - _openFrame > WaveFrames)
            {
                CloseWave();
            }

            if (size > _openSize)
            {
                _openSize = size;
                _openFrame = frame;
            }
        }

        private void CloseWave()
        {
            int size = _openSize;
            _openSize = 0;
            _fourthSize = Integers.Max(_fourthSize, Integers.Min(_thirdSize, size));
            if (size <= _nextSize)
            {
                _thirdSize = Integers.Max(_thirdSize, size);
                return;
            }

            _thirdSize = _nextSize;
            if (size > _largestSize)
            {
                _nextSize = _largestSize;
                _nextFrame = _largestFrame;
                _largestSize = size;
                _largestFrame = _openFrame;
            }
            else
            {
                _nextSize = size;
                _nextFrame = _openFrame;
            }
        }

        /// <summary><see cref="Found"/> still tells of the last search, and so whether its shape was a P wave's.</summary>
        private void EndScan()
        {
            CloseWave();
            _shiftFrames = 0;
            _stage = _seeksPairs && Found ? Stage.CompareWithLast : Stage.KeepShape;
            if (_largestSize < LeastSize)
            {
                Clear();
            }
        }

        private void KeepShape()
        {
            int at = ((_largestFrame - ShapeFramesBefore) >> 1) & AtrialRing.FirstMask;
            for (int i = 0; i < ShapeSlopes; i++)
            {
                _shape[i] = (short)Slope(at + i);
            }

            _shiftFrames = 0;
            _stage = Stage.ComparePair;
            if (!_seeksPairs || _nextSize < LeastSize || 100 * _nextSize <= PairPercent * (_holdsThree ? _fourthSize : _thirdSize))
            {
                Finish(false);
            }
        }

        private int Slope(int at) => _ring.Steps[(at + 2) & AtrialRing.Mask] - _ring.Steps[at & AtrialRing.Mask];

        /// <summary>Compares the kept shape with the wave here, at the present shift. 100 % takes the same size as well as the same shape.</summary>
        private bool IsAlike(int peakFrame)
        {
            int at = ((peakFrame + _shiftFrames - ShapeFramesBefore) >> 1) & AtrialRing.FirstMask;
            int product = 0, energy = 0;
            for (int i = 0; i < ShapeSlopes; i++)
            {
                int slope = Slope(at + i), kept = _shape[i];
                product += slope * kept;
                energy += (slope * slope) + (kept * kept);
            }

            return 2 * 100 * product > AlikePercent * energy;
        }

        /// <summary>The shifts go outwards: 0, 1, -1, 2, -2 points.</summary>
        private bool TryNextShift()
        {
            _shiftFrames = _shiftFrames > 0 ? -_shiftFrames : Stride - _shiftFrames;
            return _shiftFrames <= MaxShiftFrames;
        }

        private void Finish(bool isPair)
        {
            int leadFrames = _qrsFrame - _largestFrame;
            if (isPair)
            {
                int otherFrames = _qrsFrame - _nextFrame - _shiftFrames;
                PairMs = Integers.Abs(leadFrames - otherFrames) * Timing.MsPerFrame;
                leadFrames = Integers.Min(leadFrames, otherFrames);
            }

            LeadMs = leadFrames * Timing.MsPerFrame;
            Found = isPair || 100 * _largestSize > LonePercent * _nextSize;
            Busy = false;
        }
    }
}
