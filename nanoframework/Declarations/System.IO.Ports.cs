// What we call of nanoFramework.System.IO.Ports, with the signatures of nanoframework/System.IO.Ports at ba564c9.
using EcgMonitor.NanoDesktop;

namespace System.IO.Ports
{
    internal enum Parity
    {
        None = 0,
    }

    internal enum StopBits
    {
        One = 1,
    }

    internal sealed class SerialPort
    {
        private readonly IEsp32 _esp32 = Host.Current;

        public SerialPort(string portName, int baudRate = 9600, Parity parity = Parity.None, int dataBits = 8, StopBits stopBits = StopBits.One)
        {
            PortName = portName;
            BaudRate = parity == Parity.None && dataBits == 8 && stopBits == StopBits.One ? baudRate : throw new NotSupportedException();
        }

        public string PortName { get; }

        public int BaudRate { get; }

        public int ReadBufferSize { get; set; } = 256;

        public int ReceivedBytesThreshold
        {
            set => _esp32.SetSerialEventThreshold(value);
        }

        public int BytesToRead => _esp32.SerialBytesWaiting();

        public void Open() => _esp32.OpenSerial(PortName, BaudRate, ReadBufferSize);

        public int Read(byte[] buffer, int offset, int count) => _esp32.ReadSerial(buffer, offset, count);

        public void Write(byte[] buffer, int offset, int count) => _esp32.WriteSerial(buffer, offset, count);
    }
}
