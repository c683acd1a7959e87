using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.St
{
    /// <summary>Aligns normal beats, averages them on the two analysed leads, and finds the bounds of the average's waves.</summary>
    internal sealed class WaveMeter
    {
        /// <summary>Shapes change slowly, so once the average is full it takes only one beat in so many.</summary>
        private const int SettledEveryBeats = 3;

        /// <summary>The bounds are sought again when this part of the average's beats is new, which spares the budget.</summary>
        private const int BoundsRenewalDivisor = 3;

        /// <summary>A premature beat stays in the average for a while, so the room for the T wave grows back as slowly.</summary>
        private const int RoomRecoveryBeats = 2 * AverageBeat.FullBeats;

        /// <summary>24 a minute. A longer interval is a pause, which must not rule the mean.</summary>
        private const int MaxRrMs = 2500;

        /// <summary>A T wave this many times smaller than the other lead's is faint. Chosen on LUDB and the QT Database.</summary>
        private const int FaintRatio = 4;

        /// <summary>See <see cref="QrsBounds"/>. Chosen on LUDB.</summary>
        private const int PeakDivisor = 20;

        /// <summary>A choice: a beat that comes before this part of the usual interval has passed may fall on the T wave.</summary>
        private const int EarlyPercent = 80;

        public readonly SteadyQt Qt = new();
        public readonly AverageBeat First;
        public readonly AverageBeat Second;
        public readonly QrsBounds Qrs;

        /// <summary><see cref="Qrs"/> holds values.</summary>
        public bool HasQrs;

        /// <summary>Milliseconds from the middle of the QRS; 0 if unknown.</summary>
        public int TEndMs;

        /// <summary>The mean interval before the averaged beats.</summary>
        public int RrMs;

        /// <summary>How much later than its label the newest beat fits the average.</summary>
        public int ShiftFrames;

        private readonly QrsMatchedFilter _alignment = new();
        private readonly int[] _speed = new int[QrsBounds.SpeedPoints];
        private readonly TWaveEnd _firstT;
        private readonly TWaveEnd _secondT;
        private AverageBeat _alignedOn;
        private Stage _stage;
        private int _beats;
        private int _beatsSinceBounds;
        private int _beatsSinceAdded;
        private int _roomMs;
        private bool _adding;
        private int _addedFrame;

        // The last normal beat that an early one followed, and after how long; 0 if there was none.
        private int _cutFrame;
        private int _cutMs;

        public WaveMeter(LeadSignal first, LeadSignal second)
        {
            First = new AverageBeat(first);
            Second = new AverageBeat(second);
            _alignedOn = First;
            Qrs = new QrsBounds(_speed, PeakDivisor);
            _firstT = new TWaveEnd(First.Q4, false);
            _secondT = new TWaveEnd(Second.Q4, false);
        }

        private enum Stage
        {
            Align,
            AddFirst,
            AddSecond,
            SpeedBefore,
            SpeedAfter,
            Onset,
            J,
            Sizes,
            StartT,
            FirstT,
            SecondT,
            Done,
        }

        public void Clear()
        {
            First.Clear();
            Second.Clear();
            HasQrs = false;
            TEndMs = 0;
            RrMs = 0;
            _beats = 0;
            _beatsSinceBounds = 0;
            _roomMs = 0;
            _cutMs = 0;
            Qt.Clear();
        }

        /// <summary>Takes the interval after a normal beat, which is all the room that its T wave had. An early beat matters only if it is in the average.</summary>
        public void OnIntervalAfter(int qrsFrame, int rrFrames)
        {
            int rrMs = Ms(rrFrames);
            if (_beats > 0 && qrsFrame != _addedFrame && 100 * rrMs < EarlyPercent * RrMs)
            {
                _cutFrame = qrsFrame;
                _cutMs = rrMs;
            }
            else
            {
                NoteRoom(rrMs);
            }
        }

        /// <summary>Takes a normal beat. False if neither lead holds it whole.</summary>
        public bool TryStart(int qrsFrame, int rrFrames, int nowFrame)
        {
            First.Take(qrsFrame, nowFrame);
            Second.Take(qrsFrame, nowFrame);
            if (!First.HasBeat && !Second.HasBeat)
            {
                return false;
            }

            bool onFirst = First.HasBeat && (First.QrsMicrovolts >= Second.QrsMicrovolts || !Second.HasBeat);
            _alignedOn = onFirst ? First : Second;
            _alignment.Match(_alignedOn);
            _stage = Stage.Align;
            bool isCut = _cutMs != 0 && qrsFrame == _cutFrame;
            if (_beats < AverageBeat.FullBeats)
            {
                _beats++;
                _adding = true;
            }
            else
            {
                // Where every beat is cut short, as in bigeminy, one must be taken at last.
                _beatsSinceAdded++;
                _adding = _beatsSinceAdded >= (isCut ? 2 * SettledEveryBeats : SettledEveryBeats);
            }

            if (_adding)
            {
                if (isCut)
                {
                    NoteRoom(_cutMs);
                }

                _addedFrame = qrsFrame;
                _beatsSinceAdded = 0;
                RrMs += (Ms(rrFrames) - RrMs) / _beats;
            }

            return true;
        }

        /// <summary>One slice. True when the beat is done with.</summary>
        public bool Step(int nowFrame)
        {
            _stage = _stage switch
            {
                Stage.Align => Align(),
                Stage.AddFirst => AddFirst(nowFrame),
                Stage.AddSecond => AddSecond(nowFrame),
                Stage.SpeedBefore => FillSpeed(0, Stage.SpeedAfter),
                Stage.SpeedAfter => FillSpeed(AverageBeat.QrsPoint, Stage.Onset),
                Stage.Onset => FindOnset(),
                Stage.J => FindJ(),
                Stage.Sizes => MeasureSizes(),
                Stage.StartT => StartTWaves(),
                Stage.FirstT => FindFirstTEnd(),
                Stage.SecondT => FindSecondTEnd(),
                _ => Stage.Done,
            };
            return _stage == Stage.Done;
        }

        private static int Ms(int rrFrames) => Integers.Min(rrFrames, MaxRrMs / Timing.MsPerFrame) * Timing.MsPerFrame;

        private void NoteRoom(int rrMs) => _roomMs = rrMs < _roomMs || _roomMs == 0 ? rrMs : _roomMs + ((rrMs - _roomMs) / RoomRecoveryBeats);

        // Each stage does one slice, and gives the stage of the next.
        private Stage Align()
        {
            ShiftFrames = _alignment.FindShiftFrames(_alignedOn.Head);
            return _adding ? Stage.AddFirst : Stage.Done;
        }

        private Stage AddFirst(int nowFrame)
        {
            bool added = First.AddSlice(ShiftFrames, nowFrame);
            return added ? Stage.AddSecond : Stage.AddFirst;
        }

        /// <summary>The bounds are found anew after the 1st, 2nd, 4th and 7th beat, and then after every third.</summary>
        private Stage AddSecond(int nowFrame)
        {
            if (!Second.AddSlice(ShiftFrames, nowFrame))
            {
                return Stage.AddSecond;
            }

            if (First.Beats + Second.Beats == 0)
            {
                // The rings lost the first beat before its turn came.
                Clear();
                return Stage.Done;
            }

            _beatsSinceBounds++;
            if (_beatsSinceBounds <= _beats / BoundsRenewalDivisor)
            {
                return Stage.Done;
            }

            _beatsSinceBounds = 0;
            return Stage.SpeedBefore;
        }

        private Stage FillSpeed(int from, Stage next)
        {
            int[] first = First.Q4;
            int[] second = Second.Q4;
            int[] speed = _speed;
            for (int point = from; point < from + AverageBeat.QrsPoint; point++)
            {
                int a = first[point + 1] - first[point];
                int b = second[point + 1] - second[point];
                speed[point] = (a < 0 ? -a : a) + (b < 0 ? -b : b);
            }

            return next;
        }

        private Stage FindOnset()
        {
            Qrs.FindOnset();
            return Stage.J;
        }

        private Stage FindJ()
        {
            Qrs.FindJ();
            return Stage.Sizes;
        }

        private Stage MeasureSizes()
        {
            int from = AverageBeat.QrsPoint + (Qrs.OnsetMs / AverageBeat.MsPerPoint);
            int to = AverageBeat.QrsPoint + (Qrs.JMs / AverageBeat.MsPerPoint);
            First.MeasureQrs(from, to);
            Second.MeasureQrs(from, to);
            HasQrs = true;
            return Stage.StartT;
        }

        private Stage StartTWaves()
        {
            int roomMs = _roomMs > 0 ? _roomMs : RrMs;
            _firstT.Start(Qrs, RrMs, roomMs);
            _secondT.Start(Qrs, RrMs, roomMs);
            return Stage.FirstT;
        }

        private Stage FindFirstTEnd()
        {
            bool found = _firstT.Step();
            return found ? Stage.SecondT : Stage.FirstT;
        }

        private Stage FindSecondTEnd()
        {
            if (!_secondT.Step())
            {
                return Stage.SecondT;
            }

            ChooseTEnd();
            return Stage.Done;
        }

        /// <summary>Repolarisation is over when it is over in both leads, but a faint wave's end is no more than a guess.</summary>
        private void ChooseTEnd()
        {
            TWaveEnd later = _firstT.EndMs > _secondT.EndMs ? _firstT : _secondT;
            TWaveEnd earlier = later == _firstT ? _secondT : _firstT;
            TWaveEnd chosen = later.Strength * FaintRatio > earlier.Strength ? later : earlier;
            bool hidden = 100 * _roomMs < EarlyPercent * RrMs && (_firstT.IsCutOff || _secondT.IsCutOff);
            TEndMs = chosen.Strength > 0 && !hidden ? chosen.EndMs : 0;

            // While the average fills, each measurement is better than the one before.
            Qt.Add(TEndMs > 0 ? TEndMs - Qrs.OnsetMs : StMonitor.UnknownMs, Qrs.WidthMs, RrMs, _beats < AverageBeat.FullBeats);
        }
    }
}
