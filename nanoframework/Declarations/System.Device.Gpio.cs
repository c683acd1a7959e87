// What we call of nanoFramework.System.Device.Gpio, with the signatures of nanoframework/System.Device.Gpio at cd99158.
using EcgMonitor.NanoDesktop;

namespace System.Device.Gpio
{
    internal enum PinMode
    {
        Input = 0,
        Output = 3,
    }

    internal readonly struct PinValue
    {
        private readonly bool _high;

        private PinValue(bool high) => _high = high;

        public static implicit operator PinValue(int value) => new(value != 0);

        public static implicit operator PinValue(bool value) => new(value);

        public static explicit operator bool(PinValue value) => value._high;
    }

    internal sealed class GpioPin
    {
    }

    internal sealed class GpioController
    {
        private readonly IEsp32 _esp32 = Host.Current;

        public GpioPin OpenPin(int pinNumber, PinMode mode)
        {
            _esp32.OpenPin(pinNumber, mode == PinMode.Output);
            return new GpioPin();
        }

        public PinValue Read(int pinNumber) => _esp32.ReadPin(pinNumber);

        public void Write(int pinNumber, PinValue value) => _esp32.WritePin(pinNumber, (bool)value);
    }
}
