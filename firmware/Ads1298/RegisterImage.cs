using System;

namespace Ads1298
{
    /// <summary>What the registers should hold for the 12-lead wiring, and which of their bits read back as written. The bits are those of SBAS459K, 9.6.1.</summary>
    internal sealed class RegisterImage
    {
        public const int Config3RldStat = 0x01;

        // The internal source at ±VREF/2400 and fCLK/2^20, which is 1.95 Hz.
        private const int Config2TestSignal = 0x11;

        // The data sheet and real parts disagree on what this reserved bit reads.
        private const int Config2Reserved = 0x40;

        // Reference buffer, the reserved 1, internal RLD reference, RLD amplifier and its lead-off comparator.
        private const int Config3Ecg = 0x80 | 0x40 | 0x08 | 0x04 | 0x02;
        private const int Config3Vref4V = 0x20;

        // DC lead-off with 6 nA sources and thresholds at 95 % and 5 % of the supply.
        private const int LoffDc = 0x03;
        private const int Config4Comparators = 0x02;

        // Fields of CHnSET.
        private const int MuxTestSignal = 0x05;
        private const int GainShift = 4;

        // The bits that power the Wilson terminal's three buffers.
        private const int Wct1BufferA = 0x08;
        private const int Wct2BuffersBAndC = 0xC0;
        private const int Wct2InputBShift = 3;

        // WCT input codes: IN2P, IN2N and IN3P.
        private const int WctLeftArm = 2;
        private const int WctRightArm = 3;
        private const int WctLeftLeg = 4;

        // Channels 2 and 3.
        private const int LeadI = 0x02;
        private const int LeadII = 0x04;

        public readonly byte[] Values = new byte[Register.Count];
        public readonly byte[] CheckedBits = new byte[Register.Count];

        private readonly int _gainBits;
        private readonly int _fittedChannels;

        public RegisterImage(Ads1298Settings settings)
        {
            _gainBits = GainCode(settings.Gain) << GainShift;
            _fittedChannels = settings.FittedChannels;
            Set(Register.Config1, (int)settings.DataRate);
            Set(Register.Config3, Config3Ecg | (settings.Reference == Reference.Millivolts4000 ? Config3Vref4V : 0));
            Set(Register.Loff, LoffDc);
            Set(Register.LoffFlip, 0);
            Set(Register.Config4, Config4Comparators);

            // RA is on two pins, and one current source is enough for it.
            Set(Register.LoffSensN, (_fittedChannels & (LeadI | LeadII)) != 0 ? LeadI : 0);
            CheckedBits[Register.Config3] = 0xFF & ~Config3RldStat;
        }

        public void SetPart(int id, int channels)
        {
            Set(Register.Id, id);
            Set(Register.LoffSensP, _fittedChannels & ((1 << channels) - 1));
            Array.Clear(CheckedBits, Register.Ch1Set, Ads1298Driver.MaxChannels);
        }

        public void SetInputs(int channels, bool testSignal)
        {
            Set(Register.Config2, testSignal ? Config2TestSignal : 0);
            CheckedBits[Register.Config2] = 0xFF & ~Config2Reserved;
            for (int channel = 0; channel < channels; channel++)
            {
                Set(Register.Ch1Set + channel, _gainBits | (testSignal ? MuxTestSignal : 0));
            }
        }

        public void SetLimbs(Limbs attached)
        {
            bool rightArm = (attached & Limbs.RightArm) != 0;
            bool leftArm = (attached & Limbs.LeftArm) != 0;
            bool leftLeg = (attached & Limbs.LeftLeg) != 0;

            // The buffer of a lost electrode follows one that is still there.
            int spare = WctLeftLeg;
            if (rightArm)
            {
                spare = WctRightArm;
            }
            else if (leftArm)
            {
                spare = WctLeftArm;
            }

            int inputB = leftArm ? WctLeftArm : spare;
            int inputC = leftLeg ? WctLeftLeg : spare;
            Set(Register.Wct1, Wct1BufferA | spare);
            Set(Register.Wct2, Wct2BuffersBAndC | (inputB << Wct2InputBShift) | inputC);

            // A saturated channel would drive the right leg to a rail. With no input, the drive holds mid-supply.
            int sensed = 0;
            if (rightArm && leftArm)
            {
                sensed |= LeadI;
            }

            if (rightArm && leftLeg)
            {
                sensed |= LeadII;
            }

            sensed &= _fittedChannels;
            Set(Register.RldSensP, sensed);
            Set(Register.RldSensN, (sensed & LeadI) != 0 ? LeadI : sensed);
        }

        // The GAIN field of CHnSET.
        private static int GainCode(Gain gain) => gain switch
        {
            Gain.X6 => 0,
            Gain.X1 or Gain.X2 or Gain.X3 or Gain.X4 => (int)gain,
            Gain.X8 => 5,
            Gain.X12 => 6,
            _ => throw new ArgumentOutOfRangeException(nameof(gain)),
        };

        private void Set(int address, int value)
        {
            Values[address] = (byte)value;
            CheckedBits[address] = 0xFF;
        }
    }
}
