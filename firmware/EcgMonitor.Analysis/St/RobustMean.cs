namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// Averages one measurement over beats. It starts from a median of three and limits what one beat can do, against
    /// artefacts. It smooths twice, which cancels breathing far better than a median or one longer mean.
    /// </summary>
    internal sealed class RobustMean
    {
        private const int FractionBits = 4;
        private const int FirstStageBeats = 6;
        private const int SecondStageBeats = 4;

        /// <summary>A beat may differ from the mean by three spreads and this much, so a true change is followed soon.</summary>
        private const int FreeQ4 = 40 << FractionBits;
        private const int MaxCount = 16;

        /// <summary>Microvolts; it holds a value from the third beat on.</summary>
        public int Value;

        /// <summary>The mean distance of a beat from the mean, in microvolts.</summary>
        public int Spread;

        /// <summary>Beats seen, up to 16.</summary>
        public int Count;

        private int _meanQ4;
        private int _smoothQ4;
        private int _spreadQ4;

        public void Add(int microvolts)
        {
            int valueQ4 = microvolts << FractionBits;
            int count = Count < MaxCount ? ++Count : MaxCount;
            if (count <= 3)
            {
                Start(valueQ4, count);
                return;
            }

            int limit = (3 * _spreadQ4) + FreeQ4;
            int error = valueQ4 - _meanQ4;
            error = Integers.Clamp(error, -limit, limit);
            int beats = count < FirstStageBeats ? count : FirstStageBeats;
            int mean = _meanQ4 += error / beats;
            Spread = (_spreadQ4 += ((error < 0 ? -error : error) - _spreadQ4) / beats) >> FractionBits;
            _smoothQ4 = count <= FirstStageBeats ? mean : _smoothQ4 + ((mean - _smoothQ4) / SecondStageBeats);
            Value = (_smoothQ4 + (1 << (FractionBits - 1))) >> FractionBits;
        }

        /// <summary>The two stages hold the first two values until the third comes.</summary>
        private void Start(int valueQ4, int count)
        {
            if (count < 3)
            {
                _smoothQ4 = _meanQ4;
                _meanQ4 = valueQ4;
                return;
            }

            int low = Integers.Min(_meanQ4, _smoothQ4);
            int high = Integers.Max(_meanQ4, _smoothQ4);
            int median = Integers.Clamp(valueQ4, low, high);
            _meanQ4 = _smoothQ4 = median;
            _spreadQ4 = Integers.Min(Integers.Max(valueQ4, high) - median, median - Integers.Min(valueQ4, low));
            Value = median >> FractionBits;
            Spread = _spreadQ4 >> FractionBits;
        }
    }
}
