using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>Turns the finished median beat and the intervals into the network's inputs, before they are compressed.</summary>
    internal sealed class BeatFeatures
    {
        // The windows, in points of 8 ms from the QrsOnset. The QRS has each point, from 20 ms before it to 116 ms after it.
        // ST-T has every second, from 92 to 428 ms, and the P wave from 260 to 36 ms before.
        public const int QrsPoints = 18;
        public const int StTPoints = 22;
        public const int PPoints = 15;
        private const int QrsStartQ3 = -20;
        private const int StTStart = 12;
        private const int PStart = -32;

        /// <summary>The QRS window's point just after the onset, where a Q wave shows.</summary>
        private const int EarlyPoint = 3;
        private const int FirstSpeedPoint = 7;

        private const int III = FrameHistory.Leads, AVF = III + 1;

        /// <summary>Stands in when no interval was measured.</summary>
        private const int UsualRrMs = 800;

        public readonly int[] Inputs = new int[NetworkInput.Count];

        /// <summary>The QRS window of the lead in hand. The heap is tight, so the network then uses it for its hidden units.</summary>
        public readonly int[] Scratch = new int[Network.HiddenUnits];

        private readonly short[] _points;
        private readonly int[] _intervalSums;
        private readonly IKltBasis _basis;
        private readonly QrsOnset _onset;
        private readonly int[] _windowI = new int[QrsPoints];
        private readonly int[] _windowII = new int[QrsPoints];
        private readonly int[] _baselines = new int[FrameHistory.Leads];
        private Stage _stage;
        private int _lead;

        /// <summary>Takes <see cref="MedianBeat.Microvolts"/> and <see cref="IntervalStatistics.Sums"/>.</summary>
        public BeatFeatures(short[] points, int[] intervalSums, IKltBasis basis)
        {
            _points = points;
            _intervalSums = intervalSums;
            _basis = basis;
            _onset = new QrsOnset(points, Inputs);
        }

        private enum Stage
        {
            Onset,
            Qrs,
            StT,
            P,
            Rest,
            Done,
        }

        /// <summary>A lead's QRS complex from peak to peak, while the inputs are not compressed.</summary>
        public int QrsMicrovolts(int lead) => Inputs[(lead * NetworkInput.PerQrs) + NetworkInput.Highest] - Inputs[(lead * NetworkInput.PerQrs) + NetworkInput.Lowest];

        public void Start()
        {
            _onset.Start();
            _stage = Stage.Onset;
            _lead = 0;
        }

        /// <summary>One slice. True when all inputs are new.</summary>
        public bool Step()
        {
            _stage = _stage switch
            {
                Stage.Onset => FindOnset(),
                Stage.Qrs => AddQrs(),
                Stage.StT => AddStT(),
                Stage.P => AddP(),
                _ => AddRest(),
            };
            return _stage == Stage.Done;
        }

        private static int Thousandths(int part, int whole) => whole == 0 ? 0 : 1000 * part / whole;

        // Each stage does one slice, and gives the stage of the next.
        private Stage FindOnset()
        {
            if (!_onset.Step())
            {
                return Stage.Onset;
            }

            // Now, because the QRS inputs take the place of the speeds.
            for (int i = 0; i < NetworkInput.Speeds; i++)
            {
                Inputs[NetworkInput.SpeedAt + i] = _onset.SpeedAfter(FirstSpeedPoint + (2 * i));
            }

            return Stage.Qrs;
        }

        private Stage AddQrs()
        {
            int lead = _lead;
            int[] window = lead == (int)Lead.I ? _windowI : lead == (int)Lead.II ? _windowII : Scratch;
            if (lead < III)
            {
                Resample(lead, window);
            }
            else
            {
                Derive(lead == III ? -2 : lead == AVF ? -1 : 2, lead <= AVF ? 2 : -1);
            }

            int highest = 0, lowest = 0;
            for (int i = 0; i < QrsPoints; i++)
            {
                int value = window[i];
                if (value > highest)
                {
                    highest = value;
                }
                else if (value < lowest)
                {
                    lowest = value;
                }
            }

            int[] inputs = Inputs;
            int at = NetworkInput.QrsAt + (lead * NetworkInput.PerQrs);
            _basis.Qrs(window, inputs, at);
            inputs[at + NetworkInput.Early] = window[EarlyPoint];
            inputs[at + NetworkInput.Highest] = highest;
            inputs[at + NetworkInput.Lowest] = lowest;
            _lead = (lead + 1) % NetworkInput.QrsLeads;
            return _lead == 0 ? Stage.StT : Stage.Qrs;
        }

        /// <summary>The window's first point is the lead's baseline.</summary>
        private void Resample(int lead, int[] window)
        {
            short[] points = _points;
            int startQ3 = _onset.PointQ3 + QrsStartQ3;
            int at = (lead * MedianBeat.Points) + (startQ3 >> QrsOnset.FractionBits) + 1;
            int fractionQ3 = startQ3 & ((1 << QrsOnset.FractionBits) - 1);
            int here = points[at - 1];
            int baseline = here + (((points[at] - here) * fractionQ3) >> QrsOnset.FractionBits);
            for (int i = 0; i < QrsPoints; i++)
            {
                int next = points[at + i];
                window[i] = here + (((next - here) * fractionQ3) >> QrsOnset.FractionBits) - baseline;
                here = next;
            }

            _baselines[lead] = baseline;
        }

        private void Derive(int halvesOfI, int halvesOfII)
        {
            int[] window = Scratch, first = _windowI, second = _windowII;
            for (int i = 0; i < QrsPoints; i++)
            {
                window[i] = ((halvesOfI * first[i]) + (halvesOfII * second[i])) >> 1;
            }
        }

        private Stage AddStT()
        {
            int first = (_onset.PointQ3 >> QrsOnset.FractionBits) + StTStart;
            int end = _lead + 2;
            for (int lead = _lead; lead < end; lead++)
            {
                _basis.StT(_points, (lead * MedianBeat.Points) + first, _baselines[lead], Inputs, NetworkInput.StTAt + (lead * NetworkInput.StTCoefficients));
            }

            _lead = end;
            return end == FrameHistory.Leads ? Stage.P : Stage.StT;
        }

        private Stage AddP()
        {
            int first = Integers.Max((_onset.PointQ3 >> QrsOnset.FractionBits) + PStart, 0);
            _basis.P(_points, ((int)Lead.I * MedianBeat.Points) + first, Inputs, NetworkInput.PAt);
            _basis.P(_points, ((int)Lead.II * MedianBeat.Points) + first, Inputs, NetworkInput.PAt + NetworkInput.PCoefficients);
            _basis.P(_points, ((int)Lead.V1 * MedianBeat.Points) + first, Inputs, NetworkInput.PAt + (2 * NetworkInput.PCoefficients));
            return Stage.Rest;
        }

        private Stage AddRest()
        {
            int[] inputs = Inputs, sums = _intervalSums;
            for (int at = NetworkInput.StTAt; at < NetworkInput.StTAt + NetworkInput.StTCoefficients; at++)
            {
                inputs[at + (III * NetworkInput.StTCoefficients)] = inputs[at + ((int)Lead.II * NetworkInput.StTCoefficients)] - inputs[at + ((int)Lead.I * NetworkInput.StTCoefficients)];
            }

            int intervals = sums[IntervalStatistics.AllIntervalsAt];
            int changes = Integers.Max(sums[IntervalStatistics.ChangesAt], 1);
            inputs[NetworkInput.Rr] = intervals == 0 ? UsualRrMs : sums[IntervalStatistics.AllFramesAt] * Timing.MsPerFrame / intervals;
            inputs[NetworkInput.RrChange] = sums[IntervalStatistics.ChangeAt] / changes;
            inputs[NetworkInput.RrLesserChange] = sums[IntervalStatistics.LesserChangeAt] / changes;
            inputs[NetworkInput.SteadyShare] = Thousandths(sums[IntervalStatistics.SteadyAt], changes);
            inputs[NetworkInput.VentricularShare] = Thousandths(sums[IntervalStatistics.VentricularAt], sums[IntervalStatistics.BeatsAt]);
            return Stage.Done;
        }
    }
}
