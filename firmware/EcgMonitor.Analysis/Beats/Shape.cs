namespace EcgMonitor.Analysis.Beats
{
    /// <summary>A beat's shape on both analysed leads.</summary>
    internal sealed class Shape
    {
        /// <summary>Shapes nearer than this are alike. Empirical: larger merges ectopic beats with normal ones, smaller splits one shape among clusters.</summary>
        public const int AlikeDistance = 60;

        private const int Whole = QrsDetector.Whole;

        public readonly KltVector First = new();
        public readonly KltVector Second = new();

        /// <summary>The first lead's share in a comparison: a lead that either shape lacks has none.</summary>
        public int ShareWith(Shape other, int share)
        {
            if (Second.Energy == 0 || other.Second.Energy == 0)
            {
                return Whole;
            }

            return First.Energy == 0 || other.First.Energy == 0 ? 0 : share;
        }

        /// <summary>
        /// The leads' distances, weighted as in <see cref="ShareWith"/>. If the first lead alone shows that the result
        /// is no less than <paramref name="limit"/>, that is returned.
        /// </summary>
        public int Distance(Shape other, int share, int limit = KltVector.Opposite + 1)
        {
            KltVector first = First, otherFirst = other.First, second = Second, otherSecond = other.Second;
            if (second.Energy == 0 || otherSecond.Energy == 0)
            {
                return first.Distance(otherFirst, first.Dot(otherFirst));
            }

            if (first.Energy == 0 || otherFirst.Energy == 0)
            {
                return second.Distance(otherSecond, second.Dot(otherSecond));
            }

            // KltVector.Distance, written out: this runs some ten times for each doubtful beat.
            int sum = share * (KltVector.Unrelated
                - (int)((long)KltVector.Dot(first.Coefficients, otherFirst.Coefficients) * KltVector.Opposite / ((long)first.Energy + otherFirst.Energy)));
            if (sum >= limit * Whole)
            {
                return limit;
            }

            sum += (Whole - share) * (KltVector.Unrelated
                - (int)((long)KltVector.Dot(second.Coefficients, otherSecond.Coefficients) * KltVector.Opposite / ((long)second.Energy + otherSecond.Energy)));
            return sum / Whole;
        }

        public void CopyFrom(Shape other)
        {
            First.CopyFrom(other.First);
            Second.CopyFrom(other.Second);
        }

        public bool IsKnown() => First.Energy != 0 || Second.Energy != 0;

        public void Forget(bool first) => (first ? First : Second).Forget();

        public void Clear()
        {
            First.Forget();
            Second.Forget();
        }
    }
}
