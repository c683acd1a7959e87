#pragma warning disable CA1822, CS0649 // SKELETON
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;

namespace EcgMonitor.Device
{
    /// <summary>The firmware's one loop.</summary>
    internal sealed class MonitorLoop
    {
        public readonly AlarmLimits Limits = new();
        public readonly DeviceHealth Health = new();
        public readonly Analyzer Analyzer;
        public readonly AlarmSystem Alarms;
        public readonly DeviceLink Link;

        public MonitorLoop(IBoard board, Mains mains, int startFrame)
        {
            Analyzer = new Analyzer(mains, Limits, startFrame);
            Alarms = new AlarmSystem(board, Analyzer, Health, Limits);
            Link = new DeviceLink(board, Analyzer, Alarms, Health, Limits);
        }

        /// <summary>Powers the front end up and tests it. The first conversion after this is the start frame.</summary>
        public void Start() { }

        /// <summary>Waits for a frame and deals with it. True when the analyzer's beat is new.</summary>
        public bool RunPass() => false;
    }
}
