using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Device.Link
{
    /// <summary>
    /// The device's end of the serial link. Each tick sends one packet that fits the UART's FIFO, whether anyone
    /// listens or not, so no computer can delay sampling or an alarm.
    /// </summary>
    internal sealed class DeviceLink
    {
        /// <summary>While nothing happens, one tick in three listens and one in six sends state. That fits the link in its share of the frame budget.</summary>
        private const int TicksBetweenListening = 2;

        /// <summary>The FIFO's 128 bytes take 1.39 ms to leave.</summary>
        private const int TestPassMicroseconds = 1500;

        /// <summary>While a test waits, the panel is served about as often as eight frames would.</summary>
        private const int TestPassesPerPanelTick = Timing.BlockFrames * Timing.MsPerFrame * 1000 / TestPassMicroseconds;

        /// <summary>While set, the loop takes its frames from <see cref="TakeInjectedFrame"/> in place of the chip.</summary>
        public bool Injecting;

        private readonly IBoard _board;
        private readonly Analyzer _analyzer;
        private readonly AlarmSystem _alarms;
        private readonly EventJournal _journal = new();
        private readonly CommandReader _reader;
        private readonly CommandRunner _runner;
        private readonly PacketWriter _writer;
        private readonly StateReports _state;
        private readonly Injection _injection;
        private readonly int _fittedLeads;
        private int _reportedAlarms;
        private int _commandLength;
        private bool _answerDue;

        /// <summary>A command took the place of a packet, which goes with the next tick of the alarms.</summary>
        private bool _packetLate;

        /// <summary>The time of the last tick that was no rest and sent a packet.</summary>
        private int _reportFrame;
        private int _restTicks;
        private bool _stateDue;

        /// <summary>State follows every second listening.</summary>
        private bool _stateFollowed;

        /// <summary>State reports that go out with no rest between them, to show what a command has done.</summary>
        private int _promptStates;
        private int _testPasses;

        public DeviceLink(IBoard board, Analyzer analyzer, AlarmSystem alarms, DeviceHealth health, AlarmLimits limits)
        {
            _board = board;
            _analyzer = analyzer;
            _alarms = alarms;
            _fittedLeads = board.FittedLeads;
            _reader = new CommandReader(board);
            _injection = new Injection(board, _reader.Bytes);
            _runner = new CommandRunner(_reader.Bytes, analyzer, alarms, _journal, _injection);
            _writer = new PacketWriter(board, analyzer);
            _state = new StateReports(_writer.Bytes, analyzer, alarms, health, limits);
        }

        /// <summary>A mask of the leads that the injected signal has.</summary>
        public int InjectedLeads { get; private set; }

        /// <summary>A command, or the packet whose place it took, waits for a later pass.</summary>
        public bool HasWaitingWork => _commandLength != 0 || _packetLate;

        /// <summary>
        /// Called once in four frames, also while the front end is down: streams from the history, reports, takes commands.
        /// False while <see cref="Injecting"/>.
        /// </summary>
        public bool Tick()
        {
            // A test starts with a command, which ends any rest.
            if (_restTicks != 0)
            {
                _restTicks--;
                _writer.Send(ReportType.None);
                return true;
            }

            if (Injecting)
            {
                return false;
            }

            // A tick reports, listens or carries out a command, so neither a flood of commands nor one of events can make it long.
            ReportType report = WriteReport();
            if (report == ReportType.None && _commandLength != 0 && !_analyzer.DetectorJustRan)
            {
                RunFoundCommand();
                return !Injecting;
            }

            _writer.Send(report);
            _reportFrame = _analyzer.Frame;
            if (report == ReportType.None && _commandLength == 0)
            {
                Listen();
            }

            return true;
        }

        public void OnBeat(Beat beat) => _journal.AddBeat(beat);

        /// <summary>Call after each tick of the alarm system, so that a change is reported with its exact time.</summary>
        public void OnAlarmTick()
        {
            if (_alarms.Active != _reportedAlarms)
            {
                ReportAlarms(_alarms.Active);
            }

            // Only when the chores are on time, so that the FIFO has two frames to empty before this packet and after it.
            if (_packetLate && !_analyzer.DetectorJustRan && (_analyzer.Frame & (MonitorLoop.FramesPerTick - 1)) == MonitorLoop.AlarmPhase && _analyzer.Frame - _reportFrame > 1)
            {
                _packetLate = false;
                _writer.Send(ReportType.None);
            }
        }

        /// <summary>Copies the next injected frame, status bytes first. Without one, it waits a moment, serves the link and returns false.</summary>
        public bool TakeInjectedFrame(byte[] frame, int offset)
        {
            if (_injection.TakeFrame(frame, offset))
            {
                return true;
            }

            _board.FrontEnd.DelayMicroseconds(TestPassMicroseconds);
            _stateDue = true;
            _writer.SendInTestMode(WriteReport());
            int length = _reader.Poll();
            if (length > 0)
            {
                Take(length);
                return false;
            }

            _testPasses++;
            if (_testPasses >= TestPassesPerPanelTick)
            {
                _testPasses = 0;
                _alarms.TickPanel(true);
            }

            _injection.EndIfAbandoned();
            FollowInjection();
            return false;
        }

        /// <summary>Events go before an answer, so the answer to a block of injected frames follows all that they caused.</summary>
        private ReportType WriteReport()
        {
            if (_journal.Sent != _journal.Count)
            {
                return _journal.Take(_writer.Bytes);
            }

            if (_answerDue)
            {
                _answerDue = false;
                return _runner.WriteAnswer(_writer.Bytes);
            }

            if (!_stateDue)
            {
                return ReportType.None;
            }

            _stateDue = false;
            return _state.Write(Injecting ? InjectedLeads : _fittedLeads, _reader.Rejections);
        }

        private void Listen()
        {
            // Finding a command and carrying it out take a tick each.
            int length = _reader.Poll();
            if (length > 0)
            {
                _commandLength = length;
                return;
            }

            if (_promptStates != 0)
            {
                _promptStates--;
                _stateDue = true;
                return;
            }

            _stateFollowed = !_stateFollowed;
            _stateDue = _stateFollowed;
            if (length == CommandReader.Silence && !_packetLate)
            {
                _restTicks = _stateDue ? TicksBetweenListening - 1 : TicksBetweenListening;
            }
        }

        private void RunFoundCommand()
        {
            // A new patient costs as much as a slice of analysis, so it does not share its pass with a packet either.
            if (_reader.Bytes[Packet.CommandAt] == (int)CommandCode.NewPatient && !_packetLate)
            {
                _packetLate = true;
            }
            else
            {
                _writer.Send(ReportType.None);
                _reportFrame = _analyzer.Frame;
            }

            int length = _commandLength;
            _commandLength = 0;
            Take(length);
            _promptStates--;
            _stateDue = true;
        }

        private void Take(int length)
        {
            _runner.Take(length);
            _answerDue = true;
            _promptStates = StateReports.RoundReports;
            _state.AlarmsNext();
            FollowInjection();
        }

        private void FollowInjection()
        {
            if (Injecting == _injection.Running)
            {
                return;
            }

            Injecting = _injection.Running;
            InjectedLeads = _injection.Leads;
            _packetLate = false;

            // The loop's chores and the analyzer's slices go by the frame's number. Starting on a whole round of both makes every test run the same.
            int toWholeRound = -_analyzer.Frame & (Analyzer.CycleFrames - 1);
            if (Injecting && toWholeRound != 0)
            {
                _analyzer.Skip(toWholeRound);
            }

            // The loop starts over, so what is active from now on is new even if it has the same name.
            if (_reportedAlarms != 0)
            {
                ReportAlarms(0);
            }
        }

        private void ReportAlarms(int active)
        {
            _reportedAlarms = active;
            _journal.AddAlarmChange(_analyzer.Frame, active);
            _restTicks = 0;
            _stateDue = true;
            _state.AlarmsNext();
        }
    }
}
