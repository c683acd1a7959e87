using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.St
{
    /// <summary>Follows the P waves from beat to beat, on any number of leads: the PR interval, and high-grade AV block.</summary>
    internal sealed class AvConduction
    {
        /// <summary>A PR interval from this on is a first-degree block. The usual bound is 200 ms; PTB-XL's readers seldom name it so soon.</summary>
        public const int LongPrMs = 210;

        // The constants were chosen by trial on PTB-XL's folds 1 to 8, on half of LUDB and on scripted blocks.

        /// <summary>Above 120 a minute the P wave joins the T wave, and the beats need the time.</summary>
        private const int ShortestRrMs = 500;

        /// <summary>A shorter interval has no room for a blocked P wave clear of the T wave.</summary>
        private const int BlockedRrMs = 1000;

        /// <summary>A choice: from 50 a minute down, or after an interval half as long again as the last, every beat is searched at once.</summary>
        private const int SlowRrMs = 1200;

        /// <summary>The rings hold less than this.</summary>
        private const int LongestRrMs = 10_000;

        // Atria that beat 46 to 150 times a minute.
        private const int ShortestPpMs = 400;
        private const int LongestPpMs = 1300;

        /// <summary>A dropped beat leaves an interval within this of a whole number of P-P intervals.</summary>
        private const int MultipleMs = 64;

        /// <summary>Two steps of the search. In Mobitz I the PR interval after the dropped beat is shorter by more.</summary>
        private const int SamePrMs = 32;

        /// <summary>No conducted beat's PR interval moves so much while the rate stays the same.</summary>
        private const int DissociatedMs = 100;

        /// <summary>An interval is steady within this part of the one before.</summary>
        private const int SteadyDivisor = 8;

        // Where the end of the T wave is not known, it is taken to lie on this line over the interval, or at its limit.
        private const int TEndMs = 220;
        private const int TEndRrDivisor = 5;
        private const int LatestTEndMs = 520;

        /// <summary>The onset of the narrowest QRS complex, before its middle.</summary>
        private const int LatestOnsetMs = -40;

        /// <summary>From the start of a P wave to the peak that the search finds.</summary>
        private const int PRiseMs = 50;

        // Each beat whose P wave stands where the others' did adds a vote, and any other takes one away.
        private const int PrVotes = 3;
        private const int MostPrVotes = 6;
        private const int LongestPrMs = 450;

        // Two signs of block within 10 s make the finding, and it stands for 30 s after the last, as a rhythm alarm does in the verdict.
        private const int HoldSeconds = 30;
        private const int PairSeconds = 10;

        /// <summary>Each second the ring is filled up to this long ago: before the leads' rings lose it, and seldom past a beat that has no label yet.</summary>
        private const int FillAgeFrames = 700 / Timing.MsPerFrame;

        /// <summary>2:1 block, Mobitz II or complete block.</summary>
        public bool HighGrade;
        public bool Busy;

        /// <summary>The search may show a block, or is needed to recognise one, so it must not wait behind other work.</summary>
        public bool Pressing;

        private readonly AtrialRing _ring;
        private readonly PWaveFinder _finder;
        private readonly WaveMeter _waves;
        private int _qrsFrame, _widthMs, _rrMs, _rrBeforeMs;
        private int _lastLeadMs;
        private int _meanLeadMs, _votes;
        private int _secondsSinceSign;
        private bool _filling;

        public AvConduction(LeadSignal first, LeadSignal second, WaveMeter waves)
        {
            _ring = new AtrialRing(first, second);
            _finder = new PWaveFinder(_ring);
            _waves = waves;
        }

        public void Clear()
        {
            Interrupt();
            HighGrade = false;
            _secondsSinceSign = HoldSeconds;
        }

        /// <summary>The next beat does not follow on from the last. A block that was found stands.</summary>
        public void Interrupt()
        {
            _finder.Clear();
            _rrMs = 0;
            _filling = false;
            _votes = 0;
            Busy = false;
            Pressing = false;
        }

        public void OnBeat(Beat beat)
        {
            // The last beat's search has not had its turn. That loses nothing if its interval, and so its PR, was as before.
            if (Busy && Integers.Abs(_rrMs - _rrBeforeMs) > SamePrMs)
            {
                ForgetLastWave();
            }

            _finder.Abandon();
            if (!_filling || beat.RrFrames == 0)
            {
                _ring.Restart(beat.Frame - Integers.Min(beat.RrFrames, AtrialRing.Frames));
            }

            _qrsFrame = beat.Frame;
            _widthMs = beat.Kind == BeatKind.Ventricular ? beat.WidthMs : 0;
            _rrBeforeMs = _rrMs;
            _rrMs = Integers.Min(beat.RrFrames, LongestRrMs / Timing.MsPerFrame) * Timing.MsPerFrame;
            _filling = _rrMs is 0 or >= ShortestRrMs;
            Busy = _rrMs >= ShortestRrMs && beat.Kind <= BeatKind.Ventricular;
            if (!Busy)
            {
                ForgetLastWave();
            }

            bool slow = _rrMs >= SlowRrMs || (_rrMs >= BlockedRrMs && 2 * _rrMs > 3 * _rrBeforeMs);
            Pressing = Busy && (slow || (!_finder.Found && IsSteady()));
        }

        public void OnSecond()
        {
            if (_secondsSinceSign < HoldSeconds)
            {
                _secondsSinceSign++;
            }
            else
            {
                HighGrade = false;
            }
        }

        /// <summary>Ask each second. A search that waits keeps the ring as it is.</summary>
        public bool RingIsBehind(int frame) => _filling && !Busy && frame - FillAgeFrames - _ring.EndFrame > 0;

        /// <summary>One slice that saves the signal of a long interval for its search. True while there is more to save.</summary>
        public bool FillRing(int frame) => _ring.Advance(frame - FillAgeFrames, frame) && !Busy;

        /// <summary>Unknown unless the last beats had their P waves at one distance. It needs the QRS onset.</summary>
        public int PrMs()
        {
            int prMs = _meanLeadMs + PRiseMs + _waves.Qrs.OnsetMs;
            return _votes >= PrVotes && prMs is > 0 and <= LongestPrMs ? prMs : StMonitor.UnknownMs;
        }

        /// <summary>One slice, while it is <see cref="Busy"/>.</summary>
        public void Step(int frame)
        {
            if (!_finder.Busy)
            {
                StartSearch();
            }

            _finder.Step(frame);
            if (_finder.Busy)
            {
                return;
            }

            Busy = false;
            Pressing = false;
            if (_finder.Found)
            {
                JudgeBlock();
                FollowPr();
                _lastLeadMs = _finder.LeadMs;
            }
            else
            {
                ForgetLastWave();
            }
        }

        private void StartSearch()
        {
            WaveMeter waves = _waves;
            int onsetMs = Integers.Min(waves.HasQrs ? waves.Qrs.OnsetMs : LatestOnsetMs, -_widthMs / 2);
            int tEndMs = waves.TEndMs > 0 ? waves.TEndMs : Integers.Min(TEndMs + (_rrMs / TEndRrDivisor), LatestTEndMs);
            _finder.Start(_qrsFrame, _rrMs - tEndMs, onsetMs, _rrMs >= BlockedRrMs);
        }

        private static bool IsMultiple(int rrMs, int ppMs) => rrMs > ppMs / 2 && Integers.Abs(((rrMs + (ppMs / 2)) % ppMs) - (ppMs / 2)) < MultipleMs;

        private void JudgeBlock()
        {
            int ppMs = _finder.PairMs;
            bool isPair = ppMs is >= ShortestPpMs and <= LongestPpMs;
            bool dropped = isPair && IsMultiple(_rrMs, ppMs);
            int changeMs = _rrMs - _rrBeforeMs;
            int movedMs = _finder.LeadMs - _lastLeadMs;
            if (_rrBeforeMs == 0)
            {
                if (isPair)
                {
                    OnSign(false);
                }
            }
            else if (IsSteady())
            {
                // A conducted P wave keeps its distance from the next beat, and a U wave from the last. In complete block the P wave does neither.
                int leastMs = isPair ? SamePrMs : DissociatedMs;
                bool dissociated = _finder.LikeLast && Integers.Abs(movedMs) > leastMs && Integers.Abs(movedMs - changeMs) > leastMs;
                if (dropped || dissociated)
                {
                    OnSign(false);
                }
            }
            else if (dropped && _finder.LikeLast && Integers.Abs(movedMs) <= SamePrMs && IsMultiple(_rrBeforeMs, ppMs))
            {
                // A beat was dropped without warning: Mobitz II.
                OnSign(true);
            }
        }

        private bool IsSteady() => Integers.Abs(_rrMs - _rrBeforeMs) < _rrMs / SteadyDivisor;

        private void OnSign(bool sure)
        {
            HighGrade = HighGrade || sure || _secondsSinceSign < PairSeconds;
            _secondsSinceSign = 0;
        }

        private void FollowPr()
        {
            int errorMs = _finder.LeadMs - _meanLeadMs;
            if (_votes == 0)
            {
                _meanLeadMs = _finder.LeadMs;
                _votes = 1;
            }
            else if (Integers.Abs(errorMs) <= SamePrMs)
            {
                _votes = Integers.Min(_votes + 1, MostPrVotes);
                _meanLeadMs += errorMs / _votes;
            }
            else
            {
                _votes--;
            }
        }

        private void ForgetLastWave()
        {
            _finder.Clear();
            _votes = Integers.Max(_votes - 1, 0);
        }
    }
}
