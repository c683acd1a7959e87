using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Interpretation
{
    /// <summary>Measures the median beat across its leads: the intervals, the axis and ST elevation.</summary>
    internal sealed class WaveReader
    {
        // The constants were chosen on half of LUDB, against its cardiologists' marks.

        /// <summary>See <see cref="QrsBounds"/>. Five leads are quieter between the waves than two, so the threshold can be lower.</summary>
        private const int PeakDivisor = 32;

        /// <summary>The magnitude of several leads bends this long before the last of them has ended.</summary>
        private const int TTailMs = 16;

        /// <summary>A T wave whose last stretch is lower than this, in the mean of the leads, cannot be told from the U wave. Chosen on PTB-XL.</summary>
        private const int FaintTMicrovolts = 20;

        // No T wave bends by this much, and this part of its height, from one point to the next. It is the trace of an early beat. Chosen on PTB-XL.
        private const int KinkMicrovolts = 12;
        private const int KinkDivisor = 8;

        /// <summary>The end of a wide QRS complex can bend so until 192 ms after its middle.</summary>
        private const int FirstKinkPoint = MedianBeat.QrsPoint + 24;

        /// <summary>The bend of the P wave lies this long after its first trace.</summary>
        private const int PFootMs = 4;

        /// <summary>Where the T end is not known, the P wave is sought in the last part of the interval, after this much.</summary>
        private const int UsualTEndPercent = 60;

        /// <summary>The searches for the QRS bounds and the T end count points from here, as in an <see cref="AverageBeat"/>.</summary>
        private const int Origin = MedianBeat.QrsPoint - AverageBeat.QrsPoint;

        public readonly QrsBounds Qrs;

        /// <summary>The ST levels, as <see cref="StMonitor.OnLevelsAcrossLeads"/> takes them.</summary>
        public readonly short[] StMicrovolts = new short[2 * FrameHistory.Leads];

        /// <summary>Each is <see cref="StMonitor.UnknownMs"/> where it is not sure.</summary>
        public int PrMs, QrsMs, QtMs, QtcMs;
        public int AxisDegrees;

        /// <summary>A mask of the <see cref="Wall"/>s with ST elevation, whatever the conduction.</summary>
        public int Walls;

        private readonly short[] _points;

        /// <summary>First the speed from each point to the next, then the distance from the PR level.</summary>
        private readonly int[] _curve = new int[MedianBeat.Points - Origin];
        private readonly BeatDistance _distance;
        private readonly TWaveEnd _tEnd;
        private readonly POnset _pOnset;
        private readonly StElevation _elevation;
        private Stage _stage;
        private int _rrMs, _goodLeads;
        private int _point, _baselinePoint;

        public WaveReader(MedianBeat median)
        {
            _points = median.Microvolts;
            _distance = new BeatDistance(median);
            Qrs = new QrsBounds(_curve, PeakDivisor);
            _tEnd = new TWaveEnd(_curve, true);
            _pOnset = new POnset(_distance);
            _elevation = new StElevation(median);
        }

        private enum Stage
        {
            Speed,
            Onset,
            J,
            Axis,
            Levels,
            Elevation,
            Magnitude,
            Room,
            TEnd,
            POnset,
            Done,
        }

        /// <summary>Takes the mean interval, 0 if unknown, and a mask of the leads to leave out.</summary>
        public void Start(int rrMs, int poorLeads)
        {
            PrMs = StMonitor.UnknownMs;
            QrsMs = StMonitor.UnknownMs;
            QtMs = StMonitor.UnknownMs;
            QtcMs = StMonitor.UnknownMs;
            AxisDegrees = TwelveLeadReading.UnknownAxis;
            Walls = 0;
            _rrMs = rrMs;
            _goodLeads = FrameHistory.AllLeads & ~poorLeads;
            _point = 0;
            _stage = _distance.TryChoose(_goodLeads) ? Stage.Speed : Stage.Done;
        }

        /// <summary>One slice. True when all results are new.</summary>
        public bool Step()
        {
            _stage = _stage switch
            {
                Stage.Speed => FillSpeed(),
                Stage.Onset => FindOnset(),
                Stage.J => FindJ(),
                Stage.Axis => FindAxis(),
                Stage.Levels => ReadLevels(),
                Stage.Elevation => FindElevation(),
                Stage.Magnitude => FillMagnitude(),
                Stage.Room => FindRoom(),
                Stage.TEnd => FindTEnd(),
                Stage.POnset => FindPOnset(),
                _ => Stage.Done,
            };
            return _stage == Stage.Done;
        }

        /// <summary>The last point at or before a time from the middle of the QRS complex.</summary>
        private static int PointAt(int ms) => ((MedianBeat.QrsPoint * MedianBeat.MsPerPoint) + ms) / MedianBeat.MsPerPoint;

        // Each stage does one slice, and gives the stage of the next.
        private Stage FillSpeed()
        {
            int end = Integers.Min(_point + BeatDistance.PerSlice, QrsBounds.SpeedPoints);
            for (int point = _point; point < end; point++)
            {
                _curve[point] = _distance.Microvolts(Origin + point, Origin + point + 1);
            }

            _point = end;
            return end == QrsBounds.SpeedPoints ? Stage.Onset : Stage.Speed;
        }

        private Stage FindOnset()
        {
            Qrs.FindOnset();
            _baselinePoint = PointAt(Qrs.OnsetMs) - 1;
            return Stage.J;
        }

        private Stage FindJ()
        {
            Qrs.FindJ();
            QrsMs = Qrs.WidthMs;
            _elevation.Start(Qrs, _baselinePoint, _goodLeads);
            return Stage.Axis;
        }

        private Stage FindAxis()
        {
            if ((_goodLeads & StLead.Limbs) == StLead.Limbs)
            {
                AxisDegrees = FrontalAxis.Degrees(_points, _baselinePoint, PointAt(Qrs.JMs));
            }

            return Stage.Levels;
        }

        private Stage ReadLevels()
        {
            short[] points = _points;
            int earlyPoint = PointAt(Qrs.JMs + StChannel.EarlyMsAfterJ + (MedianBeat.MsPerPoint / 2));
            int levelPoint = PointAt(Qrs.JMs + StChannel.LevelMsAfterJ + (MedianBeat.MsPerPoint / 2));
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                int start = lead * MedianBeat.Points;
                int baseline = points[start + _baselinePoint];
                StMicrovolts[2 * lead] = (short)Integers.Clamp(points[start + earlyPoint] - baseline, -StChannel.MaxMicrovolts, StChannel.MaxMicrovolts);
                StMicrovolts[(2 * lead) + 1] = (short)Integers.Clamp(points[start + levelPoint] - baseline, -StChannel.MaxMicrovolts, StChannel.MaxMicrovolts);
            }

            return Stage.Elevation;
        }

        private Stage FindElevation()
        {
            if (!_elevation.Step())
            {
                return Stage.Elevation;
            }

            Walls = _elevation.Walls;
            _point = PointAt(Qrs.JMs);
            return _rrMs > 0 ? Stage.Magnitude : Stage.Done;
        }

        /// <summary>The curve is the mean of the leads, so that a flat T wave is as flat as in one.</summary>
        private Stage FillMagnitude()
        {
            int end = Integers.Min(_point + BeatDistance.PerSlice, MedianBeat.Points);
            for (int point = _point; point < end; point++)
            {
                _curve[point - Origin] = (_distance.Microvolts(_baselinePoint, point) << AverageBeat.FractionBits) / BeatDistance.Leads;
            }

            _point = end;
            return end == MedianBeat.Points ? Stage.Room : Stage.Magnitude;
        }

        private Stage FindRoom()
        {
            int[] curve = _curve;
            int roomMs = _rrMs;
            int before = curve[FirstKinkPoint - Origin - 1], here = curve[FirstKinkPoint - Origin];
            for (int point = FirstKinkPoint + 1 - Origin; point < MedianBeat.Points - Origin; point++)
            {
                int after = curve[point];
                if (here + here - before - after > (KinkMicrovolts << AverageBeat.FractionBits) + (here / KinkDivisor))
                {
                    roomMs = Integers.Min(_rrMs, ((point - AverageBeat.QrsPoint) * AverageBeat.MsPerPoint) - Qrs.OnsetMs);
                    break;
                }

                before = here;
                here = after;
            }

            _curve[_baselinePoint - Origin] = 0;
            _tEnd.Start(Qrs, _rrMs, roomMs);
            return Stage.TEnd;
        }

        private Stage FindTEnd()
        {
            if (!_tEnd.Step())
            {
                return Stage.TEnd;
            }

            int endMs = _rrMs * UsualTEndPercent / 100;
            if (_tEnd.Strength >= FaintTMicrovolts * TWaveEnd.StrengthPerMicrovolt)
            {
                endMs = _tEnd.EndMs + TTailMs;
                QtMs = endMs - Qrs.OnsetMs;
                QtcMs = SteadyQt.Corrected(QtMs, _rrMs);
            }

            _pOnset.Start(PointAt(endMs - _rrMs), _baselinePoint);
            return Stage.POnset;
        }

        private Stage FindPOnset()
        {
            if (!_pOnset.Step())
            {
                return Stage.POnset;
            }

            if (_pOnset.Point != POnset.None)
            {
                PrMs = Qrs.OnsetMs + PFootMs + ((MedianBeat.QrsPoint - _pOnset.Point) * MedianBeat.MsPerPoint);
            }

            return Stage.Done;
        }
    }
}
