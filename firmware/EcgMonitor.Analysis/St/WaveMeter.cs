using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.St
{
    /// <summary>Aligns normal beats, averages them on the two analysed leads, and finds the bounds of the average's waves.</summary>
    internal sealed class WaveMeter
    {
        /// <summary>Shapes change slowly, so once the average is full it takes only one beat in so many.</summary>
        private const int SettledEveryBeats = 3;

        private const int MaxRrMs = 2500;

        /// <summary>A T wave this many times smaller than the other lead's is faint.</summary>
        private const int FaintRatio = 4;

        public readonly AverageBeat First;
        public readonly AverageBeat Second;
        public readonly QrsBounds Qrs;

        /// <summary><see cref="Qrs"/> holds values.</summary>
        public bool HasQrs;

        /// <summary>Milliseconds from the middle of the QRS; 0 if unknown.</summary>
        public int TEndMs;

        /// <summary>The mean interval before the averaged beats.</summary>
        public int RrMs;

        private readonly QrsMatchedFilter _alignment = new();
        private readonly TWaveEnd _firstT;
        private readonly TWaveEnd _secondT;
        private Stage _stage;
        private int _beats;
        private int _beatsSinceBounds;
        private int _beatsSinceAdded;
        private int _roomMs;
        private bool _adding;

        public WaveMeter(LeadSignal first, LeadSignal second)
        {
            First = new AverageBeat(first);
            Second = new AverageBeat(second);
            Qrs = new QrsBounds(First, Second);
            _firstT = new TWaveEnd(First);
            _secondT = new TWaveEnd(Second);
        }

        private enum Stage
        {
            Align,
            AddFirst,
            AddSecond,
            Qrs,
            Sizes,
            StartT,
            FirstT,
            SecondT,
        }

        /// <summary>How much later than its label the newest beat fits the average.</summary>
        public int ShiftFrames => _alignment.ShiftFrames;

        public void Clear()
        {
            First.Clear();
            Second.Clear();
            HasQrs = false;
            TEndMs = RrMs = _beats = _beatsSinceBounds = _roomMs = 0;
        }

        /// <summary>Takes the interval after a normal beat, which is all the room that its T wave had.</summary>
        public void OnIntervalAfter(int rrFrames)
        {
            // A premature beat stays in the average for a while, so the room grows back as slowly.
            int rrMs = Ms(rrFrames);
            _roomMs = rrMs < _roomMs || _roomMs == 0 ? rrMs : _roomMs + ((rrMs - _roomMs) / (2 * AverageBeat.FullBeats));
        }

        /// <summary>Takes a normal beat. False if neither lead holds it whole.</summary>
        public bool Start(int qrsFrame, int rrFrames, int nowFrame)
        {
            First.Take(qrsFrame, nowFrame);
            Second.Take(qrsFrame, nowFrame);
            if (!First.HasBeat && !Second.HasBeat)
            {
                return false;
            }

            _alignment.Start();
            _stage = Stage.Align;
            _adding = _beats < AverageBeat.FullBeats || ++_beatsSinceAdded == SettledEveryBeats;
            if (_adding)
            {
                _beatsSinceAdded = 0;
                _beats += _beats < AverageBeat.FullBeats ? 1 : 0;
                RrMs += (Ms(rrFrames) - RrMs) / _beats;
            }

            return true;
        }

        /// <summary>One slice. True when the beat is done with.</summary>
        public bool Step()
        {
            switch (_stage)
            {
                case Stage.Align:
                    bool onFirst = First.HasBeat && (First.QrsMicrovolts >= Second.QrsMicrovolts || !Second.HasBeat);
                    return Advance(_alignment.Step(onFirst ? First : Second)) && !_adding;
                case Stage.AddFirst:
                    Advance(First.AddSlice(ShiftFrames));
                    return false;
                case Stage.AddSecond:
                    return Advance(Second.AddSlice(ShiftFrames)) && !StartBounds();
                case Stage.Qrs:
                    Advance(Qrs.Step());
                    return false;
                case Stage.Sizes:
                    MeasureSizes();
                    return false;
                case Stage.StartT:
                    StartTWaves();
                    return false;
                case Stage.FirstT:
                    Advance(_firstT.Step());
                    return false;
                default:
                    return _secondT.Step() && ChooseTEnd();
            }
        }

        private static int Ms(int rrFrames) => Integers.Min(rrFrames, MaxRrMs / Timing.MsPerFrame) * Timing.MsPerFrame;

        private bool Advance(bool stageDone)
        {
            if (stageDone)
            {
                _stage++;
            }

            return stageDone;
        }

        /// <summary>The bounds are found anew after the 1st, 2nd, 4th and 7th beat, and then after every third.</summary>
        private bool StartBounds()
        {
            if (++_beatsSinceBounds <= _beats / 3)
            {
                return false;
            }

            _beatsSinceBounds = 0;
            Qrs.Start();
            return true;
        }

        private void MeasureSizes()
        {
            int from = AverageBeat.QrsPoint + (Qrs.OnsetMs / AverageBeat.MsPerPoint);
            int to = AverageBeat.QrsPoint + (Qrs.JMs / AverageBeat.MsPerPoint);
            First.MeasureQrs(from, to);
            Second.MeasureQrs(from, to);
            HasQrs = true;
            _stage++;
        }

        private void StartTWaves()
        {
            _firstT.Start(Qrs, RrMs, _roomMs > 0 ? _roomMs : RrMs);
            _secondT.Start(Qrs, RrMs, _roomMs > 0 ? _roomMs : RrMs);
            _stage++;
        }

        /// <summary>Repolarisation is over when it is over in both leads, but a faint wave's end is no more than a guess.</summary>
        private bool ChooseTEnd()
        {
            TWaveEnd later = _firstT.EndMs > _secondT.EndMs ? _firstT : _secondT;
            TWaveEnd earlier = later == _firstT ? _secondT : _firstT;
            TWaveEnd chosen = later.Strength * FaintRatio > earlier.Strength ? later : earlier;
            TEndMs = chosen.Strength > 0 ? chosen.EndMs : 0;
            return true;
        }
    }
}
