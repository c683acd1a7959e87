using System;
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

        // A chore is due when the analyzer's time, modulo a round, reaches its phase. The other two odd phases are the link's.
        private const int AlarmsPhase = 1;
        private const int FrontEndPhase = 5;
        private const int FramesPerChore = 2;

        // 256 ms. A pin write is dear, and the watchdog waits for more than a second.
        private const int FramesPerFeed = 64;

        public readonly AlarmLimits Limits = new();
        public readonly DeviceHealth Health = new();
        public readonly Analyzer Analyzer;
        public readonly AlarmSystem Alarms;
        public readonly DeviceLink Link;

        /// <summary>The last frame as the chip sent it.</summary>
        public readonly byte[] RawFrame;

        /// <summary>The last exception that the loop survived, for a debugger or a test.</summary>
        public Exception? LastException;

        private readonly IBoard _board;
        private readonly FrontEnd _frontEnd;
        private int _choreFrame;
        private int _feedFrame;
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
            RawFrame = _frontEnd.Frame;
            ScheduleFromNow();
        }

        /// <summary>
        /// Powers the front end up and tests it. The first conversion after this is the start frame.
        /// If the chip does not start, the passes raise the fault and keep trying.
        /// </summary>
        public void Start()
        {
            try
            {
                _frontEnd.Start();
            }
            catch (Exception exception)
            {
                Survive(exception, whileAcquiring: false);
            }
        }

        /// <summary>Waits for a frame and deals with it. True when the analyzer's beat is new. Never throws.</summary>
        public bool RunPass()
        {
            bool beat = false;
            bool acquiring = true;
            try
            {
                if (Link.Injecting != _injecting)
                {
                    SwitchSource();
                }

                if (!_injecting)
                {
                    beat = _frontEnd.Acquire();
                }
                else if (Link.TakeInjectedFrame(RawFrame, RawFrameOffset))
                {
                    beat = _frontEnd.AddInjected();
                }
                else
                {
                    FeedWhileWaiting();
                    return false;
                }

                acquiring = false;
                if (beat)
                {
                    Alarms.OnBeat(Analyzer.Beat);
                    Link.OnBeat(Analyzer.Beat);
                }

                if (Analyzer.Frame - _choreFrame >= 0)
                {
                    RunChore();
                }
            }
            catch (Exception exception)
            {
                Survive(exception, acquiring);
            }

            return beat;
        }

        private void RunChore()
        {
            // Chores that are late catch up, one a pass, but whole rounds are dropped.
            int due = _choreFrame;
            _choreFrame = due + FramesPerChore + ((Analyzer.Frame - due) & -FramesPerTick);
            int phase = due & (FramesPerTick - 1);
            if (phase == AlarmsPhase)
            {
                Alarms.Tick(_injecting);
                Link.OnAlarmTick();
            }
            else if (phase == FrontEndPhase)
            {
                TendFrontEnd();
            }
            else
            {
                Link.Tick();
            }
        }

        private void TendFrontEnd()
        {
            _frontEnd.Tick();
            if (Analyzer.Frame - _feedFrame >= 0)
            {
                FeedWatchdog(_frontEnd.Analysed);
                _frontEnd.Analysed = false;
            }

            // Passes without DRDY take 2.5 frames, which leaves time for only three chores a round.
            if (!_frontEnd.Running && Analyzer.Frame - _choreFrame >= 0)
            {
                RunChore();
            }
        }

        // The watchdog has its own sounder, so starving it is the alarm of last resort.
        private void FeedWatchdog(bool analysed)
        {
            _feedFrame = Analyzer.Frame + FramesPerFeed;
            bool clean = Health.Exceptions == _exceptionsAtFeed;
            _exceptionsAtFeed = Health.Exceptions;
            if (analysed && clean)
            {
                _board.FeedWatchdog();
            }
        }

        // A test that waits for its computer is no fault, and the test lamp says that no patient is watched.
        private void FeedWhileWaiting()
        {
            int now = _board.Microseconds();
            int waited = now - _idleFeedMicroseconds;
            if (waited < 0 || waited >= FramesPerFeed * Timing.MsPerFrame * 1000)
            {
                _idleFeedMicroseconds = now;
                _board.FeedWatchdog();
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

        private void ScheduleFromNow()
        {
            _choreFrame = (Analyzer.Frame + 1) | 1;
            _feedFrame = Analyzer.Frame;
        }

        private void Survive(Exception exception, bool whileAcquiring)
        {
            LastException = exception;
            Health.Exceptions++;
            try
            {
                _frontEnd.OnException(whileAcquiring);

                // The alarms must run even if every pass fails before it reaches them.
                if (whileAcquiring && Analyzer.Frame - _choreFrame >= 0)
                {
                    RunChore();
                }
            }
            catch (Exception second)
            {
                LastException = second;
            }
        }
    }
}
