#pragma warning disable CA1822, CS0649 // SKELETON
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Device.Link
{
    /// <summary>The device's end of the serial link.</summary>
    internal sealed class DeviceLink
    {
        /// <summary>While set, the loop calls <see cref="RunInjectedPass"/> in place of reading the chip.</summary>
        public bool Injecting;

        public DeviceLink(IBoard board, Analyzer analyzer, AlarmSystem alarms, DeviceHealth health, AlarmLimits limits) { }

        /// <summary>Called once in four frames, also while the front end is down: streams from the history, reports, takes commands.</summary>
        public void Tick() { }

        public void OnBeat(Beat beat) { }

        /// <summary>One pass of the loop on injected frames.</summary>
        public void RunInjectedPass() { }
    }
}
