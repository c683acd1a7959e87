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
        // In place of a count of conversions, these tell how far a pass has come.
        public const int NoFrame = -1;
        public const int Fetched = -2;
        public const int InAnalyzer = -3;

        private const int MicrosecondsPerFrame = Timing.MsPerFrame * 1000;
        private const int TicksPerSecond = Timing.FramesPerSecond / MonitorLoop.FramesPerTick;

        // IBoard.WaitForFrame gives up after this long.
        private const int TimeoutMicroseconds = 10_000;

        // A frame that is bad or never comes adds one, and each tick takes one away:
        // the chip is restarted after 0.1 s of nothing, or when more than one frame in eight keeps failing.
        private const int TroubleLimit = 25;

        // One bad read-back may be a glitch on the wire. A second within two rounds of the check is not.
        private const int RegisterDoubtTicks = 48;

        // Each fourth tick does a step of the register check, and one of the others in eight is the watchdog's.
        private const int RegisterTickMask = 3;
        private const int WatchdogTickMask = 7;
        private const int WatchdogTick = 2;

        // A restart blinds the monitor for 0.75 s, so it is seldom tried while some leads still work.
        private const int RetryTicks = 60 * TicksPerSecond;

        // Long enough for the alarm to be seen and heard.
        private const int FaultHoldTicks = 2 * TicksPerSecond;

        // So many exceptions within one spell of the fault mean that the analyzer's state is damaged.
        private const int ExceptionsBeforeReset = 16;

        public readonly Ads1298Driver Chip;

        /// <summary>The next pass need only wait for the chip and read it. Anyone may clear this.</summary>
        public bool Usual;

        /// <summary>Whether frames are coming, from the chip or injected.</summary>
        public bool Running;

        public Exception? LastException;

        private readonly IBoard _board;
        private readonly Analyzer _analyzer;
        private readonly DeviceHealth _health;
        private readonly int _fittedLeads;
        private readonly Starter _starter;
        private readonly LeadWatch _leads;
        private readonly LossRate _losses = new();

        // The board's time up to which frames have been counted, while they are not counted by DRDY.
        private int _countedMicroseconds;
        private bool _injected;
        private bool _wasRunning;

        // Running, and the last wait gave a frame.
        private bool _steady;
        private int _ticks;
        private int _trouble;
        private int _registerDoubtTicks;
        private int _faultyLeadTicks;
        private int _faultHoldTicks;
        private int _analyzerExceptions;

        public FrontEnd(IBoard board, Analyzer analyzer, DeviceHealth health)
        {
            _board = board;
            _analyzer = analyzer;
            _health = health;

            // The defaults are what the analyzer expects: gain 6, 2.4 V, 250 frames a second.
            _fittedLeads = board.FittedLeads;
            Chip = new Ads1298Driver(board.FrontEnd, new Ads1298Settings { FittedChannels = _fittedLeads });
            _starter = new Starter(Chip, _fittedLeads);
            _leads = new LeadWatch(Chip);
        }

        /// <summary>Makes one attempt to start the chip, while the analyzer's time stands still.</summary>
        public void Start()
        {
            try
            {
                while (!Running && !_starter.Failed)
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

        /// <summary>The wait of a pass that is not <see cref="Usual"/>. Returns the conversions since the last one, or <see cref="NoFrame"/>.</summary>
        public int WaitUnusually()
        {
            if (!Running)
            {
                SkipByClock();
                StepStarter();
                if (Running)
                {
                    // The conversion that ended the start is now, so the clock is rounded to it. Else each restart would lose time.
                    _countedMicroseconds -= MicrosecondsPerFrame / 2;
                    SkipByClock();
                }

                return NoFrame;
            }

            int conversions = _board.WaitForFrame();
            Usual = _steady = conversions != 0;
            return conversions;
        }

        /// <summary>Deals with any result of a wait but one conversion. True when the chip has a frame to fetch.</summary>
        public bool AccountForGap(int progress)
        {
            if (progress == 0)
            {
                OnTimeout();
            }
            else if (progress > 1)
            {
                _health.LostFrames += progress - 1;
                _losses.Add(progress - 1);
                _analyzer.Skip(progress - 1);
            }

            return progress > 1;
        }

        public void OnBadFrame()
        {
            _health.BadFrames++;
            _losses.Add(1);
            _analyzer.Skip(1);
            AddTrouble(1);
            if (!_injected)
            {
                Chip.ResetSerialPort();
            }
        }

        /// <summary>
        /// Called once in eight frames: checks the chip and the electrodes, and brings the health up to date.
        /// True once in eight calls, if frames are being analysed: the watchdog may then be fed.
        /// </summary>
        public bool Tick()
        {
            int tick = ++_ticks;
            bool frameGood = _steady && Chip.StatusValid;
            bool changed = frameGood && _leads.Tick();

            // Trouble always comes with losses, and a held fault shows in the conditions.
            if (changed || (_registerDoubtTicks | _losses.Level | _health.Conditions) != 0)
            {
                AgeFaults();
                Publish();
            }

            if ((tick & RegisterTickMask) == 0 && frameGood && Running && !_injected)
            {
                CheckRegisters();
            }

            return frameGood && (tick & WatchdogTickMask) == WatchdogTick;
        }

        /// <summary>Counts an exception anywhere in the loop, and raises the fault.</summary>
        public void OnException(Exception exception)
        {
            LastException = exception;
            _health.Exceptions++;
            _faultHoldTicks = FaultHoldTicks;
            _health.Conditions |= DeviceHealth.FrontEndFault;
        }

        /// <summary>Also makes up the frame that was not fetched, and starts the culprit afresh if this keeps happening.</summary>
        public void OnFrameException(Exception exception, int progress)
        {
            OnException(exception);
            try
            {
                if (progress == InAnalyzer && ++_analyzerExceptions == ExceptionsBeforeReset)
                {
                    _analyzerExceptions = 0;
                    _analyzer.NewPatient();
                }
                else if (progress != InAnalyzer && Running)
                {
                    AddTrouble(1);
                    if (progress > 0)
                    {
                        _analyzer.Skip(1);
                    }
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
            _wasRunning = Running;
            _injected = true;
            _steady = Running = true;
            _leads.StartOver(leads, leads, injected: true);
            ForgetFaults();
        }

        /// <summary>Returns to the chip. The conversions in between were not wanted, so they are not lost.</summary>
        public void EndInjection()
        {
            _injected = false;
            _steady = Running = _wasRunning;
            _countedMicroseconds = _board.Microseconds();
            _starter.Begin();
            WatchChip();
            ForgetFaults();
            if (Running)
            {
                Chip.UseLimbs(Limbs.All);
                _board.WaitForFrame();
            }
        }

        private void ForgetFaults()
        {
            _ticks = 0;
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
                _steady = Running = true;
            }
        }

        private void OnTimeout()
        {
            if (_steady)
            {
                _countedMicroseconds = _board.Microseconds() - TimeoutMicroseconds;
                Usual = _steady = false;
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
            if (_trouble > TroubleLimit && !_injected)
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

            if (!Running)
            {
                return;
            }

            _trouble = Integers.Max(_trouble - 1, 0);
            _registerDoubtTicks = Integers.Max(_registerDoubtTicks - 1, 0);
            if (_faultHoldTicks > 0 && --_faultHoldTicks == 0)
            {
                _analyzerExceptions = 0;
            }

            if ((_leads.Conditions & DeviceHealth.FrontEndFault) == 0 || _injected)
            {
                _faultyLeadTicks = 0;
            }
            else if (++_faultyLeadTicks > (_leads.Usable == 0 ? FaultHoldTicks : RetryTicks))
            {
                Restart();
            }
        }

        private void CheckRegisters()
        {
            if (Chip.CheckRegisters())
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

        private void Restart()
        {
            if (_steady)
            {
                _countedMicroseconds = _board.Microseconds();
            }

            Usual = _steady = Running = false;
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
            bool running = Running;
            _health.ElectrodesOff = leads.ElectrodesOff;
            _health.Conditions = leads.Conditions | _losses.Conditions | (running && _faultHoldTicks == 0 ? 0 : DeviceHealth.FrontEndFault);
            int usable = running ? leads.Usable : 0;
            if (usable != _analyzer.UsableLeads)
            {
                _analyzer.SetUsableLeads(usable);
            }
        }
    }
}
