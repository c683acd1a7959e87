using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Device.Link
{
    /// <summary>Writes the two reports of triage. The verdict, its urgency and its findings share one, so they never contradict each other.</summary>
    internal static class TriageReports
    {
        /// <summary>The numbers that are added to this are the offsets of the table of reports in docs/protocol.md.</summary>
        private const int At = Packet.ReportAt;

        public static ReportType WriteVerdict(byte[] packet, Analyzer analyzer, AlarmSystem alarms)
        {
            TriageMonitor triage = analyzer.Triage;
            TwelveLeadReading reading = triage.Reading;
            StMonitor st = analyzer.St;
            bool hasQrs = reading.IsValid && reading.QrsMs != 0;
            Packet.Put32(packet, At, triage.Reasons);
            Packet.Put16(packet, At + 4, hasQrs ? reading.QrsMs : st.QrsMs);
            Packet.Put16(packet, At + 6, st.QtMs);
            Packet.Put16(packet, At + 8, st.QtcMs);
            packet[At + 10] = (byte)alarms.Verdict;
            packet[At + 11] = (byte)alarms.Urgency;
            Packet.Put16(packet, At + 12, triage.Findings);
            packet[At + 14] = (byte)triage.Walls;
            packet[At + 15] = (byte)triage.PoorLeads;
            return ReportType.Triage;
        }

        public static ReportType WriteInterpretation(byte[] packet, Analyzer analyzer, AlarmSystem alarms, DeviceHealth health)
        {
            TwelveLeadReading reading = analyzer.Triage.Reading;
            Packet.Put16(packet, At + 2, analyzer.Triage.PrMs);
            if (health.InterpretationLeftOut)
            {
                packet[At] = (byte)InterpretationState.LeftOut;
            }
            else if (reading.IsValid && alarms.MayReassure)
            {
                packet[At] = (byte)InterpretationState.Current;
                Packet.Put16(packet, At + 4, reading.AxisDegrees);
                for (int score = 0; score < TwelveLeadReading.ScoreCount; score++)
                {
                    Packet.Put16(packet, At + 6 + (2 * score), reading.Scores[score]);
                }
            }

            return ReportType.Interpretation;
        }
    }
}
