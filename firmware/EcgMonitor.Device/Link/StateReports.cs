using System;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Device.Link
{
    /// <summary>Writes the device's state a part at a time, round and round, so a lost packet is made good without being asked for.</summary>
    internal sealed class StateReports
    {
        // As many as docs/protocol.md puts in one report.
        public const int StLeadsPerReport = 3;
        public const int LimitsPerReport = 4;

        /// <summary>The free heap is sent in steps of this size, so that 16 bits hold up to 1 MB.</summary>
        public const int HeapStepBytes = 16;

        public const int RoundReports = TurnsPerSlowPart * SlowParts;

        // Alarms and vitals come before each of the slower parts.
        private const int AlarmsTurn = 0;
        private const int VitalsTurn = 1;
        private const int TurnsPerSlowPart = 3;

        // The slower parts, in their order.
        private const int SetupPart = 0;
        private const int TriagePart = 1;
        private const int InterpretationPart = 2;
        private const int HealthPart = 3;
        private const int FirstLimitsPart = 4;
        private const int FirstStPart = FirstLimitsPart + ((AlarmLimits.Count + LimitsPerReport - 1) / LimitsPerReport);
        private const int SlowParts = FirstStPart + (StLead.Count / StLeadsPerReport);

        private const int MsPerSecond = 1000;

        /// <summary>The numbers that are added to this are the offsets of the table of reports in docs/protocol.md.</summary>
        private const int At = Packet.ReportAt;

        private readonly byte[] _packet;
        private readonly Analyzer _analyzer;
        private readonly AlarmSystem _alarms;
        private readonly DeviceHealth _health;
        private readonly AlarmLimits _limits;
        private int _turn;

        public StateReports(byte[] packet, Analyzer analyzer, AlarmSystem alarms, DeviceHealth health, AlarmLimits limits)
        {
            _packet = packet;
            _analyzer = analyzer;
            _alarms = alarms;
            _health = health;
            _limits = limits;
        }

        /// <summary>Writes the next report into the packet.</summary>
        public ReportType Write(int fittedLeads, int rejections)
        {
            int turn = _turn;
            _turn = (turn + 1) % RoundReports;
            Array.Clear(_packet, At, Packet.ReportBytes);
            return (turn % TurnsPerSlowPart) switch
            {
                AlarmsTurn => WriteAlarms(),
                VitalsTurn => WriteVitals(),
                _ => WriteSlowPart(turn / TurnsPerSlowPart, fittedLeads, rejections),
            };
        }

        /// <summary>Makes the alarms the next report, without losing the round's place.</summary>
        public void AlarmsNext() => _turn -= _turn % TurnsPerSlowPart;

        private ReportType WriteSlowPart(int part, int fittedLeads, int rejections) => part switch
        {
            SetupPart => WriteSetup(fittedLeads, rejections),
            TriagePart => TriageReports.WriteVerdict(_packet, _analyzer, _alarms),
            InterpretationPart => TriageReports.WriteInterpretation(_packet, _analyzer, _alarms, _health),
            HealthPart => WriteHealth(),
            < FirstStPart => WriteLimits((part - FirstLimitsPart) * LimitsPerReport),
            _ => WriteSt((part - FirstStPart) * StLeadsPerReport),
        };

        private ReportType WriteAlarms()
        {
            byte[] packet = _packet;
            AlarmSystem alarms = _alarms;
            Packet.Put32(packet, At, alarms.Active);
            Packet.Put32(packet, At + 4, alarms.Latched);
            Packet.Put32(packet, At + 8, alarms.Acknowledged);
            packet[At + 12] = (byte)alarms.Showing;
            packet[At + 13] = (byte)alarms.Sounding;
            int pauseSecondsRoundedUp = (alarms.AudioPauseLeftMs + MsPerSecond - 1) / MsPerSecond;
            Packet.Put16(packet, At + 14, pauseSecondsRoundedUp);
            return ReportType.Alarms;
        }

        private ReportType WriteVitals()
        {
            byte[] packet = _packet;
            Analyzer analyzer = _analyzer;
            Packet.Put16(packet, At, analyzer.Rhythm.HeartRateBpm);
            Packet.Put16(packet, At + 2, analyzer.Rhythm.PvcsPerMinute);
            Packet.Put16(packet, At + 4, _health.ElectrodesOff);
            packet[At + 6] = (byte)analyzer.UsableLeads;
            packet[At + 7] = (byte)analyzer.First.Lead;
            packet[At + 8] = (byte)analyzer.Second.Lead;
            packet[At + 9] = (byte)(analyzer.Learning ? 1 : 0);
            packet[At + 10] = (byte)_alarms.PatientNumber;
            packet[At + 11] = (byte)_alarms.Standby;
            packet[At + 12] = (byte)(analyzer.NormalConfirmed ? 1 : 0);
            packet[At + 13] = (byte)(_alarms.LimitsInherited ? 1 : 0);
            return ReportType.Vitals;
        }

        private ReportType WriteSetup(int fittedLeads, int rejections)
        {
            _packet[At] = (byte)fittedLeads;
            _packet[At + 1] = (byte)_analyzer.Mains;
            Packet.Put16(_packet, At + 2, rejections);
            return ReportType.Setup;
        }

        private ReportType WriteHealth()
        {
            byte[] packet = _packet;
            DeviceHealth health = _health;
            Packet.Put32(packet, At, health.LostFrames);
            Packet.Put32(packet, At + 4, health.BadFrames);
            Packet.Put16(packet, At + 8, health.Restarts);
            Packet.Put16(packet, At + 10, health.Exceptions);
            packet[At + 12] = (byte)Integers.Min(health.MeanLoadPercent, byte.MaxValue);
            packet[At + 13] = (byte)Integers.Min(health.PeakLoadPercent, byte.MaxValue);
            Packet.Put16(packet, At + 14, Integers.Min(health.FreeHeapBytes / HeapStepBytes, ushort.MaxValue));
            return ReportType.Health;
        }

        private ReportType WriteLimits(int first)
        {
            byte[] packet = _packet;
            packet[At] = (byte)first;
            for (int i = 0; i < LimitsPerReport; i++)
            {
                Packet.Put16(packet, At + 2 + (2 * i), _limits.Get((Limit)(first + i)));
            }

            return ReportType.Limits;
        }

        private ReportType WriteSt(int first)
        {
            byte[] packet = _packet;
            StMonitor st = _analyzer.St;
            packet[At] = (byte)first;
            packet[At + 1] = (byte)((st.MeasuredLeads >> first) & ((1 << StLeadsPerReport) - 1));
            for (int i = 0; i < StLeadsPerReport; i++)
            {
                Packet.Put16(packet, At + 2 + (4 * i), st.LevelMicrovolts[first + i]);
                Packet.Put16(packet, At + 4 + (4 * i), st.SlopeMicrovoltsPerSecond[first + i]);
            }

            return ReportType.St;
        }
    }
}
