using System;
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

        private const int EntryBytes = 1 + Packet.ReportBytes;

        /// <summary>Events so far, and how many of them have been sent. Both wrap.</summary>
        public int Count;
        public int Sent;

        private readonly byte[] _entries = new byte[Capacity * EntryBytes];

        public void AddBeat(Beat beat)
        {
            byte[] bytes = _entries;
            int at = Add(ReportType.Beat, beat.Frame);
            bytes[at + 5] = (byte)beat.Kind;
            bytes[at + 6] = (byte)(beat.Learning ? 1 : 0);
            bytes[at + 7] = (byte)(beat.NoisePercent > byte.MaxValue ? byte.MaxValue : beat.NoisePercent);
            Packet.Put16(bytes, at + 8, beat.RrFrames > ushort.MaxValue ? ushort.MaxValue : beat.RrFrames);
            Packet.Put16(bytes, at + 10, beat.WidthMs);
            Packet.Put32(bytes, at + 12, beat.AmplitudeMicrovolts);
        }

        public void AddAlarmChange(int frame, int active)
        {
            int at = Add(ReportType.AlarmChange, frame);
            Array.Clear(_entries, at + 5, Packet.ReportBytes - 5);
            Packet.Put32(_entries, at + 8, active);
        }

        /// <summary>Copies the oldest unsent event into a packet.</summary>
        public ReportType Take(byte[] packet)
        {
            if (Count - Sent > Capacity)
            {
                Sent = Count - Capacity;
            }

            int at = (Sent++ & (Capacity - 1)) * EntryBytes;
            Array.Copy(_entries, at + 1, packet, Packet.ReportAt, Packet.ReportBytes);
            return (ReportType)_entries[at];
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
            int number = Count++;
            int at = (number & (Capacity - 1)) * EntryBytes;
            _entries[at++] = (byte)type;
            _entries[at] = (byte)number;
            Packet.Put32(_entries, at + 1, frame);
            return at;
        }
    }
}
