using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>Plays the bursts of IEC 60601-1-8, and a rising scale at power-up.</summary>
    internal sealed class Sounder
    {
        // A square wave has odd harmonics only. Up to 444 Hz, four of them fall under 4 kHz, as the standard asks.
        public const int HighHertz = 440;
        public const int MediumHertz = 392;
        public const int LowHertz = 330;

        // Milliseconds of tone and silence in turn, in whole ticks. The last silence is the one between bursts.
        private static readonly short[] HighPattern = { 128, 96, 128, 96, 128, 320, 128, 96, 128, 640, 128, 96, 128, 96, 128, 320, 128, 96, 128, 2880 };
        private static readonly short[] MediumPattern = { 192, 192, 192, 192, 192, 15_008 };
        private static readonly short[] LowPattern = { 192, 30_016 };
        private static readonly short[] TestPattern = { 128, 128, 128, 128, 128, 128 };

        /// <summary>The priority of the burst, or of the silence that follows it.</summary>
        public Priority Playing = Priority.Low;

        /// <summary>The power-up test is playing. It has no priority's rhythm, and alarms wait the 0.8 s that it takes.</summary>
        public bool Testing = true;
        public bool InBurst = true;
        public bool ToneOn;

        /// <summary>The last switch began an alarm's burst. The caller clears it.</summary>
        public bool BurstBegan;

        /// <summary>The tone or the silence is over in the first tick from this time on.</summary>
        public int StepEndMs;

        private readonly IBoard _board;
        private short[] _pattern = TestPattern;
        private int _step = -1;

        public Sounder(IBoard board) => _board = board;

        /// <summary>Moves on in time. Conditions in <paramref name="due"/> do not wait for the next repeat. True if the tone was switched.</summary>
        public bool Update(Priority wanted, int due, bool paused, int nowMs)
        {
            bool stepOver = nowMs - StepEndMs >= 0;
            if (ToneOn || Testing)
            {
                // A pulse is never cut short, so whatever is pressed next, it has been heard.
                return stepOver && NextStep(nowMs);
            }

            // A brief condition still gets its whole burst. Only the operator can end a high-priority one, and that is obeyed at once.
            bool finishing = InBurst && !paused && (Playing == Priority.High ? wanted == Priority.High : wanted <= Playing);
            if (finishing)
            {
                return stepOver && NextStep(nowMs);
            }

            if (wanted == Priority.None)
            {
                Playing = Priority.None;
                InBurst = false;
                return false;
            }

            return (stepOver || wanted != Playing || (due != 0 && (due & ConditionMask.Of(wanted)) != 0)) && BeginBurst(wanted, nowMs);
        }

        private bool BeginBurst(Priority priority, int nowMs)
        {
            Playing = priority;
            _pattern = priority == Priority.High ? HighPattern : priority == Priority.Medium ? MediumPattern : LowPattern;
            _step = -1;
            return NextStep(nowMs);
        }

        private bool NextStep(int nowMs)
        {
            int step = ++_step;
            if (step == _pattern.Length)
            {
                Testing = false;
                Playing = Priority.None;
                return false;
            }

            StepEndMs = nowMs + _pattern[step] - AlarmSystem.HalfTickMs;
            ToneOn = (step & 1) == 0;
            InBurst = step < _pattern.Length - 1;
            BurstBegan = step == 0 && !Testing;
            Priority pitch = Testing ? (Priority)((step >> 1) + 1) : Playing;
            _board.SetTone(!ToneOn ? 0 : pitch == Priority.High ? HighHertz : pitch == Priority.Medium ? MediumHertz : LowHertz);
            return true;
        }
    }
}
