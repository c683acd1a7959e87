using System;
using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Link
{
    /// <summary>Sends packets: one checksum and one write for a report and the frames that have not gone out yet.</summary>
    internal sealed class PacketWriter
    {
        /// <summary>A packet cannot hold more than a tick brings, so a stream that has fallen this far behind jumps ahead.</summary>
        private const int MaxBacklogFrames = 16;

        /// <summary>The next packet. The caller fills in its report.</summary>
        public readonly byte[] Bytes = new byte[Packet.MaxDeviceBytes];

        private readonly IBoard _board;
        private readonly Analyzer _analyzer;
        private readonly byte[] _history;
        private int _nextFrame;
        private int _sequence;

        public PacketWriter(IBoard board, Analyzer analyzer)
        {
            _board = board;
            _analyzer = analyzer;
            _history = analyzer.History.Bytes;
            _nextFrame = analyzer.Frame;
            Bytes[0] = Packet.DeviceSync;
            Bytes[Packet.VersionAt] = Packet.Version;
        }

        public void SendWithSamples(ReportType report)
        {
            Analyzer analyzer = _analyzer;
            int first = _nextFrame;
            int frames = analyzer.Frame - first;
            int sinceGap = analyzer.Frame - analyzer.GapEndFrame;
            if (sinceGap < frames && sinceGap >= 0)
            {
                first += frames - sinceGap;
                frames = sinceGap;
            }

            if (frames > Packet.MaxFrames)
            {
                first += frames > MaxBacklogFrames ? frames - Packet.MaxFrames : 0;
                frames = Packet.MaxFrames;
            }

            int size = frames * FrameHistory.BytesPerFrame;
            int from = (first & FrameHistory.Mask) * FrameHistory.BytesPerFrame;
            int wrapped = from + size - (FrameHistory.Frames * FrameHistory.BytesPerFrame);
            if (wrapped > 0)
            {
                Array.Copy(_history, from, Bytes, Packet.SamplesAt, size - wrapped);
                Array.Copy(_history, 0, Bytes, Packet.SamplesAt + size - wrapped, wrapped);
            }
            else
            {
                Array.Copy(_history, from, Bytes, Packet.SamplesAt, size);
            }

            _nextFrame = first + frames;
            Send(first, 0, report, Packet.SamplesAt + size);
        }

        /// <summary>Injected samples are never sent back, so no screen or recording can take them for a patient's.</summary>
        public void SendInTestMode(ReportType report)
        {
            _nextFrame = _analyzer.Frame;
            Send(_nextFrame, Packet.TestModeFlag, report, Packet.SamplesAt);
        }

        private void Send(int frame, int flags, ReportType report, int crcAt)
        {
            byte[] bytes = Bytes;
            int sequence = _sequence++;
            bytes[Packet.LengthAt] = (byte)(crcAt + Packet.CrcBytes);
            bytes[Packet.SequenceAt] = (byte)sequence;
            bytes[Packet.SequenceAt + 1] = (byte)(sequence >> 8);
            Packet.Put32(bytes, Packet.FrameAt, frame);
            bytes[Packet.FlagsAt] = (byte)flags;
            bytes[Packet.ReportTypeAt] = (byte)report;
            Packet.Put32(bytes, crcAt, _board.Crc32(bytes, 0, crcAt));
            _board.UartWrite(bytes, 0, crcAt + Packet.CrcBytes);
        }
    }
}
