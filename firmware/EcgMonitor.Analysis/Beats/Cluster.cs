namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Beats of one shape, and how they behave on average. Averages are kept <see cref="Scale"/> times too large.</summary>
    internal sealed class Cluster
    {
        /// <summary>Four fractional bits, so that a small change still moves an average.</summary>
        public const int Scale = 16;

        /// <summary>What one beat adds to <see cref="Presence"/>, and at most to <see cref="Dominance"/>.</summary>
        public const int BeatWeight = AllBeats >> DecayShift;

        /// <summary>Where <see cref="Idle"/> stops counting: about an hour of beats.</summary>
        public const int LongestIdleBeats = 4000;

        private const int AllBeats = 65536;

        // Presence and dominance forget over 64 beats. Empirical: shorter lets a run of ectopic beats take over, longer delays a true change.
        private const int DecayShift = 6;

        // The dominance of a shape that has gone loses a quarter with each beat. Empirical, with the same trade.
        private const int AbsentDecayShift = 2;

        // Only keeps the count from growing for ever.
        private const int MostBeats = 250;

        // The lengths of the running averages. Empirical: longer is steadier in noise, and slower to follow the patient.
        private const int AveragedBeats = 12;
        private const int AveragedEntries = 6;

        // Empirical limits on what is averaged, so that one artefact or pause does not move an average far.
        private const int LowestPWavePercent = -100;
        private const int HighestPWavePercent = 200;
        private const int HighestRrPercent = 160;
        private const int HighestPausePercent = 250;
        private const int HighestEntryRrPercent = 130;

        public readonly Shape Shape = new();

        /// <summary>Beats seen, up to <see cref="MostBeats"/>; 0 for a free cluster.</summary>
        public int Beats;

        /// <summary>Its part of the recent beats, out of <see cref="AllBeats"/>.</summary>
        public int Presence;

        /// <summary>The same, with each beat weighted by how far it behaved like the patient's own rhythm.</summary>
        public int Dominance;

        /// <summary>Beats of any shape since its last one.</summary>
        public int Idle;

        /// <summary>Those of its last fully measured beat.</summary>
        public int AmplitudeMicrovolts, Steepness;

        public int WidthMs, BluntnessMs, Sharpness;
        public int RrPercent, PausePercent;
        public int PWavePercent, PWaveDistance, TWaveDistance, RiseMs;

        /// <summary>How early its beats come after a beat of another shape. A block sets in on time; an ectopic focus does not.</summary>
        public int EntryRrPercent;

        /// <summary>The usual distance of its beats from its shape.</summary>
        public int Spread;

        /// <summary>The average ventricular score of its beats.</summary>
        public int Score;

        /// <summary>The operator has confirmed this shape as normal.</summary>
        public bool Confirmed;

        public void Clear()
        {
            Confirmed = false;
            Beats = 0;
            Presence = 0;
            Dominance = 0;
            Idle = 0;
            WidthMs = 0;
            BluntnessMs = 0;
            Sharpness = 0;
            RrPercent = 0;
            PausePercent = 0;
            PWavePercent = 0;
            PWaveDistance = 0;
            TWaveDistance = 0;
            RiseMs = 0;
            EntryRrPercent = 0;
            Spread = 0;
            Score = 0;
            Shape.Clear();
        }

        /// <summary>Averages in a beat's measures, which the classifier then sees as the group's.</summary>
        public void AddMeasures(BeatDetails beat, int rrPercent, int pausePercent, int distance)
        {
            int beats = Beats < AveragedBeats ? Beats + 1 : AveragedBeats;
            int pWavePercent = Integers.Clamp(beat.PWavePercent, LowestPWavePercent, HighestPWavePercent);
            Steepness = beat.Steepness;
            AmplitudeMicrovolts = beat.AmplitudeMicrovolts;
            WidthMs += ((beat.WidthMs * Scale) - WidthMs) / beats;
            BluntnessMs += ((beat.BluntnessMs * Scale) - BluntnessMs) / beats;
            Sharpness += ((beat.Sharpness * Scale) - Sharpness) / beats;
            RiseMs += ((beat.RiseMs * Scale) - RiseMs) / beats;
            PWavePercent += ((pWavePercent * Scale) - PWavePercent) / beats;
            PWaveDistance += ((beat.PWaveDistance * Scale) - PWaveDistance) / beats;
            TWaveDistance += ((beat.TWaveDistance * Scale) - TWaveDistance) / beats;
            RrPercent += (((rrPercent < HighestRrPercent ? rrPercent : HighestRrPercent) * Scale) - RrPercent) / beats;
            PausePercent += (((pausePercent < HighestPausePercent ? pausePercent : HighestPausePercent) * Scale) - PausePercent) / beats;
            Spread += ((distance * Scale) - Spread) / beats;
        }

        /// <summary>Averages in the timing of a beat that followed one of another shape.</summary>
        public void AddEntry(int rrPercent) =>
            EntryRrPercent += ((Integers.Min(rrPercent, HighestEntryRrPercent) * Scale) - EntryRrPercent) / Integers.Min(Beats + 1, AveragedEntries);

        /// <summary>A beat of any shape has passed. One with no weight wears down no cluster's dominance.</summary>
        public void Age(int weight)
        {
            if (Idle == LongestIdleBeats)
            {
                return;
            }

            Idle++;
            Presence -= Presence >> DecayShift;
            if (weight != 0)
            {
                Dominance -= Dominance >> DecayShift;
            }
        }

        public void AgeWhileAbsent() => Dominance -= Dominance >> AbsentDecayShift;

        /// <summary>Counts a beat of its own.</summary>
        public void Count(int weight)
        {
            Presence += BeatWeight;
            Dominance += weight;
        }

        /// <summary>Averages in a labelled beat's shape and ventricular score.</summary>
        public void AddShape(Shape shape, int score)
        {
            int beats = Beats < AveragedBeats ? Beats + 1 : AveragedBeats;
            Score += ((score * Scale) - Score) / beats;
            Shape.First.Average(shape.First, beats);
            Shape.Second.Average(shape.Second, beats);
            Idle = 0;
            if (Beats < MostBeats)
            {
                Beats++;
            }
        }

        /// <summary>The operator says that this shape is normal, so it counts as known and as that of all recent beats.</summary>
        public void Confirm()
        {
            Confirmed = true;
            Dominance = AllBeats;
            Beats = Integers.Max(Beats, PatientMemory.BeatsToLearn);
        }
    }
}
