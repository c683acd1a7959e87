// What we call of nanoFramework.System.Device.Spi, with the signatures of nanoframework/System.Device.Spi at cdab4ec.
using EcgMonitor.NanoDesktop;

namespace System.Device.Spi
{
    internal enum SpiMode
    {
        Mode0 = 0,
        Mode1 = 1,
    }

    internal sealed class SpiConnectionSettings
    {
        public SpiConnectionSettings(int busId, int chipSelectLine = -1)
        {
            BusId = busId;
            ChipSelectLine = chipSelectLine;
        }

        public int BusId { get; set; }

        public int ChipSelectLine { get; set; }

        public SpiMode Mode { get; set; }

        public int ClockFrequency { get; set; } = 500_000;
    }

    internal sealed class SpiDevice
    {
        private readonly IEsp32 _esp32 = Host.Current;

        public SpiDevice(SpiConnectionSettings settings) =>
            _esp32.OpenSpi(settings.BusId, settings.ChipSelectLine, (int)settings.Mode, settings.ClockFrequency);

        public static SpiDevice Create(SpiConnectionSettings settings) => new(settings);

        public void TransferFullDuplex(SpanByte writeBuffer, SpanByte readBuffer)
        {
            byte[] received = new byte[readBuffer.Length];
            _esp32.TransferSpi(writeBuffer.ToArray(), received);
            new SpanByte(received).CopyTo(readBuffer);
        }
    }
}
