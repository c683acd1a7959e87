// What we call of nanoFramework.Hardware.Esp32, with the signatures of nanoframework/nanoFramework.Hardware.Esp32 at 579dbaf.
using EcgMonitor.NanoDesktop;

namespace nanoFramework.Hardware.Esp32
{
    internal enum DeviceFunction
    {
        SPI2_MOSI = 0x10200,
        SPI2_MISO = 0x10201,
        SPI2_CLOCK = 0x10202,
        COM2_TX = 0x30200,
        COM2_RX = 0x30201,
        PWM1 = 0x40100,
    }

    internal static class Configuration
    {
        public static void SetPinFunction(int pin, DeviceFunction value) => Host.Current.SetPinFunction(pin, (int)value);
    }

    internal static class HighResTimer
    {
        public static ulong GetCurrent() => (ulong)Host.Current.Microseconds();
    }
}

namespace System.Device.Gpio
{
    internal enum GpioPulsePolarity
    {
        Falling = 1,
    }

    internal struct GpioPulseCount
    {
        public long Count;
    }

    internal sealed class GpioPulseCounter
    {
        private readonly IEsp32 _esp32 = Host.Current;
        private readonly int _pin;
        private long _edgesAtStart = -1;

        public GpioPulseCounter(int pinNumberA, int pinNumberB = -1) => _pin = pinNumberB < 0 ? pinNumberA : throw new NotSupportedException();

        public GpioPulsePolarity Polarity { get; set; } = GpioPulsePolarity.Falling;

        public ushort FilterPulses { get; set; }

        public void Start() => _edgesAtStart = Edges();

        public GpioPulseCount Read() => new() { Count = _edgesAtStart < 0 ? 0 : Edges() - _edgesAtStart };

        private long Edges() => _esp32.CountEdges(_pin, Polarity == GpioPulsePolarity.Falling);
    }
}
