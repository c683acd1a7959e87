using System;
using System.Device.Gpio;
using System.Device.Pwm;
using System.Device.Spi;
using System.IO;
using System.IO.Ports;
using Ads1298;
using EcgMonitor.Device;
using EcgMonitor.Device.Link;
using nanoFramework.Hardware.Esp32;

namespace EcgMonitor.Esp32
{
    /// <summary>The board of hardware/, through nanoFramework's libraries.</summary>
    internal sealed class Esp32Board : IBoard
    {
        // Room for a block of injected frames.
        private const int UartReceiveBytes = 2048;

        // ESP-IDF's driver passes bytes on when this many are in the FIFO, or else when the line falls idle.
        private const int UartChunkBytes = 120;

        // In the order of the bits of Lamps, and of the values of Button.
        private readonly int[] _lampPins =
        {
            Pins.LampAlarmHigh, Pins.LampAlarmMedium, Pins.LampAlarmLow,
            Pins.LampTriageNormal, Pins.LampTriageAbnormal, Pins.LampTriageUnreadable,
            Pins.LampEctopic, Pins.LampAudioPaused, Pins.LampTestMode,
        };

        private readonly int[] _buttonPins = { Pins.ButtonAudioPause, Pins.ButtonAcknowledge, Pins.ButtonNewPatient };
        private readonly string[] _storePaths = { "I:\\settings0.bin", "I:\\settings1.bin" };
        private readonly GpioController _gpio = new();
        private readonly PwmChannel _sounder;
        private readonly SerialPort _uart;
        private int _lamps;
        private int _toneHertz;
        private int _crc;
        private int _bytesWaitingBefore;
        private bool _watchdogLevel;

        public Esp32Board(int fittedLeads)
        {
            FittedLeads = fittedLeads;
            var bus = new FrontEndBus(_gpio);
            FrontEnd = bus;
            Spi = bus.Spi;
            DataReady = new DataReady(_gpio, bus);
            OpenPanel();
            Configuration.SetPinFunction(Pins.Sounder, DeviceFunction.PWM1);
            _sounder = PwmChannel.CreateFromPin(Pins.Sounder);

            // COM1 belongs to the debugger.
            Configuration.SetPinFunction(Pins.LinkTx, DeviceFunction.COM2_TX);
            Configuration.SetPinFunction(Pins.LinkRx, DeviceFunction.COM2_RX);

            // Each chunk that leaves the threshold reached runs a managed event of over 1,000 units, subscriber or not.
            _uart = new SerialPort("COM2", Packet.BaudRate) { ReadBufferSize = UartReceiveBytes, ReceivedBytesThreshold = UartReceiveBytes + 1 };
            _uart.Open();
        }

        public IAds1298Bus FrontEnd { get; }

        public SpiDevice Spi { get; }

        public DataReady DataReady { get; }

        /// <summary>Whether that button was down at its last poll, so that the alarms' next tick may be a dear one.</summary>
        public bool NewPatientIsHeld { get; private set; }

        public int FittedLeads { get; }

        public bool InjectionAllowed => !(bool)_gpio.Read(Pins.TestJumper);

        public int WaitForFrame() => DataReady.WaitForFrame();

        public int Microseconds() => (int)HighResTimer.GetCurrent();

        public void SetLamps(Lamps lamps)
        {
            int lit = (int)lamps;
            int changed = lit ^ _lamps;
            for (int lamp = 0; changed != 0; lamp++)
            {
                if ((changed & 1) != 0)
                {
                    _gpio.Write(_lampPins[lamp], (lit >> lamp) & 1);
                }

                changed >>= 1;
            }

            _lamps = lit;
        }

        public void SetTone(int hertz)
        {
            if (hertz == _toneHertz)
            {
                return;
            }

            if (hertz == 0)
            {
                _sounder.Stop();
            }
            else
            {
                _sounder.Frequency = hertz;
                _sounder.Start();
            }

            _toneHertz = hertz;
        }

        public bool IsPressed(Button button)
        {
            bool pressed = !(bool)_gpio.Read(_buttonPins[(int)button]);
            if (button == Button.NewPatient)
            {
                NewPatientIsHeld = pressed;
            }

            return pressed;
        }

        // The watchdog takes either edge, and a pin that is stuck at either level starves it.
        public void FeedWatchdog()
        {
            _watchdogLevel = !_watchdogLevel;
            _gpio.Write(Pins.Watchdog, _watchdogLevel);
        }

        public int UartRead(byte[] buffer, int offset, int count)
        {
            int waiting = _uart.BytesToRead;
            if (waiting == 0)
            {
                return 0;
            }

            // The runtime's receive ring has no lock, and a chunk that arrives during a read can put it out of step for good.
            // So it is read only when the line is idle: after a short chunk, or when nothing has come since the last call.
            if (waiting >= UartChunkBytes && waiting != _bytesWaitingBefore)
            {
                _bytesWaitingBefore = waiting;
                return 0;
            }

            // Read blocks until it has all that it was asked for.
            _bytesWaitingBefore = 0;
            return _uart.Read(buffer, offset, waiting < count ? waiting : count);
        }

        public void UartWrite(byte[] buffer, int offset, int count) => _uart.Write(buffer, offset, count);

        public int Crc32(byte[] buffer, int offset, int count)
        {
            // On nanoCLR a cast leaves the value unsigned, and only a store in a signed field makes it signed.
            _crc = (int)System.IO.Hashing.Crc32.HashToUInt32(new SpanByte(buffer, offset, count));
            return _crc;
        }

        // A damaged file system must not stop the monitor: it goes on with the default settings.
        public int ReadStore(int slot, byte[] buffer)
        {
            try
            {
                if (!File.Exists(_storePaths[slot]))
                {
                    return 0;
                }

                byte[] stored = File.ReadAllBytes(_storePaths[slot]);
                int length = stored.Length < buffer.Length ? stored.Length : buffer.Length;
                Array.Copy(stored, buffer, length);
                return length;
            }
            catch (IOException)
            {
                return 0;
            }
        }

        public bool WriteStore(int slot, byte[] data)
        {
            try
            {
                File.WriteAllBytes(_storePaths[slot], data);
                return true;
            }
            catch (IOException)
            {
                return false;
            }
        }

        private void OpenPanel()
        {
            foreach (int pin in _lampPins)
            {
                _gpio.OpenPin(pin, PinMode.Output);
                _gpio.Write(pin, false);
            }

            foreach (int pin in _buttonPins)
            {
                _gpio.OpenPin(pin, PinMode.Input);
            }

            _gpio.OpenPin(Pins.TestJumper, PinMode.Input);
            _gpio.OpenPin(Pins.Watchdog, PinMode.Output);
        }
    }
}
