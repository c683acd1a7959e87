using System;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Device.Link
{
    /// <summary>Carries commands out, each once, and keeps the answer for as long as the computer repeats the command.</summary>
    internal sealed class CommandRunner
    {
        // An answer: the command's sequence number, the result, the events so far, then what the command asked for.
        private const int ResultAt = 2;
        private const int EventCountAt = 3;
        private const int DataAt = 4;
        private const int Arguments = Packet.ArgumentsAt;

        private readonly byte[] _answer = new byte[Packet.ReportBytes];
        private readonly byte[] _command;
        private readonly Analyzer _analyzer;
        private readonly AlarmSystem _alarms;
        private readonly EventJournal _journal;
        private readonly Injection _injection;
        private int _lastSequence = -1;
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
            CommandResult result = command[Packet.VersionAt] == Packet.Version
                ? Run((CommandCode)command[Packet.CommandAt], length - Packet.MinHostBytes)
                : CommandResult.WrongVersion;
            Packet.Put16(_answer, 0, sequence);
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
            return code switch
            {
                CommandCode.Inject => _injection.Accept(argumentBytes),
                CommandCode.SetLimit when argumentBytes == 3 => DoneIf(_alarms.SetLimit((Limit)command[Arguments], Packet.Signed16(command, Arguments + 1))),
                CommandCode.ReadLog when argumentBytes == 1 => ReadLog(command[Arguments]),
                CommandCode.ResendEvents when argumentBytes == 1 => DoneIf(_journal.Rewind(command[Arguments])),
                CommandCode.StartTest when argumentBytes == 2 => _injection.Start(command[Arguments], command[Arguments + 1]),
                _ => argumentBytes == 0 ? RunPlain(code) : CommandResult.NotUnderstood,
            };
        }

        private CommandResult RunPlain(CommandCode code)
        {
            switch (code)
            {
                case CommandCode.Ping: break;
                case CommandCode.PauseAudio: _alarms.PauseAudio(); break;
                case CommandCode.ResumeAudio: _alarms.ResumeAudio(); break;
                case CommandCode.Acknowledge: _alarms.Acknowledge(); break;
                case CommandCode.Relearn: _analyzer.Relearn(); break;
                case CommandCode.ConfirmReferenceBeats: _analyzer.ConfirmReferenceBeats(); break;
                case CommandCode.NewPatient: _alarms.NewPatient(); break;
                case CommandCode.StopTest: _injection.Running = false; break;
                default: return CommandResult.NotUnderstood;
            }

            return CommandResult.Done;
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
            Packet.Put16(_answer, DataAt, number);
            _answer[DataAt + 2] = log.Kinds[at];
            Packet.Put32(_answer, DataAt + 4, log.Frames[at]);
            Packet.Put32(_answer, DataAt + 8, log.Values[at]);
            return CommandResult.Done;
        }

        private static CommandResult DoneIf(bool done) => done ? CommandResult.Done : CommandResult.OutOfRange;
    }
}
