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

        private readonly IBoard _board;
        private readonly FrontEnd _frontEnd;
        private readonly IAds1298Bus _bus;
        private readonly byte[] _frameRequest;
        private int _choreFrame;
        private int _idleFeedMicroseconds;
        private int _exceptionsAtFeed;
        private bool _injecting;

        public MonitorLoop(IBoard board, Mains mains, int startFrame)
        {
            _board = board;
            Analyzer = new Analyzer(mains, Limits, startFrame);
            Alarms = new AlarmSystem(board, Analyzer, Health, Limits);
            Link = new DeviceLink(board, Analyzer, Alarms, Health, Limits);
            _frontEnd = new FrontEnd(board, Analyzer, Health);
            _bus = board.FrontEnd;
            _frameRequest = _frontEnd.Chip.FrameRequest;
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
            // This runs 250 times a second, so it makes few calls, and all that is unusual hides behind two tests.
            Analyzer analyzer = Analyzer;
            byte[] frame = RawFrame;
            bool beat = false;
            int progress = FrontEnd.NoFrame;
            try
            {
                progress = _frontEnd.Usual ? _board.WaitForFrame() : WaitUnusually();
                if (progress == 1 || _frontEnd.AccountForGap(progress))
                {
                    _bus.Transfer(_frameRequest, frame);
                }
                else if (progress != FrontEnd.Fetched)
                {
                    goto Chores;
                }

                progress = FrontEnd.InAnalyzer;
                if (((frame[RawFrameOffset] >> 4) ^ Ads1298Driver.StatusNibble) != 0)
                {
                    _frontEnd.OnBadFrame();
                }
                else if (beat = analyzer.Add(frame, Ads1298Driver.SamplesOffset))
                {
                    AnnounceBeat();
                }
            }
            catch (Exception exception)
            {
                _frontEnd.OnFrameException(exception, progress);
            }

        Chores:
            if (analyzer.Frame - _choreFrame >= 0)
            {
                RunChore(analyzer.Frame);
            }

            return beat;
        }

        private int WaitUnusually()
        {
            if (Link.Injecting != _injecting)
            {
                SwitchSource();
            }

            if (!_injecting)
            {
                return _frontEnd.WaitUnusually();
            }

            if (Link.TakeInjectedFrame(RawFrame, RawFrameOffset))
            {
                return FrontEnd.Fetched;
            }

            FeedWhileWaiting();
            return FrontEnd.NoFrame;
        }

        private void AnnounceBeat()
        {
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

        private void RunChore(int now)
        {
            // Chores that are late catch up, one a pass, but whole rounds are dropped.
            int due = _choreFrame;
            _choreFrame = due + FramesPerChore + ((now - due) & -FramesPerTick);
            try
            {
                if ((due & LinkPhaseBit) != 0)
                {
                    Link.Tick();
                    if (Link.Injecting)
                    {
                        _frontEnd.Usual = false;
                    }
                }
                else if ((due & FrontEndPhaseBit) != 0)
                {
                    TendFrontEnd();
                }
                else
                {
                    Alarms.Tick(_injecting);
                    Link.OnAlarmTick();
                }
            }
            catch (Exception exception)
            {
                _frontEnd.OnException(exception);
            }
        }

        private void TendFrontEnd()
        {
            if (_frontEnd.Tick())
            {
                FeedWatchdog();
            }
            else if (!_frontEnd.Running && Analyzer.Frame - _choreFrame >= 0)
            {
                // Passes without DRDY take 2.5 frames, which leaves time for only three chores a round.
                RunChore(Analyzer.Frame);
            }
        }

        // The watchdog has its own sounder, so starving it is the alarm of last resort.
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

        // The other signal is another patient.
        private void SwitchSource()
        {
            _injecting = Link.Injecting;
            Alarms.NewPatient();
            ScheduleFromNow();
            if (_injecting)
            {
                _frontEnd.BeginInjection(Link.InjectedLeads);
            }
            else
            {
                _frontEnd.EndInjection();
            }
        }

        private void ScheduleFromNow() => _choreFrame = (Analyzer.Frame + 1) | 1;
    }
}
