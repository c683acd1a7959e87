using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// Looks for P waves between the end of a T wave and the next QRS complex, on the two analysed leads. A wave's size is how
    /// far it stands out from the signal 48 ms to either side, which the broad T and U waves hardly do.
    /// </summary>
    internal sealed class PWaveFinder
    {
        // The constants were chosen by trial on PTB-XL's folds 1 to 8 and on scripted blocks. Looser ones find more blocks, and false ones.
        private const int FlankFrames = 48 / Timing.MsPerFrame;
        private const int StrideFrames = 16 / Timing.MsPerFrame;
        private const int LeastSize = 50;
        private const int AlikePercent = 75;

        /// <summary>Peaks as near as this are parts of one wave.</summary>
        private const int WaveFrames = 144 / Timing.MsPerFrame;

        // One wave must be a third larger than all else, and two half as large again.
        private const int LonePercent = 133;
        private const int PairPercent = 150;

        // A shape is the slope at seven points from 64 ms before the peak, in each lead. Two are compared at five shifts.
        private const int ShapePoints = 7;
        private const int ShapeFramesBefore = 64 / Timing.MsPerFrame;
        private const int MaxShiftFrames = 2 * StrideFrames;

        /// <summary>That of a wave of about 1 mV in both leads, which is an artefact or a missed beat.</summary>
        private const int MostSize = 3000;

        /// <summary>The rings hold a wave's whole shape up to this age.</summary>
        private const int MaxAgeFrames = LeadSignal.Frames - Timing.BlockFrames - ShapeFramesBefore - MaxShiftFrames - StrideFrames;

        /// <summary>Left for the slices that follow the first.</summary>
        private const int SpareFrames = 20;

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

        private readonly int[] _first;
        private readonly int[] _second;
        private readonly int[] _shape = new int[2 * ShapePoints];
        private Stage _stage;
        private bool _seeksPairs;
        private bool _hasShape;

        // All times are those of the filtered rings.
        private int _qrsFrame, _frame, _endFrame;

        // The sizes at the last two points, the wave that may still grow, and the three largest before it.
        private int _size, _sizeBefore;
        private int _openSize, _openFrame;
        private int _largestSize, _largestFrame, _nextSize, _nextFrame, _thirdSize;
        private int _shiftFrames, _bestPercent, _bestShiftFrames;

        public PWaveFinder(LeadSignal first, LeadSignal second)
        {
            _first = first.Filtered;
            _second = second.Filtered;
        }

        private enum Stage
        {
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
            _hasShape = false;
        }

        /// <summary>Searches from so long before the middle of a QRS complex to its onset, as far as the rings still reach.</summary>
        public void Start(int qrsFrame, int spanMs, int onsetMs, bool seeksPairs, int nowFrame)
        {
            _qrsFrame = qrsFrame + LeadSignal.FilteredDelayFrames;
            _endFrame = _qrsFrame + (onsetMs / Timing.MsPerFrame) - FlankFrames + StrideFrames;
            int spanFrames = Integers.Min(spanMs / Timing.MsPerFrame, MaxAgeFrames - SpareFrames - (nowFrame - _qrsFrame));
            _frame = _endFrame - ((_endFrame - _qrsFrame + spanFrames) / StrideFrames * StrideFrames);
            _seeksPairs = seeksPairs;
            _size = int.MaxValue;
            _sizeBefore = 0;
            _openSize = 0;
            _largestSize = 0;
            _nextSize = 0;
            _thirdSize = 0;
            _stage = Stage.Scan;
            Found = false;
            LikeLast = false;
            PairMs = 0;
            Busy = true;
        }

        /// <summary>One slice, while it is <see cref="Busy"/>.</summary>
        public void Step(int nowFrame)
        {
            if (_stage == Stage.Scan)
            {
                Scan(nowFrame);
            }
            else if (nowFrame - (_stage == Stage.ComparePair ? _nextFrame : _largestFrame) > MaxAgeFrames)
            {
                Clear();
            }
            else if (_stage == Stage.KeepShape)
            {
                KeepShape();
            }
            else if (_stage == Stage.ComparePair)
            {
                if (Compare(_nextFrame))
                {
                    Finish(_bestPercent >= AlikePercent);
                }
            }
            else if (Compare(_largestFrame))
            {
                LikeLast = _bestPercent >= AlikePercent;
                _stage = Stage.KeepShape;
            }
        }

        private void Scan(int nowFrame)
        {
            // Under load the rings can overtake the search.
            if (nowFrame - _frame > MaxAgeFrames)
            {
                Clear();
                return;
            }

            int[] first = _first;
            int[] second = _second;
            int frame = _frame, size = _size, sizeBefore = _sizeBefore;
            for (int left = Integers.Min(PointsPerSlice, ((_endFrame - frame) / StrideFrames) + 1); left > 0; left--)
            {
                int here = frame & LeadSignal.Mask, before = (frame - FlankFrames) & LeadSignal.Mask, after = (frame + FlankFrames) & LeadSignal.Mask;
                int a = (2 * first[here]) - first[before] - first[after];
                int b = (2 * second[here]) - second[before] - second[after];
                int next = (a < 0 ? -a : a) + (b < 0 ? -b : b);
                if (size > next && size >= sizeBefore && size != int.MaxValue)
                {
                    OnPeak(size, frame - StrideFrames);

                    // A peak costs as much as a point.
                    left--;
                }

                sizeBefore = size;
                size = next;
                frame += StrideFrames;
            }

            _frame = frame;
            _size = size;
            _sizeBefore = sizeBefore;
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
            if (size > _largestSize)
            {
                _thirdSize = _nextSize;
                _nextSize = _largestSize;
                _nextFrame = _largestFrame;
                _largestSize = size;
                _largestFrame = _openFrame;
            }
            else if (size > _nextSize)
            {
                _thirdSize = _nextSize;
                _nextSize = size;
                _nextFrame = _openFrame;
            }
            else if (size > _thirdSize)
            {
                _thirdSize = size;
            }
        }

        private void EndScan()
        {
            CloseWave();
            if (_largestSize is < LeastSize or > MostSize)
            {
                Clear();
                return;
            }

            BeginComparison(_seeksPairs && _hasShape ? Stage.CompareWithLast : Stage.KeepShape);
        }

        private void BeginComparison(Stage stage)
        {
            _stage = stage;
            _shiftFrames = -MaxShiftFrames;
            _bestPercent = 0;
        }

        private void KeepShape()
        {
            int frame = _largestFrame - ShapeFramesBefore;
            for (int point = 0; point < ShapePoints; point++)
            {
                _shape[point] = Slope(_first, frame);
                _shape[point + ShapePoints] = Slope(_second, frame);
                frame += StrideFrames;
            }

            if (_seeksPairs && _nextSize >= LeastSize && 100 * _nextSize > PairPercent * _thirdSize)
            {
                BeginComparison(Stage.ComparePair);
            }
            else
            {
                Finish(false);
            }
        }

        private static int Slope(int[] ring, int frame) => ring[(frame + (StrideFrames / 2)) & LeadSignal.Mask] - ring[(frame - (StrideFrames / 2)) & LeadSignal.Mask];

        /// <summary>Compares the kept shape with the wave here at one shift. True after the last. 100 % takes the same size as well as the same shape.</summary>
        private bool Compare(int peakFrame)
        {
            int[] shape = _shape;
            int frame = peakFrame + _shiftFrames - ShapeFramesBefore;
            long product = 0, energy = 1;
            for (int point = 0; point < ShapePoints; point++)
            {
                long a = Slope(_first, frame), b = Slope(_second, frame), keptA = shape[point], keptB = shape[point + ShapePoints];
                product += (a * keptA) + (b * keptB);
                energy += (a * a) + (b * b) + (keptA * keptA) + (keptB * keptB);
                frame += StrideFrames;
            }

            int percent = (int)(product * 200 / energy);
            if (percent > _bestPercent)
            {
                _bestPercent = percent;
                _bestShiftFrames = _shiftFrames;
            }

            _shiftFrames += StrideFrames;
            return _shiftFrames > MaxShiftFrames;
        }

        private void Finish(bool isPair)
        {
            int leadFrames = _qrsFrame - _largestFrame;
            if (isPair)
            {
                int otherFrames = _qrsFrame - _nextFrame - _bestShiftFrames;
                PairMs = Integers.Abs(leadFrames - otherFrames) * Timing.MsPerFrame;
                leadFrames = Integers.Min(leadFrames, otherFrames);
            }

            LeadMs = leadFrames * Timing.MsPerFrame;
            Found = isPair || 100 * _largestSize > LonePercent * _nextSize;
            _hasShape = Found;
            Busy = false;
        }
    }
}
