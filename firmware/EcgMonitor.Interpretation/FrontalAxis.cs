using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Interpretation
{
    /// <summary>The mean QRS axis in the frontal plane, from the net areas in leads I and II.</summary>
    internal static class FrontalAxis
    {
        /// <summary>1 / sqrt(3): lead II lies 60 degrees from lead I, so (2 II - I) / sqrt(3) points to the feet.</summary>
        private const int InverseRoot3Q8 = 148;

        /// <summary>A choice: where the deflections cancel to under this part of their area, the axis is indeterminate.</summary>
        private const int IndeterminateDivisor = 6;

        // From 0 to 1, atan(z) is 45 z + 16 z (1 - z) degrees, to within half a degree.
        private const int OctantDegrees = 45;
        private const int BulgeDegrees = 16;
        private const int OneQ8 = 256;

        /// <summary>From -180 to 180, or <see cref="TwelveLeadReading.UnknownAxis"/>. The complex follows the baseline's point, up to the last.</summary>
        public static int Degrees(short[] points, int baselinePoint, int lastPoint)
        {
            const int I = (int)Lead.I * MedianBeat.Points, II = (int)Lead.II * MedianBeat.Points;
            int baselineI = points[I + baselinePoint], baselineII = points[II + baselinePoint];
            int areaI = 0, areaII = 0, whole = 0;
            for (int point = baselinePoint + 1; point <= lastPoint; point++)
            {
                int i = points[I + point] - baselineI;
                int ii = points[II + point] - baselineII;
                areaI += i;
                areaII += ii;
                whole += (i < 0 ? -i : i) + (ii < 0 ? -ii : ii);
            }

            int down = ((2 * areaII) - areaI) * InverseRoot3Q8 / OneQ8;
            return (Integers.Abs(areaI) + Integers.Abs(down)) * IndeterminateDivisor <= whole ? TwelveLeadReading.UnknownAxis : Angle(areaI, down);
        }

        /// <summary>The direction of a vector that is not zero, and whose parts are under 2^23.</summary>
        public static int Angle(int left, int down)
        {
            int x = Integers.Abs(left), y = Integers.Abs(down);
            int ratioQ8 = Integers.Min(x, y) * OneQ8 / Integers.Max(x, y);
            int degrees = ((ratioQ8 * ((OctantDegrees * OneQ8) + (BulgeDegrees * (OneQ8 - ratioQ8)))) + (OneQ8 * OneQ8 / 2)) / (OneQ8 * OneQ8);
            if (y > x)
            {
                degrees = 90 - degrees;
            }

            if (left < 0)
            {
                degrees = 180 - degrees;
            }

            return down < 0 ? -degrees : degrees;
        }
    }
}
