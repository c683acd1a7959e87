using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Finds fast runs of ventricular beats. Labels come up to 1.4 s late, so once a run has begun, complexes that await
    /// their label count too if they keep its pace and size.
    /// </summary>
    internal sealed class VtDetector
    {
        private const int Mask = 15;
        private const int HoldSeconds = 4;

        /// <summary>A beat this far from the usual shape goes on with a run whatever its label, since beats in VT are the hardest to label.</summary>
        private const int ForeignDistance = 300;

        /// <summary>So many of a run's beats may be such ones.</summary>
        private const int MostForeign = 2;
        private const int FewestLabelled = 2;

        // A waiting complex keeps the pace within these percentages of the last interval, and the size within this share of the two sizes' sum.
        private const int EarliestPercent = 60;
        private const int LatestPercent = 140;
        private const int SizeTolerancePercent = 23;

        // A patient who arrives in VT has no other shape to compare with. Until so many other beats have been seen, wide, fast and alike is ventricular.
        private const int BeatsToKnowPatient = 8;
        private const int WideMs = 148;
        private const int FastRrFrames = Timing.FramesPerMinute / 120;

        /// <summary>The VT bit, or 0.</summary>
        public int Condition;

        /// <summary>A run has begun and is not yet an alarm, so <see cref="LookAhead"/> has work.</summary>
        public bool Suspicious;

        private readonly AlarmLimits _limits;
        private readonly CandidateQueue _waiting;

        // For each beat of the run: its time, and the running count of those that are not labelled V.
        private readonly int[] _frames = new int[Mask + 1];
        private readonly int[] _foreign = new int[Mask + 1];
        private int _newest;
        private int _run;
        private int _lastRr;
        private int _firstHeight, _secondHeight;
        private int _holdLeft;
        private int _unknownBeatsLeft;

        public VtDetector(AlarmLimits limits, CandidateQueue waiting)
        {
            _limits = limits;
            _waiting = waiting;
        }

        public void NewPatient() => _unknownBeatsLeft = BeatsToKnowPatient;

        public void Reset()
        {
            Condition = _run = _holdLeft = 0;
            Suspicious = false;
        }

        /// <summary>In noise there are strange shapes everywhere, so only labelled V beats count.</summary>
        public void Add(Beat beat, bool inNoise)
        {
            bool ventricular = beat.Kind == BeatKind.Ventricular || (_unknownBeatsLeft != 0 && IsWideAndFast(beat));
            Suspicious = false;
            if (!ventricular && (inNoise || beat.DistanceToNormal < ForeignDistance))
            {
                _run = 0;
                return;
            }

            int foreign = _foreign[_newest] + (ventricular ? 0 : 1);
            int newest = _newest = (_newest + 1) & Mask;
            _frames[newest] = beat.Frame;
            _foreign[newest] = foreign;
            _run = beat.RrFrames == 0 ? 1 : _run + (_run <= Mask ? 1 : 0);
            if (Completes(0, beat.Frame))
            {
                Raise();
            }
            else if (ventricular && !inNoise && Condition == 0 && _run >= FewestLabelled && _waiting.Count > 0)
            {
                // The oldest candidate is still the beat's own.
                Candidate own = _waiting.At(0);
                _firstHeight = own.First.Height;
                _secondHeight = own.Second.Height;
                _lastRr = Integers.Min(beat.RrFrames, Timing.FramesPerMinute / _limits.VtBpm);
                Suspicious = ForeignAmongLast(FewestLabelled) == 0 || (_run > FewestLabelled && ForeignAmongLast(FewestLabelled + 1) == 1);
            }
        }

        /// <summary>Call now and then while <see cref="Suspicious"/>.</summary>
        public void LookAhead(int now)
        {
            int frame = _frames[_newest], rr = _lastRr, first = _firstHeight, second = _secondHeight, found = 0;
            Suspicious = now - frame < 2 * Timing.FramesPerSecond;
            for (int i = 0; i < _waiting.Count && found < _limits.VtBeats - FewestLabelled; i++)
            {
                Candidate next = _waiting.At(i);
                int interval = next.Frame - LeadSignal.FilteredDelayFrames - frame, a = next.First.Height, b = next.Second.Height;
                if (100 * interval > LatestPercent * rr)
                {
                    return;
                }

                int change = (a > first ? a - first : first - a) + (b > second ? b - second : second - b);
                bool usual = i < _waiting.Measured && next.Distance < ForeignDistance / 4;
                if (100 * interval >= EarliestPercent * rr && change / SizeTolerancePercent <= (a + b + first + second) / 100 && !usual)
                {
                    frame += rr = interval;
                    first = a;
                    second = b;
                    if (Completes(++found, frame))
                    {
                        Raise();
                        return;
                    }
                }
            }
        }

        /// <summary>Raises the condition, or keeps it up.</summary>
        public void Raise()
        {
            Condition = ConditionMask.Vt;
            Suspicious = false;
            _holdLeft = HoldSeconds;
        }

        public void OnSecond() => Condition = _holdLeft != 0 && --_holdLeft != 0 ? ConditionMask.Vt : 0;

        private bool IsWideAndFast(Beat beat)
        {
            bool suspect = beat.WidthMs >= WideMs && beat.RrFrames <= FastRrFrames && (beat.RrFrames == 0 || beat.DistanceToLast < ForeignDistance);
            _unknownBeatsLeft += !suspect ? -1 : _unknownBeatsLeft < BeatsToKnowPatient ? 1 : 0;
            return suspect;
        }

        /// <summary>Whether the run, with so many waiting complexes that end at that frame, is long, fast and ventricular enough.</summary>
        private bool Completes(int waiting, int lastFrame)
        {
            int beats = _limits.VtBeats, labelled = beats - waiting;
            if (_run < labelled || (lastFrame - _frames[(_newest + 1 - labelled) & Mask]) * _limits.VtBpm >= (beats - 1) * Timing.FramesPerMinute)
            {
                return false;
            }

            int foreign = ForeignAmongLast(labelled);
            return foreign <= MostForeign && labelled - foreign >= FewestLabelled && 2 * foreign < beats;
        }

        // The ring lacks the count before the sixteenth beat back, which then passes as V.
        private int ForeignAmongLast(int beats) => _foreign[_newest] - _foreign[(_newest - (beats > Mask ? Mask : beats)) & Mask];
    }
}
