using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Device;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Link.Protocol;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

/// <summary>The urgency, the findings and the scores on the wire.</summary>
public class TriageLinkTests
{
    private static readonly byte[][] Frozen =
        [.. File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Link", "Frozen", "device-v1-triage.hex")).Select(line => Convert.FromHexString(line.Replace(" ", "")))];

    private readonly VirtualBoard _board = new();
    private readonly MonitorLoop _loop;

    public TriageLinkTests()
    {
        _loop = new MonitorLoop(_board, Mains.Hz50, 1000);
        TriageMonitor triage = _loop.Analyzer.Triage;
        (triage.Verdict, triage.Reasons, triage.Urgency, triage.Findings) = (Verdict.Abnormal, 0x1040, Urgency.Emergency, FindingMask.StElevation | FindingMask.Af);
        (triage.Walls, triage.PoorLeads, triage.Reading.IsValid) = (Wall.Anterior | Wall.Inferior, 0x10, true);
        (triage.PrMs, triage.Reading.QrsMs, triage.Reading.AxisDegrees) = (172, 104, -35);
        new[] { 9876, 8000, 6500, 250, 0 }.CopyTo(triage.Reading.Scores, 0);
        (_loop.Analyzer.St.QrsMs, _loop.Analyzer.St.QtMs, _loop.Analyzer.St.QtcMs) = (92, 410, 455);
    }

    [Fact]
    public void The_firmware_sends_the_frozen_reports() => Assert.Empty(Frozen.Select(FrozenProtocolTests.ReportOf).Except(Round().Select(FrozenProtocolTests.ReportOf)));

    [Fact]
    public void The_frozen_reports_decode_to_what_the_firmware_held()
    {
        DeviceState state = Decode(Frozen);

        Assert.Equal(
            new TriageState(Verdict.Abnormal, 0x1040, 104, 410, 455) { Urgency = Urgency.Emergency, Findings = FindingMask.StElevation | FindingMask.Af, Walls = 5, PoorLeads = 0x10 },
            state.Triage);
        Assert.Equal(new InterpretationReport(false, 172, -35, null), state.Interpretation with { Scores = null });
        Assert.Equal([0.9876, 0.8, 0.65, 0.025, 0], state.Interpretation.Scores);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Without_a_twelve_lead_reading_the_intervals_are_the_analysed_leads_and_there_are_no_scores(bool leftOut)
    {
        (_loop.Analyzer.Triage.Reading.IsValid, _loop.Health.InterpretationLeftOut) = (false, leftOut);

        DeviceState state = Decode(Round());

        Assert.Equal((92, 410, 455), (state.Triage.QrsMs, state.Triage.QtMs, state.Triage.QtcMs));
        Assert.Equal(new InterpretationReport(leftOut, 172, null, null), state.Interpretation);
    }

    [Fact]
    public void Neither_routine_nor_a_score_is_sent_beside_a_red_alarm()
    {
        (_loop.Analyzer.Triage.Urgency, _loop.Alarms.Active) = (Urgency.Routine, ConditionMask.ExtremeBradycardia);

        DeviceState state = Decode(Round());

        Assert.Equal((Verdict.Abnormal, Urgency.Unknown), (state.Triage.Verdict, state.Triage.Urgency));
        Assert.Null(state.Interpretation.Scores);
    }

    private static DeviceState Decode(IEnumerable<byte[]> packets)
    {
        var decoder = new PacketDecoder(_ => { }, _ => { }, TimeProvider.System);
        new PacketParser(decoder.Decode).Feed(packets.SelectMany(bytes => bytes).ToArray());
        return decoder.State;
    }

    private List<byte[]> Round()
    {
        List<byte[]> sent = [];
        _board.Uart.Transmitted += bytes => sent.Add(bytes.ToArray());
        for (int tick = 0; tick < 8 * StateReports.RoundReports; tick++)
        {
            _loop.Link.Tick();
        }

        return sent;
    }
}
