using Ads1298;
using EcgMonitor.Analysis;

namespace EcgMonitor.Device.Acquisition
{
    /// <summary>
    /// Feeds the analyzer from the chip, keeps its time true whatever the chip does, and restarts a chip that has gone wrong.
    /// While the chip runs, time is its count of conversions; otherwise it is the board's clock.
    /// </summary>
    internal sealed class FrontEnd
    {
        private const int MicrosecondsPerFrame = Timing.MsPerFrame * 1000;
        private const int TicksPerSecond = Timing.FramesPerSecond / MonitorLoop.FramesPerTick;

        // IBoard.WaitForFrame gives up after this long.
        private const int TimeoutMicroseconds = 10_000;

        // A frame that is bad or never comes adds one, and each tick takes one away:
        // the chip is restarted after 0.1 s of nothing, or when more than one frame in eight keeps failing.
        private const int TroubleLimit = 25;

        // One bad read-back may be a glitch on the wire. A second within two rounds of the check is not.
        private const int RegisterDoubtTicks = 24;

        // A restart blinds the monitor for 0.75 s, so it is seldom tried while some leads still work.
        private const int RetryTicks = 60 * TicksPerSecond;

        // Long enough for the alarm to be seen and heard.
        private const int FaultHoldTicks = 2 * TicksPerSecond;

        // So many exceptions within one spell of the fault mean that the analyzer's state is damaged.
        private const int ExceptionsBeforeReset = 16;

        /// <summary>The last frame, laid out as <see cref="Ads1298Driver.FrameBytes"/>.</summary>
        public readonly byte[] Frame;

        /// <summary>Whether frames are coming, from the chip or injected.</summary>
        public bool Running;

        /// <summary>Set for each frame that the analyzer has taken. The loop clears it.</summary>
        public bool Analysed;

        private readonly IBoard _board;
        private readonly Analyzer _analyzer;
        private readonly DeviceHealth _health;
        private readonly Ads1298Driver _chip;
        private readonly int _fittedLeads;
        private readonly Starter _starter;
        private readonly LeadWatch _leads;
        private readonly LossRate _losses = new();

        // The analyzer's time once this pass is done.
        private int _dueFrame;

        // The board's time up to which frames have been counted, while they are not counted by DRDY.
        private int _countedMicroseconds;
        private bool _silent;
        private bool _injected;
        private bool _chipWasRunning;
        private bool _frameGood;
        private bool _checkRegisters;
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
            _dueFrame = analyzer.Frame;

            // The defaults are what the analyzer expects: gain 6, 2.4 V, 250 frames a second.
            _fittedLeads = board.FittedLeads;
            _chip = new Ads1298Driver(board.FrontEnd, new Ads1298Settings { FittedChannels = _fittedLeads });
            Frame = _chip.FrameBytes;
            _starter = new Starter(_chip, _fittedLeads);
            _leads = new LeadWatch(_chip);
        }

        /// <summary>Makes one attempt to start the chip, while the analyzer's time stands still.</summary>
        public void Start()
        {
            while (!Running && !_starter.Failed)
            {
                _countedMicroseconds = _board.Microseconds();
                StepStarter();
            }

            Publish();
        }

        /// <summary>Waits for a frame and hands it on. True when the analyzer's beat is new.</summary>
        public bool Acquire()
        {
            if (!Running)
            {
                SkipByClock();
                StepStarter();
                return false;
            }

            int conversions = _board.WaitForFrame();
            if ((conversions != 1 || _silent) && !AccountForGap(conversions))
            {
                return false;
            }

            Analyzer analyzer = _analyzer;
            _dueFrame = analyzer.Frame + 1;
            if (!(_frameGood = _chip.ReadFrame()))
            {
                OnBadFrame();
                return false;
            }

            _leads.OnFrame();
            bool beat = analyzer.Add(Frame, Ads1298Driver.SamplesOffset);
            Analysed = true;
            return beat;
        }

        /// <summary>Called once in eight frames: checks the chip and the electrodes, and brings the health up to date.</summary>
        public void Tick()
        {
            if (Running)
            {
                if (_trouble > 0)
                {
                    _trouble--;
                }

                if (_faultHoldTicks > 0 && --_faultHoldTicks == 0)
                {
                    _analyzerExceptions = 0;
                }

                if (_frameGood)
                {
                    _leads.Tick();
                    if (!_injected)
                    {
                        CheckChip();
                    }
                }
            }

            if (_losses.Level != 0)
            {
                _losses.Tick();
            }

            Publish();
        }

        /// <summary>A pass ended in an exception: makes up its frame, raises the fault, and restarts the chip if that keeps happening.</summary>
        public void OnException(bool whileAcquiring)
        {
            _faultHoldTicks = FaultHoldTicks;
            _health.Conditions |= DeviceHealth.FrontEndFault;
            if (!whileAcquiring || !Running)
            {
                return;
            }

            // After a good frame, only the analyzer is left to throw.
            if (_frameGood && ++_analyzerExceptions == ExceptionsBeforeReset)
            {
                _analyzerExceptions = 0;
                _analyzer.NewPatient();
            }

            _frameGood = false;
            AddTrouble(1);
            if (_dueFrame - _analyzer.Frame == 1)
            {
                _analyzer.Skip(1);
            }
        }

        /// <summary>Injected frames take over, as if the monitor had just started. The chip is left as it is.</summary>
        public void BeginInjection(int leads)
        {
            _chipWasRunning = Running;
            _injected = true;
            Running = true;
            _leads.StartOver(leads, leads, injected: true);
            ForgetFaults();
        }

        /// <summary>Hands on the injected frame in <see cref="Frame"/>, with the checks that the chip's frames get.</summary>
        public bool AddInjected()
        {
            _dueFrame = _analyzer.Frame + 1;
            if (!(_frameGood = _chip.StatusValid))
            {
                OnBadFrame();
                return false;
            }

            _leads.OnFrame();
            Analysed = true;
            return _analyzer.Add(Frame, Ads1298Driver.SamplesOffset);
        }

        /// <summary>Returns to the chip. The conversions in between were not wanted, so they are not lost.</summary>
        public void EndInjection()
        {
            _injected = false;
            Running = _chipWasRunning;
            _countedMicroseconds = _board.Microseconds();
            _starter.Begin();
            WatchChip();
            ForgetFaults();
            if (Running)
            {
                _chip.UseLimbs(Limbs.All);
                _board.WaitForFrame();
            }
        }

        private void ForgetFaults()
        {
            _frameGood = false;
            _trouble = 0;
            _faultHoldTicks = 0;
            _losses.Clear();
            Publish();
        }

        private void WatchChip()
        {
            _leads.StartOver(_fittedLeads & ((1 << _chip.Channels) - 1), _starter.PassedChannels, injected: false);
            _silent = false;
            _frameGood = false;
        }

        private void StepStarter()
        {
            bool frameReady = _board.WaitForFrame() != 0;
            if (_starter.Step(_board.Microseconds(), frameReady))
            {
                WatchChip();
                Running = true;
            }
        }

        // True when a frame is waiting.
        private bool AccountForGap(int conversions)
        {
            if (conversions == 0)
            {
                if (!_silent)
                {
                    _countedMicroseconds = _board.Microseconds() - TimeoutMicroseconds;
                    _silent = true;
                }

                int frames = SkipByClock();
                _losses.Add(frames);
                AddTrouble(frames);
                return false;
            }

            _silent = false;
            if (conversions > 1)
            {
                _health.LostFrames += conversions - 1;
                _losses.Add(conversions - 1);
                _analyzer.Skip(conversions - 1);
            }

            return true;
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

        private void OnBadFrame()
        {
            _health.BadFrames++;
            _losses.Add(1);
            _analyzer.Skip(1);
            AddTrouble(1);
        }

        private void AddTrouble(int frames)
        {
            _trouble += frames;
            if (_trouble > TroubleLimit && !_injected)
            {
                Restart();
            }
        }

        private void CheckChip()
        {
            if ((_leads.Conditions & DeviceHealth.FrontEndFault) == 0)
            {
                _faultyLeadTicks = 0;
            }
            else if (++_faultyLeadTicks > (_leads.Usable == 0 ? FaultHoldTicks : RetryTicks))
            {
                Restart();
                return;
            }

            if (_registerDoubtTicks > 0)
            {
                _registerDoubtTicks--;
            }

            _checkRegisters = !_checkRegisters;
            if (_checkRegisters && !_chip.CheckRegisters())
            {
                if (_registerDoubtTicks > 0)
                {
                    Restart();
                    return;
                }

                _registerDoubtTicks = RegisterDoubtTicks;
            }
        }

        private void Restart()
        {
            if (!_silent)
            {
                _countedMicroseconds = _board.Microseconds();
            }

            Running = false;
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
