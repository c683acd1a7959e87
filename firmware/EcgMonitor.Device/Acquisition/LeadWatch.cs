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
        private const int AllLeads = (1 << FrameHistory.Leads) - 1;
        private const int ChestLeads = AllLeads & ~(LeadI | LeadII);

        // Electrode bits. The others are those of their leads.
        private const int LeftArm = LeadI;
        private const int LeftLeg = LeadII;
        private const int RightArm = 1 << 8;
        private const int RightLeg = 1 << 9;

        // The chip's own noise is 10 codes rms, so a live channel repeats a code once in 35 looks at most,
        // and six times running about once in three months of a perfectly flat input.
        private const int FrozenRepeats = 6;

        // The codes at which the chip clips (SBAS459K, 9.4.1.3.3).
        private const int HighestCode = 0x7FFFFF;
        private const int LowestCode = 0x800000;

        // The status word starts with 1100 and ends with four GPIO bits. Between them are the lead-off flags.
        private const int StatusAt = MonitorLoop.RawFrameOffset;
        private const int LastByteOfFirstLead = Ads1298Driver.SamplesOffset + FrameHistory.BytesPerSample - 1;

        // 2 s: the right leg's flag is erratic on a body.
        private const int RightLegTicks = 63;

        /// <summary>The leads that are fitted, attached and working.</summary>
        public int Usable;
        public int ElectrodesOff;

        /// <summary>The lead-off and front-end-fault bits of a condition mask.</summary>
        public int Conditions;

        /// <summary>The limbs that are attached have changed, and <see cref="WriteLimbs"/> is due. The chest leads are withdrawn already.</summary>
        public bool LimbsUnwritten;

        private readonly Ads1298Driver _chip;
        private readonly byte[] _frame;
        private readonly byte[] _lastFrame = new byte[Ads1298Driver.TransferBytes];
        private readonly HeldMask _off = new();
        private readonly HeldMask _saturated = new();
        private readonly HeldMask _frozen = new();
        private readonly HeldMask _settling = new();

        // At the place of each lead's last byte, how many looks running have seen the code of the look before.
        private readonly byte[] _repeats = new byte[Ads1298Driver.TransferBytes];
        private int _fittedElectrodes;
        private int _working;
        private int _failed;
        private int _flagsBefore;
        private bool _rightLegOff;
        private int _rightLegTicks;
        private Limbs _limbs;

        // A mask is held or a flag is being debounced, so each tick has work.
        private bool _troubled;

        // The last look found nothing, not even a repeated code.
        private bool _allWell;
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
            _fittedElectrodes = presentLeads;
            if ((presentLeads & (LeadI | LeadII)) != 0)
            {
                _fittedElectrodes |= RightArm;
            }

            _injected = injected;
            _rightLegOff = !injected && _chip.RightLegOff;
            _limbs = Limbs.All;
            LimbsUnwritten = false;
            _flagsBefore = 0;
            _rightLegTicks = 0;
            _allWell = false;
            Array.Clear(_repeats, 0, Ads1298Driver.TransferBytes);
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
            byte[] frame = _frame;
            byte[] last = _lastFrame;

            // Clipped and frozen channels both repeat their code, and each lead's last byte nearly always tells.
            // Unrolled, since a loop costs the interpreter twice as much.
            bool allMoved = frame[6] != last[6] && frame[9] != last[9] && frame[12] != last[12] && frame[15] != last[15]
                && frame[18] != last[18] && frame[21] != last[21] && frame[24] != last[24] && frame[27] != last[27];
            bool changed = false;
            if (!allMoved || !_allWell || ((frame[StatusAt] & 0x0F) | frame[StatusAt + 1] | (frame[StatusAt + 2] & 0xF0)) != 0)
            {
                changed = Review(allMoved);
            }

            Array.Copy(frame, 0, last, 0, Ads1298Driver.TransferBytes);
            return changed;
        }

        /// <summary>With injected frames the chip is left alone, but the call is still due, so that a test keeps the times of a real run.</summary>
        public void WriteLimbs()
        {
            if (!_injected)
            {
                _chip.UseLimbs(_limbs);
            }

            LimbsUnwritten = false;
        }

        /// <summary>The right leg's flag is in a register, not in the frame.</summary>
        public void OnRegistersRead()
        {
            _rightLegOff = _chip.RightLegOff;
            if (_rightLegOff)
            {
                _allWell = false;
            }
        }

        private bool Review(bool allMoved)
        {
            int frozen = 0;
            if (allMoved)
            {
                Array.Clear(_repeats, 0, Ads1298Driver.TransferBytes);
            }
            else
            {
                frozen = CountRepeats();
            }

            int flags = _chip.ElectrodesOff & _fittedElectrodes;
            if ((frozen | flags) == 0 && !_rightLegOff && !_troubled)
            {
                _allWell = allMoved;
                return false;
            }

            _allWell = false;
            if (frozen != 0)
            {
                _frozen.Set(frozen & ~_saturated.Bits);
            }

            DebounceFlags(flags);
            AgeMasks();
            Decide();
            return true;
        }

        // Notes the leads that are clipped, and returns those that have repeated their code for too long.
        private int CountRepeats()
        {
            byte[] frame = _frame;
            byte[] last = _lastFrame;
            byte[] repeats = _repeats;
            int clipped = 0;
            int frozen = 0;
            for (int at = LastByteOfFirstLead; at < Ads1298Driver.TransferBytes; at += FrameHistory.BytesPerSample)
            {
                int low = frame[at];
                if (low != last[at] || frame[at - 1] != last[at - 1])
                {
                    repeats[at] = 0;
                    continue;
                }

                int lead = 1 << ((at - LastByteOfFirstLead) / FrameHistory.BytesPerSample);
                int code = (frame[at - 2] << 16) | (frame[at - 1] << 8) | low;
                if (code == HighestCode || code == LowestCode)
                {
                    clipped |= lead;
                }

                if (repeats[at] < FrozenRepeats - 1)
                {
                    repeats[at]++;
                }
                else
                {
                    frozen |= lead;
                }
            }

            if ((clipped & _working) != 0)
            {
                _saturated.Set(clipped & _working);
                _troubled = true;
            }

            return frozen & _working;
        }

        private void DebounceFlags(int flags)
        {
            // A flag counts when two looks running have seen it.
            int off = flags & _flagsBefore;
            _flagsBefore = flags;
            if (!_rightLegOff)
            {
                _rightLegTicks = 0;
            }
            else if (_rightLegTicks < RightLegTicks - 1)
            {
                _rightLegTicks++;
            }
            else
            {
                off |= RightLeg;
            }

            if (off != 0)
            {
                _off.Set(off);
            }
        }

        private void AgeMasks()
        {
            if (_off.Bits != 0)
            {
                _off.Tick();
            }

            if (_saturated.Bits != 0)
            {
                _saturated.Tick();
            }

            if (_frozen.Bits != 0)
            {
                _frozen.Tick();
            }

            if (_settling.Bits != 0)
            {
                _settling.Tick();
            }
        }

        private void Decide()
        {
            int off = _off.Bits;
            if (off != ElectrodesOff)
            {
                FollowLimbs(off);
            }

            int spoilt = off | _saturated.Bits | _frozen.Bits | _settling.Bits;
            _troubled = (spoilt | _flagsBefore | _rightLegTicks) != 0;
            if ((off & RightArm) != 0)
            {
                spoilt |= _limbs == Limbs.None ? AllLeads : LeadI | LeadII;
            }

            int conditions = 0;
            if (off != 0 || _saturated.Lasting)
            {
                conditions |= DeviceHealth.LeadOff;
            }

            if (_failed != 0 || _working == 0 || _frozen.Lasting)
            {
                conditions |= DeviceHealth.FrontEndFault;
            }

            Usable = _working & ~spoilt;
            ElectrodesOff = off;
            Conditions = conditions;
        }

        // The chest leads are measured against the limbs' average, so they jump when it is formed anew.
        private void FollowLimbs(int off)
        {
            Limbs limbs = Limbs.None;
            if ((off & RightArm) == 0)
            {
                limbs |= Limbs.RightArm;
            }

            if ((off & LeftArm) == 0)
            {
                limbs |= Limbs.LeftArm;
            }

            if ((off & LeftLeg) == 0)
            {
                limbs |= Limbs.LeftLeg;
            }

            if (limbs == _limbs)
            {
                return;
            }

            LimbsUnwritten = true;
            _limbs = limbs;
            _settling.Set(ChestLeads);
        }
    }
}
