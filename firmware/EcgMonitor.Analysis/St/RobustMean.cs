namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// Averages one measurement over beats. It starts from a median of three and limits what one beat can do, against
    /// artefacts. It smooths twice, which cancels breathing far better than a median or one longer mean.
    /// </summary>
    internal sealed class RobustMean
    {
        /// <summary>So that the divisions by the number of beats lose under a microvolt.</summary>
        private const int FractionBits = 4;

        /// <summary>The fewest of which a median can leave out one artefact.</summary>
        private const int MedianBeats = 3;

        // A choice. Together they average about ten beats: a few breaths, and a step of the level shows within 15 s.
        private const int FirstStageBeats = 6;
        private const int SecondStageBeats = 4;

        // A beat may differ from the mean by three spreads and 40 uV, twice the level's accuracy, so a true change is followed soon.
        private const int FreeSpreads = 3;
        private const int FreeQ4 = 40 << FractionBits;

        /// <summary>By then the first beats have faded from the mean, so more say no more about it.</summary>
        private const int MaxCount = 16;

        /// <summary>Beats seen, up to 16.</summary>
        public int Count;

        private int _meanQ4;
        private int _smoothQ4;
        private int _spreadQ4;

        /// <summary>It holds a value from the third beat on.</summary>
        public int Microvolts => (_smoothQ4 + (1 << (FractionBits - 1))) >> FractionBits;

        /// <summary>The mean distance of a beat from the mean.</summary>
        public int SpreadMicrovolts => _spreadQ4 >> FractionBits;

        public void Clear() => Count = 0;

        public void Add(int microvolts)
        {
            int valueQ4 = microvolts << FractionBits;
            int count = Count;
            if (count < MaxCount)
            {
                count++;
                Count = count;
            }

            if (count <= MedianBeats)
            {
                Start(valueQ4, count);
                return;
            }

            int limit = (FreeSpreads * _spreadQ4) + FreeQ4;
            int error = Integers.Clamp(valueQ4 - _meanQ4, -limit, limit);
            int distance = error < 0 ? -error : error;
            int beats = count < FirstStageBeats ? count : FirstStageBeats;
            _meanQ4 += error / beats;
            _spreadQ4 += (distance - _spreadQ4) / beats;
            _smoothQ4 = count <= FirstStageBeats ? _meanQ4 : _smoothQ4 + ((_meanQ4 - _smoothQ4) / SecondStageBeats);
        }

        /// <summary>The two stages hold the first two values until the third comes.</summary>
        private void Start(int valueQ4, int count)
        {
            if (count < MedianBeats)
            {
                _smoothQ4 = _meanQ4;
                _meanQ4 = valueQ4;
                return;
            }

            int low = Integers.Min(_meanQ4, _smoothQ4);
            int high = Integers.Max(_meanQ4, _smoothQ4);
            int median = Integers.Clamp(valueQ4, low, high);
            _meanQ4 = median;
            _smoothQ4 = median;
            _spreadQ4 = Integers.Min(Integers.Max(valueQ4, high) - median, median - Integers.Min(valueQ4, low));
        }
    }
}
