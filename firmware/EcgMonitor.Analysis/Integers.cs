namespace EcgMonitor.Analysis
{
    /// <summary>The little of <c>Math</c> that the analysis needs; nanoFramework's core library has none.</summary>
    internal static class Integers
    {
        public static int Min(int a, int b) => a < b ? a : b;

        public static int Max(int a, int b) => a > b ? a : b;

        public static int Abs(int a) => a < 0 ? -a : a;

        public static int Clamp(int a, int lowest, int highest)
        {
            if (a < lowest)
            {
                return lowest;
            }

            return a > highest ? highest : a;
        }

        /// <summary>The sum, or <paramref name="most"/> if that is less. Even the largest <paramref name="more"/> cannot overflow.</summary>
        public static int AddUpTo(int total, int more, int most) => more > most - total ? most : total + more;
    }
}
