namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Beats of one shape, and how they behave on average. Averages are kept <see cref="Scale"/> times too large.</summary>
    internal sealed class Cluster
    {
        public const int Scale = 16;
        public const int MostBeats = 250;

        public readonly Shape Shape = new();

        /// <summary>Beats seen, up to <see cref="MostBeats"/>; 0 for a free cluster.</summary>
        public int Beats;

        /// <summary>Its part of the recent beats, in 65,536ths.</summary>
        public int Presence;

        /// <summary>The same, counting only beats that behaved like the patient's own rhythm.</summary>
        public int Claim;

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

        /// <summary>The operator has vouched for this shape.</summary>
        public bool Confirmed;

        public void Clear()
        {
            Confirmed = false;
            Beats = Presence = Claim = Idle = 0;
            WidthMs = BluntnessMs = Sharpness = RrPercent = PausePercent = PWavePercent = PWaveDistance = TWaveDistance = RiseMs = EntryRrPercent = Spread = Score = 0;
            Shape.Clear();
        }

        /// <summary>How far a new beat moves the averages: one part in this.</summary>
        public int Inertia() => Beats < 12 ? Beats + 1 : 12;

        /// <summary>Averages in a beat's measures, which the classifier then sees as the group's.</summary>
        public void Observe(Candidate beat, int rrPercent, int pausePercent, int distance)
        {
            int inertia = Inertia(), pWave = beat.PWavePercent;
            Steepness = beat.Steepness;
            AmplitudeMicrovolts = beat.AmplitudeMicrovolts;
            WidthMs += ((beat.WidthMs * Scale) - WidthMs) / inertia;
            BluntnessMs += ((beat.BluntnessMs * Scale) - BluntnessMs) / inertia;
            Sharpness += ((beat.Sharpness * Scale) - Sharpness) / inertia;
            RiseMs += ((beat.RiseMs * Scale) - RiseMs) / inertia;
            PWavePercent += (((pWave < -100 ? -100 : pWave > 200 ? 200 : pWave) * Scale) - PWavePercent) / inertia;
            PWaveDistance += ((beat.PWaveDistance * Scale) - PWaveDistance) / inertia;
            TWaveDistance += ((beat.TWaveDistance * Scale) - TWaveDistance) / inertia;
            RrPercent += (((rrPercent < 160 ? rrPercent : 160) * Scale) - RrPercent) / inertia;
            PausePercent += (((pausePercent < 250 ? pausePercent : 250) * Scale) - PausePercent) / inertia;
            Spread += ((distance * Scale) - Spread) / inertia;
        }

        public void Enter(int rrPercent) => EntryRrPercent += ((Integers.Min(rrPercent, 130) * Scale) - EntryRrPercent) / Integers.Min(Beats + 1, 6);

        public void Absorb(Candidate beat, int score)
        {
            int inertia = Inertia();
            Score += ((score * Scale) - Score) / inertia;
            Shape.First.Follow(beat.Shape.First, inertia);
            Shape.Second.Follow(beat.Shape.Second, inertia);
            Idle = 0;
            if (Beats < MostBeats)
            {
                Beats++;
            }
        }
    }
}
