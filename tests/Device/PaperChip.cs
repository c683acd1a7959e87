using Ads1298;
using EcgMonitor.SelfCheck;

namespace EcgMonitor.DeviceTests
{
    /// <summary>Just enough of an ADS1298 at gain 6 to start the driver, on a board that has none.</summary>
    internal sealed class PaperChip : IAds1298Bus
    {
        private const int TestInput = 5;
        private const int TestMicrovolts = 1000;
        private const int TestHalfPeriodMicroseconds = 256_000;

        public readonly byte[] Registers = new byte[Register.Count];
        public readonly int[] Microvolts = new int[Ads1298Driver.MaxChannels];
        public int Status = 0xC00000;
        public int DeadChannel = -1;

        private int _microseconds;

        public PaperChip(int id) => Registers[Register.Id] = (byte)id;

        public void Transfer(byte[] send, byte[] receive)
        {
            int address = send[0] & 0x1F;
            if (send[0] == Opcode.Rdata)
            {
                SendFrame(receive);
            }
            else if (send[0] - address == Opcode.Rreg)
            {
                System.Array.Copy(Registers, address, receive, 2, send[1] + 1);
            }
            else if (send[0] - address == Opcode.Wreg)
            {
                System.Array.Copy(send, 2, Registers, address, send[1] + 1);
            }
        }

        public void SetChipSelect(bool selected)
        {
        }

        public void SetReset(bool asserted)
        {
        }

        public void DelayMicroseconds(int microseconds) => _microseconds += microseconds;

        private void SendFrame(byte[] frame)
        {
            frame[1] = (byte)(Status >> 16);
            frame[2] = (byte)(Status >> 8);
            frame[3] = (byte)Status;
            int square = _microseconds / TestHalfPeriodMicroseconds % 2 == 0 ? TestMicrovolts : -TestMicrovolts;
            for (int channel = 0; channel < Microvolts.Length; channel++)
            {
                int input = (Registers[Register.Ch1Set + channel] & 7) == TestInput ? square : Microvolts[channel];
                IntegerEcg.Encode(channel == DeadChannel ? 0 : input, frame, Ads1298Driver.SamplesOffset + (3 * channel));
            }
        }
    }
}
