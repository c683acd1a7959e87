using System;
using EcgMonitor.Analysis.Pacing;

namespace EcgMonitor.Device.Link
{
    /// <summary>Reports each pacemaker pulse once. They are no numbered events, for a client that does not know them would wait for the missing numbers.</summary>
    internal sealed class PulseReports
    {
        // Places in the report, as docs/protocol.md gives them.
        private const int NumberAt = Packet.ReportAt;
        private const int FrameAt = Packet.ReportAt + 1;

        private readonly byte[] _packet;
        private readonly PulseLog _log;
        private int _sent;

        public PulseReports(byte[] packet, PulseLog log)
        {
            _packet = packet;
            _log = log;
        }

        /// <summary>Writes the oldest unsent pulse into the packet, if there is one.</summary>
        public ReportType Write()
        {
            int unsent = _log.Count - _sent;
            if (unsent == 0)
            {
                return ReportType.None;
            }

            if (unsent > PulseLog.Capacity)
            {
                _sent += unsent - PulseLog.Capacity;
            }

            Array.Clear(_packet, Packet.ReportAt, Packet.ReportBytes);
            _packet[NumberAt] = (byte)_sent;
            Packet.Put32(_packet, FrameAt, _log.Frame(_sent));
            _sent++;
            return ReportType.Pulse;
        }

        public void DropUnsent() => _sent = _log.Count;
    }
}
