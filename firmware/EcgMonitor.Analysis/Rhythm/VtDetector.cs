using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Finds VT by one rule: a run of abnormal beats is VT when it is long enough, fast enough, and its <see cref="Abnormality"/>
    /// adds up to enough. So a run that is surely ventricular alarms at once, and a doubtful one a few beats later.
    /// </summary>
    internal sealed class VtDetector
    {
        /// <summary>The weight that the default five beats need. Another limit needs its share of that.</summary>
        private const int NeededWeight = 24;
        private const int DefaultBeats = 5;

        /// <summary>The weight is summed over so many more beats than the limit's: what a run of steady ones needs.</summary>
        private const int ExtraBeats = 4;

        /// <summary>More beats than this in a row that are only strange are noise, and the run starts again. Empirical.</summary>
        private const int MostStrangeInARow = 2;

        /// <summary>The rings hold the largest limit, 16, and the extra beats.</summary>
        private const int Mask = 31;

        // A complex that awaits its label keeps the pace within these percentages of the last interval, and the size within this
        // share of the two sizes' sum, and is not near the normal shape. Empirical: looser takes T waves and noise for its beats.
        private const int EarliestPercent = 60;
        private const int LatestPercent = 140;
        private const int SizeTolerancePercent = 23;
        private const int NormalDistance = 75;
        private const int FewestLabelled = 2;

        /// <summary>By then every complex that could go on with the run has its label.</summary>
        private const int LongestLookAheadFrames = 2 * Timing.FramesPerSecond;

        // Up to two beats may be missed in a row. After so many such intervals the rate has truly fallen. Both are choices.
        private const int MostHiddenCycles = 3;
        private const int MostHidingIntervals = 4;

        /// <summary>One long interval lengthens the VT's own by a quarter at most.</summary>
        private const int LargestSlowingPercent = 125;

        private readonly AlarmLimits _limits;
        private readonly CandidateQueue _waiting;

        // For each beat of the run: its time, and the running total of the weights.
        private readonly int[] _frames = new int[Mask + 1];
        private readonly int[] _totals = new int[Mask + 1];
        private int _newest;
        private int _length;
        private int _strangeInARow;

        // The interval of the last VT, and how many multiples of it have come in a row.
        private int _vtRr, _hidingIntervals;

        // The last beat's interval and heights, while complexes after it may complete the run.
        private bool _lookingAhead;
        private int _lastRr, _firstHeight, _secondHeight;

        public VtDetector(AlarmLimits limits, CandidateQueue waiting)
        {
            _limits = limits;
            _waiting = waiting;
        }

        /// <summary>The abnormal beats in a row, up to the last beat.</summary>
        public int Length => _length;

        /// <summary>Whether <see cref="LookAhead"/> has work to do.</summary>
        public bool IsLookingAhead => _lookingAhead;

        public void NewPatient()
        {
            _length = 0;
            _strangeInARow = 0;
            _vtRr = 0;
            _hidingIntervals = 0;
            _lookingAhead = false;
        }

        /// <summary>Call for each beat in VT. True if its interval is two or three of the VT's, so that beats were missed and the rate has not fallen.</summary>
        public bool HidesBeats(Beat beat)
        {
            int cycles = _vtRr == 0 ? 0 : (beat.RrFrames + (_vtRr / 2)) / _vtRr;
            if (cycles <= 1)
            {
                _hidingIntervals = 0;
                return false;
            }

            bool multiple = cycles <= MostHiddenCycles && BeatGrader.PaceDivisor * Integers.Abs(beat.RrFrames - (cycles * _vtRr)) < _vtRr;
            if (!multiple || beat.DistanceToLast >= BeatGrader.RepeatDistance || _hidingIntervals == MostHidingIntervals)
            {
                return false;
            }

            _hidingIntervals++;
            return true;
        }

        /// <summary>True if the beat makes the run a VT, or goes on with one. <paramref name="mayLookAhead"/> is for <see cref="LookAhead"/>.</summary>
        public bool Add(Beat beat, Abnormality grade, bool mayLookAhead)
        {
            _lookingAhead = false;
            _strangeInARow = grade == Abnormality.Strange ? Integers.Min(_strangeInARow + 1, Mask) : 0;
            if (grade == Abnormality.Normal)
            {
                _length = 0;
                return false;
            }

            if (beat.RrFrames == 0 || _strangeInARow > MostStrangeInARow)
            {
                _length = 0;
            }

            int total = _totals[_newest] + (int)grade;
            _newest = (_newest + 1) & Mask;
            _frames[_newest] = beat.Frame;
            _totals[_newest] = total;
            _length = Integers.Min(_length + 1, Mask);
            if (IsVt(0, beat.Frame))
            {
                _vtRr = _vtRr == 0 ? beat.RrFrames : Integers.Min(beat.RrFrames, _vtRr * LargestSlowingPercent / 100);
                return true;
            }

            if (mayLookAhead && grade == Abnormality.Ventricular && _length >= FewestLabelled && _waiting.Count > 0)
            {
                // The oldest candidate is still the beat's own.
                Candidate own = _waiting.At(0);
                _firstHeight = own.First.Height;
                _secondHeight = own.Second.Height;
                _lastRr = Integers.Min(beat.RrFrames, Timing.FramesPerMinute / _limits.VtBpm);
                _lookingAhead = true;
            }

            return false;
        }

        /// <summary>Labels come up to 1.4 s late, so complexes that await theirs count as fast ones if they keep the run's pace and size. True if they make it a VT.</summary>
        public bool LookAhead(int now)
        {
            if (!_lookingAhead)
            {
                return false;
            }

            int frame = _frames[_newest], rr = _lastRr, first = _firstHeight, second = _secondHeight, found = 0;
            _lookingAhead = now - frame < LongestLookAheadFrames;
            for (int i = 0; i < _waiting.Count && found < _limits.VtBeats - FewestLabelled; i++)
            {
                Candidate next = _waiting.At(i);
                int interval = next.Frame - LeadSignal.FilteredDelayFrames - frame;
                if (100 * interval > LatestPercent * rr)
                {
                    return false;
                }

                bool normal = i < _waiting.Measured && next.Distance < NormalDistance;
                if (100 * interval < EarliestPercent * rr || normal || !KeepsSize(next, first, second))
                {
                    continue;
                }

                frame += interval;
                rr = interval;
                first = next.First.Height;
                second = next.Second.Height;
                found++;
                if (IsVt(found, frame))
                {
                    _lookingAhead = false;
                    return true;
                }
            }

            return false;
        }

        private static bool KeepsSize(Candidate next, int first, int second)
        {
            int change = Integers.Abs(next.First.Height - first) + Integers.Abs(next.Second.Height - second);
            return change / SizeTolerancePercent <= (next.First.Height + next.Second.Height + first + second) / 100;
        }

        /// <summary>Whether the run, with so many waiting complexes that end at that frame, is long, fast and abnormal enough.</summary>
        private bool IsVt(int waiting, int lastFrame)
        {
            int beats = _limits.VtBeats;
            int labelled = beats - waiting;
            if (_length < labelled)
            {
                return false;
            }

            int frames = lastFrame - _frames[(_newest + 1 - labelled) & Mask];
            if (frames * _limits.VtBpm >= (beats - 1) * Timing.FramesPerMinute)
            {
                return false;
            }

            int summed = Integers.Min(_length, labelled + ExtraBeats);
            int weight = _totals[_newest] - _totals[(_newest - summed) & Mask] + (waiting * (int)Abnormality.Fast);
            return DefaultBeats * weight >= NeededWeight * beats;
        }
    }
}
