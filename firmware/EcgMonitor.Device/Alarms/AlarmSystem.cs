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

        /// <summary>The pause ends when no more than this is left, because the tone can take two more ticks to start.</summary>
        private const int LastTicksMs = 5 * HalfTickMs;

        private const int Ectopic = ConditionMask.Pvc | ConditionMask.Couplet;

        /// <summary>These sound once, when they begin.</summary>
        private const int OnsetOnly = Ectopic | ConditionMask.Irregular;

        /// <summary>Longer than any setting of the ectopic sound's repeat, and far from a wrap.</summary>
        private const int LongAgoMs = 100_000_000;

        /// <summary>A sounder with nothing to do is still looked at this often, so that no stored time grows old enough to wrap.</summary>
        private const int IdleMs = 60_000;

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

        private readonly IBoard _board;
        private readonly Analyzer _analyzer;
        private readonly DeviceHealth _health;
        private readonly AlarmLimits _limits;
        private readonly Sounder _sounder;
        private readonly LampPanel _lamps;
        private readonly Buttons _buttons;
        private readonly SettingsStore _settings;

        private int _clockMicroseconds;

        /// <summary>The wrapping clock of which the other times are readings.</summary>
        private int _nowMs;

        /// <summary>When the sounder next needs attention.</summary>
        private int _soundAtMs;

        /// <summary>Conditions that are owed a burst now: new ones, and reminders.</summary>
        private int _due;

        /// <summary>Conditions that have not sounded since they began.</summary>
        private int _unheard;

        /// <summary>While a high-priority condition is active: when it began, or when its tone was last heard.</summary>
        private int _highHeardMs;
        private int _ectopicHeardMs = -LongAgoMs;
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
            _clockMicroseconds = board.Microseconds();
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
            int lengthMs = AudioPauseMs - ((Active & ConditionMask.High) != 0 ? _nowMs - _highHeardMs : 0);
            if (AudioPauseLeftMs == 0 && lengthMs > LastTicksMs)
            {
                AudioPauseLeftMs = lengthMs;
                _soundAtMs = _nowMs;
                Record(AlarmEvent.AudioPaused, 0);
            }
        }

        public void ResumeAudio()
        {
            if (AudioPauseLeftMs != 0)
            {
                AudioPauseLeftMs = 0;
                _soundAtMs = _nowMs;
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
            _ectopicHeardMs = _nowMs - LongAgoMs;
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
            // The board's clock also runs while there are no frames, or injected ones.
            int clock = _clockMicroseconds;
            int elapsedMs = (_board.Microseconds() - clock) / 1000;
            _clockMicroseconds = clock + (elapsedMs * 1000);
            int nowMs = _nowMs += elapsedMs;
            if ((AudioPauseLeftMs | Acknowledged) != 0)
            {
                CountDown(elapsedMs);
            }

            // A pin costs hundreds of units, so a tick serves one: the sounder, else a lamp, else a button. New conditions sound in the next.
            bool busy = nowMs - _soundAtMs >= 0 && Sound();
            if (conditions != Active)
            {
                Take(conditions);
                busy = true;
            }

            Lamps steady = (testMode ? Lamps.TestMode : Lamps.None) | (AudioPauseLeftMs != 0 ? Lamps.AudioPaused : Lamps.None);
            if (!busy && !_lamps.Update(Showing, _analyzer.Triage.Verdict, steady, nowMs) && _buttons.Poll())
            {
                Answer(_buttons.Pressed);
            }

            // A write stalls the loop, so it waits for a gap between bursts, which it cannot distort.
            if (_settings.Unsaved && _settings.IsDue(elapsedMs) && !_sounder.InBurst)
            {
                Record(_settings.Save() ? AlarmEvent.SettingsSaved : AlarmEvent.SettingsNotSaved, 0);
            }
        }

        private void Take(int conditions)
        {
            int raised = conditions & ~Active;
            int ended = Active & ~conditions;
            _highHeardMs = (Active & ConditionMask.High) == 0 ? _nowMs : _highHeardMs;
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

            _unheard |= raised;
            _due |= _nowMs - _ectopicHeardMs < _limits.EctopicSoundRepeatSeconds * 1000 ? raised & ~Ectopic : raised;
            Show();
        }

        /// <summary>Call when the state has changed.</summary>
        private void Show()
        {
            // A rhythm can stay irregular for days, so its lamp goes out once it is acknowledged.
            Showing = ConditionMask.HighestPriority((Active & ~(Acknowledged & ConditionMask.Irregular)) | Latched);
            _soundAtMs = _nowMs;
        }

        private void CountDown(int elapsedMs)
        {
            if (AudioPauseLeftMs > elapsedMs + LastTicksMs)
            {
                AudioPauseLeftMs -= elapsedMs;
            }
            else
            {
                ResumeAudio();
            }

            if (Acknowledged != 0 && (_reminderLeftMs -= elapsedMs) <= 0)
            {
                _reminderLeftMs = ReminderMs;
                _due |= Acknowledged & ~OnsetOnly;
                _soundAtMs = _nowMs;
            }
        }

        /// <summary>Plays the highest priority that wants to be heard. True if the tone was switched.</summary>
        private bool Sound()
        {
            Sounder sounder = _sounder;
            bool paused = AudioPauseLeftMs != 0;
            if (sounder.BurstBegan)
            {
                // Left from the tick before, which had the pin to serve.
                sounder.BurstBegan = false;
                NoteHeard(_due & ConditionMask.Of(sounder.Playing));
            }

            Priority priority = paused ? Priority.None : ConditionMask.HighestPriority(((Active | Latched) & ~Acknowledged & ~OnsetOnly) | _due);
            if (_due != 0)
            {
                // What ended unheard, under a pause or a higher priority, is not played afterwards.
                _due &= Active | Latched | ConditionMask.Of(priority);
            }

            bool switched = sounder.Update(priority, _due, paused, _nowMs);
            Sounding = priority > sounder.Playing || sounder.Testing ? priority : sounder.Playing;
            _highHeardMs = switched && sounder.Playing == Priority.High ? _nowMs : _highHeardMs;
            if (sounder.Playing == Priority.None)
            {
                _soundAtMs = _nowMs + (priority == Priority.None ? IdleMs : 0);
            }
            else
            {
                // A graver burst does not wait for the silence after a pulse.
                _soundAtMs = sounder.BurstBegan || (priority > sounder.Playing && !sounder.Testing) ? _nowMs : sounder.StepEndMs;
            }

            _ectopicHeardMs = _nowMs - _ectopicHeardMs > LongAgoMs ? _nowMs - LongAgoMs : _ectopicHeardMs;
            return switched;
        }

        private void NoteHeard(int conditions)
        {
            int first = conditions & _unheard;
            _due &= ~conditions;
            if (first != 0)
            {
                _unheard &= ~first;
                _ectopicHeardMs = (first & Ectopic) != 0 ? _nowMs : _ectopicHeardMs;
                Record(AlarmEvent.Sounded, first);
            }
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
