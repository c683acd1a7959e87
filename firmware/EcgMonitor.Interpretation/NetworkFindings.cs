using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Interpretation
{
    /// <summary>Holds the network's log-odds against their thresholds.</summary>
    internal sealed class NetworkFindings
    {
        /// <summary>What was found in the last round stays until it is this far under its threshold, so that a borderline ECG does not flicker. A choice.</summary>
        private const int HysteresisLogOdds = TwelveLeadReading.LogOddsScale / 2;

        /// <summary>A <see cref="FindingMask"/>.</summary>
        public int Findings;

        /// <summary>Log-odds above the threshold.</summary>
        public int AbnormalMargin, AfMargin;

        /// <summary>Acute injury is too likely to let the patient wait, if perhaps too unlikely to name.</summary>
        public bool MayBeInjury;

        private readonly int[] _logOdds;
        private bool _wasAbnormal;

        public NetworkFindings(int[] logOdds) => _logOdds = logOdds;

        public void Clear()
        {
            Findings = 0;
            MayBeInjury = false;
            _wasAbnormal = false;
        }

        public void Judge()
        {
            int[] logOdds = _logOdds;
            Findings = Test(Output.Infarct, FittedModel.InfarctLogOdds, FindingMask.Infarct)
                | Test(Output.StT, FittedModel.StTLogOdds, FindingMask.StTChange)
                | Test(Output.Hypertrophy, FittedModel.HypertrophyLogOdds, FindingMask.Hypertrophy)
                | Test(Output.Lbbb, FittedModel.LbbbLogOdds, FindingMask.Lbbb)
                | Test(Output.Rbbb, FittedModel.RbbbLogOdds, FindingMask.Rbbb)
                | Test(Output.PreExcitation, FittedModel.PreExcitationLogOdds, FindingMask.PreExcitation)
                | Test(Output.Paced, FittedModel.PacedLogOdds, FindingMask.Paced)
                | Test(Output.AcuteInjury, FittedModel.AcuteInjuryLogOdds, FindingMask.AcuteInjury)
                | Test(Output.LimbReversal, FittedModel.LimbReversalLogOdds, FindingMask.LimbReversal);
            MayBeInjury = logOdds[(int)Output.AcuteInjury] + (MayBeInjury ? HysteresisLogOdds : 0) >= FittedModel.PossibleInjuryLogOdds;
            AbnormalMargin = logOdds[(int)Output.Abnormal] + (_wasAbnormal ? HysteresisLogOdds : 0) - FittedModel.AbnormalLogOdds;
            _wasAbnormal = AbnormalMargin >= 0;
            AfMargin = logOdds[(int)Output.Af] - FittedModel.AfLogOdds;
        }

        private int Test(Output output, int threshold, int finding) =>
            _logOdds[(int)output] + ((Findings & finding) != 0 ? HysteresisLogOdds : 0) >= threshold ? finding : 0;
    }
}
