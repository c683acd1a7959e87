// What we call of nanoFramework.System.Device.Pwm, with the signatures of nanoframework/System.Device.Pwm at 8a237a3.
using EcgMonitor.NanoDesktop;

namespace System.Device.Pwm
{
    internal sealed class PwmChannel
    {
        private readonly IEsp32 _esp32 = Host.Current;
        private readonly int _pin;

        private PwmChannel(int pin) => _pin = pin;

        /// <summary>Here a new frequency waits for <see cref="Start"/>.</summary>
        public int Frequency { get; set; }

        public static PwmChannel CreateFromPin(int pin, int frequency = 400, double dutyCyclePercentage = 0.5) =>
            dutyCyclePercentage == 0.5 ? new PwmChannel(pin) { Frequency = frequency } : throw new NotSupportedException();

        public void Start() => _esp32.SetPwm(_pin, Frequency);

        public void Stop() => _esp32.SetPwm(_pin, 0);
    }
}
