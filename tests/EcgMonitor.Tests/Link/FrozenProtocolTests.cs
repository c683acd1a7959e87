using System.Reflection;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Link.Protocol;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

/// <summary>Version 1 on the wire. The order of reports may change; if a packet's layout does, other people's clients break: raise the version.</summary>
public class FrozenProtocolTests
{
    private const int StartFrame = 1000;

    private static readonly string[] DevicePackets = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Link", "Frozen", "device-v1.hex"));

    private static readonly (LinkCommand Command, string Hex)[] Commands =
    [
        (LinkCommand.Ping, "CE 01 0B 00 01 00 01 BD 83 07 CB"),
        (LinkCommand.PauseAudio, "CE 01 0B 00 01 00 02 07 D2 0E 52"),
        (LinkCommand.ResumeAudio, "CE 01 0B 00 01 00 03 91 E2 09 25"),
        (LinkCommand.Acknowledge, "CE 01 0B 00 01 00 04 32 77 6D BB"),
        (LinkCommand.Relearn, "CE 01 0B 00 01 00 05 A4 47 6A CC"),
        (LinkCommand.ConfirmReferenceBeats, "CE 01 0B 00 01 00 06 1E 16 63 55"),
        (LinkCommand.NewPatient, "CE 01 0B 00 01 00 07 88 26 64 22"),
        (LinkCommand.SetLimit(Limit.StLowMicrovolts, -150), "CE 01 0E 00 01 00 08 0A 6A FF 29 42 62 36"),
        (LinkCommand.ReadLog(3), "CE 01 0C 00 01 00 09 03 35 CC CC 2B"),
        (LinkCommand.ResendEvents(200), "CE 01 0C 00 01 00 0A C8 CE 84 57 0C"),
        (LinkCommand.StartTest(0x84, 10), "CE 01 0D 00 01 00 10 84 0A BB 93 0D A5"),
        (LinkCommand.Inject([0xC0, .. new byte[25], 1]), "CE 01 26 00 01 00 11 C0 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 01 89 F6 11 2D"),
        (LinkCommand.StopTest, "CE 01 0B 00 01 00 12 63 C2 B9 4F"),
    ];

    [Fact]
    public void Commands_have_the_frozen_bytes() => Assert.All(Commands, row => Assert.Equal(row.Hex, Hex(row.Command.Encode(1))));

    [Fact]
    public void The_firmware_sends_the_frozen_packets()
    {
        var board = new VirtualBoard();
        var sent = new List<string>();
        board.Uart.Transmitted += bytes => sent.Add(Hex(bytes.ToArray()));
        var loop = new MonitorLoop(board, Mains.Hz50, StartFrame);
        SetState(loop);

        byte[] samples = [0x00, 0x00, 0x01, 0xFF, 0xFF, 0xFF, 0x00, 0x51, 0xEC, 0x7F, 0xFF, 0xFF, 0x80, 0x00, 0x00];
        samples.CopyTo(loop.Analyzer.History.Bytes, (StartFrame & FrameHistory.Mask) * FrameHistory.BytesPerFrame);
        loop.Analyzer.Frame++;
        loop.Link.OnBeat(new Beat { Frame = 900, Kind = BeatKind.Ventricular, RrFrames = 130, WidthMs = 164, AmplitudeMicrovolts = 2100, NoisePercent = 4 });
        loop.Link.Tick();
        loop.Link.OnAlarmTick();
        board.Uart.Deliver(LinkCommand.ReadLog(0).Encode(1));
        for (int i = 0; i < 4 + (2 * StateReports.RoundReports); i++)
        {
            loop.Link.Tick();
        }

        // Newer reports have places among the state's, so from the first of them on only the reports themselves are compared.
        int same = sent.FindIndex(packet => Bytes(packet)[Packet.ReportTypeAt] > (int)ReportType.Setup);
        Assert.Equal(DevicePackets[..same], sent[..same]);
        Assert.Equal(StateOf(DevicePackets), StateOf(sent));

        static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", ""));
        static string[] StateOf(IEnumerable<string> packets) =>
            [.. packets.Select(Bytes).Where(packet => packet[Packet.ReportTypeAt] is > 0 and <= (int)ReportType.Setup).Select(ReportOf).Distinct()];
    }

    [Fact]
    public void The_frozen_packets_decode_to_what_the_firmware_held()
    {
        var messages = new List<LinkMessage>();
        var answers = new List<Answer>();
        var decoder = new PacketDecoder(messages.Add, answers.Add, TimeProvider.System);

        new PacketParser(decoder.Decode).Feed(Convert.FromHexString(string.Concat(DevicePackets).Replace(" ", "")));

        SamplesMessage samples = Assert.Single(messages.OfType<SamplesMessage>());
        Assert.Equal([1, -1, 20972, 8388607, -8388608, 0, 0, 0], samples.Codes);
        Assert.Equal(1000, samples.Microvolts(0, Lead.II), 0.05);
        Assert.Equal(
            [new BeatMessage(0, -100, BeatKind.Ventricular, 520, 164, 2100, 4, false), new AlarmChangeMessage(1, 1, ConditionMask.Bigeminy | ConditionMask.LeadOff)],
            messages.OfType<EventMessage>());
        Assert.Equal([new Answer(1, CommandResult.Done, 1, 2, new LogEntry(2, 0, AlarmEvent.Raised, ConditionMask.Vt))], answers);

        DeviceState state = decoder.State;
        Assert.Equal(new AlarmState(ConditionMask.Bigeminy | ConditionMask.LeadOff, ConditionMask.Vt, ConditionMask.LeadOff, Priority.High, Priority.None, 90), state.Alarms);
        Assert.Equal(new Vitals(72, 31, 8, 0xF7, Lead.II, Lead.None, true, 1), state.Vitals);
        Assert.Equal(new TriageState(Verdict.Abnormal, 0x30, 92, 380, null), state.Triage);
        Assert.Equal(new HealthCounters(uint.MaxValue, 70000, 3, 4), state.Health);
        Assert.Equal(new DeviceSetup(0xFF, Mains.Hz50, 0), state.Setup);
        Assert.Equal([null, null, new EcgMonitor.Link.StReading(-150, 400), null, null, null, null, null, null, null, null, new EcgMonitor.Link.StReading(220, -30)], state.St.ToArray());
        Assert.Equal([50, 120, 40, 140, 4000, 2000, 5, 100, 10, 200, -200, 60], state.Limits.ToArray());
    }

    [Fact]
    public void The_examples_in_the_manual_are_the_frozen_ones()
    {
        string manual = string.Join(' ', File.ReadAllText(Path.Combine(Repo.Root, "docs", "protocol.md")).Split(' ', '\n').Where(word => word.Length == 2));

        Assert.Contains(DevicePackets[0], manual);
        Assert.Contains(Commands.Single(row => row.Command.Code == CommandCode.SetLimit).Hex, manual);
    }

    /// <summary>A packet's report, with its type.</summary>
    internal static string ReportOf(byte[] packet) => Hex(packet[Packet.ReportTypeAt..Packet.SamplesAt]);

    private static void SetState(MonitorLoop loop)
    {
        Assert.True(loop.Limits.TrySetAll([50, 120, 40, 140, 4000, 2000, 5, 100, 10, 200, -200, 60]));
        AlarmSystem alarms = loop.Alarms;
        object audio = PrivateField(alarms, "_audio").GetValue(alarms);
        alarms.NewPatient();
        alarms.Log.Add(AlarmEvent.Raised, ConditionMask.Vt);
        alarms.Active = ConditionMask.Bigeminy | ConditionMask.LeadOff;
        PrivateField(alarms, "_latched").SetValue(alarms, ConditionMask.Vt);
        PrivateField(alarms, "_acknowledged").SetValue(alarms, ConditionMask.LeadOff);
        ((AlarmAudio)audio).PauseLeftMs = 89_001;
        (loop.Health.ElectrodesOff, loop.Health.LostFrames, loop.Health.BadFrames, loop.Health.Restarts, loop.Health.Exceptions) = (8, -1, 70000, 3, 4);

        Analyzer analyzer = loop.Analyzer;
        (analyzer.Rhythm.HeartRateBpm, analyzer.Rhythm.PvcsPerMinute, analyzer.UsableLeads, analyzer.Learning) = (72, 31, 0xF7, true);
        (analyzer.First.Lead, analyzer.Second.Lead, analyzer.Triage.Verdict, analyzer.Triage.Reasons) = (Lead.II, Lead.None, Verdict.Abnormal, 0x30);
        (analyzer.St.QrsMs, analyzer.St.QtMs, analyzer.St.MeasuredLeads) = (92, 380, (1 << 2) | (1 << 11));
        (analyzer.St.LevelMicrovolts[2], analyzer.St.SlopeMicrovoltsPerSecond[2]) = (-150, 400);
        (analyzer.St.LevelMicrovolts[11], analyzer.St.SlopeMicrovoltsPerSecond[11]) = (220, -30);
    }

    private static FieldInfo PrivateField(object owner, string name) => owner.GetType().GetField(name, BindingFlags.Instance | BindingFlags.NonPublic);

    private static string Hex(byte[] bytes) => BitConverter.ToString(bytes).Replace('-', ' ');
}
