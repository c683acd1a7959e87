using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Device.Settings;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>Keeps the state of each alarm, takes the operator's answers, and gives the panel's pins their turns.</summary>
    internal sealed class AlarmSystem
    {
        /// <summary>An acknowledged condition that lasts is recalled by one burst this often. Hospital monitors offer 2 or 3 minutes.</summary>
        public const int ReminderMs = 180_000;

        /// <summary>An acknowledgement of a lost ECG lasts this long. That leaves a burst that is playing time to end within the minute.</summary>
        public const int EcgLostQuietMs = 58_000;

        public readonly EventLog Log;

        /// <summary>The conditions that hold now. A field, because the link reads it in every tick.</summary>
        public int Active;

        private const int MicrosecondsPerMs = 1000;

        private readonly IBoard _board;
        private readonly Analyzer _analyzer;
        private readonly DeviceHealth _health;
        private readonly AlarmAudio _audio;
        private readonly Standby _standby;
        private readonly LampPanel _lamps;
        private readonly Buttons _buttons;
        private readonly SettingsStore _settings;
        private readonly LimitEditor _limits;

        private int _latched;
        private int _acknowledged;
        private int _reminderLeftMs;
        private int _ecgLostQuietLeftMs;

        /// <summary>The electrodes that were off at the last acknowledgement, and have been ever since.</summary>
        private int _acknowledgedElectrodes;

        /// <summary>The board's clock at <see cref="_nowMs"/>.</summary>
        private int _clockMicroseconds;

        /// <summary>The wrapping clock of which all other times of the alarms are readings.</summary>
        private int _nowMs;

        /// <summary>False only while no timer runs, which spares most ticks the call of <see cref="CountDown"/>.</summary>
        private bool _countingDown;

        // As they were when the lamps were last worked out, which happens again only after a change.
        private Verdict _verdict;
        private Urgency _urgency;
        private bool _testMode;
        private bool _lampsOutdated;

        public AlarmSystem(IBoard board, Analyzer analyzer, DeviceHealth health, AlarmLimits limits)
        {
            _board = board;
            _analyzer = analyzer;
            _health = health;
            Log = new EventLog(analyzer);
            _audio = new AlarmAudio(board, limits, Log);
            _standby = new Standby(board.FittedLeads, analyzer, health, _audio, Log);
            _lamps = new LampPanel(board);
            _buttons = new Buttons(board);
            _settings = new SettingsStore(board, limits);
            bool restored = _settings.Load();
            Log.Add(AlarmEvent.PowerUp, restored ? 1 : 0);

            // The device cannot know whether it is still the same patient.
            _limits = new LimitEditor(limits, _settings, Log);
            _limits.NewPatient();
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
                int dark = _acknowledged & ConditionMask.Chronic;
                if (_standby.State == StandbyState.On)
                {
                    dark = ~ConditionMask.High;
                }

                return ConditionMask.HighestPriority((Active & ~dark) | _latched);
            }
        }

        /// <summary>False beside a high-priority alarm, and while no patient is watched.</summary>
        public bool MayReassure => ((Active | _latched) & (ConditionMask.High | ConditionMask.EcgLost)) == 0 && _standby.State != StandbyState.On;

        /// <summary>The verdict to show. "Normal" is withheld unless the device <see cref="MayReassure"/>.</summary>
        public Verdict Verdict
        {
            get
            {
                Verdict verdict = _analyzer.Triage.Verdict;
                return verdict == Verdict.Normal && !MayReassure ? Verdict.Pending : verdict;
            }
        }

        /// <summary>The urgency to show. "None" and "routine" are withheld likewise.</summary>
        public Urgency Urgency
        {
            get
            {
                Urgency urgency = _analyzer.Triage.Urgency;
                return urgency < Urgency.Urgent && !MayReassure ? Urgency.Unknown : urgency;
            }
        }

        public StandbyState Standby => _standby.State;

        /// <inheritdoc cref="LimitEditor.Inherited"/>
        public bool LimitsInherited => _limits.Inherited;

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
            if (_audio.PauseLeftMs != 0 || _standby.State != StandbyState.Off)
            {
                return;
            }

            bool paused = _audio.TryPause(Active, _nowMs);
            if (paused)
            {
                Log.Add(AlarmEvent.AudioPaused, 0);
                _countingDown = true;
                _lampsOutdated = true;
            }
        }

        /// <summary>Ends an audio pause or a standby.</summary>
        public void ResumeAudio() => EndSilence(StandbyEnd.Operator);

        /// <inheritdoc cref="Alarms.Standby.TryStart"/>
        public bool TryStandby()
        {
            _countingDown = true;
            _lampsOutdated = true;
            return _standby.TryStart(Active, _testMode, _nowMs);
        }

        public void EndStandby()
        {
            if (_standby.State != StandbyState.Off)
            {
                EndSilence(StandbyEnd.Operator);
            }
        }

        /// <summary>Releases the latches, and quietens what is below high priority. An active high-priority condition sounds on.</summary>
        public void Acknowledge()
        {
            Log.Add(AlarmEvent.Acknowledged, Active | _latched);
            _latched = 0;
            _acknowledged = Active & ~ConditionMask.High & ~ConditionMask.Ectopic;
            _audio.CancelBurstsExcept(Active & ConditionMask.High, _nowMs);
            _acknowledgedElectrodes = _health.ElectrodesOff;
            _reminderLeftMs = ReminderMs;
            _ecgLostQuietLeftMs = EcgLostQuietMs;
            _countingDown = true;
            _lampsOutdated = true;
        }

        /// <summary>Forgets the patient, in the analyzer too. The limits stay, and so does a standby with no patient connected.</summary>
        public void NewPatient()
        {
            Log.Add(AlarmEvent.NewPatient, 0);
            PatientNumber++;
            _analyzer.NewPatient();
            _limits.NewPatient();
            if (_standby.State != StandbyState.On)
            {
                ResumeAudio();
            }

            _latched = 0;
            _acknowledged = 0;
            _audio.NewPatient(_nowMs);
            _lampsOutdated = true;
        }

        /// <inheritdoc cref="LimitEditor.TrySet"/>
        public bool SetLimit(Limit limit, int value) => _limits.TrySet(limit, value);

        public void DefaultLimits() => _limits.RestoreDefaults();

        public void KeepLimits() => _limits.Keep();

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
                CountDown(elapsedMs, testMode);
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
            TriageMonitor triage = _analyzer.Triage;
            if (_lampsOutdated || triage.Verdict != _verdict || triage.Urgency != _urgency || testMode != _testMode)
            {
                _lampsOutdated = false;
                _verdict = triage.Verdict;
                _urgency = triage.Urgency;
                _testMode = testMode;
                _lamps.Show(Showing, Verdict, _urgency == Urgency.Emergency, _audio.PauseLeftMs != 0, _standby.State != StandbyState.Off, testMode, nowMs);

                // That was as dear as a button's pin.
                return;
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
                EndSilence(StandbyEnd.HighPriorityAlarm);
            }
            else if ((raised & ConditionMask.EcgLost) != 0 && _standby.State == StandbyState.Off)
            {
                // A pause is safe because a new high-priority condition ends it, and none can be found without an ECG.
                ResumeAudio();
            }

            // AF sounds in place of the irregular rhythm that holds beside it.
            int hidden = (conditions & ConditionMask.Af) != 0 ? ConditionMask.Irregular : 0;
            _audio.OnChange(before, raised & ~hidden, _nowMs);
        }

        /// <summary>Ends an audio pause, or a standby for this reason.</summary>
        private void EndSilence(StandbyEnd reason)
        {
            if (_standby.State != StandbyState.Off)
            {
                _standby.End(reason, _nowMs);
                OnStandbyChange();
            }
            else if (_audio.PauseLeftMs != 0)
            {
                _audio.Resume(_nowMs);
                Log.Add(AlarmEvent.AudioResumed, 0);
                _lampsOutdated = true;
            }
        }

        /// <summary>What was acknowledged before or during a standby sounds again after it.</summary>
        private void OnStandbyChange()
        {
            _acknowledged = 0;
            _lampsOutdated = true;
        }

        private void CountDown(int elapsedMs, bool testMode)
        {
            bool standby = _standby.State != StandbyState.Off;
            if (standby)
            {
                bool changed = _standby.Update(elapsedMs, testMode, _nowMs);
                if (changed)
                {
                    OnStandbyChange();
                }
            }

            bool paused = _audio.PauseLeftMs != 0;
            if (paused)
            {
                bool goesOn = _audio.TryShortenPause(elapsedMs);
                if (!goesOn)
                {
                    EndSilence(StandbyEnd.NeverDisconnected);
                }
            }

            bool acknowledged = _acknowledged != 0;
            if (acknowledged)
            {
                ReviewAcknowledged(elapsedMs);
            }

            _countingDown = standby || paused || acknowledged;
        }

        private void ReviewAcknowledged(int elapsedMs)
        {
            _reminderLeftMs -= elapsedMs;
            if (_reminderLeftMs <= 0)
            {
                _reminderLeftMs = ReminderMs;
                _audio.Remind(_acknowledged, _nowMs);
            }

            if ((_acknowledged & ConditionMask.EcgLost) != 0)
            {
                _ecgLostQuietLeftMs -= elapsedMs;
                if (_ecgLostQuietLeftMs <= 0)
                {
                    WithdrawAcknowledgement(ConditionMask.EcgLost);
                }
            }

            if ((_acknowledged & ConditionMask.LeadOff) != 0)
            {
                int off = _health.ElectrodesOff;
                int further = off & ~_acknowledgedElectrodes;
                _acknowledgedElectrodes &= off;
                if (further != 0)
                {
                    Log.Add(AlarmEvent.FurtherElectrodeOff, further);
                    WithdrawAcknowledgement(ConditionMask.LeadOff);
                }
            }
        }

        private void WithdrawAcknowledgement(int condition)
        {
            _acknowledged &= ~condition;
            _audio.Remind(condition, _nowMs);
        }

        /// <summary>A write stalls the loop, so it waits for a gap between bursts, where it neither distorts nor delays one.</summary>
        private void SaveIfDue(int elapsedMs)
        {
            _settings.Age(elapsedMs);
            if (_settings.IsDue() && _audio.IsIdleFor(SettingsStore.StallMs, _nowMs))
            {
                bool saved = _settings.Save();
                Log.Add(saved ? AlarmEvent.SettingsSaved : AlarmEvent.SettingsNotSaved, 0);
            }
        }

        private void Answer(PanelKey key)
        {
            switch (key)
            {
                case PanelKey.AudioPause when _audio.PauseLeftMs == 0 && _standby.State == StandbyState.Off:
                    PauseAudio();
                    break;
                case PanelKey.AudioPause:
                    ResumeAudio();
                    break;
                case PanelKey.Standby:
                    TryStandby();
                    break;
                case PanelKey.AudioPauseStuck:
                    EndStandby();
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
