namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The rhythm that the last beats have set, against which the next is early, on time or late.</summary>
    internal sealed class RecentBeats
    {
        public const int LongestMs = 3000;
        private const int FirstGuessMs = 800;

        /// <summary>The last beat's shape.</summary>
        public readonly Shape Shape = new();

        /// <summary>Whether the signal has run without a gap since the last beat.</summary>
        public bool Unbroken;
        public int Frame;
        public int RrMs;
        public int HeightPercent, Steepness, Sharpness, Distance, QrsScore;

        /// <summary>The average interval of all beats, and of those between two beats that were not ventricular.</summary>
        public int MeanRrMs, NormalRrMs;

        /// <summary>The average change between such normal intervals.</summary>
        public int IrregularityPermille;

        /// <summary>Ventricular beats in a row, up to the last beat.</summary>
        public int Run;

        /// <summary>The part of the last candidates that were no beats though tall, in thousandths.</summary>
        public int Clutter;

        /// <summary>The average distance from the dominant shape of the beats that were not ventricular.</summary>
        public int UsualDistance;

        /// <summary>The average interval between two beats of the dominant shape.</summary>
        public int DominantRrMs;

        /// <summary>How early the first of the present run of alike beats came, in percent of the normal interval.</summary>
        public int EntryRrPercent;

        private int _intervals, _lastNormalRrMs;
        private bool _lastWasDominant;

        public RecentBeats() => Clear();

        public void Clear()
        {
            Unbroken = _lastWasDominant = false;
            RrMs = DominantRrMs = MeanRrMs = NormalRrMs = _lastNormalRrMs = FirstGuessMs;
            HeightPercent = Steepness = Sharpness = EntryRrPercent = 100;
            Distance = QrsScore = IrregularityPermille = Run = Clutter = UsualDistance = _intervals = 0;
            Shape.Clear();
        }

        public int MsSince(int frame) => Unbroken ? Integers.Min(frame - Frame, LongestMs / Timing.MsPerFrame) * Timing.MsPerFrame : MeanRrMs;

        public void AddFalse(int heightPercent) => Clutter += ((Integers.Min(heightPercent, 100) * 10) - Clutter) / 8;

        public void Add(Candidate beat, bool ventricular, bool dominant)
        {
            if (Unbroken)
            {
                AddInterval(Integers.Max(MsSince(beat.Frame), Timing.MsPerFrame), !ventricular && Run == 0);
            }

            if (dominant && _lastWasDominant && Unbroken)
            {
                DominantRrMs += (RrMs - DominantRrMs) / Integers.Min(_intervals, 4);
            }

            if (!ventricular)
            {
                // It rises by steps, so that a few odd beats do not pass for noise.
                UsualDistance += (Integers.Min(beat.Distance, Integers.Min((3 * UsualDistance) + 20, 400)) - UsualDistance) / 4;
            }

            _lastWasDominant = dominant;
            Run = ventricular ? Integers.Min(Run + 1, 100) : 0;
            Clutter -= Clutter / 8;
            Unbroken = true;
            Frame = beat.Frame;
            HeightPercent = beat.HeightPercent;
            Steepness = beat.Steepness;
            Sharpness = beat.Sharpness;
            Distance = beat.Distance;
            Shape.CopyFrom(beat.Shape);
        }

        /// <summary>Another beat like the last.</summary>
        public void Repeat(int frame)
        {
            AddInterval(Integers.Max(MsSince(frame), Timing.MsPerFrame), Run == 0);
            Frame = frame;
        }

        private void AddInterval(int rrMs, bool normal)
        {
            if (_intervals < 8)
            {
                _intervals++;
            }

            RrMs = rrMs;
            MeanRrMs += (rrMs - MeanRrMs) / _intervals;
            if (normal)
            {
                int change = _intervals == 1 ? 0 : Integers.Min(1000 * Integers.Abs(rrMs - _lastNormalRrMs) / NormalRrMs, 300);
                IrregularityPermille += (change - IrregularityPermille) / 12;
                NormalRrMs += (rrMs - NormalRrMs) / Integers.Min(_intervals, 5);
                _lastNormalRrMs = rrMs;
            }
            else if (Run < 3)
            {
                // Bigeminy has no normal interval, but each pair of its beats spans two.
                NormalRrMs += (MeanRrMs - NormalRrMs) / 16;
            }
        }
    }
}
