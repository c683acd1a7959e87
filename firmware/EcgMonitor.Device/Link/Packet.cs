using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Link
{
    /// <summary>Where things stand in a packet, as docs/protocol.md describes it. Numbers are little-endian.</summary>
    internal static class Packet
    {
        public const int Version = 1;
        public const int BaudRate = 921600;

        /// <summary>The two directions start differently, so that an echo is never taken for a packet.</summary>
        public const int DeviceSync = 0xEC;
        public const int HostSync = 0xCE;

        // The envelope, which no later version may change.
        public const int VersionAt = 1;
        public const int LengthAt = 2;
        public const int SequenceAt = 4;
        public const int HeaderBytes = 6;
        public const int CrcBytes = 4;

        /// <summary>The CRC-32 of any bytes followed by their own CRC-32.</summary>
        public const int CrcResidue = 0x2144DF1C;

        // From the device: one report and up to four frames. The longest packet just fills the UART's FIFO.
        public const int FrameAt = 6;
        public const int FlagsAt = 10;
        public const int ReportTypeAt = 11;
        public const int ReportAt = 12;
        public const int ReportBytes = 16;
        public const int SamplesAt = ReportAt + ReportBytes;
        public const int MaxFrames = 4;
        public const int MaxDeviceBytes = SamplesAt + (MaxFrames * FrameHistory.BytesPerFrame) + CrcBytes;
        public const int TestModeFlag = 1;

        // From the computer: one command.
        public const int CommandAt = 6;
        public const int ArgumentsAt = 7;
        public const int StatusBytes = 3;
        public const int ChipFrameBytes = StatusBytes + FrameHistory.BytesPerFrame;
        public const int MaxInjectedFrames = 32;
        public const int MinHostBytes = ArgumentsAt + CrcBytes;
        public const int MaxHostBytes = MinHostBytes + (MaxInjectedFrames * ChipFrameBytes);

        public static void Put16(byte[] bytes, int at, int value)
        {
            bytes[at] = (byte)value;
            bytes[at + 1] = (byte)(value >> 8);
        }

        public static void Put32(byte[] bytes, int at, int value)
        {
            bytes[at] = (byte)value;
            bytes[at + 1] = (byte)(value >> 8);
            bytes[at + 2] = (byte)(value >> 16);
            bytes[at + 3] = (byte)(value >> 24);
        }

        public static int Unsigned16(byte[] bytes, int at) => bytes[at] | (bytes[at + 1] << 8);

        public static int Signed16(byte[] bytes, int at) => ((bytes[at] << 16) | (bytes[at + 1] << 24)) >> 16;
    }
}
