using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>Writes a scored beat out with its label, and moves the rhythm and the detector's levels on to it.</summary>
    internal sealed class BeatLabeller
    {
        /// <summary>Odds of 400 to 1: the score of a plain beat, and the most that a score counts for in an average.</summary>
        public const int SureScore = 6 * BeatModel.ScoreScale;

        // A beat in this much noise and this far from the normal shape is Q. Empirical: lower leaves more beats without a label.
        private const int UnreadableNoisePercent = 40;
        private const int UnfamiliarDistance = 180;

        // Broadband noise bends more than this; a ventricular beat is smooth. Empirical: lower hides ventricular beats in noise.
        private const int BroadbandSharpness = 110;

        // A complex this sharp, on a line that moves by this share of its size, is not called ventricular. Empirical: looser loses narrow ventricular beats.
        private const int NarrowBluntnessMs = 45;
        private const int DriftPercent = 50;

        // While the patient is being learnt and the electrodes settle, a line that moves by this share makes a beat Q and not V. Empirical.
        private const int RampPercent = 80;

        // The noise of a beat is at most 10 %, plus 1 % for every 3 of distance from the beat before. Empirical: less calls steady artefacts clean.
        private const int RepeatedNoisePercent = 10;
        private const int DistancePerNoisePercent = 3;

        // Only a plain beat in less noise than this moves the trusted levels. Empirical.
        private const int TrustedNoisePercent = 20;

        // Over how many beats the levels are averaged. Empirical: quickly at first, and slowly for lone ventricular beats,
        // whose height would otherwise hide the normal ones.
        private const int FirstLevelBeats = 2;
        private const int LearningLevelBeats = 4;
        private const int UsualLevelBeats = 8;
        private const int EctopicLevelBeats = 32;
        private const int LongestEctopyBeats = 2;

        // In an irregular rhythm a premature beat must be 1 % earlier for every 12 thousandths of irregularity. Empirical: it keeps S out of atrial fibrillation.
        private const int IrregularityPerPercent = 12;

        // Each beat of a cluster gives its mean score a twelfth of the say, up to a third. Empirical: more lets a mixed cluster overrule its beats.
        private const int ScoreParts = 12;
        private const int MostClusterParts = 4;

        // An early beat counts a quarter towards dominance, and so does a ventricular one. Empirical: it learns bigeminy the right way round.
        private const int EctopicWeightDivisor = 4;

        private readonly QrsDetector _detector;
        private readonly ClusterSet _clusters;
        private readonly RecentBeats _recent;
        private readonly BeatDetails _details;
        private readonly Beat _beat;

        public BeatLabeller(QrsDetector detector, PatientMemory memory, BeatDetails details, Beat beat)
        {
            _detector = detector;
            _clusters = memory.Clusters;
            _recent = memory.Recent;
            _details = details;
            _beat = beat;
        }

        public void NewPatient() => _beat.Kind = BeatKind.Normal;

        /// <summary>Returns the beat's weight towards its cluster's <see cref="Cluster.Dominance"/>.</summary>
        public int Label(Candidate candidate, Cluster cluster, int qrsScore, int ventricularScore)
        {
            RecentBeats recent = _recent;
            Beat beat = _beat;
            int rrMs = recent.MsSince(candidate.Frame), toLast = candidate.DistanceFromLast(recent.Shape);

            // At a high rate the waves themselves fill the envelope, but noise does not repeat from beat to beat.
            int noise = Integers.Min(100 * _detector.NoisePercent() / candidate.HeightPercent, RepeatedNoisePercent + (toLast / DistancePerNoisePercent));
            bool early = 100 * rrMs < RecentBeats.EarlyPercent * recent.NormalRrMs;
            bool learning = _clusters.Dominant.Beats < PatientMemory.BeatsToLearn;
            bool dominant = cluster == _clusters.Dominant;
            bool broadband = noise > UnreadableNoisePercent && _details.Sharpness > BroadbandSharpness;

            // The dominant shape on time and under 100 bpm is the patient's normal beat however wide it is, as when paced.
            bool usual = cluster.Confirmed || (dominant && !early && rrMs >= RecentBeats.SlowestTachycardiaRrMs);
            bool ventricular = !usual && !broadband && !IsNarrowOnASlope() && (dominant ? ventricularScore : ScoreWithCluster(ventricularScore, cluster)) > 0;
            if (ventricular)
            {
                // On a line that only rises or falls, the complex itself has not been measured.
                beat.Kind = learning && 100 * _details.DriftMicrovolts > RampPercent * _details.AmplitudeMicrovolts ? BeatKind.Unknown : BeatKind.Ventricular;
            }
            else if (noise > UnreadableNoisePercent && candidate.Distance > UnfamiliarDistance)
            {
                beat.Kind = BeatKind.Unknown;
            }
            else if (early && !learning && IsPremature(rrMs))
            {
                beat.Kind = BeatKind.Supraventricular;
            }
            else
            {
                beat.Kind = BeatKind.Normal;
            }

            beat.WidthMs = _details.WidthMs;
            beat.WidthGainMs = _details.WidthMs - (_clusters.Dominant.WidthMs / Cluster.Scale);
            beat.Sharpness = _details.Sharpness;
            beat.AmplitudeMicrovolts = _details.AmplitudeMicrovolts;
            beat.NoisePercent = noise;
            beat.Learning = learning;
            beat.DistanceToNormal = DistanceToNormal(candidate);
            beat.DistanceToLast = toLast;
            beat.QrsScore = qrsScore;
            beat.VentricularScore = ventricularScore;
            Place(candidate.Frame);

            _detector.LearnLevels(candidate, LevelBeats(learning, ventricular), ventricularScore == -SureScore && noise < TrustedNoisePercent);
            recent.Add(candidate, _details, qrsScore < SureScore ? qrsScore : SureScore, ventricular, dominant);
            return DominanceWeight(rrMs, early, ventricular && !learning);
        }

        /// <summary>The rhythm shows that the last beat was ventricular.</summary>
        public void CallVentricular() => _beat.Kind = BeatKind.Ventricular;

        /// <summary>Writes the last beat out again, at this candidate's time.</summary>
        public void Repeat(Candidate candidate)
        {
            if (!candidate.IsRepeat)
            {
                _beat.DistanceToNormal = DistanceToNormal(candidate);
                _beat.DistanceToLast = candidate.DistanceFromLast(_recent.Shape);
            }

            Place(candidate.Frame);
            _recent.Repeat(candidate.Frame);
        }

        private static int ScoreWithCluster(int score, Cluster cluster)
        {
            int parts = cluster.Beats < MostClusterParts ? cluster.Beats : MostClusterParts;
            return ((score * (ScoreParts - parts)) + (cluster.Score / Cluster.Scale * parts)) / ScoreParts;
        }

        private static int DominanceWeight(int rrMs, bool early, bool ventricular)
        {
            int weight = early ? Cluster.BeatWeight / EctopicWeightDivisor : Cluster.BeatWeight;
            if (!ventricular)
            {
                return weight;
            }

            // A tachycardia of ventricular beats never becomes the normal shape, however long it lasts.
            return rrMs < RecentBeats.SlowestTachycardiaRrMs ? 0 : weight / EctopicWeightDivisor;
        }

        // Before there is a dominant shape, a candidate's features compare it with itself.
        private int DistanceToNormal(Candidate candidate) => _clusters.Dominant.Beats == 0 ? KltVector.Unrelated : candidate.Distance;

        // The high-pass turns a steep baseline into an offset, which makes any shape look strange. A narrow complex is still sharp.
        private bool IsNarrowOnASlope() => _details.BluntnessMs < NarrowBluntnessMs && 100 * _details.DriftMicrovolts > DriftPercent * _details.AmplitudeMicrovolts;

        private int LevelBeats(bool learning, bool ventricular)
        {
            if (_detector.LevelsUnknown)
            {
                return FirstLevelBeats;
            }

            if (learning)
            {
                return LearningLevelBeats;
            }

            return ventricular && _recent.Run < LongestEctopyBeats ? EctopicLevelBeats : UsualLevelBeats;
        }

        private void Place(int frame)
        {
            _beat.Frame = frame - LeadSignal.FilteredDelayFrames;
            _beat.RrFrames = _recent.Unbroken ? frame - _recent.Frame : 0;
        }

        // Sinus arrhythmia shortens the interval by degrees; a premature beat does so at once, unless it follows another.
        private bool IsPremature(int rrMs) =>
            100 * rrMs < (RecentBeats.EarlyPercent - (_recent.IrregularityPermille / IrregularityPerPercent)) * _recent.NormalRrMs
            && (100 * rrMs < RecentBeats.EarlyPercent * _recent.RrMs || _beat.Kind == BeatKind.Supraventricular);
    }
}
