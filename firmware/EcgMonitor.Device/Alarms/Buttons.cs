namespace EcgMonitor.Device.Alarms
{
    /// <summary>Reads the buttons in turn, one a poll, and reports each press once.</summary>
    internal sealed class Buttons
    {
        private const int Count = 3;

        /// <summary>A press counts when two polls in a row see it, which outlasts bounce and spikes.</summary>
        private const int PressPolls = 2;

        /// <summary>New patient clears the latches, so it must be held for about a second.</summary>
        private const int NewPatientPolls = 12;

        /// <summary>The button that <see cref="Poll"/> last reported.</summary>
        public Button Pressed;

        private readonly IBoard _board;

        /// <summary>Polls for which each button has been down. They start as spent, so one that is stuck at power-up does nothing.</summary>
        private readonly int[] _downPolls = { PressPolls, PressPolls, NewPatientPolls };
        private int _next;

        /// <summary>A mask of the held buttons that were up at their last poll. It takes two to release one.</summary>
        private int _releasing = (1 << Count) - 1;

        public Buttons(IBoard board) => _board = board;

        /// <summary>True when <see cref="Pressed"/> is new.</summary>
        public bool Poll()
        {
            int button = _next;
            _next = button == Count - 1 ? 0 : button + 1;
            bool down = _board.IsPressed((Button)button);
            return (down || _downPolls[button] != 0) && Follow(button, down);
        }

        private bool Follow(int button, bool down)
        {
            int needed = button == (int)Button.NewPatient ? NewPatientPolls : PressPolls;
            int polls = _downPolls[button];
            int bit = 1 << button;
            if (polls == needed)
            {
                _downPolls[button] = !down && (_releasing & bit) != 0 ? 0 : needed;
                _releasing = down ? _releasing & ~bit : _releasing | bit;
                return false;
            }

            polls = down ? polls + 1 : 0;
            _downPolls[button] = polls;
            _releasing &= ~bit;
            if (polls == 1)
            {
                // Look again at once, so that a short tap is not over before its turn comes round.
                _next = button;
            }

            Pressed = (Button)button;
            return polls == needed;
        }
    }
}
