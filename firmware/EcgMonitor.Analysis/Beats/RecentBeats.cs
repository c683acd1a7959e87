namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The rhythm that the last beats have set, against which the next is early, on time or late.</summary>
    internal sealed class RecentBeats
    {
        /// <summary>A beat is early under this part of the normal interval. Empirical: higher takes sinus arrhythmia for ectopy.</summary>
        public const int EarlyPercent = 85;

        /// <summary>100 bpm, where tachycardia begins by definition.</summary>
        public const int SlowestTachycardiaRrMs = 600;

        // A longer interval counts as this, 20 bpm, so that a pause does not swamp the averages.
        private const int LongestFrames = 3000 / Timing.MsPerFrame;

        // 75 bpm, a usual rate at rest.
        private const int InitialRrMs = 800;

        // The lengths of the running averages, in beats. Empirical: longer is steadier, and slower to follow a change of rate.
        private const int MeanRrBeats = 8;
        private const int NormalRrBeats = 5;
        private const int DominantRrBeats = 4;
        private const int BigeminyRrBeats = 16;
        private const int IrregularityBeats = 12;
        private const int ClutterCandidates = 8;
        private const int UsualDistanceBeats = 4;

        // Empirical limit, so that one missed beat does not make the rhythm irregular.
        private const int LargestChangePermille = 300;

        // A beat counts towards the usual distance with at most three times that plus 20, and 400 in all.
        // Empirical: it must rise with noise, but by steps, so that a few odd beats do not pass for noise.
        private const int DistanceGrowthFactor = 3;
        private const int DistanceGrowthStep = 20;
        private const int LargestUsualDistance = 400;

        // Three ventricular beats in a row are a run, whose rate says nothing of the normal one.
        private const int ShortestRunBeats = 3;

        // Only keeps the count from growing for ever.
        private const int LongestRunBeats = 100;

        /// <summary>The last beat's shape.</summary>
        public readonly Shape Shape = new();

        /// <summary>Whether the signal has run without a gap since the last beat.</summary>
        public bool Unbroken;

        /// <summary>Those of the last beat.</summary>
        public int Frame, RrMs, HeightPercent, Steepness, Sharpness, Distance, QrsScore;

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
            Shape.Clear();
            Unbroken = false;
            RrMs = InitialRrMs;
            HeightPercent = 100;
            Steepness = 100;
            Sharpness = 100;
            Distance = 0;
            QrsScore = 0;
            MeanRrMs = InitialRrMs;
            NormalRrMs = InitialRrMs;
            IrregularityPermille = 0;
            Run = 0;
            Clutter = 0;
            UsualDistance = 0;
            DominantRrMs = InitialRrMs;
            EntryRrPercent = 100;
            _intervals = 0;
            _lastNormalRrMs = InitialRrMs;
            _lastWasDominant = false;
        }

        /// <summary>The next beat has no interval.</summary>
        public void Break() => Unbroken = false;

        /// <summary>The time from the last beat to a frame; after a gap, the mean interval.</summary>
        public int MsSince(int frame)
        {
            if (!Unbroken)
            {
                return MeanRrMs;
            }

            int frames = frame - Frame;
            return (frames < LongestFrames ? frames : LongestFrames) * Timing.MsPerFrame;
        }

        /// <summary>A candidate of this height was no beat.</summary>
        public void AddFalse(int heightPercent)
        {
            int heightPermille = heightPercent < 100 ? 10 * heightPercent : 1000;
            Clutter += (heightPermille - Clutter) / ClutterCandidates;
        }

        /// <summary>The coming beat begins a run of another shape.</summary>
        public void NoteEntry(int rrPercent) => EntryRrPercent = rrPercent;

        public void Add(Candidate beat, BeatDetails details, int qrsScore, bool ventricular, bool dominant)
        {
            if (Unbroken)
            {
                AddInterval(beat.Frame, !ventricular && Run == 0);
                if (dominant && _lastWasDominant)
                {
                    DominantRrMs += (RrMs - DominantRrMs) / (_intervals < DominantRrBeats ? _intervals : DominantRrBeats);
                }
            }

            if (!ventricular)
            {
                Run = 0;
                int largest = Integers.Min((DistanceGrowthFactor * UsualDistance) + DistanceGrowthStep, LargestUsualDistance);
                UsualDistance += ((beat.Distance < largest ? beat.Distance : largest) - UsualDistance) / UsualDistanceBeats;
            }
            else if (Run < LongestRunBeats)
            {
                Run++;
            }

            _lastWasDominant = dominant;
            Clutter -= Clutter / ClutterCandidates;
            Unbroken = true;
            Frame = beat.Frame;
            HeightPercent = beat.HeightPercent;
            Steepness = details.Steepness;
            Sharpness = details.Sharpness;
            Distance = beat.Distance;
            QrsScore = qrsScore;
            Shape.CopyFrom(beat.Shape);
        }

        /// <summary>Another beat like the last.</summary>
        public void Repeat(int frame)
        {
            AddInterval(frame, Run == 0);
            Frame = frame;
        }

        private void AddInterval(int frame, bool normal)
        {
            if (_intervals < MeanRrBeats)
            {
                _intervals++;
            }

            // Alignment can put two candidates out of order, and an interval is divided by.
            int rrMs = Integers.Max(MsSince(frame), Timing.MsPerFrame), intervals = _intervals;
            RrMs = rrMs;
            MeanRrMs += (rrMs - MeanRrMs) / intervals;
            if (normal)
            {
                int change = intervals == 1 ? 0 : 1000 * Integers.Abs(rrMs - _lastNormalRrMs) / NormalRrMs;
                IrregularityPermille += ((change < LargestChangePermille ? change : LargestChangePermille) - IrregularityPermille) / IrregularityBeats;
                NormalRrMs += (rrMs - NormalRrMs) / (intervals < NormalRrBeats ? intervals : NormalRrBeats);
                _lastNormalRrMs = rrMs;
            }
            else if (Run < ShortestRunBeats)
            {
                // Bigeminy has no normal interval, but each pair of its beats spans two.
                NormalRrMs += (MeanRrMs - NormalRrMs) / BigeminyRrBeats;
            }
        }
    }
}
