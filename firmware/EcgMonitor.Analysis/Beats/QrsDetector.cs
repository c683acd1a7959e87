using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// Finds everything that might be a QRS complex: the peaks of both leads' envelopes, each weighted by its
    /// present quality. It errs on the side of too many, since later stages judge each by shape and timing.
    /// </summary>
    internal sealed class QrsDetector
    {
        /// <summary>Two leads' shares add up to this.</summary>
        public const int Whole = 256;

        // Of peaks closer than this only the tallest counts. At 300 bpm beats are 200 ms apart.
        private const int SpacingCells = 160 / Timing.MsPerFrame / LeadEnvelope.CellFrames;
        private const int UsualBeat = Whole * 256;
        private const int LowestPeak = UsualBeat * 14 / 100;

        // A power of two just under that: below it there is no peak to track.
        private const int Quiet = UsualBeat / 8;
        private const int TallestTWave = UsualBeat * 38 / 100;
        private const int LatestTWaveFrames = 400 / Timing.MsPerFrame;
        private const int LowestTravelMicrovolts = 70;
        private const int StretchBlocks = 768 / Timing.MsPerFrame / Timing.BlockFrames;
        private const int CentroidCells = 5;

        public readonly LeadEnvelope First, Second;

        /// <summary>The first lead's share in every judgement, out of <see cref="Whole"/>.</summary>
        public int Share;

        /// <summary>No beat has set the levels yet.</summary>
        public bool Guessing;

        private readonly CandidateQueue _queue;
        private int _firstGain, _secondGain;
        private int _cell, _blocks;
        private int _last, _peak, _peakAge, _lastPeak, _lastPeakFrame;
        private bool _rising;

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
            _cell = _blocks = _firstGain = _secondGain = 0;
            Share = Whole;
            Guessing = true;
            Interrupt();
        }

        /// <summary>Drops the peak in hand, whose time a gap has made meaningless.</summary>
        public void Interrupt()
        {
            _last = _peak = _peakAge = _lastPeak = 0;
            _rising = false;
        }

        /// <summary>Takes the block at <paramref name="start"/>, once both leads are filtered. True if a peak was found.</summary>
        public bool Add(int start)
        {
            LeadEnvelope first = First, second = Second;
            int cell = _cell;
            _cell = (cell + 2) & LeadEnvelope.CellMask;
            first.Add(start & LeadSignal.Mask, cell);
            second.Add(start & LeadSignal.Mask, cell);
            if ((_blocks++ & 7) == 0 || Guessing)
            {
                Weigh();
            }

            int firstGain = _firstGain, secondGain = _secondGain;
            int before = (first.SumBefore * firstGain) + (second.SumBefore * secondGain), newest = (first.Sum * firstGain) + (second.Sum * secondGain);
            if (((_last | before | newest) & -Quiet) + _peak == 0)
            {
                return false;
            }

            return Track(before, cell, start) | Track(newest, cell + 1, start + LeadEnvelope.CellFrames);
        }

        /// <summary>Brings a candidate's height up to date with the levels, which may have moved since it was found.</summary>
        public int Rescale(Candidate candidate) => candidate.HeightPercent =
            1 + (((candidate.First.Height * 100 / First.Level * candidate.Share) + (candidate.Second.Height * 100 / Second.Level * (Whole - candidate.Share))) / Whole);

        /// <summary>The noise between beats in percent of a usual beat.</summary>
        public int NoisePercent() => ((First.Noise * 100 / First.Level * Share) + (Second.Noise * 100 / Second.Level * (Whole - Share))) / Whole;

        private void Weigh()
        {
            LeadEnvelope first = First, second = Second;
            if (_blocks > StretchBlocks)
            {
                _blocks = 1;
                first.EndStretch();
                second.EndStretch();
            }

            if (Guessing && (first.GuessLevel() | second.GuessLevel()))
            {
                // The envelope so far was measured against a lower level.
                _last = _peak = 0;
            }

            int a = first.Quality(), b = second.Quality();
            Share = b == 0 ? Whole : Whole * a * a / ((a * a) + (b * b));
            _firstGain = Share * 256 / first.Level;
            _secondGain = (Whole - Share) * 256 / second.Level;
        }

        private bool Track(int value, int cell, int frame)
        {
            int last = _last;
            _last = value;
            if (value > last)
            {
                _rising = true;
            }
            else if (_rising)
            {
                _rising = false;
                if (last > _peak && last > LowestPeak)
                {
                    _peak = last;
                    _peakAge = 0;
                }
            }

            if (_peak == 0 || ++_peakAge <= SpacingCells)
            {
                return false;
            }

            Offer(cell - _peakAge, frame - (_peakAge * LeadEnvelope.CellFrames));
            _peak = 0;
            return true;
        }

        // The window that peaked ends with this cell, which starts at this frame.
        private void Offer(int cell, int frame)
        {
            // Half of all peaks are T waves, and plainly so. They are not worth measuring.
            if (_peak < TallestTWave && 2 * _peak < _lastPeak && frame - _lastPeakFrame < LatestTWaveFrames)
            {
                return;
            }

            _lastPeak = _peak;
            _lastPeakFrame = frame;
            int first = First.SumAt(cell), second = Second.SumAt(cell);
            Candidate? candidate = first < LowestTravelMicrovolts && second < LowestTravelMicrovolts ? null : _queue.Add();
            if (candidate != null)
            {
                candidate.First.Height = first;
                candidate.Second.Height = second;
                candidate.Share = Share;
                candidate.HeightPercent = 1 + (_peak / (UsualBeat / 100));
                candidate.Cell = cell - (LeadEnvelope.WindowCells / 2);
                candidate.Frame = frame - (LeadEnvelope.WindowCells / 2 * LeadEnvelope.CellFrames) + 1;
            }
        }

        /// <summary>Moves a candidate to the centre of its slopes, and notes how still the signal is on either side.</summary>
        public void Centre(Candidate candidate, int extraCells)
        {
            int reach = CentroidCells + extraCells;
            int[] first = First.Travel, second = Second.Travel;
            int firstGain = candidate.Share * 4096 / First.Level, secondGain = (Whole - candidate.Share) * 4096 / Second.Level;
            int middle = candidate.Cell;
            long mass = 1, moment = 0;
            for (int offset = 1 - reach; offset <= reach; offset++)
            {
                int at = (middle + offset) & LeadEnvelope.CellMask;
                long travel = (((long)first[at] * firstGain) + ((long)second[at] * secondGain)) >> 8;
                travel *= travel;
                mass += travel;
                moment += travel * (offset + reach);
            }

            candidate.Shift = (int)(((moment * LeadEnvelope.CellFrames) + (mass >> 1)) / mass) - (reach * LeadEnvelope.CellFrames);
            candidate.Frame += candidate.Shift;
            Surroundings(First, candidate.First, middle);
            Surroundings(Second, candidate.Second, middle);
        }

        private static void Surroundings(LeadEnvelope envelope, CandidateLead lead, int middle)
        {
            lead.TravelBefore = envelope.SumAt(middle - 7);
            lead.TravelAfter = envelope.SumAt(middle + 13);
            lead.Noise = envelope.Noise;
        }
    }
}
