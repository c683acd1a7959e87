using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Writes a judged beat out with its label, and moves the rhythm and the detector's levels on to it.</summary>
    internal sealed class BeatLabeller
    {
        public const int EarlyPercent = 85;
        public const int SureScore = 6 * BeatModel.ScoreScale;

        private const int SlowestTachycardiaRrMs = 600;
        private const int UnreadableNoisePercent = 40;
        private const int UnfamiliarDistance = 180;

        // Broadband noise bends more than this; a ventricular beat is smooth.
        private const int HissSharpness = 110;

        private readonly QrsDetector _detector;
        private readonly ClusterSet _clusters;
        private readonly RecentBeats _recent;
        private readonly Beat _beat;

        public BeatLabeller(QrsDetector detector, PatientMemory memory, Beat beat)
        {
            _detector = detector;
            _clusters = memory.Clusters;
            _recent = memory.Recent;
            _beat = beat;
        }

        /// <summary>Returns the beat's vote for its cluster to be the dominant one.</summary>
        public int Label(Candidate candidate, Cluster cluster, int qrsScore, int ventricularScore)
        {
            RecentBeats recent = _recent;
            Beat beat = _beat;
            int rrMs = recent.MsSince(candidate.Frame), toLast = candidate.Shape.Distance(recent.Shape, candidate.Share);

            // At a high rate the waves themselves fill the envelope, but noise does not repeat from beat to beat.
            int noise = Integers.Min(100 * _detector.NoisePercent() / candidate.HeightPercent, 10 + (toLast / 3));
            bool early = 100 * rrMs < EarlyPercent * recent.NormalRrMs;
            bool learning = _clusters.Dominant.Beats < PatientMemory.BeatsToLearn;
            bool hiss = noise > UnreadableNoisePercent && candidate.Sharpness > HissSharpness;

            // The dominant shape at its own unhurried pace is the patient's normal beat however wide it is, as when paced.
            bool usual = cluster.Confirmed || (cluster == _clusters.Dominant && !early && rrMs >= SlowestTachycardiaRrMs);
            bool ventricular = !usual && !hiss && WithGroup(ventricularScore, cluster) > 0;

            beat.Kind = ventricular ? BeatKind.Ventricular
                : noise > UnreadableNoisePercent && candidate.Distance > UnfamiliarDistance ? BeatKind.Unknown
                : early && !learning && IsPremature(rrMs) ? BeatKind.Supraventricular
                : BeatKind.Normal;
            beat.WidthMs = candidate.WidthMs;
            beat.AmplitudeMicrovolts = candidate.AmplitudeMicrovolts;
            beat.NoisePercent = noise;
            beat.Learning = learning;
            beat.DistanceToNormal = candidate.Distance;
            beat.DistanceToLast = toLast;
            beat.QrsScore = qrsScore;
            beat.VentricularScore = ventricularScore;
            Place(candidate);

            int inertia = _detector.Guessing ? 2 : learning ? 4 : ventricular && recent.Run < 2 ? 32 : 8;
            bool trusted = ventricularScore == -SureScore && noise < 20;
            LearnHeight(_detector.First, candidate.First, candidate.Shape.First, inertia, trusted);
            LearnHeight(_detector.Second, candidate.Second, candidate.Shape.Second, inertia, trusted);
            _detector.Guessing = false;
            recent.Add(candidate, ventricular, cluster == _clusters.Dominant);
            recent.QrsScore = qrsScore < SureScore ? qrsScore : SureScore;

            // A tachycardia of ventricular beats never becomes the normal shape, however long it lasts.
            return ventricular && rrMs < SlowestTachycardiaRrMs && !learning ? 0 : ClusterSet.Vote >> ((early ? 2 : 0) + (ventricular && !learning ? 2 : 0));
        }

        /// <summary>Writes the last beat out again, at this candidate's time.</summary>
        public void Repeat(Candidate candidate)
        {
            Place(candidate);
            _recent.Repeat(candidate.Frame);
        }

        private static void LearnHeight(LeadEnvelope envelope, CandidateLead lead, KltVector shape, int inertia, bool trusted)
        {
            if (shape.Energy != 0)
            {
                envelope.Learn(lead.Height, inertia, trusted);
            }
        }

        private void Place(Candidate candidate)
        {
            _beat.Frame = candidate.Frame - LeadSignal.FilteredDelayFrames;
            _beat.RrFrames = _recent.Unbroken ? candidate.Frame - _recent.Frame : 0;
        }

        // Sinus arrhythmia shortens the interval by degrees; a premature beat does so at once.
        private bool IsPremature(int rrMs) =>
            100 * rrMs < (EarlyPercent - (_recent.IrregularityPermille / 12)) * _recent.NormalRrMs
            && (100 * rrMs < EarlyPercent * _recent.RrMs || _beat.Kind == BeatKind.Supraventricular);

        // A beat is judged with its cluster: the more beats that has, the more they count.
        private int WithGroup(int score, Cluster cluster)
        {
            int weight = cluster == _clusters.Dominant ? 0 : cluster.Beats < 4 ? cluster.Beats : 4;
            return ((score * (12 - weight)) + (cluster.Score / Cluster.Scale * weight)) / 12;
        }
    }
}
