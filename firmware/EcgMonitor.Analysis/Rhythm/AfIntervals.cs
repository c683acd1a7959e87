namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Measures how unpredictable the intervals are. Those next to a ventricular or unreadable beat are left out.</summary>
    internal sealed class AfIntervals
    {
        /// <summary>An interval of 3 s or more is a pause or hides missed beats.</summary>
        private const int LongestRrFrames = 3 * Timing.FramesPerSecond;

        // A difference is counted in quarters of a percent, from a floor of 1 %: one frame is half of that at rest.
        private const int Quarters = 400;
        private const int FloorQuarters = 3;

        // These bring the features to like sizes, and so their weights.
        private const int IntervalGain = 16;
        private const int ShareGain = 8 * AfFeature.One;

        /// <summary>How many changes of the interval the means rest on, up to <see cref="AfFeature.MeanBeats"/>.</summary>
        public int Count;

        private int _beats;

        /// <summary>The last three intervals, the newest first; 0 if there was none.</summary>
        private int _rr1, _rr2, _rr3;
        private bool _lastConducted;

        public void Reset()
        {
            Count = 0;
            _beats = 0;
            _rr1 = 0;
            _rr2 = 0;
            _rr3 = 0;
            _lastConducted = false;
        }

        /// <summary>Moves the means in <paramref name="features"/>. False if the interval is left out.</summary>
        public bool Add(bool conducted, int rrFrames, int[] features)
        {
            bool counts = conducted && _lastConducted && rrFrames > 0 && rrFrames < LongestRrFrames;
            _lastConducted = conducted;
            if (rrFrames > 0)
            {
                if (_beats < AfFeature.MeanBeats)
                {
                    _beats++;
                }

                features[AfFeature.LeftOut] += ((counts ? 0 : ShareGain) - features[AfFeature.LeftOut]) / _beats;
            }

            if (!counts)
            {
                return false;
            }

            if (_rr1 != 0)
            {
                Measure(rrFrames, features);
            }

            _rr3 = _rr2;
            _rr2 = _rr1;
            _rr1 = rrFrames;
            return true;
        }

        /// <summary>Against their mean. An interval that there was none of differs by 200 %, more than any other.</summary>
        private static int Difference(int rr, int other) => 2 * Quarters * (rr > other ? rr - other : other - rr) / (rr + other);

        private void Measure(int rr, int[] features)
        {
            if (Count < AfFeature.MeanBeats)
            {
                Count++;
                features[AfFeature.Fewness] = ShareGain / (Count + 1);
            }

            int count = Count;
            int change = Difference(rr, _rr1);
            int nearest = Integers.Min(change, Integers.Min(Difference(rr, _rr2), Difference(rr, _rr3)));
            int second = _rr2 == 0 ? change : Quarters * Integers.Abs(rr - (2 * _rr1) + _rr2) / rr;
            features[AfFeature.Change] += (AfFeature.Log(change + FloorQuarters) - features[AfFeature.Change]) / count;
            features[AfFeature.NearestChange] += (AfFeature.Log(nearest + FloorQuarters) - features[AfFeature.NearestChange]) / count;
            features[AfFeature.SecondChange] += (AfFeature.Log(second + FloorQuarters) - features[AfFeature.SecondChange]) / count;
            features[AfFeature.Interval] += ((rr * IntervalGain) - features[AfFeature.Interval]) / count;
        }
    }
}
