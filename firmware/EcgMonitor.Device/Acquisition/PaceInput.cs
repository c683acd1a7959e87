using Ads1298;
using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Acquisition
{
    /// <summary>
    /// Keeps the pace detector on a lead that works, and tells the analyzer of its pulses.
    /// What it tells depends on the frames alone, so injected frames give the same.
    /// </summary>
    internal sealed class PaceInput
    {
        // A change of lead is written at the next step of the register check, within 0.17 s, and itself sets the detector off.
        private const int ChangeFrames = 200 / Timing.MsPerFrame;

        /// <summary>Another lead should feed the detector, and <see cref="WriteLead"/> is due.</summary>
        public bool LeadUnwritten;

        private readonly Ads1298Driver _chip;
        private readonly Analyzer _analyzer;
        private int _pace;
        private int _changeFrame;
        private int _lastHighFrame;

        public PaceInput(Ads1298Driver chip, Analyzer analyzer)
        {
            _chip = chip;
            _analyzer = analyzer;
        }

        /// <summary>Forgets the past, when frames begin to come from a new source.</summary>
        public void StartOver()
        {
            OnUsableLeads(_analyzer.UsableLeads);
            _changeFrame = _analyzer.Frame - ChangeFrames;
            _lastHighFrame = _changeFrame;
        }

        public void OnUsableLeads(int leads)
        {
            int pace = PaceDetector.PaceFor(leads);
            if (pace != _pace)
            {
                _pace = pace;
                _changeFrame = _analyzer.Frame;
                LeadUnwritten = true;
            }
        }

        /// <summary>False if the chip has that lead already, so that nothing was written.</summary>
        public bool WriteLead()
        {
            LeadUnwritten = false;
            if (!_chip.HasPaceDetector || _chip.Pace == _pace)
            {
                return false;
            }

            _chip.UsePaceChannels(_analyzer.UsableLeads);
            return true;
        }

        /// <summary>The pin is high in the frame that the analyzer is about to get. Only a rise counts, so a pin that sticks cannot blank the ECG.</summary>
        public void OnHigh()
        {
            int frame = _analyzer.Frame;
            bool rose = frame - _lastHighFrame != 1;
            _lastHighFrame = frame;
            int sinceChange = frame - _changeFrame;
            bool changing = sinceChange >= 0 && sinceChange < ChangeFrames;
            if (rose && !changing && _pace != PaceDetector.PaceOff)
            {
                _analyzer.OnPacePin();
            }
        }
    }
}
