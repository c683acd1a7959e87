namespace EcgMonitor.NanoDesktop
{
    /// <summary>The silicon under the declared libraries. Only the desktop has one: the device build uses the real libraries.</summary>
    public interface IEsp32
    {
        long Microseconds();

        /// <summary>Routes a pin to a peripheral. <paramref name="pinFunction"/> is a value of DeviceFunction.</summary>
        void SetPinFunction(int pin, int pinFunction);

        void OpenPin(int pin, bool output);

        void WritePin(int pin, bool high);

        bool ReadPin(int pin);

        /// <summary>The edges of one kind on a pin since power-on.</summary>
        long CountEdges(int pin, bool falling);

        void OpenSpi(int busId, int chipSelectLine, int mode, int hertz);

        void TransferSpi(byte[] send, byte[] receive);

        /// <summary>0 Hz stops it.</summary>
        void SetPwm(int pin, int hertz);

        void OpenSerial(string portName, int baud, int receiveBufferBytes);

        /// <summary>A received chunk that leaves this many bytes waiting runs a managed event.</summary>
        void SetSerialEventThreshold(int bytes);

        int SerialBytesWaiting();

        int ReadSerial(byte[] buffer, int offset, int count);

        void WriteSerial(byte[] buffer, int offset, int count);

        /// <summary>Returns the free bytes.</summary>
        int CollectGarbage(bool compact);

        int Crc32(byte[] data);

        /// <summary>Null if there is no such file.</summary>
        byte[]? ReadFile(string path);

        void WriteFile(string path, byte[] data);
    }

    /// <summary>Some of the libraries' members are static, so each thread says which ESP32 it runs on.</summary>
    public static class Host
    {
#if DESKTOP
        [System.ThreadStatic]
#endif
        private static IEsp32? s_current;

        public static IEsp32 Current
        {
            get => s_current ?? throw new System.InvalidOperationException("No virtual ESP32 runs on this thread.");
            set => s_current = value;
        }
    }
}
