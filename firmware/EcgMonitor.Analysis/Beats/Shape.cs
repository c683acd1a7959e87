namespace EcgMonitor.Analysis.Beats
{
    /// <summary>A beat's shape on both analysed leads.</summary>
    internal sealed class Shape
    {
        public readonly KltVector First = new();
        public readonly KltVector Second = new();

        /// <summary>The first lead's share in a comparison: a lead that either shape lacks has none.</summary>
        public int ShareWith(Shape other, int share) =>
            Second.Energy == 0 || other.Second.Energy == 0 ? QrsDetector.Whole : First.Energy == 0 || other.First.Energy == 0 ? 0 : share;

        public int Distance(Shape other, int share)
        {
            share = ShareWith(other, share);
            int first = share == 0 ? 0 : First.Distance(other.First);
            int second = share == QrsDetector.Whole ? 0 : Second.Distance(other.Second);
            return ((first * share) + (second * (QrsDetector.Whole - share))) / QrsDetector.Whole;
        }

        public void CopyFrom(Shape other)
        {
            First.CopyFrom(other.First);
            Second.CopyFrom(other.Second);
        }

        public bool IsKnown() => First.Energy != 0 || Second.Energy != 0;

        public void Forget(bool first) => (first ? First : Second).Energy = 0;

        public void Clear() => First.Energy = Second.Energy = 0;
    }
}
