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
        private int _sequence;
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

        public void SendWithSamples(ReportType report)
        {
            int first = _nextFrame;
            int from = (first & FrameHistory.Mask) * FrameHistory.BytesPerFrame;

            // The usual tick: four frames to send, no gap since the last, and all in one piece of the ring.
            int waiting = _analyzer.Frame - first;
            if (waiting >= Packet.MaxFrames && waiting <= MaxBacklogFrames && _analyzer.GapEndFrame - first <= 0 && from <= HistoryBytes - FullSampleBytes)
            {
                Array.Copy(_history, from, Bytes, Packet.SamplesAt, FullSampleBytes);
                _nextFrame = first + Packet.MaxFrames;
                Send(first, report, Packet.SamplesAt + FullSampleBytes);
                return;
            }

            first = CopyAnyFrames();
            Send(first, report, Packet.SamplesAt + ((_nextFrame - first) * FrameHistory.BytesPerFrame));
        }

        /// <summary>Injected samples are never sent back, so no screen or recording can take them for a patient's.</summary>
        public void SendInTestMode(ReportType report)
        {
            _nextFrame = _analyzer.Frame;
            Bytes[Packet.FlagsAt] = Packet.TestModeFlag;
            Send(_nextFrame, report, Packet.SamplesAt);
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

        /// <summary>Runs for every packet, so it calls no helper, and rewrites the time's upper bytes only when they change.</summary>
        private void Send(int frame, ReportType report, int crcAt)
        {
            byte[] bytes = Bytes;
            if (((frame >> 8) ^ _frameAbove8Bits) != 0)
            {
                _frameAbove8Bits = frame >> 8;
                Packet.Put32(bytes, Packet.FrameAt, frame);
            }

            int sequence = _sequence;
            _sequence = sequence + 1;
            bytes[Packet.LengthAt] = (byte)(crcAt + Packet.CrcBytes);
            bytes[Packet.SequenceAt] = (byte)sequence;
            bytes[Packet.SequenceAt + 1] = (byte)(sequence >> 8);
            bytes[Packet.FrameAt] = (byte)frame;
            bytes[Packet.ReportTypeAt] = (byte)report;
            int crc = _board.Crc32(bytes, 0, crcAt);
            bytes[crcAt] = (byte)crc;
            bytes[crcAt + 1] = (byte)(crc >> 8);
            bytes[crcAt + 2] = (byte)(crc >> 16);
            bytes[crcAt + 3] = (byte)(crc >> 24);
            _board.UartWrite(bytes, 0, crcAt + Packet.CrcBytes);
        }
    }
}
