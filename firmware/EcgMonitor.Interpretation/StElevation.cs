using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Interpretation
{
    /// <summary>Finds the walls with ST elevation in the median beat: the usual criteria, less the pattern that healthy people have.</summary>
    internal sealed class StElevation
    {
        // The usual criteria at the J point. In V2 and V3 they depend on sex and age, which the device does not know, so it takes the lowest.
        private const int LimitMicrovolts = 100;
        private const int V2V3LimitMicrovolts = 150;

        // The rest was chosen by trial on PTB-XL's folds 1 to 8, between its NORM and its infarcts of stage I.

        /// <summary>The level is read this much after the J point, clear of the end of the QRS complex.</summary>
        private const int AfterJMs = 4;

        /// <summary>The segment must still have three quarters of the limit 56 ms later, which a notch or a late R wave has not.</summary>
        private const int LatePoints = 7;
        private const int LatePercent = 75;

        // Early repolarisation is small beside its R wave, or beside its T wave. An infarct that has lost its R wave is not excused so.
        private const int RWaveRatio = 10;
        private const int TWaveRatio = 3;
        private const int LostRMicrovolts = 50;

        /// <summary>Nothing but a deep S wave excuses an elevation of so many times the limit.</summary>
        private const int SureFactor = 2;

        /// <summary>A deep S wave raises its own ST segment. A lower ratio would excuse more hypertrophy, and anterior infarcts with it.</summary>
        private const int SWaveRatio = 20;

        /// <summary>The R and S waves peak within 32 ms of the middle of the complex.</summary>
        private const int PeakReachPoints = 4;

        /// <summary>The T wave's peak is sought at every third point of the 240 ms after the late level.</summary>
        private const int TStridePoints = 3;
        private const int TPoints = 30;

        /// <summary>A mask of <see cref="Wall"/> bits.</summary>
        public int Walls;

        private readonly short[] _points;
        private int _baselinePoint, _jPoint, _jFractionMs;
        private int _lead, _leads, _elevatedLeads;

        // The present lead is (firstWeight x first + secondWeight x second) / 2.
        private int _first, _second, _firstWeight, _secondWeight;

        public StElevation(MedianBeat median) => _points = median.Microvolts;

        /// <summary>Takes the point of the PR level, and a mask of the measured leads that can be trusted.</summary>
        public void Start(QrsBounds qrs, int baselinePoint, int goodLeads)
        {
            int levelMs = (MedianBeat.QrsPoint * MedianBeat.MsPerPoint) + qrs.JMs + AfterJMs;
            _baselinePoint = baselinePoint;
            _jPoint = levelMs / MedianBeat.MsPerPoint;
            _jFractionMs = levelMs % MedianBeat.MsPerPoint;
            _leads = StLead.WithDerived(goodLeads) & ~(1 << StLead.AVR);
            _lead = 0;
            _elevatedLeads = 0;
        }

        /// <summary>One slice: some leads within their limit, or one beyond it. True when <see cref="Walls"/> is new.</summary>
        public bool Step()
        {
            if (_lead == StLead.Count)
            {
                Walls = Wall.FacedBy(_elevatedLeads);
                return true;
            }

            int end = Integers.Min(_lead + (StLead.Count / 3), StLead.Count);
            for (int first = _lead; _lead < end; _lead++)
            {
                if (((_leads >> _lead) & 1) == 0)
                {
                    continue;
                }

                Choose(_lead);
                int baseline = At(_baselinePoint);
                int level = At(_jPoint);
                level += ((At(_jPoint + 1) - level) * _jFractionMs / MedianBeat.MsPerPoint) - baseline;
                int limit = _lead is (int)Lead.V2 or (int)Lead.V3 ? V2V3LimitMicrovolts : LimitMicrovolts;
                if (level < limit)
                {
                    continue;
                }

                // The closer look needs a slice of its own.
                if (_lead == first)
                {
                    _elevatedLeads |= IsInjury(level, limit, baseline) ? 1 << _lead : 0;
                    _lead++;
                }

                break;
            }

            return false;
        }

        private void Choose(int lead)
        {
            bool measured = lead < FrameHistory.Leads;
            _first = (measured ? lead : (int)Lead.I) * MedianBeat.Points;
            _second = (int)Lead.II * MedianBeat.Points;
            _firstWeight = lead switch { StLead.III => -2, StLead.AVF => -1, _ => 2 };
            _secondWeight = lead switch { StLead.III or StLead.AVF => 2, StLead.AVL => -1, _ => 0 };
        }

        private int At(int point) => ((_firstWeight * _points[_first + point]) + (_secondWeight * _points[_second + point])) / 2;

        private bool IsInjury(int level, int limit, int baseline)
        {
            int latePoint = _jPoint + LatePoints;
            if (100 * (At(latePoint) - baseline) < LatePercent * limit)
            {
                return false;
            }

            int r = baseline, s = baseline;
            for (int point = MedianBeat.QrsPoint - PeakReachPoints; point <= MedianBeat.QrsPoint + PeakReachPoints; point++)
            {
                int value = At(point);
                if (value > r)
                {
                    r = value;
                }
                else if (value < s)
                {
                    s = value;
                }
            }

            r -= baseline;
            if (level * SWaveRatio < baseline - s)
            {
                return false;
            }

            if (level >= SureFactor * limit || r - level < LostRMicrovolts)
            {
                return true;
            }

            int t = baseline;
            for (int point = latePoint + TStridePoints; point <= latePoint + TPoints; point += TStridePoints)
            {
                int value = At(point);
                if (value > t)
                {
                    t = value;
                }
            }

            return level * RWaveRatio > r && level * TWaveRatio > t - baseline;
        }
    }
}
