using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>
    /// The only silence without a time limit. It holds only while the electrodes show that no patient is connected,
    /// and never looks at the ECG itself: a flat or unreadable trace may be that of a dying patient.
    /// </summary>
    internal sealed class Standby
    {
        /// <summary>
        /// The electrodes must stay off for this long, so that one that loses and regains contact while it is being pulled
        /// does not pass for a patient who has come back. Chosen as twice the longest time that an electrode's flag is held.
        /// </summary>
        public const int DisconnectedMs = 2000;

        /// <summary>A field, because it is read in every tick of a pause.</summary>
        public StandbyState State;

        // Bits of DeviceHealth.ElectrodesOff. Each electrode but the right arm has the bit of its lead.
        private const int RightArm = 1 << FrameHistory.Leads;
        private const int LimbLeads = (1 << (int)Lead.I) | (1 << (int)Lead.II);
        private const int Limbs = RightArm | LimbLeads;

        private readonly Analyzer _analyzer;
        private readonly DeviceHealth _health;
        private readonly AlarmAudio _audio;
        private readonly EventLog _log;
        private readonly int _fittedLeads;
        private int _disconnectedForMs;

        public Standby(int fittedLeads, Analyzer analyzer, DeviceHealth health, AlarmAudio audio, EventLog log)
        {
            _fittedLeads = fittedLeads;
            _analyzer = analyzer;
            _health = health;
            _audio = audio;
            _log = log;
        }

        /// <summary>False if a connected patient's high-priority alarm has already been silent for as long as a pause lasts.</summary>
        public bool TryStart(int active, bool testMode, int nowMs)
        {
            if (State != StandbyState.Off)
            {
                return true;
            }

            if (!MayBeConnected(testMode))
            {
                TurnOn(nowMs);
                return true;
            }

            if (!_audio.TryPause(active, nowMs))
            {
                return false;
            }

            State = StandbyState.Waiting;
            _disconnectedForMs = 0;
            _log.Add(AlarmEvent.StandbyWaiting, 0);
            return true;
        }

        /// <summary>Call in each tick while <see cref="State"/> is not off. True if it has changed.</summary>
        public bool Update(int elapsedMs, bool testMode, int nowMs)
        {
            bool connected = MayBeConnected(testMode);
            if (State == StandbyState.On)
            {
                if (connected)
                {
                    End(StandbyEnd.Connected, nowMs);
                }

                return connected;
            }

            _disconnectedForMs = connected ? 0 : _disconnectedForMs + elapsedMs;
            if (_disconnectedForMs < DisconnectedMs)
            {
                return false;
            }

            TurnOn(nowMs);
            return true;
        }

        public void End(StandbyEnd reason, int nowMs)
        {
            State = StandbyState.Off;
            _audio.Resume(nowMs);
            _log.Add(AlarmEvent.StandbyEnded, (int)reason);
        }

        private void TurnOn(int nowMs)
        {
            State = StandbyState.On;
            _audio.Mute(nowMs);
            _log.Add(AlarmEvent.StandbyOn, 0);
        }

        private bool MayBeConnected(bool testMode)
        {
            // A faulty front end would not see the patient come back.
            if (_analyzer.UsableLeads != 0 || (_health.Conditions & ConditionMask.FrontEndFault) != 0)
            {
                return true;
            }

            int off = _health.ElectrodesOff;
            if (testMode)
            {
                // An injected signal may have fewer leads than the cable.
                return off == 0;
            }

            // The limb leads are measured against the right arm, and the chest leads against any limb that is on.
            int attachedLeads = _fittedLeads & ~off;
            if ((off & Limbs) == Limbs)
            {
                attachedLeads = 0;
            }
            else if ((off & RightArm) != 0)
            {
                attachedLeads &= ~LimbLeads;
            }

            // A lead that is attached and not usable is clipping, as after a defibrillation.
            return attachedLeads != 0;
        }
    }
}
