namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// Something that may be a beat. <see cref="QrsDetector"/> fills it in, <see cref="CandidateMeter"/> places it and takes
    /// its shape, and <see cref="FeatureSet"/> brings its height and distance up to date when its turn comes.
    /// </summary>
    internal sealed class Candidate
    {
        // Empirical, both: looser, and noise or ectopic beats pass for the normal beat that a doubtful one waits for.
        private const int NormalLookingDistance = 200;
        private const int NormalLookingMatchPercent = 55;

        private const int NotCompared = -1;

        public readonly CandidateLead First = new();
        public readonly CandidateLead Second = new();
        public readonly Shape Shape = new();

        /// <summary>Its middle, in the time of the filtered signal.</summary>
        public int Frame;

        /// <summary>How far measuring moved it from its envelope's peak.</summary>
        public int ShiftFrames;

        /// <summary>Its middle in the envelopes' rings.</summary>
        public int Cell;

        /// <summary>The first lead's share, out of <see cref="QrsDetector.Whole"/>.</summary>
        public int Share;

        /// <summary>Its envelope's height in percent of a usual beat's; at least 1.</summary>
        public int HeightPercent;

        /// <summary>There was no time to measure it, and it looks like the candidate before it, whose label it takes.</summary>
        public bool IsRepeat;

        /// <summary>The matched filter's output, in percent of its output for a normal beat.</summary>
        public int MatchPercent;

        /// <summary>The KLT distance from the dominant shape when it was measured.</summary>
        public int Distance;

        private int _distanceFromLast;

        /// <summary>Makes it a new candidate, of which nothing is measured.</summary>
        public void Begin(int frame, int cell)
        {
            Frame = frame;
            Cell = cell;
            IsRepeat = false;
            _distanceFromLast = NotCompared;
        }

        /// <summary>Whether it is clearly a beat of the dominant shape.</summary>
        public bool LooksNormal() => Distance < NormalLookingDistance && MatchPercent > NormalLookingMatchPercent;

        /// <summary>Only for the oldest candidate: the last beat cannot change before that is labelled, so the result is kept.</summary>
        public int DistanceFromLast(Shape lastBeat)
        {
            if (_distanceFromLast == NotCompared)
            {
                _distanceFromLast = Shape.Distance(lastBeat, Share);
            }

            return _distanceFromLast;
        }

        /// <summary>In place of being measured, it takes from another what its neighbours will ask of it.</summary>
        public void Repeat(Candidate other)
        {
            IsRepeat = true;
            ShiftFrames = other.ShiftFrames;
            Frame += ShiftFrames;
            Distance = other.Distance;
            MatchPercent = other.MatchPercent;
            Shape.CopyFrom(other.Shape);
        }

        /// <summary>The dominant shape that it was compared with is gone.</summary>
        public void ForgetDistance() => Distance = KltVector.Unrelated;

        /// <summary>One of its leads has left its place, so only the other counts.</summary>
        public void ForgetLead(bool first)
        {
            Shape.Forget(first);
            Share = first ? 0 : QrsDetector.Whole;
            _distanceFromLast = NotCompared;
        }
    }
}
