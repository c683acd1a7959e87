namespace EcgMonitor.Analysis.St
{
    /// <summary>Times one direction of ST shift, or a long QT.</summary>
    internal sealed class StAlarm
    {
        /// <summary>A choice: shifts from posture and artefact are brief, and the ischaemia that matters lasts.</summary>
        public const int DelaySeconds = 60;

        /// <summary>The accuracy of a level in microvolts, and of a QT in milliseconds. It must come back by this much, or the alarm would flicker.</summary>
        public const int Hysteresis = 20;

        /// <summary>A shifted lead that can no longer be measured has not recovered, so its time is kept for as long as the delay.</summary>
        public const int HoldSeconds = 60;

        public bool Active;

        private int _seconds;
        private int _unmeasuredSeconds;
        private int _shiftedLeads;

        public void Clear()
        {
            Active = false;
            _seconds = 0;
            _unmeasuredSeconds = 0;
            _shiftedLeads = 0;
        }

        /// <summary>Takes the worst lead of this second, and how far it is beyond the limit.</summary>
        public void OnSecond(int worstLead, int excess, int measuredLeads)
        {
            // No other lead stands for one that was lost while shifted, so its hold runs whatever they do.
            int lostLeads = _unmeasuredSeconds < HoldSeconds ? _shiftedLeads & ~measuredLeads : 0;
            _unmeasuredSeconds = lostLeads != 0 ? _unmeasuredSeconds + 1 : 0;
            _shiftedLeads = excess > -Hysteresis ? lostLeads | (1 << worstLead) : lostLeads;
            if (_shiftedLeads == 0)
            {
                Clear();
            }
            else if (excess > 0 && !Active)
            {
                _seconds++;
                Active = _seconds >= DelaySeconds;
            }
        }
    }
}
