using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Settings;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>Keeps the state of each alarm, takes the operator's answers, and gives the panel's pins their turns.</summary>
    internal sealed class AlarmSystem
    {
        /// <summary>An acknowledged condition that lasts is recalled by one burst this often. Hospital monitors offer 2 or 3 minutes.</summary>
        public const int ReminderMs = 180_000;

        public readonly EventLog Log;

        /// <summary>The conditions that hold now. A field, because the link reads it in every tick.</summary>
        public int Active;

        private const int MicrosecondsPerMs = 1000;

        private readonly IBoard _board;
        private readonly Analyzer _analyzer;
        private readonly DeviceHealth _health;
        private readonly AlarmLimits _limits;
        private readonly AlarmAudio _audio;
        private readonly LampPanel _lamps;
        private readonly Buttons _buttons;
        private readonly SettingsStore _settings;

        private int _latched;
        private int _acknowledged;
        private int _reminderLeftMs;

        /// <summary>The board's clock at <see cref="_nowMs"/>.</summary>
        private int _clockMicroseconds;

        /// <summary>The wrapping clock of which all other times of the alarms are readings.</summary>
        private int _nowMs;

        /// <summary>False only while no timer runs, which spares most ticks the call of <see cref="CountDown"/>.</summary>
        private bool _countingDown;

        // What the lamps were last told. They are told again only after a change.
        private Verdict _lampVerdict;
        private bool _lampTestMode;
        private bool _lampsOutdated;

        public AlarmSystem(IBoard board, Analyzer analyzer, DeviceHealth health, AlarmLimits limits)
        {
            _board = board;
            _analyzer = analyzer;
            _health = health;
            _limits = limits;
            Log = new EventLog(analyzer);
            _audio = new AlarmAudio(board, limits, Log);
            _lamps = new LampPanel(board);
            _buttons = new Buttons(board);
            _settings = new SettingsStore(board, limits);
            bool restored = _settings.Load();
            Log.Add(AlarmEvent.PowerUp, restored ? 1 : 0);
            _clockMicroseconds = board.Microseconds();
        }

        /// <summary>High-priority conditions that have not been acknowledged, whether they have ended or not.</summary>
        public int Latched => _latched;

        /// <summary>Active conditions of medium and low priority whose sound the operator has stopped.</summary>
        public int Acknowledged => _acknowledged;

        /// <summary>What is left of the audio pause; 0 if there is none.</summary>
        public int AudioPauseLeftMs => _audio.PauseLeftMs;

        /// <summary>The priority whose bursts are playing or will repeat.</summary>
        public Priority Sounding => _audio.Sounding;

        /// <summary>The priority whose lamp is lit or flashing.</summary>
        public Priority Showing
        {
            get
            {
                // A rhythm can stay irregular for days, so its lamp goes out once it is acknowledged.
                int dark = _acknowledged & ConditionMask.Irregular;
                return ConditionMask.HighestPriority((Active & ~dark) | _latched);
            }
        }

        /// <summary>Counts the new patients, whether from the button, the link or a test. It wraps.</summary>
        public int PatientNumber { get; private set; }

        /// <summary>Called once in eight frames, also while the front end is down: gathers conditions, drives the panel, saves settings.</summary>
        public void Tick(bool testMode) => Serve(_analyzer.Rhythm.Conditions | _analyzer.St.Conditions | _health.Conditions, testMode);

        /// <summary>Stands in for <see cref="Tick"/> while no frame time passes, so that no tone or lamp sticks. <see cref="Active"/> stays.</summary>
        public void TickPanel(bool testMode) => Serve(Active, testMode);

        public void OnBeat(Beat beat)
        {
            if (beat.Kind == BeatKind.Ventricular)
            {
                _lamps.BlinkEctopic(_nowMs);
            }
        }

        /// <summary>Starts the audio pause. One that is running is not made longer.</summary>
        public void PauseAudio()
        {
            if (_audio.PauseLeftMs == 0 && _audio.TryPause(Active, _nowMs))
            {
                _countingDown = true;
                _lampsOutdated = true;
            }
        }

        public void ResumeAudio()
        {
            if (_audio.PauseLeftMs != 0)
            {
                _audio.Resume(_nowMs);
                _lampsOutdated = true;
            }
        }

        /// <summary>Releases the latches, and quietens what is below high priority. An active high-priority condition sounds on.</summary>
        public void Acknowledge()
        {
            Log.Add(AlarmEvent.Acknowledged, Active | _latched);
            _latched = 0;
            _acknowledged = Active & ~ConditionMask.High & ~ConditionMask.Ectopic;
            _audio.CancelBurstsExcept(Active & ConditionMask.High, _nowMs);
            _reminderLeftMs = ReminderMs;
            _countingDown = true;
            _lampsOutdated = true;
        }

        /// <summary>Forgets the patient, in the analyzer too. The limits stay.</summary>
        public void NewPatient()
        {
            Log.Add(AlarmEvent.NewPatient, 0);
            PatientNumber++;
            _analyzer.NewPatient();
            ResumeAudio();
            _latched = 0;
            _acknowledged = 0;
            _audio.NewPatient(_nowMs);
            _lampsOutdated = true;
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
                Log.AddLimit(limit, value);
                _settings.OnChange();
            }

            return true;
        }

        private void Serve(int conditions, bool testMode)
        {
            // The board's clock also runs while there are no frames, or injected ones.
            int clock = _clockMicroseconds;
            int elapsedMs = (_board.Microseconds() - clock) / MicrosecondsPerMs;
            int nowMs = _nowMs + elapsedMs;
            _clockMicroseconds = clock + (elapsedMs * MicrosecondsPerMs);
            _nowMs = nowMs;
            if (_countingDown)
            {
                CountDown(elapsedMs);
            }

            // A pin costs hundreds of units, so a tick serves one: the sounder, else a lamp, else a button. New conditions sound in the next.
            bool toneSwitched = false;
            if (nowMs - _audio.NextUpdateMs >= 0)
            {
                toneSwitched = _audio.Update(Active | _latched, _acknowledged, nowMs);
            }

            if (conditions != Active)
            {
                TakeConditions(conditions);
            }
            else if (!toneSwitched)
            {
                ServeLampOrButton(testMode, nowMs);
            }

            if (_settings.Unsaved)
            {
                SaveIfDue(elapsedMs);
            }
        }

        private void ServeLampOrButton(bool testMode, int nowMs)
        {
            Verdict verdict = _analyzer.Triage.Verdict;
            if (_lampsOutdated || verdict != _lampVerdict || testMode != _lampTestMode)
            {
                _lampsOutdated = false;
                _lampVerdict = verdict;
                _lampTestMode = testMode;
                _lamps.Show(Showing, verdict, _audio.PauseLeftMs != 0, testMode, nowMs);
            }

            if (nowMs - _lamps.NextUpdateMs >= 0)
            {
                bool lampSwitched = _lamps.Update(nowMs);
                if (lampSwitched)
                {
                    return;
                }
            }

            PanelKey key = _buttons.Poll();
            if (key != PanelKey.None)
            {
                Answer(key);
            }
        }

        private void TakeConditions(int conditions)
        {
            int before = Active;
            int raised = conditions & ~before;
            Active = conditions;
            _acknowledged &= conditions;
            _lampsOutdated = true;

            // Single beats and couplets would soon push everything else out of the log.
            int endedToLog = before & ~conditions & ~ConditionMask.Ectopic;
            if (endedToLog != 0)
            {
                Log.Add(AlarmEvent.Ended, endedToLog);
            }

            int raisedToLog = raised & ~ConditionMask.Ectopic;
            if (raisedToLog != 0)
            {
                Log.Add(AlarmEvent.Raised, raisedToLog);
            }

            if ((raised & ConditionMask.High) != 0)
            {
                _latched |= raised & ConditionMask.High;
                ResumeAudio();
            }

            _audio.OnChange(before, raised, _nowMs);
        }

        private void CountDown(int elapsedMs)
        {
            bool paused = _audio.PauseLeftMs != 0;
            if (paused && !_audio.TryShortenPause(elapsedMs))
            {
                ResumeAudio();
            }

            if (_acknowledged != 0)
            {
                _reminderLeftMs -= elapsedMs;
                if (_reminderLeftMs <= 0)
                {
                    _reminderLeftMs = ReminderMs;
                    _audio.Remind(_acknowledged, _nowMs);
                }
            }

            _countingDown = paused || _acknowledged != 0;
        }

        /// <summary>A write stalls the loop, so it waits for a gap between bursts, which it cannot distort.</summary>
        private void SaveIfDue(int elapsedMs)
        {
            _settings.Age(elapsedMs);
            if (!_audio.InBurst && _settings.IsDue())
            {
                bool saved = _settings.Save();
                Log.Add(saved ? AlarmEvent.SettingsSaved : AlarmEvent.SettingsNotSaved, 0);
            }
        }

        private void Answer(PanelKey key)
        {
            switch (key)
            {
                case PanelKey.AudioPause when _audio.PauseLeftMs == 0:
                    PauseAudio();
                    break;
                case PanelKey.AudioPause:
                    ResumeAudio();
                    break;
                case PanelKey.Acknowledge:
                    Acknowledge();
                    break;
                case PanelKey.NewPatient:
                    NewPatient();
                    break;
            }
        }
    }
}
