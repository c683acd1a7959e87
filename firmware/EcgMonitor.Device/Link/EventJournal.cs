using System;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Device.Link
{
    /// <summary>The last beats and alarm changes, as finished reports. They wait here to be sent, and can be sent again.</summary>
    internal sealed class EventJournal
    {
        /// <summary>Twice what the longest injected block can cause: an alarm change and a beat in every eight frames.</summary>
        public const int Capacity = 16;

        /// <summary>An event's number is its count modulo 256.</summary>
        public const int NumberMask = 0xFF;

        /// <summary>Events so far, and how many of them have been sent. Both wrap. Fields, because the link compares them in most ticks.</summary>
        public int Count;
        public int Sent;

        // An entry is the report's type and then the report.
        private const int ReportInEntry = 1;
        private const int EntryBytes = ReportInEntry + Packet.ReportBytes;

        // Places in an event's report, as docs/protocol.md gives them.
        private const int NumberAt = 0;
        private const int FrameAt = 1;
        private const int DetailsAt = 5;
        private const int BeatKindAt = 5;
        private const int BeatLearningAt = 6;
        private const int BeatNoiseAt = 7;
        private const int BeatRrAt = 8;
        private const int BeatWidthAt = 10;
        private const int BeatAmplitudeAt = 12;
        private const int ActiveAt = 8;

        private readonly byte[] _entries = new byte[Capacity * EntryBytes];

        public void AddBeat(Beat beat)
        {
            byte[] bytes = _entries;
            int at = Add(ReportType.Beat, beat.Frame);
            bytes[at + BeatKindAt] = (byte)beat.Kind;
            bytes[at + BeatLearningAt] = (byte)(beat.Learning ? 1 : 0);
            bytes[at + BeatNoiseAt] = (byte)Integers.Min(beat.NoisePercent, byte.MaxValue);
            Packet.Put16(bytes, at + BeatRrAt, Integers.Min(beat.RrFrames, ushort.MaxValue));
            Packet.Put16(bytes, at + BeatWidthAt, beat.WidthMs);
            Packet.Put32(bytes, at + BeatAmplitudeAt, beat.AmplitudeMicrovolts);
        }

        public void AddAlarmChange(int frame, int active)
        {
            int at = Add(ReportType.AlarmChange, frame);
            Array.Clear(_entries, at + DetailsAt, Packet.ReportBytes - DetailsAt);
            Packet.Put32(_entries, at + ActiveAt, active);
        }

        /// <summary>Copies the oldest unsent event into a packet.</summary>
        public ReportType Take(byte[] packet)
        {
            if (Count - Sent > Capacity)
            {
                Sent = Count - Capacity;
            }

            int entry = (Sent & (Capacity - 1)) * EntryBytes;
            Sent++;
            Array.Copy(_entries, entry + ReportInEntry, packet, Packet.ReportAt, Packet.ReportBytes);
            return (ReportType)_entries[entry];
        }

        /// <summary>Sends everything from this event on again. False if it is no longer held.</summary>
        public bool Rewind(int number)
        {
            int back = (Count - number) & NumberMask;
            if (back > Capacity)
            {
                return false;
            }

            Sent = Count - back;
            return true;
        }

        /// <summary>Starts an entry and returns where its report begins.</summary>
        private int Add(ReportType type, int frame)
        {
            int number = Count;
            Count = number + 1;
            int entry = (number & (Capacity - 1)) * EntryBytes;
            int at = entry + ReportInEntry;
            _entries[entry] = (byte)type;
            _entries[at + NumberAt] = (byte)number;
            Packet.Put32(_entries, at + FrameAt, frame);
            return at;
        }
    }
}
