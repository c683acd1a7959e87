using System;
using Ads1298;
using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Acquisition
{
    /// <summary>
    /// Decides which leads can be trusted. A lead is withdrawn within 0.25 s of going wrong, before the analyzer
    /// would report the disturbance as a beat, and comes back after it has been quiet for at least 0.5 s.
    /// </summary>
    internal sealed class LeadWatch
    {
        private const int LeadI = 1 << (int)Lead.I;
        private const int LeadII = 1 << (int)Lead.II;
        private const int ChestLeads = 0xFF & ~(LeadI | LeadII);

        // Electrode bits. The others are those of their leads.
        private const int LeftArm = LeadI;
        private const int LeftLeg = LeadII;
        private const int RightArm = 1 << 8;
        private const int RightLeg = 1 << 9;

        // The chip's own noise is 10 codes rms, so a live channel repeats a code once in 35 looks at most,
        // and six times running about once in three months of a perfectly flat input.
        private const int FrozenRepeats = 6;
        private const long EveryRepeat = 0x01_01_01_01_01_01;

        // 2 s: the right leg's flag is erratic on a body.
        private const int RightLegTicks = 63;

        /// <summary>The leads that are fitted, attached and working.</summary>
        public int Usable;
        public int ElectrodesOff;

        /// <summary>The lead-off and front-end-fault bits of a condition mask.</summary>
        public int Conditions;

        private readonly Ads1298Driver _chip;
        private readonly byte[] _frame;
        private readonly byte[] _lastFrame = new byte[Ads1298Driver.TransferBytes];
        private readonly HeldMask _off = new();
        private readonly HeldMask _saturated = new();
        private readonly HeldMask _frozen = new();
        private readonly HeldMask _settling = new();

        // Byte n is a mask of the leads that have repeated their code more than n times running.
        private long _repeats;
        private int _fittedElectrodes;
        private int _working;
        private int _failed;
        private int _flagsBefore;
        private int _rightLegTicks;
        private Limbs _limbs;
        private bool _troubled;
        private bool _injected;

        public LeadWatch(Ads1298Driver chip)
        {
            _chip = chip;
            _frame = chip.FrameBytes;
        }

        /// <summary>Forgets the past. <paramref name="presentLeads"/> should work, and <paramref name="passedLeads"/> passed the self-test.</summary>
        public void StartOver(int presentLeads, int passedLeads, bool injected)
        {
            _working = presentLeads & passedLeads;
            _failed = presentLeads & ~passedLeads;
            _fittedElectrodes = presentLeads | ((presentLeads & (LeadI | LeadII)) != 0 ? RightArm : 0);
            _injected = injected;
            _limbs = Limbs.All;
            _flagsBefore = 0;
            _rightLegTicks = 0;
            _repeats = 0;
            Array.Clear(_lastFrame, 0, _lastFrame.Length);
            _off.Clear();
            _saturated.Clear();
            _frozen.Clear();
            _settling.Clear();
            Decide();
        }

        /// <summary>Called once in eight frames, with a good frame in the driver. False if all is well and was so before.</summary>
        public bool Tick()
        {
            int still = FindStillLeads();
            _repeats = still == 0 ? 0 : ((_repeats << 8) | 0xFF) & (still * EveryRepeat);
            int frozen = still == 0 ? 0 : (int)(_repeats >> (8 * (FrozenRepeats - 1)));
            int flags = _chip.ElectrodesOff & _fittedElectrodes;
            bool rightLegOff = _chip.RightLegOff && !_injected;
            if ((frozen | flags) == 0 && !rightLegOff && !_troubled)
            {
                return false;
            }

            _frozen.Set(frozen & ~_saturated.Bits);

            // A flag counts when two looks running have seen it.
            _off.Set(flags & _flagsBefore);
            _flagsBefore = flags;
            _rightLegTicks = !rightLegOff ? 0 : _rightLegTicks < RightLegTicks ? _rightLegTicks + 1 : RightLegTicks;
            if (_rightLegTicks == RightLegTicks)
            {
                _off.Set(RightLeg);
            }

            Age(_off);
            Age(_saturated);
            Age(_frozen);
            Age(_settling);
            Decide();
            return true;
        }

        private static void Age(HeldMask mask)
        {
            if (mask.Bits != 0)
            {
                mask.Tick();
            }
        }

        // Clipped and frozen channels both repeat their code. The last byte nearly always tells.
        private int FindStillLeads()
        {
            byte[] frame = _frame;
            byte[] last = _lastFrame;

            // Unrolled, since a loop costs the interpreter twice as much.
            bool allMoved = frame[6] != last[6] && frame[9] != last[9] && frame[12] != last[12] && frame[15] != last[15]
                && frame[18] != last[18] && frame[21] != last[21] && frame[24] != last[24] && frame[27] != last[27];
            int still = allMoved ? 0 : CompareCodes(frame, last);
            Array.Copy(frame, 0, last, 0, Ads1298Driver.TransferBytes);
            return still;
        }

        private int CompareCodes(byte[] frame, byte[] last)
        {
            int still = 0;
            for (int at = Ads1298Driver.SamplesOffset + 2; at < Ads1298Driver.TransferBytes; at += 3)
            {
                if (frame[at] == last[at] && frame[at - 1] == last[at - 1])
                {
                    still |= NoteStill(at);
                }
            }

            return still;
        }

        private int NoteStill(int lastByte)
        {
            byte[] frame = _frame;
            int lead = (1 << ((lastByte - Ads1298Driver.SamplesOffset) / 3)) & _working;
            int code = (frame[lastByte - 2] << 16) | (frame[lastByte - 1] << 8) | frame[lastByte];
            if (code == 0x7FFFFF || code == 0x800000)
            {
                _saturated.Set(lead);
                _troubled |= lead != 0;
            }

            return lead;
        }

        private void Decide()
        {
            int off = _off.Bits;
            FollowLimbs(off);
            int spoilt = off | _saturated.Bits | _frozen.Bits | _settling.Bits;
            _troubled = (spoilt | _flagsBefore | _rightLegTicks) != 0;
            if ((off & RightArm) != 0)
            {
                spoilt |= _limbs == Limbs.None ? 0xFF : LeadI | LeadII;
            }

            Usable = _working & ~spoilt;
            ElectrodesOff = off;
            Conditions = (off != 0 || _saturated.Lasting ? DeviceHealth.LeadOff : 0)
                | (_failed != 0 || _working == 0 || _frozen.Lasting ? DeviceHealth.FrontEndFault : 0);
        }

        // The chest leads are measured against the limbs' average, so they jump when it is formed anew.
        private void FollowLimbs(int off)
        {
            Limbs limbs = ((off & RightArm) == 0 ? Limbs.RightArm : Limbs.None)
                | ((off & LeftArm) == 0 ? Limbs.LeftArm : Limbs.None)
                | ((off & LeftLeg) == 0 ? Limbs.LeftLeg : Limbs.None);
            if (limbs == _limbs)
            {
                return;
            }

            if (!_injected)
            {
                _chip.UseLimbs(limbs);
            }

            _limbs = limbs;
            _settling.Set(ChestLeads);
        }
    }
}
