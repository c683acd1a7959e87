using System;
using Ads1298;
using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Acquisition
{
    /// <summary>
    /// Keeps the analyzer's time true whatever the chip does, and restarts a chip that has gone wrong.
    /// While the chip runs, time is its count of conversions; otherwise it is the board's clock.
    /// </summary>
    internal sealed class FrontEnd
    {
        /// <summary>How long <see cref="IBoard.WaitForFrame"/> waits: two and a half frames.</summary>
        public const int TimeoutMicroseconds = 10_000;

        private const int MicrosecondsPerFrame = Timing.MsPerFrame * 1000;
        private const int TicksPerSecond = Timing.FramesPerSecond / MonitorLoop.FramesPerTick;

        // A frame that is bad or never comes adds one, and each tick takes one away:
        // the chip is restarted after 0.1 s of nothing, or when more than one frame in eight keeps failing.
        private const int TroubleLimit = 25;

        // One bad read-back may be a glitch on the wire. A second within two rounds of the check, 20 ticks each, is not.
        private const int RegisterDoubtTicks = 48;

        // A restart blinds the monitor for 0.75 s, so it is seldom tried while some leads still work.
        private const int RetryTicks = 60 * TicksPerSecond;

        // Long enough for the alarm to be seen and heard.
        private const int FaultHoldTicks = 2 * TicksPerSecond;

        // So many exceptions within one spell of the fault mean that the analyzer's state is damaged. A reset forgets
        // the patient's beats, so a few are borne first; the number is a choice.
        private const int ExceptionsBeforeReset = 16;

        public readonly Ads1298Driver Chip;

        public FrontEndState State = FrontEndState.Starting;

        private readonly IBoard _board;
        private readonly IAds1298Bus _bus;
        private readonly byte[] _frameRequest;
        private readonly byte[] _frame;
        private readonly Analyzer _analyzer;
        private readonly DeviceHealth _health;
        private readonly int _fittedLeads;
        private readonly Starter _starter;
        private readonly LeadWatch _leads;
        private readonly LossRate _losses = new();

        // The board's time up to which frames have been counted, while they are not counted by DRDY.
        private int _countedMicroseconds;
        private FrontEndState _stateAfterInjection;
        private int _trouble;
        private int _registerDoubtTicks;
        private int _faultyLeadTicks;
        private int _faultHoldTicks;
        private int _analyzerExceptions;
        private bool _heapLow;

        public FrontEnd(IBoard board, Analyzer analyzer, DeviceHealth health)
        {
            _board = board;
            _analyzer = analyzer;
            _health = health;

            // The defaults are what the analyzer expects: gain 6, 2.4 V, 250 frames a second.
            _fittedLeads = board.FittedLeads;
            Chip = new Ads1298Driver(board.FrontEnd, new Ads1298Settings { FittedChannels = _fittedLeads });
            _bus = board.FrontEnd;
            _frameRequest = Chip.FrameRequest;
            _frame = Chip.FrameBytes;
            _starter = new Starter(Chip, _fittedLeads);
            _leads = new LeadWatch(Chip);
        }

        public Exception? LastException { get; private set; }

        /// <summary>Makes one attempt to start the chip, while the analyzer's time stands still.</summary>
        public void Start()
        {
            try
            {
                while (State == FrontEndState.Starting && !_starter.Failed)
                {
                    StepStarter();
                }
            }
            catch (Exception exception)
            {
                OnException(exception);
            }

            _countedMicroseconds = _board.Microseconds();
            Publish();
        }

        /// <summary>Waits for the chip and accounts for the time that has passed. True when the driver holds a new frame.</summary>
        public bool FetchFrame()
        {
            int conversions = 0;
            try
            {
                if (State == FrontEndState.Starting)
                {
                    ContinueStart();
                    return false;
                }

                conversions = _board.WaitForFrame();
                if (conversions == 0)
                {
                    OnTimeout();
                    return false;
                }

                State = FrontEndState.Converting;
                if (conversions > 1)
                {
                    CountLost(conversions - 1);
                    _analyzer.Skip(conversions - 1);
                }

                _bus.Transfer(_frameRequest, _frame);
                return true;
            }
            catch (Exception exception)
            {
                OnFetchException(exception, frameMissed: conversions > 0);
                return false;
            }
        }

        /// <summary>Counts a loss if the new frame is the last one again, which the chip's noise rules out. The repeat keeps time true.</summary>
        public void CountRepeatedFrame()
        {
            byte[] history = _analyzer.History.Bytes;
            int last = ((_analyzer.Frame - 1) & FrameHistory.Mask) * FrameHistory.BytesPerFrame;
            for (int at = 0; at < FrameHistory.BytesPerFrame; at += sizeof(long))
            {
                if (BitConverter.ToInt64(_frame, Ads1298Driver.SamplesOffset + at) != BitConverter.ToInt64(history, last + at))
                {
                    return;
                }
            }

            // With every lead clipped, all frames are alike.
            if (_leads.Usable != 0)
            {
                CountLost(1);
            }
        }

        /// <summary>Bridges a frame whose status word is wrong.</summary>
        public void OnBadFrame()
        {
            try
            {
                _health.BadFrames++;
                _losses.Add(1);
                _analyzer.Skip(1);
                AddTrouble(1);
                if (State != FrontEndState.Injected)
                {
                    Chip.ResetSerialPort();
                }
            }
            catch (Exception exception)
            {
                OnAnalyzerException(exception);
            }
        }

        /// <summary>
        /// Called once in eight frames: checks the electrodes, and brings the health up to date.
        /// True if frames are being analysed.
        /// </summary>
        public bool Tick()
        {
            if ((State != FrontEndState.Converting && State != FrontEndState.Injected) || _frame[MonitorLoop.RawFrameOffset] >> 4 != Ads1298Driver.StatusNibble)
            {
                AgeFaults();
                Publish();
                return false;
            }

            // Writing the limbs to the chip is as dear as a look at the leads, so it takes the place of one.
            if (_leads.LimbsUnwritten)
            {
                _leads.WriteLimbs();
                return true;
            }

            // Trouble always comes with losses, and a held fault shows in the conditions.
            bool leadsChanged = _leads.Tick();
            if (leadsChanged || (_registerDoubtTicks | _losses.Level | _health.Conditions) != 0)
            {
                AgeFaults();
                Publish();
                return State != FrontEndState.Starting;
            }

            return true;
        }

        /// <summary>Does one step of the check, and restarts a chip that has lost its settings.</summary>
        public void CheckRegisters()
        {
            if (State != FrontEndState.Converting)
            {
                return;
            }

            bool unchanged = Chip.CheckRegisters();
            _leads.OnRegistersRead();
            if (unchanged)
            {
                return;
            }

            if (_registerDoubtTicks > 0)
            {
                Restart();
            }
            else
            {
                _registerDoubtTicks = RegisterDoubtTicks;
            }
        }

        /// <summary>Counts an exception anywhere in the loop, and raises the fault.</summary>
        public void OnException(Exception exception)
        {
            LastException = exception;
            _health.Exceptions++;
            _faultHoldTicks = FaultHoldTicks;
            _health.Conditions |= DeviceHealth.FrontEndFault;
        }

        /// <summary>The fault stands for as long as this is set.</summary>
        public void SetHeapLow(bool low)
        {
            _heapLow = low;
            if (low)
            {
                _health.Conditions |= DeviceHealth.FrontEndFault;
            }
        }

        /// <summary>Also starts the analyzer afresh if this keeps happening.</summary>
        public void OnAnalyzerException(Exception exception)
        {
            OnException(exception);
            _analyzerExceptions++;
            if (_analyzerExceptions < ExceptionsBeforeReset)
            {
                return;
            }

            _analyzerExceptions = 0;
            try
            {
                _analyzer.NewPatient();
            }
            catch (Exception second)
            {
                OnException(second);
            }
        }

        /// <summary>Also bridges a frame that was not fetched, and restarts the chip if this keeps happening.</summary>
        public void OnFetchException(Exception exception, bool frameMissed)
        {
            OnException(exception);
            if (State == FrontEndState.Starting)
            {
                return;
            }

            try
            {
                AddTrouble(1);
                if (frameMissed)
                {
                    _analyzer.Skip(1);
                }
            }
            catch (Exception second)
            {
                OnException(second);
            }
        }

        /// <summary>Injected frames take over, as if the monitor had just started. The chip is left as it is.</summary>
        public void BeginInjection(int leads)
        {
            _stateAfterInjection = State == FrontEndState.Starting ? FrontEndState.Starting : FrontEndState.Converting;
            State = FrontEndState.Injected;
            _leads.StartOver(leads, leads, injected: true);
            ForgetFaults();
        }

        /// <summary>Returns to the chip. The conversions in between were not wanted, so they are not lost.</summary>
        public void EndInjection()
        {
            State = _stateAfterInjection;
            _countedMicroseconds = _board.Microseconds();
            _starter.Begin();
            WatchChip();
            ForgetFaults();
            if (State == FrontEndState.Converting)
            {
                Chip.UseLimbs(Limbs.All);
                _board.WaitForFrame();
            }
        }

        private void CountLost(int frames)
        {
            _health.LostFrames += frames;
            _losses.Add(frames);
        }

        private void ContinueStart()
        {
            SkipByClock();
            StepStarter();
            if (State == FrontEndState.Converting)
            {
                // The conversion that ended the start is now, so the clock is rounded to it. Else each restart would lose time.
                _countedMicroseconds -= MicrosecondsPerFrame / 2;
                SkipByClock();
            }
        }

        private void ForgetFaults()
        {
            _trouble = 0;
            _faultHoldTicks = 0;
            _losses.Clear();
            Publish();
        }

        private void WatchChip()
        {
            _leads.StartOver(_fittedLeads & ((1 << Chip.Channels) - 1), _starter.PassedChannels, injected: false);
        }

        private void StepStarter()
        {
            bool frameReady = _board.WaitForFrame() != 0;
            if (_starter.Step(_board.Microseconds(), frameReady))
            {
                WatchChip();
                State = FrontEndState.Converting;
            }
        }

        private void OnTimeout()
        {
            if (State == FrontEndState.Converting)
            {
                _countedMicroseconds = _board.Microseconds() - TimeoutMicroseconds;
                State = FrontEndState.TimedOut;
            }

            int frames = SkipByClock();
            _losses.Add(frames);
            AddTrouble(frames);
        }

        private int SkipByClock()
        {
            int frames = (_board.Microseconds() - _countedMicroseconds) / MicrosecondsPerFrame;
            if (frames > 0)
            {
                _countedMicroseconds += frames * MicrosecondsPerFrame;
                _analyzer.Skip(frames);
            }

            return frames;
        }

        private void AddTrouble(int frames)
        {
            _trouble += frames;
            if (_trouble > TroubleLimit && State != FrontEndState.Injected)
            {
                Restart();
            }
        }

        private void AgeFaults()
        {
            if (_losses.Level != 0)
            {
                _losses.Tick();
            }

            if (State == FrontEndState.Starting)
            {
                return;
            }

            if (_trouble > 0)
            {
                _trouble--;
            }

            if (_registerDoubtTicks > 0)
            {
                _registerDoubtTicks--;
            }

            if (_faultHoldTicks > 0)
            {
                _faultHoldTicks--;
                if (_faultHoldTicks == 0)
                {
                    _analyzerExceptions = 0;
                }
            }

            if ((_leads.Conditions & DeviceHealth.FrontEndFault) == 0 || State == FrontEndState.Injected)
            {
                _faultyLeadTicks = 0;
                return;
            }

            _faultyLeadTicks++;
            int ticksBeforeRestart = _leads.Usable == 0 ? FaultHoldTicks : RetryTicks;
            if (_faultyLeadTicks > ticksBeforeRestart)
            {
                Restart();
            }
        }

        private void Restart()
        {
            if (State == FrontEndState.Converting)
            {
                _countedMicroseconds = _board.Microseconds();
            }

            State = FrontEndState.Starting;
            _health.Restarts++;
            _trouble = 0;
            _registerDoubtTicks = 0;
            _faultyLeadTicks = 0;
            _faultHoldTicks = FaultHoldTicks;
            _starter.Begin();
            Publish();
        }

        private void Publish()
        {
            LeadWatch leads = _leads;
            bool starting = State == FrontEndState.Starting;
            int conditions = leads.Conditions | _losses.Conditions;
            if (starting || _heapLow || _faultHoldTicks != 0)
            {
                conditions |= DeviceHealth.FrontEndFault;
            }

            _health.Conditions = conditions;
            _health.ElectrodesOff = leads.ElectrodesOff;
            int usable = starting ? 0 : leads.Usable;
            if (usable != _analyzer.UsableLeads)
            {
                _analyzer.SetUsableLeads(usable);
            }
        }
    }
}
