using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Gives each beat its <see cref="Abnormality"/>. The label alone will not do: the classifier knows a ventricular beat
    /// largely by its being early, and in a sustained VT none is.
    /// </summary>
    /// <remarks>The thresholds are empirical. Looser, and a bundle branch block or a change of posture is VT; tighter, and more VT is missed.</remarks>
    internal sealed class BeatGrader
    {
        /// <summary>130 bpm.</summary>
        public const int FastRrFrames = Timing.FramesPerMinute / 130;

        /// <summary>Two beats in a row this near are the same complex again.</summary>
        public const int RepeatDistance = 100;

        /// <summary>An interval keeps the pace within a sixth.</summary>
        public const int PaceDivisor = 6;

        // KLT distances from the normal shape: from which a beat is abnormal, may count as fast, is strange, and is another shape altogether.
        private const int AbnormalDistance = 150;
        private const int FastDistance = 250;
        private const int StrangeDistance = 300;
        private const int OtherShapeDistance = 500;

        // An abnormal shape is suspect if the rate jumped with it. So is one that is wider or quite another, unless the classifier is sure of it at 23 to 1.
        private const int SuddenPercent = 80;
        private const int WiderMs = 20;
        private const int ConductedScore = -100;

        /// <summary>The interval before a run is averaged over so many beats.</summary>
        private const int NormalRrBeats = 4;

        // Broadband noise: loud against the beat, bent more than any ventricular complex, and unlike the beat before.
        private const int NoisyPercent = 50;
        private const int BroadbandSharpness = 90;

        /// <summary>After so many V beats in a row, their shape stays ventricular for as long as it goes on.</summary>
        private const int EstablishedBeats = 5;

        // With no normal beat to compare with, a steady tachycardia above 120 bpm is VT if it is wide and smooth: if its width in ms
        // exceeds 1.3 times its sharpness by 15. A logistic fit on the development patients of the safety matrix gave that line.
        private const int UnknownVtRrFrames = Timing.FramesPerMinute / 120;
        private const int SharpnessTenths = 13;
        private const int WideMarginMs = 15;

        /// <summary>So many other beats show what is normal for the patient.</summary>
        private const int BeatsToKnowPatient = 8;

        private int _unknownBeatsLeft;
        private int _ventricularInARow;
        private int _lastRr, _normalRr;

        /// <summary>No rhythm has been seen yet that shows the patient's normal beat.</summary>
        public bool NormalUnknown => _unknownBeatsLeft != 0;

        public void NewPatient()
        {
            ForgetNormal();
            _lastRr = 0;
            _normalRr = 0;
        }

        public void ForgetNormal()
        {
            _unknownBeatsLeft = BeatsToKnowPatient;
            _ventricularInARow = 0;
        }

        /// <summary>The operator has said which beat is normal.</summary>
        public void TrustNormal()
        {
            _unknownBeatsLeft = 0;
            _ventricularInARow = 0;
        }

        public Abnormality Grade(Beat beat, bool inVt, bool oscillating, bool inNoise)
        {
            int rr = beat.RrFrames;
            bool keepsPace = PaceDivisor * Integers.Abs(rr - _lastRr) <= rr;
            bool wideTachycardia = _unknownBeatsLeft != 0 && FollowUnknownPatient(beat, keepsPace, inVt);
            _lastRr = rr;

            Abnormality grade;
            if (beat.NoisePercent > NoisyPercent && beat.Sharpness > BroadbandSharpness && beat.DistanceToLast >= StrangeDistance)
            {
                grade = beat.DistanceToNormal < StrangeDistance ? Abnormality.Normal : Abnormality.Strange;
            }
            else if (beat.Kind == BeatKind.Ventricular)
            {
                grade = Abnormality.Ventricular;
            }
            else if (wideTachycardia)
            {
                grade = Abnormality.Fast;
            }
            else if (oscillating && rr != 0 && rr < FastRrFrames)
            {
                grade = Abnormality.Ventricular;
            }
            else
            {
                // In noise there are strange shapes everywhere.
                grade = inNoise ? Abnormality.Normal : GradeByShape(beat, keepsPace, inVt);
            }

            Remember(beat, grade);
            return grade;
        }

        /// <summary>Counts the beats that show the patient's own rhythm. True for one that does not, being a wide tachycardia.</summary>
        private bool FollowUnknownPatient(Beat beat, bool keepsPace, bool inVt)
        {
            int rr = beat.RrFrames;
            bool wide = beat.WidthMs - (SharpnessTenths * beat.Sharpness / 10) >= WideMarginMs;
            bool steady = (rr == 0 || beat.DistanceToLast < StrangeDistance) && (_lastRr == 0 || keepsPace);

            // Once such a VT is found, the shape that was learnt as normal is its own.
            bool suspect = (wide && steady && rr <= UnknownVtRrFrames) || (inVt && beat.DistanceToNormal < AbnormalDistance);
            if (suspect || inVt)
            {
                _unknownBeatsLeft = Integers.Min(_unknownBeatsLeft + 1, BeatsToKnowPatient);
            }
            else
            {
                _unknownBeatsLeft--;
            }

            return suspect;
        }

        private Abnormality GradeByShape(Beat beat, bool keepsPace, bool inVt)
        {
            // A slow ventricular rhythm becomes the commonest shape in time, and may then speed up.
            if (_ventricularInARow == EstablishedBeats && beat.DistanceToLast < Shape.AlikeDistance)
            {
                return Abnormality.Steady;
            }

            int distance = beat.DistanceToNormal;
            if (distance < AbnormalDistance || (beat.Learning && !inVt))
            {
                return Abnormality.Normal;
            }

            bool sudden = 100 * beat.RrFrames < SuddenPercent * _normalRr;
            bool changed = (beat.WidthGainMs >= WiderMs || distance >= OtherShapeDistance) && beat.VentricularScore > ConductedScore;
            if (keepsPace && beat.DistanceToLast < RepeatDistance && (sudden || changed || inVt))
            {
                return beat.RrFrames < FastRrFrames && distance >= FastDistance ? Abnormality.Fast : Abnormality.Steady;
            }

            return distance >= StrangeDistance || inVt ? Abnormality.Strange : Abnormality.Normal;
        }

        private void Remember(Beat beat, Abnormality grade)
        {
            if (grade == Abnormality.Normal || beat.DistanceToLast >= 2 * Shape.AlikeDistance)
            {
                _ventricularInARow = 0;
            }

            if (grade == Abnormality.Ventricular && _ventricularInARow < EstablishedBeats)
            {
                _ventricularInARow++;
            }

            if (grade == Abnormality.Normal && beat.RrFrames != 0)
            {
                _normalRr += (beat.RrFrames - _normalRr) / (_normalRr == 0 ? 1 : NormalRrBeats);
            }
        }
    }
}
