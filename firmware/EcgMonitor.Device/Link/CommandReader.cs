using System;

namespace EcgMonitor.Device.Link
{
    /// <summary>
    /// Finds commands in the bytes that arrive. A computer sends one command at a time and repeats it until it is
    /// answered, so whatever is not a command is thrown away whole. That keeps the work bounded for any input.
    /// </summary>
    internal sealed class CommandReader
    {
        /// <summary>What <see cref="Poll"/> returns when nothing has come and nothing is under way.</summary>
        public const int Silence = -1;

        /// <summary>Room for the glitches of a line that has just been plugged in or woken. Each costs a round of a loop, so they are few.</summary>
        private const int MaxStrayBytes = 4;

        /// <summary>Longer than a USB adapter's 16 ms batches, shorter than the 100 ms between a command's repeats.</summary>
        private const int StallMicroseconds = 40000;

        /// <summary>Starts with the command after <see cref="Poll"/> has found one, until the next call.</summary>
        public readonly byte[] Bytes = new byte[Packet.MaxHostBytes + MaxStrayBytes];

        /// <summary>How often bytes were thrown away. It wraps.</summary>
        public int Rejections;

        private readonly IBoard _board;
        private int _count;
        private int _lastByteMicroseconds;

        public CommandReader(IBoard board) => _board = board;

        /// <summary>Returns the length of a whole, undamaged command, or 0 if other bytes came or more must, or <see cref="Silence"/>.</summary>
        public int Poll()
        {
            int count = _count;
            int read = _board.UartRead(Bytes, count, Packet.MaxHostBytes + MaxStrayBytes - count);
            if (read > 0)
            {
                return Parse(count + read);
            }

            if (count == 0)
            {
                return Silence;
            }

            if (_board.Microseconds() - _lastByteMicroseconds > StallMicroseconds)
            {
                Reject();
            }

            return 0;
        }

        private int Parse(int count)
        {
            byte[] bytes = Bytes;
            int start = 0;
            while (bytes[start] != Packet.HostSync)
            {
                start++;
                if (start == count || start > MaxStrayBytes)
                {
                    Reject();
                    return 0;
                }
            }

            if (start > 0)
            {
                count -= start;
                Array.Copy(bytes, start, bytes, 0, count);
            }

            int length = count < Packet.HeaderBytes ? Packet.MinHostBytes : Packet.Unsigned16(bytes, Packet.LengthAt);
            if (length < Packet.MinHostBytes || length > Packet.MaxHostBytes)
            {
                Reject();
                return 0;
            }

            if (count < length)
            {
                _count = count;
                _lastByteMicroseconds = _board.Microseconds();
                return 0;
            }

            if (_board.Crc32(bytes, 0, length) != Packet.CrcResidue)
            {
                Reject();
                return 0;
            }

            _count = 0;
            return length;
        }

        private void Reject()
        {
            _count = 0;
            Rejections++;
        }
    }
}
