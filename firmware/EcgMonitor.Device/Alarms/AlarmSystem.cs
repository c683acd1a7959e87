using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Settings;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>Turns conditions into light and sound, and takes the operator's answers.</summary>
    internal sealed class AlarmSystem
    {
        public const int AudioPauseMs = 120_000;

        /// <summary>An acknowledged condition that lasts is recalled by one burst this often.</summary>
        public const int ReminderMs = 180_000;

        /// <summary>Timers run out at the nearest tick, so one that has no more than this left is over.</summary>
        public const int HalfTickMs = Timing.BlockFrames * Timing.MsPerFrame / 2;

        private const int Ectopic = ConditionMask.Pvc | ConditionMask.Couplet;

        /// <summary>These sound once, when they begin.</summary>
        private const int OnsetOnly = Ectopic | ConditionMask.Irregular;

        /// <summary>Longer than any setting of the ectopic sound's repeat, and far from overflow.</summary>
        private const int LongAgoMs = 100_000_000;

        public readonly EventLog Log = new();

        /// <summary>The conditions that hold now.</summary>
        public int Active;

        /// <summary>High-priority conditions that have not been acknowledged, whether they have ended or not.</summary>
        public int Latched;

        /// <summary>Active conditions of medium and low priority whose sound the operator has stopped.</summary>
        public int Acknowledged;

        /// <summary>What is left of the audio pause; 0 if there is none.</summary>
        public int AudioPauseLeftMs;

        /// <summary>The priority whose bursts are playing or will repeat.</summary>
        public Priority Sounding;

        /// <summary>The priority whose lamp is lit or flashing.</summary>
        public Priority Showing;

        /// <summary>The last tick wrote to flash, so the frames that are missing after it are no fault.</summary>
        public bool Stalled;

        private readonly IBoard _board;
        private readonly Analyzer _analyzer;
        private readonly DeviceHealth _health;
        private readonly AlarmLimits _limits;
        private readonly Sounder _sounder;
        private readonly LampPanel _lamps;
        private readonly Buttons _buttons;
        private readonly SettingsStore _settings;

        private bool _started;
        private int _clockMicroseconds;

        /// <summary>Conditions that are owed a burst now: new ones, and reminders.</summary>
        private int _due;

        /// <summary>Conditions that have not sounded since they began.</summary>
        private int _unheard;

        /// <summary>How long an active high-priority condition has gone without a tone.</summary>
        private int _highSilentMs;
        private int _sinceEctopicSoundMs = LongAgoMs;
        private int _reminderLeftMs;

        public AlarmSystem(IBoard board, Analyzer analyzer, DeviceHealth health, AlarmLimits limits)
        {
            _board = board;
            _analyzer = analyzer;
            _health = health;
            _limits = limits;
            _sounder = new Sounder(board);
            _lamps = new LampPanel(board);
            _buttons = new Buttons(board);
            _settings = new SettingsStore(board, limits);
            Record(AlarmEvent.PowerUp, _settings.Load() ? 1 : 0);
        }

        /// <summary>Called once in eight frames, also while the front end is down: gathers conditions, drives the panel, saves settings.</summary>
        public void Tick(bool testMode) => Serve(_analyzer.Rhythm.Conditions | _analyzer.St.Conditions | _health.Conditions, testMode);

        /// <summary>Stands in for <see cref="Tick"/> while no frame time passes, so that no tone or lamp sticks. <see cref="Active"/> stays.</summary>
        public void TickPanel(bool testMode) => Serve(Active, testMode);

        public void OnBeat(Beat beat)
        {
            if (beat.Kind == BeatKind.Ventricular)
            {
                _lamps.BlinkEctopic();
            }
        }

        /// <summary>Starts the audio pause. One that is running is not made longer.</summary>
        public void PauseAudio()
        {
            // Counted from an active high-priority alarm's last tone, so that no run of presses keeps it silent for longer.
            int lengthMs = AudioPauseMs - _highSilentMs;
            if (AudioPauseLeftMs == 0 && lengthMs > 4 * HalfTickMs)
            {
                AudioPauseLeftMs = lengthMs;
                Record(AlarmEvent.AudioPaused, 0);
            }
        }

        public void ResumeAudio()
        {
            if (AudioPauseLeftMs != 0)
            {
                AudioPauseLeftMs = 0;
                Record(AlarmEvent.AudioResumed, 0);
            }
        }

        /// <summary>Releases the latches, and quietens what is below high priority. An active high-priority condition sounds on.</summary>
        public void Acknowledge()
        {
            Record(AlarmEvent.Acknowledged, Active | Latched);
            Latched = 0;
            Acknowledged = Active & ~ConditionMask.High & ~Ectopic;
            _due &= Active & ConditionMask.High;
            _reminderLeftMs = ReminderMs;
            Show();
        }

        /// <summary>Forgets the patient, in the analyzer too. The limits stay.</summary>
        public void NewPatient()
        {
            Record(AlarmEvent.NewPatient, 0);
            _analyzer.NewPatient();
            ResumeAudio();
            Latched = 0;
            Acknowledged = 0;
            _due = 0;
            _sinceEctopicSoundMs = LongAgoMs;
            Show();
        }

        /// <summary>Changes a limit at once and stores it soon after. False, and nothing changes, if the value is not allowed.</summary>
        public bool SetLimit(Limit limit, int value)
        {
            int before = _limits.Get(limit);
            if (!_limits.TrySet(limit, value))
            {
                return false;
            }

            if (value != before)
            {
                Record(AlarmEvent.LimitSet, ((int)limit << 16) | (value & 0xFFFF));
                _settings.OnChange();
            }

            return true;
        }

        private void Serve(int conditions, bool testMode)
        {
            int elapsedMs = ReadClock();
            bool changed = conditions != Active;
            if (changed)
            {
                Take(conditions);
            }

            if (_sinceEctopicSoundMs < LongAgoMs)
            {
                _sinceEctopicSoundMs += elapsedMs;
            }

            if ((AudioPauseLeftMs | Acknowledged) != 0)
            {
                CountDown(elapsedMs);
            }

            // A pin costs hundreds of units, so a tick serves one: the sounder, else a lamp, else a button.
            bool busy = ((conditions | Latched | _due) != 0 || _sounder.Playing != Priority.None) && Sound(elapsedMs);
            Lamps steady = (testMode ? Lamps.TestMode : Lamps.None) | (AudioPauseLeftMs != 0 ? Lamps.AudioPaused : Lamps.None);
            busy = _lamps.Update(Showing, _analyzer.Triage.Verdict, steady, elapsedMs, busy || changed);
            Stalled = _settings.Unsaved && Save(elapsedMs);
            if (!busy && _buttons.Poll())
            {
                Answer(_buttons.Pressed);
            }
        }

        /// <summary>Milliseconds since the last tick. The board's clock also runs while there are no frames, or injected ones.</summary>
        private int ReadClock()
        {
            int now = _board.Microseconds();
            int elapsedMs = (now - _clockMicroseconds) / 1000;
            if (!_started || elapsedMs < 0)
            {
                _started = true;
                _clockMicroseconds = now;
                return 0;
            }

            _clockMicroseconds += elapsedMs * 1000;
            return elapsedMs;
        }

        private void Take(int conditions)
        {
            int raised = conditions & ~Active;
            int ended = Active & ~conditions;
            Active = conditions;
            Acknowledged &= conditions;

            // Single beats and couplets would soon push everything else out of the log.
            if ((ended & ~Ectopic) != 0)
            {
                Record(AlarmEvent.Ended, ended & ~Ectopic);
            }

            if ((raised & ~Ectopic) != 0)
            {
                Record(AlarmEvent.Raised, raised & ~Ectopic);
            }

            if ((raised & ConditionMask.High) != 0)
            {
                Latched |= raised & ConditionMask.High;
                ResumeAudio();
            }

            if ((conditions & ConditionMask.High) == 0)
            {
                _highSilentMs = 0;
            }

            _unheard |= raised;
            _due |= _sinceEctopicSoundMs < _limits.EctopicSoundRepeatSeconds * 1000 ? raised & ~Ectopic : raised;
            Show();
        }

        /// <summary>A rhythm can stay irregular for days, so its lamp goes out once it is acknowledged.</summary>
        private void Show() => Showing = ConditionMask.HighestPriority((Active & ~(Acknowledged & ConditionMask.Irregular)) | Latched);

        private void CountDown(int elapsedMs)
        {
            if (AudioPauseLeftMs > elapsedMs + (3 * HalfTickMs))
            {
                AudioPauseLeftMs -= elapsedMs;
            }
            else
            {
                // The next tick would be too late.
                ResumeAudio();
            }

            if (Acknowledged != 0 && (_reminderLeftMs -= elapsedMs) <= 0)
            {
                _reminderLeftMs = ReminderMs;
                _due |= Acknowledged & ~OnsetOnly;
            }
        }

        /// <summary>Plays the highest priority that wants to be heard. True if the tone was switched.</summary>
        private bool Sound(int elapsedMs)
        {
            bool paused = AudioPauseLeftMs != 0;
            int wanted = paused ? 0 : ((Active | Latched) & ~Acknowledged & ~OnsetOnly) | _due;
            Priority priority = ConditionMask.HighestPriority(wanted);
            Sounder sounder = _sounder;
            bool switched = sounder.Update(priority, _due, paused, elapsedMs);
            Sounding = priority > sounder.Playing || sounder.Testing ? priority : sounder.Playing;
            if (_due != 0)
            {
                SettleDue(switched && sounder.BurstBegan ? ConditionMask.Of(sounder.Playing) : 0, paused);
            }

            if ((Active & ConditionMask.High) != 0)
            {
                _highSilentMs = sounder.ToneOn && sounder.Playing == Priority.High ? 0 : _highSilentMs + elapsedMs;
            }

            return switched;
        }

        private void SettleDue(int served, bool paused)
        {
            int first = _due & served & _unheard;
            if (first != 0)
            {
                _unheard &= ~first;
                _sinceEctopicSoundMs = (first & Ectopic) != 0 ? 0 : _sinceEctopicSoundMs;
                Record(AlarmEvent.Sounded, first);
            }

            // What ended unheard, under a pause or a higher priority, is not played afterwards.
            int stale = paused ? ConditionMask.All : ConditionMask.Of(Sounding) ^ ConditionMask.All;
            _due &= ~served & ~(stale & ~(Active | Latched));
        }

        /// <summary>True if flash was written. That waits for a gap between bursts, which a stall cannot distort.</summary>
        private bool Save(int elapsedMs)
        {
            if (!_settings.IsDue(elapsedMs) || _sounder.InBurst)
            {
                return false;
            }

            Record(_settings.Save() ? AlarmEvent.SettingsSaved : AlarmEvent.SettingsNotSaved, 0);
            return true;
        }

        private void Answer(Button button)
        {
            if (button == Button.Acknowledge)
            {
                Acknowledge();
            }
            else if (button == Button.NewPatient)
            {
                NewPatient();
            }
            else if (AudioPauseLeftMs == 0)
            {
                PauseAudio();
            }
            else
            {
                ResumeAudio();
            }
        }

        private void Record(AlarmEvent kind, int value) => Log.Add(_analyzer.Frame, kind, value);
    }
}
