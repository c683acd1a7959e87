using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;

namespace EcgMonitor.Analysis.Triage
{
    // How the last second's evidence and the twelve-lead reading become a verdict, findings and an urgency.
    internal sealed partial class TriageMonitor
    {
        /// <summary>Beats that fail the paper's cross-correlation raise the network's log-odds of an abnormal ECG by this. A choice.</summary>
        private const int UnlikeLogOdds = TwelveLeadReading.LogOddsScale;

        private const int ShapeBit = 1 << (int)TriageReason.Shape;
        private const int WideQrsBit = 1 << (int)TriageReason.WideQrs;
        private const int StElevationBit = 1 << (int)TriageReason.StElevation;
        private const int StBits = StElevationBit | (1 << (int)TriageReason.StDepression);
        private const int ElectrodeBits = (1 << (int)TriageReason.PoorLead) | (1 << (int)TriageReason.LimbReversal);

        /// <summary>An alarm needs no more proof, nor does an emergency, so they come before a poor signal; a poor signal comes before all else.</summary>
        private void Decide()
        {
            int alarm = Bit(TriageReason.RhythmAlarm, _alarmLeftSeconds > 0);
            if (_signalSeconds == 0)
            {
                PoorLeads = 0;
                Withhold(alarm | Bit(TriageReason.NoSignal, true));
                return;
            }

            GatherFindings();
            int reasons = alarm | FindingReasons();
            int poor = _signalReasons | Bit(TriageReason.TooFewBeats, !_hasShapes && !Reading.IsValid);
            if (poor == 0)
            {
                reasons |= _rateReasons | Bit(TriageReason.Ectopy, _ectopyLeftSeconds > 0) | ShapeReasons();
                bool lacksReading = ExpectsReading && (!Reading.IsValid || Reading.IsOneBeat) && PoorLeads == 0;

                // The tally still holds the good beats from before noise set in, but the rhythm has withdrawn their rate.
                poor = Bit(TriageReason.TooFewBeats, lacksReading || _rhythm.HeartRateBpm == RhythmMonitor.UnknownRate);
            }
            else if (alarm == 0 && (Findings & FindingMask.Emergency) == 0)
            {
                reasons &= ElectrodeBits;
            }

            if ((reasons & ~ElectrodeBits) != 0)
            {
                Verdict = Verdict.Abnormal;
                Reasons = reasons;
                Urgency = AbnormalUrgency();
            }
            else if ((reasons | poor) == 0)
            {
                Verdict = Verdict.Normal;
                Reasons = 0;
                Urgency = Urgency.None;
            }
            else if (Verdict == Verdict.Pending && (_ageSeconds < FirstVerdictSeconds || AwaitsReading))
            {
                Findings = 0;
                PoorLeads = 0;
            }
            else
            {
                Withhold(reasons | poor);
            }
        }

        private void Withhold(int reasons)
        {
            Verdict = Verdict.Unreadable;
            Reasons = reasons;
            Urgency = Urgency.Unknown;
            Findings = (reasons & (1 << (int)TriageReason.LimbReversal)) != 0 ? FindingMask.LimbReversal : 0;
            Walls = 0;
        }

        private void GatherFindings()
        {
            TwelveLeadReading reading = Reading;
            int findings = _rhythmFindings | (_st.LongQt ? FindingMask.LongQt : 0);
            int walls = _stWalls;
            int prMs = _st.PrMs;
            PoorLeads = ExpectsReading ? FrameHistory.AllLeads & ~_usableLeads : 0;
            if (reading.IsValid)
            {
                findings |= reading.Findings;

                // Whatever the scores: PTB-XL has few fresh infarcts, and the network can take one with its R waves intact for healthy.
                walls = reading.Walls;
                prMs = reading.PrMs != StMonitor.UnknownMs ? reading.PrMs : prMs;
                PoorLeads |= reading.PoorLeads;
                if (reading.IsTrusted && (_rhythm.Conditions & ConditionMask.Af) == 0)
                {
                    // The network sees the P wave in the median beat, and the rhythm's detector sees each interval.
                    findings &= ~FindingMask.Af;
                    findings |= reading.AfMargin + _afMargin >= 0 ? FindingMask.Af : 0;
                }
            }

            PrMs = (findings & (FindingMask.Af | FindingMask.AvBlockHigh | FindingMask.Paced)) == 0 ? prMs : StMonitor.UnknownMs;
            Walls = walls;
            Findings = findings | (walls != 0 ? FindingMask.StElevation : 0) | (PrMs >= AvConduction.LongPrMs ? FindingMask.AvBlock1 : 0);
        }

        private int FindingReasons() => Bit(TriageReason.StElevation, Walls != 0)
            | Bit(TriageReason.Finding, (Findings & ~(FindingMask.StElevation | FindingMask.LimbReversal)) != 0)
            | Bit(TriageReason.LimbReversal, (Findings & FindingMask.LimbReversal) != 0)
            | Bit(TriageReason.PoorLead, PoorLeads != 0);

        /// <summary>The reading takes the place of the tests on two leads for shape, width and ST elevation.</summary>
        private int ShapeReasons()
        {
            TwelveLeadReading reading = Reading;
            int twoLeads = _shapeReasons | _stReasons;
            if (!reading.IsValid)
            {
                return AwaitsReading ? 0 : twoLeads;
            }

            int reasons = (twoLeads & ~(ShapeBit | WideQrsBit | StElevationBit))
                | Bit(TriageReason.StElevation, (_st.Conditions & ConditionMask.StHigh) != 0)
                | Bit(TriageReason.WideQrs, reading.QrsMs >= TriageRule.WideQrsMs);
            int margin = reading.AbnormalMargin + ((twoLeads & ShapeBit) != 0 ? UnlikeLogOdds : 0);
            return reasons | Bit(TriageReason.Shape, reading.IsTrusted && margin >= 0);
        }

        private Urgency AbnormalUrgency()
        {
            if (_redLeftSeconds > 0 || (Findings & FindingMask.Emergency) != 0)
            {
                return Urgency.Emergency;
            }

            bool urgent = _urgentLeftSeconds > 0 || (Findings & FindingMask.Urgent) != 0 || (Reasons & StBits) != 0 || (Reading.IsValid && Reading.MayBeInjury);
            return urgent ? Urgency.Urgent : Urgency.Routine;
        }
    }
}
