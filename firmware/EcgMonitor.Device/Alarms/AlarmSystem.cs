#pragma warning disable CA1822, CS0649 // SKELETON
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>Turns conditions into light and sound, and takes the operator's answers.</summary>
    internal sealed class AlarmSystem
    {
        /// <summary>The conditions that hold now.</summary>
        public int Active;

        /// <summary>High-priority conditions that have not been acknowledged.</summary>
        public int Latched;

        public AlarmSystem(IBoard board, Analyzer analyzer, DeviceHealth health, AlarmLimits limits) { }

        /// <summary>Called once in eight frames, also while the front end is down: gathers conditions, drives the panel, saves settings.</summary>
        public void Tick(bool testMode) { }

        public void OnBeat(Beat beat) { }

        public void PauseAudio() { }

        public void Acknowledge() { }

        public void NewPatient() { }
    }
}
