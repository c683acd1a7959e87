using System;

namespace Ads1298
{
    /// <summary>
    /// An ADS1294, ADS1296 or ADS1298 wired for 12 leads as on TI's evaluation board: channels 1 to 8 carry
    /// V6, I, II, V2, V3, V4, V5 and V1. The driver allocates nothing once it is made.
    /// </summary>
    /// <remarks>
    /// Frames are fetched with RDATA, which a late reader cannot tear and which leaves the registers readable.
    /// Chip select stays low, so the chip needs a bus of its own.
    /// </remarks>
    public sealed class Ads1298Driver
    {
        /// <summary>The channels of the largest part.</summary>
        public const int MaxChannels = 8;

        /// <summary>Where the samples start in <see cref="FrameBytes"/>: after the opcode's slot and the status word.</summary>
        public const int SamplesOffset = 4;

        /// <summary>The length of <see cref="FrameBytes"/>.</summary>
        public const int TransferBytes = SamplesOffset + (BytesPerSample * MaxChannels);

        // Every frame's status word starts with 1100 (SBAS459K, 9.4.1.3).
        internal const int StatusNibble = 0xC;

        // tPOR is 128 ms, and the data sheet allows 150 ms for VCAP1 to charge.
        internal const int PowerUpMicroseconds = 200_000;

        // The reference buffer needs 150 ms.
        internal const int ReferenceMicroseconds = 160_000;

        // Four periods of the slowest rate: the digital filter forgets its old input.
        internal const int SettlingMicroseconds = 20_000;

        // 4 and 18 periods of the 2.048 MHz clock, with room for a slow oscillator.
        private const int CommandMicroseconds = 3;
        private const int ResetMicroseconds = 12;

        // A dozen looks at each half of the test signal's period.
        private const int SelfTestPollMicroseconds = 20_000;

        // The 26 registers in four calls.
        private const int RegistersPerCheck = 7;

        private const int BytesPerSample = 3;

        // A code of 2^23 stands for the reference voltage divided by the gain.
        private const int FullScaleBits = 23;

        // The ID register (table 17): 90 to 92 are the plain parts with 4, 6 and 8 channels, and D0 to D2 those with respiration.
        private const int IdFamilyMask = 0xBC;
        private const int IdFamily = 0x90;
        private const int IdChannelsMask = 0x03;

        // Register values follow the two bytes of the command.
        private const int RegistersOffset = 2;

        private readonly IAds1298Bus _bus;
        private readonly RegisterImage _image;
        private readonly int _referenceMillivolts;
        private readonly int _gain;
        private readonly byte[] _readFrame = new byte[TransferBytes];
        private readonly byte[] _frame = new byte[TransferBytes];
        private readonly byte[] _readRegisters = new byte[RegistersOffset + Register.Count];
        private readonly byte[] _registers = new byte[RegistersOffset + Register.Count];
        private readonly byte[] _pair = new byte[RegistersOffset + 2];
        private readonly byte[] _pairReply = new byte[RegistersOffset + 2];
        private readonly byte[] _command = new byte[1];
        private readonly byte[] _commandReply = new byte[1];
        private int _nextChecked = Register.Count;

        /// <summary>Makes a driver without touching the chip.</summary>
        /// <param name="bus">The wires to the chip.</param>
        /// <param name="settings">How to set it up.</param>
        public Ads1298Driver(IAds1298Bus bus, Ads1298Settings settings)
        {
            _bus = bus ?? throw new ArgumentNullException(nameof(bus));
            _image = new RegisterImage(settings ?? throw new ArgumentNullException(nameof(settings)));
            _referenceMillivolts = (int)settings.Reference;
            _gain = (int)settings.Gain;
            _readFrame[0] = Opcode.Rdata;
            _readRegisters[0] = Opcode.Rreg;
            _readRegisters[1] = Register.Count - 1;
            SelfTest = new SelfTest(this, settings.Gain);
        }

        /// <summary>4, 6 or 8, from the chip's ID; 0 until a chip has answered.</summary>
        public int Channels { get; private set; }

        /// <summary>The last frame as it came: from <see cref="SamplesOffset"/>, three bytes a channel, big-endian. Always the same array.</summary>
        public byte[] FrameBytes => _frame;

        /// <summary>The last frame's lead-off flags: IN1P to IN8P in bits 0 to 7, and the right arm in bit 8.</summary>
        public int ElectrodesOff => ((_frame[1] & 0x0F) << 4) | (_frame[2] >> 4) | ((_frame[3] & 0x20) << 3);

        /// <summary>Whether the right-leg drive had lost its electrode when <see cref="CheckRegisters"/> last read the chip. It is erratic on a body: debounce it.</summary>
        public bool RightLegOff => (_registers[RegistersOffset + Register.Config3] & RegisterImage.Config3RldStat) != 0;

        internal SelfTest SelfTest { get; }

        /// <summary>What <see cref="ReadFrame"/> sends, for a caller that cannot spare the call.</summary>
        internal byte[] FrameRequest => _readFrame;

        /// <summary>Resets the chip, sets it up, tests every channel and leaves it converting. Takes about 0.75 s.</summary>
        /// <returns>What went wrong, if anything. After a failed self-test the chip converts all the same.</returns>
        public StartResult Start()
        {
            ReleaseReset();
            _bus.DelayMicroseconds(PowerUpMicroseconds);
            StartResult result = Configure();
            if (result != StartResult.Ok)
            {
                return result;
            }

            _bus.DelayMicroseconds(ReferenceMicroseconds);
            BeginSelfTest();
            for (int waited = 0; waited < SelfTest.Microseconds; waited += SelfTestPollMicroseconds)
            {
                _bus.DelayMicroseconds(SelfTestPollMicroseconds);
                ReadSelfTestFrame();
            }

            int passed = EndSelfTest();
            _bus.DelayMicroseconds(SettlingMicroseconds);
            return passed == (1 << Channels) - 1 ? StartResult.Ok : StartResult.SelfTestFailed;
        }

        /// <summary>Ends conversions.</summary>
        public void Stop() => Send(Opcode.Stop);

        /// <summary>Fetches the newest frame. Call it once after each falling edge of DRDY.</summary>
        /// <returns>False if the status word does not start with 1100. The serial port has then been reset, which cures a stray clock.</returns>
        public bool ReadFrame()
        {
            byte[] frame = _frame;
            _bus.Transfer(_readFrame, frame);
            if (frame[1] >> 4 == StatusNibble)
            {
                return true;
            }

            ResetSerialPort();
            return false;
        }

        /// <summary>A sample of the last frame, from -2^23 to 2^23 - 1.</summary>
        /// <param name="channel">0 for channel 1, up to <see cref="Channels"/> - 1.</param>
        public int Code(int channel)
        {
            if (channel < 0 || channel >= Channels)
            {
                throw new ArgumentOutOfRangeException(nameof(channel));
            }

            byte[] frame = _frame;
            int at = SamplesOffset + (BytesPerSample * channel);
            return ((frame[at] << 24) | (frame[at + 1] << 16) | (frame[at + 2] << 8)) >> 8;
        }

        /// <summary>A sample of the last frame at the electrodes, to the nearest microvolt.</summary>
        /// <param name="channel">0 for channel 1, up to <see cref="Channels"/> - 1.</param>
        public int Microvolts(int channel)
        {
            long scaled = (long)Code(channel) * _referenceMillivolts * 1000 / _gain;
            return (int)((scaled + (1 << (FullScaleBits - 1))) >> FullScaleBits);
        }

        /// <summary>Forms the Wilson central terminal and the right-leg drive from these electrodes alone, so that one that is off does not spoil the other leads.</summary>
        /// <param name="attached">The limb electrodes that are on the patient.</param>
        public void UseLimbs(Limbs attached)
        {
            _image.SetLimbs(attached);
            WritePair(Register.RldSensP);
            WritePair(Register.Wct1);
            _nextChecked = Register.Count;
        }

        /// <summary>Does a fifth of a check that the chip still holds its settings: one call reads the registers, and the next four compare them.</summary>
        /// <returns>False if a register has changed, as after a brown-out. The next call then reads them afresh.</returns>
        public bool CheckRegisters()
        {
            int first = _nextChecked;
            if (first == Register.Count)
            {
                _bus.Transfer(_readRegisters, _registers);
                _nextChecked = 0;
                return true;
            }

            int end = first + RegistersPerCheck < Register.Count ? first + RegistersPerCheck : Register.Count;
            bool same = RegistersMatch(first, end);
            _nextChecked = same ? end : Register.Count;
            return same;
        }

        // The steps of Start, for a caller that has other work to do during the waits between them.
        internal void ReleaseReset()
        {
            _bus.SetChipSelect(false);
            _bus.SetReset(false);
        }

        /// <summary>Resets and identifies the chip, and sets it up with the test signal on its inputs.</summary>
        internal StartResult Configure()
        {
            _bus.SetReset(true);
            _bus.DelayMicroseconds(CommandMicroseconds);
            _bus.SetReset(false);
            _bus.DelayMicroseconds(ResetMicroseconds);
            ResetSerialPort();

            // The chip wakes in RDATAC mode, where it ignores register commands.
            Send(Opcode.Sdatac);
            _bus.Transfer(_readRegisters, _registers);
            int id = _registers[RegistersOffset + Register.Id];
            Channels = ChannelsOf(id);
            if (Channels == 0)
            {
                return StartResult.UnknownId;
            }

            _image.SetPart(id, Channels);
            WritePair(Register.Config3);
            WritePair(Register.LoffSensP);
            SelectInputs(testSignal: true);
            UseLimbs(Limbs.All);
            WritePair(Register.Config4);
            _bus.Transfer(_readRegisters, _registers);
            return RegistersMatch(0, Register.Count) ? StartResult.Ok : StartResult.RegistersDiffer;
        }

        internal void BeginSelfTest()
        {
            SelfTest.Clear();
            Send(Opcode.Start);
        }

        internal void ReadSelfTestFrame()
        {
            if (ReadFrame())
            {
                SelfTest.Add();
            }
        }

        /// <summary>Connects the electrodes, and returns a mask of the channels that passed.</summary>
        internal int EndSelfTest()
        {
            SelectInputs(testSignal: false);
            return SelfTest.PassedChannels();
        }

        private static int ChannelsOf(int id)
        {
            if ((id & IdFamilyMask) != IdFamily)
            {
                return 0;
            }

            return (id & IdChannelsMask) switch
            {
                0 => 4,
                1 => 6,
                2 => 8,
                _ => 0,
            };
        }

        private void SelectInputs(bool testSignal)
        {
            _image.SetInputs(Channels, testSignal);
            WritePair(Register.Config1);
            for (int channel = 0; channel < Channels; channel += 2)
            {
                WritePair(Register.Ch1Set + channel);
            }

            _nextChecked = Register.Count;
        }

        private bool RegistersMatch(int first, int end)
        {
            byte[] read = _registers;
            byte[] values = _image.Values;
            byte[] checkedBits = _image.CheckedBits;
            for (int address = first; address < end; address++)
            {
                if (((read[RegistersOffset + address] ^ values[address]) & checkedBits[address]) != 0)
                {
                    return false;
                }
            }

            return true;
        }

        // The settings come in neighbouring pairs, so one buffer length serves every write.
        private void WritePair(int address)
        {
            byte[] pair = _pair;
            pair[0] = (byte)(Opcode.Wreg | address);
            pair[1] = 1;
            pair[2] = _image.Values[address];
            pair[3] = _image.Values[address + 1];
            _bus.Transfer(pair, _pairReply);
        }

        private void Send(byte opcode)
        {
            _command[0] = opcode;
            _bus.Transfer(_command, _commandReply);
            _bus.DelayMicroseconds(CommandMicroseconds);
        }

        internal void ResetSerialPort()
        {
            _bus.DelayMicroseconds(CommandMicroseconds);
            _bus.SetChipSelect(false);
            _bus.DelayMicroseconds(CommandMicroseconds);
            _bus.SetChipSelect(true);
        }
    }
}
