namespace EcgMonitor.Device.Alarms
{
    /// <summary>Reads the buttons in turn, one a poll, and reports each press once. A held button is read about every 0.1 s.</summary>
    internal sealed class Buttons
    {
        private const int Count = (int)Button.NewPatient + 1;

        /// <summary>A press counts when two polls in a row see it, which outlasts bounce and spikes.</summary>
        private const int PressPolls = 2;

        /// <summary>New patient clears the latches, so it must be held for about a second.</summary>
        private const int NewPatientPolls = 12;

        /// <summary>About 3 s: chosen as far longer than a press that is meant as an audio pause.</summary>
        private const int StandbyPolls = 30;

        /// <summary>About 10 s: chosen as far longer than it takes to see the standby lamp and let go.</summary>
        private const int StuckPolls = 100;

        /// <summary>Counting stops here, beyond every press.</summary>
        private const int MostPolls = StuckPolls + 1;

        private readonly IBoard _board;

        /// <summary>Polls for which each button has been down. They start beyond every press, so one that is stuck at power-up does nothing.</summary>
        private readonly int[] _downPolls = { MostPolls, MostPolls, MostPolls };

        /// <summary>Whether each button was up at its last poll.</summary>
        private readonly bool[] _wasUp = { true, true, true };
        private int _next;

        public Buttons(IBoard board) => _board = board;

        public PanelKey Poll()
        {
            int button = _next;
            _next = (button + 1) % Count;
            if (_board.IsPressed((Button)button))
            {
                return OnDown(button);
            }

            if (_downPolls[button] != 0)
            {
                OnUp(button);
            }

            return PanelKey.None;
        }

        private static PanelKey KeyAfter(Button button, int polls) => button switch
        {
            Button.AudioPause when polls == PressPolls => PanelKey.AudioPause,
            Button.AudioPause when polls == StandbyPolls => PanelKey.Standby,
            Button.AudioPause when polls == StuckPolls => PanelKey.AudioPauseStuck,
            Button.Acknowledge when polls == PressPolls => PanelKey.Acknowledge,
            Button.NewPatient when polls == NewPatientPolls => PanelKey.NewPatient,
            _ => PanelKey.None,
        };

        private PanelKey OnDown(int button)
        {
            _wasUp[button] = false;
            if (_downPolls[button] == MostPolls)
            {
                return PanelKey.None;
            }

            int polls = _downPolls[button] + 1;
            _downPolls[button] = polls;
            if (polls == 1)
            {
                // Look again at once, so that a short tap is not over before its turn comes round.
                _next = button;
            }

            return KeyAfter((Button)button, polls);
        }

        /// <summary>It takes two polls to release a button whose press has counted, so that a bounce cannot repeat the press.</summary>
        private void OnUp(int button)
        {
            int pressPolls = button == (int)Button.NewPatient ? NewPatientPolls : PressPolls;
            if (_downPolls[button] < pressPolls || _wasUp[button])
            {
                _downPolls[button] = 0;
            }

            _wasUp[button] = true;
        }
    }
}
