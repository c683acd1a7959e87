using System;
using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Link
{
    /// <summary>Sends packets: one checksum and one write for a report and the frames that have not gone out yet.</summary>
    internal sealed class PacketWriter
    {
        /// <summary>A packet cannot hold more than a tick brings, so a stream that has fallen this far behind jumps ahead.</summary>
        private const int MaxBacklogFrames = 16;
        private const int FullSampleBytes = Packet.MaxFrames * FrameHistory.BytesPerFrame;
        private const int HistoryBytes = FrameHistory.Frames * FrameHistory.BytesPerFrame;

        /// <summary>The next packet. The caller fills in its report.</summary>
        public readonly byte[] Bytes = new byte[Packet.MaxDeviceBytes];

        private readonly IBoard _board;
        private readonly Analyzer _analyzer;
        private readonly byte[] _history;
        private int _nextFrame;
        private int _frameAbove8Bits;

        public PacketWriter(IBoard board, Analyzer analyzer)
        {
            _board = board;
            _analyzer = analyzer;
            _history = analyzer.History.Bytes;
            _nextFrame = analyzer.Frame;
            Bytes[0] = Packet.DeviceSync;
            Bytes[Packet.VersionAt] = Packet.Version;
        }

        /// <summary>Runs for every packet, so the usual one calls no helper, and the upper bytes of time and sequence are written only when they change.</summary>
        public void Send(ReportType report)
        {
            byte[] bytes = Bytes;
            Analyzer analyzer = _analyzer;
            int first = _nextFrame;
            int from = (first & FrameHistory.Mask) * FrameHistory.BytesPerFrame;
            int crcAt = Packet.SamplesAt + FullSampleBytes;

            // The usual tick: four frames to send, no gap since the last, and all in one piece of the ring.
            if (analyzer.Frame - first is >= Packet.MaxFrames and <= MaxBacklogFrames && analyzer.GapEndFrame - first <= 0 && from <= HistoryBytes - FullSampleBytes)
            {
                Array.Copy(_history, from, bytes, Packet.SamplesAt, FullSampleBytes);
                _nextFrame = first + Packet.MaxFrames;
            }
            else
            {
                first = CopyAnyFrames();
                crcAt = Packet.SamplesAt + ((_nextFrame - first) * FrameHistory.BytesPerFrame);
            }

            if (((first >> 8) ^ _frameAbove8Bits) != 0)
            {
                _frameAbove8Bits = first >> 8;
                Packet.Put32(bytes, Packet.FrameAt, first);
            }

            bytes[Packet.FrameAt] = (byte)first;
            bytes[Packet.LengthAt] = (byte)(crcAt + Packet.CrcBytes);
            bytes[Packet.ReportTypeAt] = (byte)report;
            int crc = _board.Crc32(bytes, 0, crcAt);
            bytes[crcAt] = (byte)crc;
            bytes[crcAt + 1] = (byte)(crc >> 8);
            bytes[crcAt + 2] = (byte)(crc >> 16);
            bytes[crcAt + 3] = (byte)(crc >> 24);
            _board.UartWrite(bytes, 0, crcAt + Packet.CrcBytes);

            // The sequence number is kept in the packet itself.
            bytes[Packet.SequenceAt]++;
            if (bytes[Packet.SequenceAt] == 0)
            {
                bytes[Packet.SequenceAt + 1]++;
            }
        }

        /// <summary>Injected samples are never sent back, so no screen or recording can take them for a patient's.</summary>
        public void SendInTestMode(ReportType report)
        {
            _nextFrame = _analyzer.Frame;
            Bytes[Packet.FlagsAt] = Packet.TestModeFlag;
            Send(report);
            Bytes[Packet.FlagsAt] = 0;
        }

        /// <summary>Copies up to four frames that the history really holds, and returns the time of the first.</summary>
        private int CopyAnyFrames()
        {
            int first = _nextFrame;
            int frames = _analyzer.Frame - first;
            int sinceGap = _analyzer.Frame - _analyzer.GapEndFrame;
            if (sinceGap < frames)
            {
                first += frames - sinceGap;
                frames = sinceGap;
            }

            if (frames > MaxBacklogFrames)
            {
                first += frames - Packet.MaxFrames;
            }

            if (frames > Packet.MaxFrames)
            {
                frames = Packet.MaxFrames;
            }

            int size = frames * FrameHistory.BytesPerFrame;
            int from = (first & FrameHistory.Mask) * FrameHistory.BytesPerFrame;
            int wrapped = from + size - HistoryBytes;
            if (wrapped > 0)
            {
                size -= wrapped;
                Array.Copy(_history, 0, Bytes, Packet.SamplesAt + size, wrapped);
            }

            Array.Copy(_history, from, Bytes, Packet.SamplesAt, size);
            _nextFrame = first + frames;
            return first;
        }
    }
}
