using System;
using Ads1298;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Acquisition;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;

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
        private const int LinkPhaseBit = 2;
        private const int FrontEndPhaseBit = 4;
        private const int FramesPerChore = 2;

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

        private readonly IBoard _board;
        private readonly FrontEnd _frontEnd;
        private int _choreFrame;
        private int _idleFeedMicroseconds;
        private int _exceptionsAtFeed;

        public MonitorLoop(IBoard board, Mains mains, int startFrame)
        {
            _board = board;
            Analyzer = new Analyzer(mains, Limits, startFrame);
            Alarms = new AlarmSystem(board, Analyzer, Health, Limits);
            Link = new DeviceLink(board, Analyzer, Alarms, Health, Limits);
            _frontEnd = new FrontEnd(board, Analyzer, Health);
            RawFrame = _frontEnd.Chip.FrameBytes;
            ScheduleFromNow();
        }

        /// <summary>The last exception that the loop survived, for a debugger or a test.</summary>
        public Exception? LastException => _frontEnd.LastException;

        /// <summary>
        /// Powers the front end up and tests it. The first conversion after this is the start frame.
        /// If the chip does not start, the passes raise the fault and keep trying.
        /// </summary>
        public void Start() => _frontEnd.Start();

        /// <summary>
        /// Waits for a frame and deals with it. True when the analyzer's beat is new.
        /// Each part catches its own exceptions, so one that keeps failing cannot stop the alarms.
        /// </summary>
        public bool RunPass()
        {
            int beatsBefore = BeatCount;
            bool fromChip = !Link.Injecting && _frontEnd.State != FrontEndState.Injected;
            bool fetched = fromChip ? _frontEnd.FetchFrame() : FetchInjectedFrame();
            if (fetched)
            {
                TakeFrame();
            }
            else
            {
                RunChoreIfDue();
            }

            return BeatCount != beatsBefore;
        }

        /// <summary>The rest of a pass, once <see cref="RawFrame"/> holds the next frame. False if the source of frames may have changed.</summary>
        public bool TakeFrame()
        {
            // This runs for each frame, so it makes few calls. A test against zero is cheaper than a comparison.
            Analyzer analyzer = Analyzer;
            byte[] frame = RawFrame;
            if (((frame[RawFrameOffset] >> 4) ^ Ads1298Driver.StatusNibble) != 0)
            {
                _frontEnd.OnBadFrame();
                RunChoreIfDue();
                return false;
            }

            try
            {
                if (analyzer.Add(frame, Ads1298Driver.SamplesOffset))
                {
                    AnnounceBeat();
                }
            }
            catch (Exception exception)
            {
                _frontEnd.OnAnalyzerException(exception);
            }

            return analyzer.Frame - _choreFrame < 0 || RunChore(analyzer.Frame);
        }

        // Also starts and ends the injection, when the link says so.
        private bool FetchInjectedFrame()
        {
            try
            {
                if (!Link.Injecting)
                {
                    StartNewPatient();
                    _frontEnd.EndInjection();
                    return _frontEnd.FetchFrame();
                }

                if (_frontEnd.State != FrontEndState.Injected)
                {
                    StartNewPatient();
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

        private void AnnounceBeat()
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

        private void RunChoreIfDue()
        {
            if (Analyzer.Frame - _choreFrame >= 0)
            {
                RunChore(Analyzer.Frame);
            }
        }

        // False if the source of frames may have changed.
        private bool RunChore(int now)
        {
            // Chores that are late catch up, one a pass, but whole rounds are dropped.
            int due = _choreFrame;
            _choreFrame = due + FramesPerChore + ((now - due) & -FramesPerTick);
            try
            {
                if ((due & LinkPhaseBit) != 0)
                {
                    return Link.Tick();
                }

                if ((due & FrontEndPhaseBit) != 0)
                {
                    return CheckFrontEnd();
                }

                Alarms.Tick(_frontEnd.State == FrontEndState.Injected);
                Link.OnAlarmTick();
                return true;
            }
            catch (Exception exception)
            {
                _frontEnd.OnException(exception);
                return false;
            }
        }

        // False if the chip is being started.
        private bool CheckFrontEnd()
        {
            if (_frontEnd.Tick())
            {
                FeedWatchdog();
            }

            if (_frontEnd.State != FrontEndState.Starting)
            {
                return true;
            }

            // Passes without DRDY take 2.5 frames, which leaves time for only three chores a round.
            RunChoreIfDue();
            return false;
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
            ScheduleFromNow();
            try
            {
                Alarms.NewPatient();
            }
            catch (Exception exception)
            {
                _frontEnd.OnException(exception);
            }
        }

        // The first odd frame from the next one on.
        private void ScheduleFromNow() => _choreFrame = (Analyzer.Frame + 1) | 1;
    }
}
