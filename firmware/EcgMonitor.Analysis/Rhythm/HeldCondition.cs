namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>A condition that is an event, and stays active for some seconds so that it can be seen.</summary>
    internal sealed class HeldCondition
    {
        // Choices: long enough to read on a screen, and the graver the longer.
        public const int LowSeconds = 2;
        public const int MediumSeconds = 4;

        /// <summary>The condition's bit, or 0.</summary>
        public int Condition;

        private readonly int _bit;
        private readonly int _seconds;
        private int _secondsLeft;

        public HeldCondition(int bit, int seconds)
        {
            _bit = bit;
            _seconds = seconds;
        }

        public void Reset() => Condition = 0;

        /// <summary>Raises the condition, or keeps it up.</summary>
        public void Raise()
        {
            Condition = _bit;
            _secondsLeft = _seconds;
        }

        public void OnSecond()
        {
            if (Condition == 0)
            {
                return;
            }

            _secondsLeft--;
            if (_secondsLeft == 0)
            {
                Condition = 0;
            }
        }
    }
}
