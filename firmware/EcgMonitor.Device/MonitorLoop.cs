using System;
using Ads1298;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Acquisition;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;
using EcgMonitor.Interpretation;

namespace EcgMonitor.Device
{
    /// <summary>
    /// The firmware's one loop. A pass takes one frame, and every second pass also does one chore,
    /// in the order alarms, link, front end, link.
    /// </summary>
    internal sealed class MonitorLoop
    {
        /// <summary>A round of chores.</summary>
        public const int FramesPerTick = 8;

        /// <summary>Where the status word starts in <see cref="RawFrame"/>.</summary>
        public const int RawFrameOffset = 1;

        // Chores fall on odd frames. Modulo a round, 1 is the alarms', 3 and 7 are the link's, and 5 is the front end's.
        public const int AlarmPhase = 1;
        private const int FrontEndPhase = 5;
        private const int LinkPhaseBit = 2;
        private const int FrontEndPhaseBit = 4;
        private const int FramesPerChore = 2;

        // A chore waits for an odd frame for this long, which is short of the round after which it would be dropped.
        private const int LongestChoreDelayFrames = 4;

        // Each fourth round has a step of the register check, and one of the others in eight feeds the watchdog: every 256 ms.
        private const int RegisterTickMask = 3;
        private const int WatchdogTickMask = 7;
        private const int WatchdogTick = 2;

        // As often as with frames. The watchdog waits for more than a second.
        private const int IdleFeedMicroseconds = 256_000;

        public readonly AlarmLimits Limits = new();
        public readonly DeviceHealth Health = new();
        public readonly Analyzer Analyzer;
        public readonly AlarmSystem Alarms;
        public readonly DeviceLink Link;

        /// <summary>The last frame as the chip sent it.</summary>
        public readonly byte[] RawFrame;

        /// <summary>The beats that the analyzer has reported. It wraps.</summary>
        public int BeatCount;

        /// <summary>Null before <see cref="Start"/>, and on a board that has left it out.</summary>
        public Interpreter? Interpreter;

        private readonly IBoard _board;
        private readonly FrontEnd _frontEnd;
        private bool _heapMeasured;
        private int _choreFrame;
        private int _analysedTicks;
        private ExtraChore _extraChore;
        private int _idleFeedMicroseconds;
        private int _exceptionsAtFeed;

        public MonitorLoop(IBoard board, Mains mains, int startFrame)
        {
            _board = board;
            Analyzer = new Analyzer(mains, Limits, startFrame);
            Analyzer.SetFittedLeads(board.FittedLeads);
            Alarms = new AlarmSystem(board, Analyzer, Health, Limits);
            Link = new DeviceLink(board, Analyzer, Alarms, Health, Limits);
            _frontEnd = new FrontEnd(board, Analyzer, Health);
            RawFrame = _frontEnd.Chip.FrameBytes;
            ScheduleChoresAfter(Analyzer.Frame);
        }

        /// <summary>What the front end's chore leaves to a later pass that has room, usually the alarms'.</summary>
        private enum ExtraChore
        {
            None,
            CheckRegisters,
            FeedWatchdog,
        }

        /// <summary>The last exception that the loop survived, for a debugger or a test.</summary>
        public Exception? LastException => _frontEnd.LastException;

        /// <summary>
        /// The chip converts and no chore is late. A board may then take the steps of the passes itself, with <see cref="AnnounceBeat"/>
        /// and <see cref="RunChore"/>, until one is unusual. It must call <see cref="EndSteadyPasses"/> afterwards.
        /// </summary>
        public bool IsSteady => _frontEnd.State == FrontEndState.Converting && !Link.Injecting && _choreFrame - Analyzer.Frame > 0;

        /// <summary>What is sent to the chip in exchange for <see cref="RawFrame"/>.</summary>
        public byte[] FrameRequest => _frontEnd.Chip.FrameRequest;

        /// <summary>The next pass has its chore, but no analysis, extra chore or command.</summary>
        public bool NextPassIsLight => !Analyzer.NextFrameHasWork && _extraChore == ExtraChore.None && !Link.HasWaitingWork;

        /// <summary>
        /// Powers the front end up and tests it. The first conversion after this is the start frame.
        /// If the chip does not start, the passes raise the fault and keep trying.
        /// </summary>
        public void Start()
        {
            FitInterpreter();
            _frontEnd.Start();
        }

        /// <summary>
        /// Waits for a frame and deals with it.
        /// Each part catches its own exceptions, so one that keeps failing cannot stop the alarms.
        /// </summary>
        public void RunPass()
        {
            bool fromChip = !Link.Injecting && _frontEnd.State != FrontEndState.Injected;
            bool fetched = fromChip ? _frontEnd.FetchFrame() : FetchInjectedFrame();
            if (fetched)
            {
                AnalyseFrame();
            }

            RunDueChores();
        }

        /// <summary>Takes over from a board, and finishes a pass that it left unfinished.</summary>
        /// <param name="frame">The analyzer's time after the last frame that it took whole. That frame's chore has been run.</param>
        /// <param name="step">The step at which the board stopped.</param>
        /// <param name="failure">What that step threw, if anything.</param>
        public void EndSteadyPasses(int frame, PassStep step, Exception? failure)
        {
            ScheduleChoresAfter(frame);
            if (step == PassStep.StatusCheck)
            {
                _frontEnd.OnBadFrame();
            }
            else if (failure == null)
            {
                return;
            }
            else if (step == PassStep.Fetch)
            {
                _frontEnd.OnFetchException(failure, frameMissed: true);
            }
            else if (step == PassStep.Analysis)
            {
                _frontEnd.OnAnalyzerException(failure);
            }
            else
            {
                _frontEnd.OnException(failure);
            }

            RunDueChores();
        }

        /// <inheritdoc cref="FrontEnd.CountRepeatedFrame"/>
        public void CountRepeatedFrame() => _frontEnd.CountRepeatedFrame();

        /// <summary>Tells the alarms and the link of the analyzer's new beat.</summary>
        public void AnnounceBeat()
        {
            BeatCount++;
            try
            {
                Alarms.OnBeat(Analyzer.Beat);
                Link.OnBeat(Analyzer.Beat);
            }
            catch (Exception exception)
            {
                _frontEnd.OnException(exception);
            }
        }

        /// <summary>Runs the chore of an odd frame. False if the source of frames may have changed.</summary>
        public bool RunChore(int frame)
        {
            if ((frame & LinkPhaseBit) != 0)
            {
                return Link.Tick();
            }

            if ((frame & FrontEndPhaseBit) == 0)
            {
                Alarms.Tick(_frontEnd.State == FrontEndState.Injected);
                Link.OnAlarmTick();
                return _extraChore == ExtraChore.None || RunExtraChore();
            }

            // One that found no room in the alarms' pass.
            if (_extraChore != ExtraChore.None)
            {
                RunExtraChore();
            }

            if (!_frontEnd.Tick())
            {
                return false;
            }

            int tick = _analysedTicks + 1;
            _analysedTicks = tick;
            if ((tick & RegisterTickMask) == 0)
            {
                _extraChore = ExtraChore.CheckRegisters;
            }
            else if ((tick & WatchdogTickMask) == WatchdogTick)
            {
                _extraChore = ExtraChore.FeedWatchdog;
            }

            return true;
        }

        public void ReportLoad(int meanPercent, int peakPercent)
        {
            Health.MeanLoadPercent = meanPercent;
            Health.PeakLoadPercent = peakPercent;
        }

        /// <summary>With too little free heap the monitor goes on, since it may still save a life, but with a fault.</summary>
        public void ReportFreeHeap(int bytes)
        {
            _heapMeasured = true;
            Health.FreeHeapBytes = bytes;
            _frontEnd.SetHeapLow(bytes < DeviceHealth.LeastFreeHeapBytes);
        }

        // The alarms come first, so the twelve-lead interpretation gets only heap that they can spare.
        private void FitInterpreter()
        {
            Health.InterpretationLeftOut = _heapMeasured && Health.FreeHeapBytes < Interpreter.HeapBytes + DeviceHealth.LeastFreeHeapBytes;
            if (!Health.InterpretationLeftOut)
            {
                Interpreter = new Interpreter(Analyzer);
                Analyzer.SetInterpreter(Interpreter);
            }
        }

        // Also starts and ends the injection, when the link says so.
        private bool FetchInjectedFrame()
        {
            try
            {
                if (!Link.Injecting)
                {
                    StartNewPatient();
                    Analyzer.SetFittedLeads(_board.FittedLeads);
                    _frontEnd.EndInjection();
                    return _frontEnd.FetchFrame();
                }

                if (_frontEnd.State != FrontEndState.Injected)
                {
                    StartNewPatient();
                    Analyzer.SetFittedLeads(Link.InjectedLeads);
                    _frontEnd.BeginInjection(Link.InjectedLeads);
                }

                if (Link.TakeInjectedFrame(RawFrame, RawFrameOffset))
                {
                    return true;
                }

                FeedWhileWaiting();
            }
            catch (Exception exception)
            {
                _frontEnd.OnException(exception);
            }

            return false;
        }

        private void AnalyseFrame()
        {
            if (RawFrame[RawFrameOffset] >> 4 != Ads1298Driver.StatusNibble)
            {
                _frontEnd.OnBadFrame();
                return;
            }

            try
            {
                bool beatIsNew = Analyzer.Add(RawFrame, Ads1298Driver.SamplesOffset);
                if (beatIsNew)
                {
                    AnnounceBeat();
                }
            }
            catch (Exception exception)
            {
                _frontEnd.OnAnalyzerException(exception);
            }
        }

        // A late chore that shared its pass with a slice of analysis could lose the next frame, which would make the next chore late.
        // So late chores catch up in odd frames, two at a time.
        private void RunDueChores()
        {
            int lateFrames = Analyzer.Frame - _choreFrame;
            if (lateFrames < 0)
            {
                return;
            }

            bool oddFrame = (Analyzer.Frame & 1) != 0;
            if (!oddFrame && _frontEnd.State == FrontEndState.Converting && lateFrames <= LongestChoreDelayFrames)
            {
                return;
            }

            int phase = _choreFrame & (FramesPerTick - 1);
            RunNextChore();
            if (Analyzer.Frame - _choreFrame < 0)
            {
                return;
            }

            // Passes without DRDY take 2.5 frames, which leaves time for only three chores a round. So the front end's shares its pass.
            bool starting = _frontEnd.State == FrontEndState.Starting;
            bool roomForTwo = starting ? phase == FrontEndPhase : oddFrame && !Analyzer.DetectorJustRan;
            if (roomForTwo)
            {
                RunNextChore();
            }
        }

        private void RunNextChore()
        {
            // Whole rounds that are late are dropped.
            int due = _choreFrame;
            int lateRounds = (Analyzer.Frame - due) / FramesPerTick;
            _choreFrame = due + FramesPerChore + (lateRounds * FramesPerTick);
            try
            {
                RunChore(due);
            }
            catch (Exception exception)
            {
                _frontEnd.OnException(exception);
            }
        }

        // False if the chip is being started.
        private bool RunExtraChore()
        {
            // A gap that has only just ended may be a new patient, which is as dear as the detector.
            if (Analyzer.DetectorJustRan || Analyzer.GapEndFrame == Analyzer.Frame)
            {
                return true;
            }

            ExtraChore chore = _extraChore;
            _extraChore = ExtraChore.None;
            if (chore == ExtraChore.FeedWatchdog)
            {
                FeedWatchdog();
                return true;
            }

            _frontEnd.CheckRegisters();
            return _frontEnd.State != FrontEndState.Starting;
        }

        // The watchdog has its own sounder, so leaving it unfed is the alarm of last resort.
        private void FeedWatchdog()
        {
            if (Health.Exceptions == _exceptionsAtFeed)
            {
                _board.FeedWatchdog();
            }

            _exceptionsAtFeed = Health.Exceptions;
        }

        // A test that waits for its computer is no fault, and the test lamp says that no patient is watched.
        private void FeedWhileWaiting()
        {
            int now = _board.Microseconds();
            int waited = now - _idleFeedMicroseconds;
            if (waited < 0 || waited >= IdleFeedMicroseconds)
            {
                _idleFeedMicroseconds = now;
                FeedWatchdog();
            }
        }

        // The injected signal and the chip's are different patients.
        private void StartNewPatient()
        {
            ScheduleChoresAfter(Analyzer.Frame);
            try
            {
                Alarms.NewPatient();
            }
            catch (Exception exception)
            {
                _frontEnd.OnException(exception);
            }
        }

        // The next odd frame.
        private void ScheduleChoresAfter(int frame) => _choreFrame = (frame + 1) | 1;
    }
}
