using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>Decides which priority the <see cref="Sounder"/> plays, and keeps the audio pause.</summary>
    internal sealed class AlarmAudio
    {
        /// <summary>The usual default of hospital monitors. IEC 60601-1-8 leaves the length to the maker.</summary>
        public const int PauseMs = 120_000;

        // Fields, because they are read in every tick.

        /// <summary><see cref="Update"/> has nothing to do before this time.</summary>
        public int NextUpdateMs;

        /// <summary>What is left of the audio pause; 0 if there is none.</summary>
        public int PauseLeftMs;

        /// <summary>The pause ends when no more than this is left, because the tone can take three more ticks to start.</summary>
        private const int PauseMarginMs = (3 * AlarmTiming.TickMs) + AlarmTiming.HalfTickMs;

        /// <summary>These sound once, when they begin: they need no action while they last, and they can last for days.</summary>
        private const int OnsetOnly = ConditionMask.Ectopic | ConditionMask.Chronic;

        /// <summary>Longer than any setting of the ectopic sound's repeat, and far from a wrap.</summary>
        private const int LongAgoMs = 100_000_000;

        /// <summary>With nothing to play there is still an update this often, so that no stored time grows old enough to wrap.</summary>
        private const int IdleMs = 60_000;

        private const int MsPerSecond = 1000;

        private readonly Sounder _sounder;
        private readonly AlarmLimits _limits;
        private readonly EventLog _log;
        private Priority _wanted;
        private bool _muted;

        /// <summary>Conditions that get a burst now, without waiting for the next repeat: new ones, and reminders.</summary>
        private int _due;

        /// <summary>Conditions that have not sounded since they began.</summary>
        private int _unheard;

        /// <summary>The last update began a burst. It had the pin to serve, so the next one notes what was heard.</summary>
        private bool _burstBegan;

        /// <summary>While a high-priority condition is active: when it began, or when its tone was last heard.</summary>
        private int _highHeardMs;
        private int _ectopicHeardMs = -LongAgoMs;

        public AlarmAudio(IBoard board, AlarmLimits limits, EventLog log)
        {
            _sounder = new Sounder(board);
            _limits = limits;
            _log = log;
        }

        /// <summary>The priority whose bursts are playing or will repeat.</summary>
        public Priority Sounding => _wanted > _sounder.Playing ? _wanted : _sounder.Playing;

        /// <summary>True if no burst is playing, and none can be due within this time.</summary>
        public bool IsIdleFor(int lengthMs, int nowMs)
        {
            bool pauseEnding = PauseLeftMs != 0 && PauseLeftMs <= lengthMs + PauseMarginMs;
            return !_sounder.InBurst && !pauseEnding && NextUpdateMs - nowMs > lengthMs;
        }

        /// <summary>Call when the active conditions have changed.</summary>
        public void OnChange(int activeBefore, int raised, int nowMs)
        {
            if ((activeBefore & ConditionMask.High) == 0)
            {
                _highHeardMs = nowMs;
            }

            _unheard |= raised;
            if (nowMs - _ectopicHeardMs < _limits.EctopicSoundRepeatSeconds * MsPerSecond)
            {
                raised &= ~ConditionMask.Ectopic;
            }

            _due |= raised;
            NextUpdateMs = nowMs;
        }

        /// <summary>Gives these conditions a burst, acknowledged or not.</summary>
        public void Remind(int conditions, int nowMs)
        {
            _due |= conditions & ~OnsetOnly;
            UpdateInNextTick(nowMs);
        }

        public void CancelBurstsExcept(int conditions, int nowMs)
        {
            _due &= conditions;
            NextUpdateMs = nowMs;
        }

        public void NewPatient(int nowMs)
        {
            _ectopicHeardMs = nowMs - LongAgoMs;
            CancelBurstsExcept(0, nowMs);
        }

        /// <summary>Starts a pause. False if an active high-priority condition has already been silent for as long as one lasts.</summary>
        public bool TryPause(int active, int nowMs)
        {
            int lengthMs = PauseMs;
            if ((active & ConditionMask.High) != 0)
            {
                // Counted from its last tone, so that no run of presses keeps it silent for longer.
                lengthMs -= nowMs - _highHeardMs;
            }

            if (lengthMs <= PauseMarginMs)
            {
                return false;
            }

            PauseLeftMs = lengthMs;
            NextUpdateMs = nowMs;
            return true;
        }

        /// <summary>False if the pause has run out, and must be ended.</summary>
        public bool TryShortenPause(int elapsedMs)
        {
            int leftMs = PauseLeftMs - elapsedMs;
            if (leftMs <= PauseMarginMs)
            {
                return false;
            }

            PauseLeftMs = leftMs;
            return true;
        }

        /// <summary>Silences everything until <see cref="Resume"/>, in place of any pause.</summary>
        public void Mute(int nowMs)
        {
            _muted = true;
            PauseLeftMs = 0;
            NextUpdateMs = nowMs;
        }

        /// <summary>Ends a pause or a muting.</summary>
        public void Resume(int nowMs)
        {
            _muted = false;
            PauseLeftMs = 0;
            UpdateInNextTick(nowMs);
        }

        /// <summary>Plays the highest priority that is to be heard. True if the tone was switched.</summary>
        /// <param name="alarms">The conditions that are active or latched.</param>
        /// <param name="acknowledged">Those of them whose bursts do not repeat.</param>
        /// <param name="nowMs">The alarms' clock.</param>
        public bool Update(int alarms, int acknowledged, int nowMs)
        {
            Sounder sounder = _sounder;
            if (_burstBegan)
            {
                _burstBegan = false;
                NoteHeard(_due & ConditionMask.Of(sounder.Playing), nowMs);
            }

            bool paused = PauseLeftMs != 0 || _muted;
            Priority wanted = Priority.None;
            if (!paused)
            {
                wanted = ConditionMask.HighestPriority((alarms & ~acknowledged & ~OnsetOnly) | _due);
            }

            bool atOnce = false;
            if (_due != 0)
            {
                // What ended unheard, under a pause or a higher priority, is not played afterwards.
                int peers = ConditionMask.Of(wanted);
                _due &= alarms | peers;
                atOnce = (_due & peers) != 0;
            }

            _wanted = wanted;
            ToneSwitch toneSwitch = sounder.Update(wanted, atOnce, paused, nowMs);
            if (toneSwitch != ToneSwitch.None && sounder.Playing == Priority.High)
            {
                _highHeardMs = nowMs;
            }

            if (toneSwitch == ToneSwitch.BurstBegan)
            {
                _burstBegan = true;
                NextUpdateMs = nowMs;
            }
            else if (wanted > sounder.Playing)
            {
                // A graver burst does not wait for the silence after a pulse.
                NextUpdateMs = nowMs;
            }
            else if (sounder.State == SounderState.Silent)
            {
                NextUpdateMs = nowMs + IdleMs;
            }
            else
            {
                NextUpdateMs = sounder.StepEndMs;
            }

            if (toneSwitch != ToneSwitch.None)
            {
                return true;
            }

            KeepFromWrapping(nowMs - LongAgoMs);
            return false;
        }

        /// <summary>A tick in which a timer runs out has had its share of work.</summary>
        private void UpdateInNextTick(int nowMs)
        {
            if (NextUpdateMs - nowMs > 0)
            {
                NextUpdateMs = nowMs + 1;
            }
        }

        private void KeepFromWrapping(int oldestMs)
        {
            if (_ectopicHeardMs - oldestMs < 0)
            {
                _ectopicHeardMs = oldestMs;
            }

            if (_highHeardMs - oldestMs < 0)
            {
                _highHeardMs = oldestMs;
            }
        }

        private void NoteHeard(int conditions, int nowMs)
        {
            _due &= ~conditions;
            int first = conditions & _unheard;
            if (first == 0)
            {
                return;
            }

            _unheard &= ~first;
            if ((first & ConditionMask.Ectopic) != 0)
            {
                _ectopicHeardMs = nowMs;
            }

            _log.Add(AlarmEvent.Sounded, first);
        }
    }
}
