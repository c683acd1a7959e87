using EcgMonitor.Analysis;

namespace EcgMonitor.Interpretation
{
    /// <summary>How far apart two points of the median beat lie, summed over five leads that see the heart from all sides.</summary>
    internal sealed class BeatDistance
    {
        public const int Leads = 5;

        /// <summary>So many distances fit in a slice.</summary>
        public const int PerSlice = 9;

        private readonly short[] _points;

        // Where each lead begins. Fields, not an array, since this runs for every point.
        private int _a, _b, _c, _d, _e;

        public BeatDistance(MedianBeat median) => _points = median.Microvolts;

        /// <summary>A good lead stands in for each poor one. False if there is none.</summary>
        public bool TryChoose(int goodLeads)
        {
            int spare = FrameHistory.Leads - 1;
            while (spare >= 0 && ((goodLeads >> spare) & 1) == 0)
            {
                spare--;
            }

            _a = Start(Lead.I, goodLeads, spare);
            _b = Start(Lead.II, goodLeads, spare);
            _c = Start(Lead.V1, goodLeads, spare);
            _d = Start(Lead.V3, goodLeads, spare);
            _e = Start(Lead.V5, goodLeads, spare);
            return spare >= 0;
        }

        public int Microvolts(int one, int other)
        {
            short[] points = _points;
            int a = points[_a + one] - points[_a + other];
            int b = points[_b + one] - points[_b + other];
            int c = points[_c + one] - points[_c + other];
            int d = points[_d + one] - points[_d + other];
            int e = points[_e + one] - points[_e + other];
            return (a < 0 ? -a : a) + (b < 0 ? -b : b) + (c < 0 ? -c : c) + (d < 0 ? -d : d) + (e < 0 ? -e : e);
        }

        private static int Start(Lead lead, int goodLeads, int spare) => (((goodLeads >> (int)lead) & 1) != 0 ? (int)lead : spare) * MedianBeat.Points;
    }
}
