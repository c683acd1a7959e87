using System;
using System.Device.Gpio;
using System.Device.Spi;
using Ads1298;
using nanoFramework.Hardware.Esp32;

namespace EcgMonitor.Esp32
{
    /// <summary>The ADS1298's wires. It has the bus to itself, since any clock edge clears DRDY.</summary>
    internal sealed class FrontEndBus : IAds1298Bus
    {
        /// <summary>80 MHz / 22. A byte must last 4 tCLK, which with a slow oscillator allows 4.01 MHz at most.</summary>
        public const int SpiHertz = 3_636_364;

        // SPI2 in nanoFramework's numbering is VSPI.
        private const int BusId = 2;

        // The library would raise chip select too soon after the last clock, so it is a plain pin.
        private const int NoChipSelect = -1;

        public readonly SpiDevice Spi;

        private readonly GpioController _gpio;

        public FrontEndBus(GpioController gpio)
        {
            _gpio = gpio;
            gpio.OpenPin(Pins.AdsCs, PinMode.Output);
            gpio.OpenPin(Pins.AdsReset, PinMode.Output);
            Configuration.SetPinFunction(Pins.AdsSclk, DeviceFunction.SPI2_CLOCK);
            Configuration.SetPinFunction(Pins.AdsDin, DeviceFunction.SPI2_MOSI);
            Configuration.SetPinFunction(Pins.AdsDout, DeviceFunction.SPI2_MISO);
            Spi = SpiDevice.Create(new SpiConnectionSettings(BusId, NoChipSelect) { Mode = SpiMode.Mode1, ClockFrequency = SpiHertz });
        }

        // Spans cannot be kept in fields, and the constructor is cheaper than the implicit conversion.
        public void Transfer(byte[] send, byte[] receive) => Spi.TransferFullDuplex(new SpanByte(send), new SpanByte(receive));

        public void SetChipSelect(bool selected) => _gpio.Write(Pins.AdsCs, !selected);

        public void SetReset(bool asserted) => _gpio.Write(Pins.AdsReset, !asserted);

        // One more, since the timer may be about to tick.
        public void DelayMicroseconds(int microseconds) => Clock.WaitUntil(Clock.Microseconds() + microseconds + 1);
    }
}
