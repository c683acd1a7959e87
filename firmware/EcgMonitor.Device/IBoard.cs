using Ads1298;

namespace EcgMonitor.Device
{
    /// <summary>All that the firmware needs of a board, real or virtual.</summary>
    internal interface IBoard
    {
        IAds1298Bus FrontEnd { get; }

        /// <summary>A mask of the leads that the patient cable has. The others raise no alarm.</summary>
        int FittedLeads { get; }

        /// <summary>Whether the test jumper is fitted.</summary>
        bool InjectionAllowed { get; }

        /// <summary>Waits for DRDY. Returns the conversions since the last call: 1, more if some were missed, 0 after 10 ms without one.</summary>
        int WaitForFrame();

        /// <summary>A free-running clock that wraps.</summary>
        int Microseconds();

        void SetLamps(Lamps lamps);

        /// <summary>Starts a tone, or ends it with 0.</summary>
        void SetTone(int hertz);

        /// <summary>Whether one button is down now.</summary>
        bool IsPressed(Button button);

        void FeedWatchdog();

        /// <summary>Takes the bytes that have arrived, without waiting. It may leave them while more are coming. Call it at least 1.5 ms apart.</summary>
        int UartRead(byte[] buffer, int offset, int count);

        /// <summary>Sends at 921,600 baud. A write that the 128-byte FIFO has no room for blocks until a 10 ms tick.</summary>
        void UartWrite(byte[] buffer, int offset, int count);

        /// <summary>The CRC-32 of zip and Ethernet, which the board computes natively.</summary>
        int Crc32(byte[] buffer, int offset, int count);

        /// <summary>Reads stored file 0 or 1 and returns its length, 0 if there is none.</summary>
        int ReadStore(int slot, byte[] buffer);

        /// <summary>Replaces stored file 0 or 1, stalling for up to 170 ms. False if that failed.</summary>
        bool WriteStore(int slot, byte[] data);
    }
}
