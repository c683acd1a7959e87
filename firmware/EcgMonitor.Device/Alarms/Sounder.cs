using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>Plays the bursts of IEC 60601-1-8, and a rising scale at power-up.</summary>
    internal sealed class Sounder
    {
        // A square wave has odd harmonics only. Up to 444 Hz, four of them fall under 4 kHz, as the standard asks.
        // Below that, the notes A, G and E were chosen so that a graver alarm is higher.
        public const int HighHertz = 440;
        public const int MediumHertz = 392;
        public const int LowHertz = 330;

        // Fields, because a tick that switches the tone is the alarms' dearest.
        public SounderState State = SounderState.PowerUpTest;

        /// <summary>The priority of the burst, or of the silence that follows it.</summary>
        public Priority Playing;

        /// <summary>The tone or the silence is over in the first tick from this time on.</summary>
        public int StepEndMs;

        // Milliseconds of tone and silence in turn; the last silence is the one between bursts. Each is a whole number
        // of ticks inside the standard's range as manufacturers' manuals give it, which PinWaveformTests holds.
        private static readonly short[] HighPattern = { 128, 96, 128, 96, 128, 320, 128, 96, 128, 640, 128, 96, 128, 96, 128, 320, 128, 96, 128, 2880 };
        private static readonly short[] MediumPattern = { 192, 192, 192, 192, 192, 15_008 };
        private static readonly short[] LowPattern = { 192, 30_016 };

        /// <summary>The test plays each pitch with a silence after it, for <see cref="TestStepMs"/> each.</summary>
        private static readonly short[] TestHertz = { LowHertz, 0, MediumHertz, 0, HighHertz, 0 };

        /// <summary>As long as the shortest pulse of an alarm.</summary>
        private const int TestStepMs = 128;

        private readonly IBoard _board;
        private short[] _pattern = LowPattern;
        private int _hertz;
        private int _nextStep;

        public Sounder(IBoard board) => _board = board;

        public bool InBurst => State != SounderState.Silent && State != SounderState.BetweenBursts;

        /// <summary>Moves on in time. With <paramref name="atOnce"/>, the wanted burst does not wait for its next repeat.</summary>
        public ToneSwitch Update(Priority wanted, bool atOnce, bool paused, int nowMs)
        {
            bool stepOver = nowMs - StepEndMs >= 0;
            SounderState state = State;
            if (state == SounderState.PowerUpTest)
            {
                return stepOver ? NextTestStep(nowMs) : ToneSwitch.None;
            }

            // A pulse is never cut short, so whatever is pressed next, it has been heard.
            if (state == SounderState.Pulse || (state == SounderState.BetweenPulses && !paused && FinishesBurst(wanted)))
            {
                return stepOver ? NextStep(nowMs) : ToneSwitch.None;
            }

            if (wanted == Priority.None)
            {
                State = SounderState.Silent;
                Playing = Priority.None;
                return ToneSwitch.None;
            }

            if (stepOver || atOnce || wanted != Playing)
            {
                Select(wanted);
                NextStep(nowMs);
                return ToneSwitch.BurstBegan;
            }

            return ToneSwitch.None;
        }

        /// <summary>A brief condition still gets its whole burst. Only the operator can end a high-priority one, and that is obeyed at once.</summary>
        private bool FinishesBurst(Priority wanted)
        {
            if (Playing == Priority.High)
            {
                return wanted == Priority.High;
            }

            return wanted <= Playing;
        }

        private void Select(Priority priority)
        {
            Playing = priority;
            _nextStep = 0;
            if (priority == Priority.High)
            {
                _pattern = HighPattern;
                _hertz = HighHertz;
            }
            else if (priority == Priority.Medium)
            {
                _pattern = MediumPattern;
                _hertz = MediumHertz;
            }
            else
            {
                _pattern = LowPattern;
                _hertz = LowHertz;
            }
        }

        private ToneSwitch NextStep(int nowMs)
        {
            int step = _nextStep;
            _nextStep = step + 1;
            StepEndMs = nowMs + _pattern[step] - AlarmTiming.HalfTickMs;
            if (step % 2 == 0)
            {
                State = SounderState.Pulse;
                _board.SetTone(_hertz);
            }
            else
            {
                State = step == _pattern.Length - 1 ? SounderState.BetweenBursts : SounderState.BetweenPulses;
                _board.SetTone(0);
            }

            return ToneSwitch.Step;
        }

        private ToneSwitch NextTestStep(int nowMs)
        {
            if (_nextStep == TestHertz.Length)
            {
                State = SounderState.Silent;
                return ToneSwitch.None;
            }

            _board.SetTone(TestHertz[_nextStep]);
            _nextStep++;
            StepEndMs = nowMs + TestStepMs - AlarmTiming.HalfTickMs;
            return ToneSwitch.Step;
        }
    }
}
