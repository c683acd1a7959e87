using System;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Device.Link
{
    /// <summary>Carries commands out, each once, and keeps the answer for as long as the computer repeats the command.</summary>
    internal sealed class CommandRunner
    {
        // Places in an answer, as docs/protocol.md gives them. Only a read of the log has an entry.
        private const int SequenceAt = 0;
        private const int ResultAt = 2;
        private const int EventCountAt = 3;
        private const int EntryNumberAt = 4;
        private const int EntryKindAt = 6;
        private const int EntryFrameAt = 8;
        private const int EntryValueAt = 12;

        // The lengths of the commands' arguments, as docs/protocol.md gives them.
        private const int SetLimitBytes = 3;
        private const int ReadLogBytes = 1;
        private const int ResendEventsBytes = 1;
        private const int StartTestBytes = 2;
        private const int FirstArgument = Packet.ArgumentsAt;
        private const int SecondArgument = FirstArgument + 1;

        private const int NoSequence = -1;

        private readonly byte[] _answer = new byte[Packet.ReportBytes];
        private readonly byte[] _command;
        private readonly Analyzer _analyzer;
        private readonly AlarmSystem _alarms;
        private readonly EventJournal _journal;
        private readonly Injection _injection;
        private int _lastSequence = NoSequence;
        private int _lastCrc;

        public CommandRunner(byte[] command, Analyzer analyzer, AlarmSystem alarms, EventJournal journal, Injection injection)
        {
            _command = command;
            _analyzer = analyzer;
            _alarms = alarms;
            _journal = journal;
            _injection = injection;
        }

        /// <summary>Takes a command whose checksum is right.</summary>
        public void Take(int length)
        {
            byte[] command = _command;
            int sequence = Packet.Unsigned16(command, Packet.SequenceAt);
            int crc = BitConverter.ToInt32(command, length - Packet.CrcBytes);
            if (sequence == _lastSequence && crc == _lastCrc)
            {
                return;
            }

            Array.Clear(_answer, 0, Packet.ReportBytes);
            CommandResult result = CommandResult.WrongVersion;
            if (command[Packet.VersionAt] == Packet.Version)
            {
                result = Run((CommandCode)command[Packet.CommandAt], length - Packet.MinHostBytes);
            }

            Packet.Put16(_answer, SequenceAt, sequence);
            _answer[ResultAt] = (byte)result;
            _lastSequence = sequence;
            _lastCrc = crc;
        }

        public ReportType WriteAnswer(byte[] packet)
        {
            _answer[EventCountAt] = (byte)_journal.Count;
            Array.Copy(_answer, 0, packet, Packet.ReportAt, Packet.ReportBytes);
            return ReportType.Answer;
        }

        private CommandResult Run(CommandCode code, int argumentBytes)
        {
            byte[] command = _command;
            switch (code)
            {
                case CommandCode.Inject:
                    return _injection.Accept(argumentBytes);
                case CommandCode.SetLimit when argumentBytes == SetLimitBytes:
                    return SetLimit((Limit)command[FirstArgument], Packet.Signed16(command, SecondArgument));
                case CommandCode.ReadLog when argumentBytes == ReadLogBytes:
                    return ReadLog(command[FirstArgument]);
                case CommandCode.ResendEvents when argumentBytes == ResendEventsBytes:
                    return ResendEvents(command[FirstArgument]);
                case CommandCode.StartTest when argumentBytes == StartTestBytes:
                    return _injection.Start(command[FirstArgument], command[SecondArgument]);
            }

            if (argumentBytes != 0)
            {
                return CommandResult.NotUnderstood;
            }

            return RunWithoutArguments(code);
        }

        private CommandResult RunWithoutArguments(CommandCode code)
        {
            switch (code)
            {
                case CommandCode.Ping:
                    break;
                case CommandCode.PauseAudio:
                    _alarms.PauseAudio();
                    break;
                case CommandCode.ResumeAudio:
                    _alarms.ResumeAudio();
                    break;
                case CommandCode.Acknowledge:
                    _alarms.Acknowledge();
                    break;
                case CommandCode.Standby:
                    return Standby();
                case CommandCode.EndStandby:
                    _alarms.EndStandby();
                    break;
                case CommandCode.DefaultLimits:
                    _alarms.DefaultLimits();
                    break;
                case CommandCode.KeepLimits:
                    _alarms.KeepLimits();
                    break;
                case CommandCode.Relearn or CommandCode.ConfirmReferenceBeats when IsRhythmDeadly():
                    return CommandResult.DeadlyRhythm;
                case CommandCode.Relearn:
                    _analyzer.Relearn();
                    break;
                case CommandCode.ConfirmReferenceBeats:
                    _analyzer.ConfirmReferenceBeats();
                    break;
                case CommandCode.NewPatient:
                    _alarms.NewPatient();
                    break;
                case CommandCode.StopTest:
                    _injection.Stop();
                    break;
                default:
                    return CommandResult.NotUnderstood;
            }

            return CommandResult.Done;
        }

        private CommandResult SetLimit(Limit limit, int value)
        {
            bool done = _alarms.SetLimit(limit, value);
            if (done)
            {
                return CommandResult.Done;
            }

            bool extreme = limit is Limit.ExtremeBradycardiaBpm or Limit.ExtremeTachycardiaBpm;
            return extreme && AlarmLimits.InRange(limit, value) ? CommandResult.LimitsCross : CommandResult.OutOfRange;
        }

        private CommandResult Standby()
        {
            bool done = _alarms.TryStandby();
            return done ? CommandResult.Done : CommandResult.MustSound;
        }

        /// <summary>The alarms follow the analysis by up to a tick, so both are asked.</summary>
        private bool IsRhythmDeadly() => ((_analyzer.Rhythm.Conditions | _alarms.Active) & ConditionMask.Deadly) != 0;

        private CommandResult ResendEvents(int firstNumber)
        {
            bool held = _journal.Rewind(firstNumber);
            return held ? CommandResult.Done : CommandResult.OutOfRange;
        }

        /// <summary>Age 0 is the newest entry.</summary>
        private CommandResult ReadLog(int age)
        {
            EventLog log = _alarms.Log;
            if (age >= log.Held)
            {
                return CommandResult.OutOfRange;
            }

            int number = log.Next - 1 - age;
            int at = number & EventLog.Mask;
            Packet.Put16(_answer, EntryNumberAt, number);
            _answer[EntryKindAt] = log.Kinds[at];
            Packet.Put32(_answer, EntryFrameAt, log.Frames[at]);
            Packet.Put32(_answer, EntryValueAt, log.Values[at]);
            return CommandResult.Done;
        }
    }
}
