using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// Finds everything that might be a QRS complex: the peaks of both leads' envelopes, each weighted by its
    /// present quality. It errs on the side of too many, since later stages test each by shape and timing.
    /// </summary>
    internal sealed class QrsDetector
    {
        /// <summary>Two leads' shares add up to this.</summary>
        public const int Whole = 256;

        // Of peaks closer than this only the tallest counts. At 300 bpm beats are 200 ms apart.
        private const int SpacingCells = 160 / Timing.MsPerFrame / LeadEnvelope.CellFrames;

        // The height of a usual beat in the weighted sum of the envelopes, whose gains have eight fractional bits.
        private const int GainScale = 256;
        private const int UsualBeat = Whole * GainScale;

        // Empirical: lower offers more noise and P waves to be measured, higher misses small ectopic beats.
        private const int LowestPeak = UsualBeat * 14 / 100;

        // A power of two just under that: below it there is no peak to track.
        private const int Quiet = UsualBeat / 8;

        // A peak this small, this soon after one of twice its height, is a T wave. Empirical: looser saves work, and loses small early beats.
        private const int TallestTWave = UsualBeat * 38 / 100;
        private const int LatestTWaveFrames = 400 / Timing.MsPerFrame;

        // About half the travel of the 0.15 mV complex that a monitor must ignore.
        private const int LowestTravelMicrovolts = 70;

        // The leads are weighed anew every 256 ms, a power of two in cells. Empirical: more often costs more, less often lets a burst of noise in.
        private const int WeighingCells = 256 / Timing.MsPerFrame / LeadEnvelope.CellFrames;

        // A stretch is 768 ms, so two of them hold a beat at any rate above 39 bpm.
        private const int WeighingsPerStretch = 3;

        private const int NoCell = -1;

        public readonly LeadEnvelope First, Second;

        /// <summary>No beat has set the levels yet.</summary>
        public bool LevelsUnknown;

        private readonly CandidateQueue _queue;

        // The first lead's share, out of Whole.
        private int _share;
        private int _firstGain, _secondGain;
        private int _cell, _weighings;
        private int _last;
        private bool _rising;

        // The tallest peak in hand, or 0, and the cell at which no taller one can replace it any more.
        private int _peak, _peakDueCell;
        private int _lastPeak, _lastPeakFrame;

        public QrsDetector(LeadSignal first, LeadSignal second, CandidateQueue queue)
        {
            First = new LeadEnvelope(first);
            Second = new LeadEnvelope(second);
            _queue = queue;
            Reset();
        }

        public void Reset()
        {
            First.Reset();
            Second.Reset();
            LevelsUnknown = true;
            _share = Whole;
            _cell = 0;
            _weighings = 0;
            Interrupt();
        }

        /// <summary>Drops the peak in hand, whose time a gap has made meaningless.</summary>
        public void Interrupt()
        {
            DropPeak();
            _last = 0;
            _lastPeak = 0;
            _rising = false;
        }

        /// <summary>Another lead has taken one of the two places.</summary>
        public void ForgetLead(bool first, bool levelIsKnown)
        {
            (first ? First : Second).Reset();
            if (!levelIsKnown)
            {
                LevelsUnknown = true;
            }
        }

        /// <summary>Takes the block at <paramref name="start"/>, once both leads are filtered. True if a peak was found.</summary>
        public bool Add(int start)
        {
            int cell = _cell;
            _cell = (cell + 2) & LeadEnvelope.CellMask;
            int firstEven = First.Add(start & LeadSignal.Mask, cell);
            int secondEven = Second.Add(start & LeadSignal.Mask, cell);
            if ((cell & (WeighingCells - 1)) == 0)
            {
                CountStretch();
                Weigh();
            }
            else if (LevelsUnknown)
            {
                Weigh();
            }

            int firstGain = _firstGain, secondGain = _secondGain;
            int even = (firstEven * firstGain) + (secondEven * secondGain);
            int odd = (First.Sum * firstGain) + (Second.Sum * secondGain);
            if (_peak == 0 && (_last | even | odd) < Quiet)
            {
                return false;
            }

            // This runs for most blocks, so the usual case comes first: both cells fall, and the peak in hand is due in neither.
            if (!_rising && odd <= even && even <= _last && (_peakDueCell & ~1) != cell)
            {
                _last = odd;
                return false;
            }

            bool foundEven = Track(even, cell, start);
            bool foundOdd = Track(odd, cell + 1, start + LeadEnvelope.CellFrames);
            return foundEven || foundOdd;
        }

        /// <summary>Moves the leads' levels one part in <paramref name="beats"/> towards a beat's heights.</summary>
        public void LearnLevels(Candidate beat, int beats, bool trusted)
        {
            if (beat.Shape.First.Energy != 0)
            {
                First.Learn(beat.First.Height, beats, trusted);
            }

            if (beat.Shape.Second.Energy != 0)
            {
                Second.Learn(beat.Second.Height, beats, trusted);
            }

            LevelsUnknown = false;
        }

        /// <summary>Brings a candidate's height up to date with the levels, which may have moved since it was found.</summary>
        public void Rescale(Candidate candidate)
        {
            int firstPercent = candidate.First.Height * 100 / First.Level, secondPercent = candidate.Second.Height * 100 / Second.Level;
            candidate.HeightPercent = 1 + (((firstPercent * candidate.Share) + (secondPercent * (Whole - candidate.Share))) / Whole);
        }

        /// <summary>The noise between beats in percent of a usual beat.</summary>
        public int NoisePercent() => ((First.Noise * 100 / First.Level * _share) + (Second.Noise * 100 / Second.Level * (Whole - _share))) / Whole;

        private void CountStretch()
        {
            if (_weighings == WeighingsPerStretch)
            {
                _weighings = 0;
                First.EndStretch();
                Second.EndStretch();
            }

            _weighings++;
        }

        private void Weigh()
        {
            LeadEnvelope first = First, second = Second;
            if (LevelsUnknown)
            {
                bool firstRose = first.RaiseLevelToPeak();
                bool secondRose = second.RaiseLevelToPeak();
                if (firstRose || secondRose)
                {
                    // The envelope so far was measured against a lower level.
                    _last = 0;
                    DropPeak();
                }
            }

            int a = first.Quality(), b = second.Quality();
            int share = b == 0 ? Whole : Whole * a * a / ((a * a) + (b * b));
            _share = share;
            _firstGain = share * GainScale / first.Level;
            _secondGain = (Whole - share) * GainScale / second.Level;
        }

        // Takes the value of the cell that starts at this frame. True if the peak in hand has become final.
        private bool Track(int value, int cell, int frame)
        {
            if (value > _last)
            {
                _rising = true;
            }
            else if (_rising)
            {
                _rising = false;
                if (_last > LowestPeak && _last > _peak)
                {
                    _peak = _last;
                    _peakDueCell = (cell + SpacingCells) & LeadEnvelope.CellMask;
                }
            }

            _last = value;
            if (cell != _peakDueCell)
            {
                return false;
            }

            // The peak was seen in the cell after its own.
            const int AgeCells = SpacingCells + 1;
            Offer(cell - AgeCells, frame - (AgeCells * LeadEnvelope.CellFrames));
            DropPeak();
            return true;
        }

        private void DropPeak()
        {
            _peak = 0;
            _peakDueCell = NoCell;
        }

        // The window that peaked ends with this cell, which starts at this frame.
        private void Offer(int cell, int frame)
        {
            // Half of all peaks are T waves, and clearly so. They are not worth measuring.
            int peak = _peak;
            if (peak < TallestTWave && 2 * peak < _lastPeak && frame - _lastPeakFrame < LatestTWaveFrames)
            {
                return;
            }

            _lastPeak = peak;
            _lastPeakFrame = frame;
            int first = First.SumAt(cell), second = Second.SumAt(cell);
            if (first < LowestTravelMicrovolts && second < LowestTravelMicrovolts)
            {
                return;
            }

            Candidate? candidate = _queue.Add();
            if (candidate == null)
            {
                return;
            }

            const int HalfWindowCells = LeadEnvelope.WindowCells / 2;
            candidate.Begin(frame - (HalfWindowCells * LeadEnvelope.CellFrames) + 1, cell - HalfWindowCells);
            candidate.First.Height = first;
            candidate.Second.Height = second;
            candidate.Share = _share;
            candidate.HeightPercent = 1 + (peak / (UsualBeat / 100));
        }
    }
}
