using System.Collections.Concurrent;
using EcgMonitor.Analysis;
using EcgMonitor.Budget;
using EcgMonitor.Budget.Metering;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Budget;

/// <summary>The whole ESP32 firmware at the device's speed, and the figures of docs/real-time.md.</summary>
public class RealTimeTests
{
    private const string Page = "docs/real-time.md";

    private static readonly string[] Records = ["mitdb/203", "mitdb/208"];
    private static readonly string[] Recorded = [.. Records, "cudb/cu01", "noise/em"];
    private static readonly DeviceSpeed Planned = new();
    private static readonly DeviceSpeed Slow = new() { MicrosecondsPerUnit = 1.54, CollectionPauseMs = 5 };
    private static readonly ConcurrentDictionary<(string, DeviceSpeed), BudgetReport> Reports = [];
    private static readonly Lazy<BudgetReport[]> RandomReports = new(() => [.. Enumerable.Range(0, 30).Select(seed => BudgetRun.Run(RandomPatient.Of(seed), Planned with { ClockErrorPercent = 2 * ((seed % 3) - 1) }))]);

    public static TheoryData<string> SyntheticSignals => [.. StressSignals.Names];

    public static TheoryData<string> RecordedSignals => [.. Recorded];

    public static TheoryData<string> LabelledRecords => [.. Records];

    [Theory]
    [MemberData(nameof(SyntheticSignals))]
    public void The_hardest_synthetic_signals_fit_the_budget_with_the_clock_2_percent_off(string signal) => AssertFits(signal);

    [DataTheory]
    [MemberData(nameof(RecordedSignals))]
    public void The_hardest_records_fit_the_budget_with_the_clock_2_percent_off(string record) => AssertFits(record);

    [Fact]
    public void A_device_that_keeps_up_finds_the_beats_that_the_plain_simulation_finds()
    {
        RunResult plain = MonitorRun.Run(Open("tour"));
        RunResult timed = Report("tour", Planned).Findings;

        Assert.Equal(plain.Beats.Select(beat => beat.Kind), timed.Beats.Select(beat => beat.Kind));
        Assert.All(plain.Beats.Zip(timed.Beats), pair => Assert.Equal(pair.First.Seconds, pair.Second.Seconds, tolerance: 0.02));
    }

    [Fact]
    public void No_random_patient_makes_the_loop_throw_allocate_or_lose_a_frame() => Assert.All(RandomReports.Value, report =>
    {
        IEnumerable<string> dearest = report.Methods.OrderByDescending(method => method.WorstPassUnits).Take(10).Select(method => $"{method.Name} {method.WorstPassUnits}");
        Assert.True(report.Breaches().Count == 0, $"{string.Join("; ", report.Breaches())}. In the worst frame: {string.Join(", ", dearest)}");
        Assert.Equal(0, report.ReportedLostFrames);
    });

    [Fact]
    public void The_collections_land_on_the_dearest_pass()
    {
        // A pause that takes no pass but the dearest beyond two frames, and a heap that garbage never fills.
        BudgetReport Run(double pauseMs) => BudgetRun.Run(new SyntheticPatient(new Scene(7, HeartRhythm.Bigeminy)), Planned with { CollectionPauseMs = pauseMs, HeapBytes = 1 << 30 });
        BudgetReport unpaused = Run(0);
        BudgetReport paused = Run((2 * Timing.MsPerFrame) + 0.01 - (unpaused.WorstUnits * Planned.MicrosecondsPerUnit / 1000));

        Assert.Equal(0, unpaused.LostFrames);
        Assert.True(paused.LostFrames > 0);
    }

    [Fact]
    public void A_device_that_is_too_slow_loses_frames_and_says_so()
    {
        BudgetReport report = BudgetRun.Run(new SyntheticPatient(new Scene(20)), new DeviceSpeed { MicrosecondsPerUnit = 3 });

        Assert.InRange(report.LostFrames, 500, 4000);
        Assert.Contains(report.Findings.Alarms, alarm => alarm.Kind == Condition.FramesLost);
        Assert.Contains(report.Breaches(), breach => breach.EndsWith("frames lost", StringComparison.Ordinal));
    }

    [Fact]
    public void On_a_slow_board_one_lost_frame_does_not_lose_many_more()
    {
        BudgetReport report = Report("300-bpm", Slow);

        Assert.InRange(report.LostFrames, 1, 2 * report.Collections);
        Assert.InRange(report.ReportedLostFrames, 0.9 * report.LostFrames, report.LostFrames);
    }

    [DataTheory]
    [MemberData(nameof(LabelledRecords))]
    public void At_the_slow_end_losses_are_counted_and_raise_no_deadly_alarm(string record)
    {
        BudgetReport slow = Report(record, Slow);
        RunResult planned = Report(record, Planned).Findings;

        Assert.True(slow.LostFrames > 0);
        Assert.InRange(slow.ReportedLostFrames, 0.9 * slow.LostFrames, 1.1 * slow.LostFrames);
        Assert.Equal(0, slow.Exceptions);
        Assert.DoesNotContain(slow.Findings.Alarms, alarm => alarm.Kind is Condition.FrontEndFault or Condition.Asystole or Condition.Vf
            && !planned.Alarms.Any(other => other.Kind == alarm.Kind && Math.Abs(other.StartSeconds - alarm.StartSeconds) < 2));
    }

    // The manual says that mitdb/203 misses this aim, and its table holds that figure.
    [DataTheory]
    [InlineData("mitdb/208")]
    public void At_the_slow_end_the_heart_rate_moves_by_under_1_bpm(string record) =>
        Assert.True(RateErrorBpm(Report(record, Planned).Findings, Report(record, Slow).Findings) < 1);

    // The same for mitdb/208.
    [DataTheory]
    [InlineData("mitdb/203")]
    public void At_the_slow_end_ventricular_beats_lose_under_a_point(string record)
    {
        (Detection before, Detection after) = (Ventricular(Planned, record), Ventricular(Slow, record));

        Assert.True(before.Sensitivity - after.Sensitivity < 1, $"V Se falls from {before.Sensitivity} to {after.Sensitivity}.");
        Assert.True(before.Predictivity - after.Predictivity < 1, $"V +P falls from {before.Predictivity} to {after.Predictivity}.");
    }

    [DataFact]
    public void The_docs_have_the_cost_of_each_signal() => HoldTable("| Signal |", Recorded.Concat(StressSignals.Names).Select(signal =>
    {
        BudgetReport report = Report(signal, Planned);
        return $"| `{signal}` | {report.MeanUnits:N0} | {report.WorstUnits:N0} | {report.LostFrames} | {report.HeapBytes:N0} | {report.Allocations.Values.Sum()} |";
    }));

    [DataFact]
    public void The_docs_have_the_cost_of_each_stage() => HoldTable("| Stage |", Report(Records[0], Planned).Stages.Zip(Report("300-bpm-vt", Planned).Stages, (usual, fast) =>
        $"| {usual.Stage.ToString().ToLowerInvariant()} | {usual.MeanUnits:N0} | {usual.MostUnits:N0} | {fast.MeanUnits:N0} | {fast.MostUnits:N0} |"));

    [DataFact]
    public void The_docs_have_what_the_slow_end_costs() => HoldTable("| Record |", Records.Select(record =>
    {
        BudgetReport slow = Report(record, Slow);
        return $"| `{record}` | {slow.LostFrames:N0} ({100.0 * slow.LostFrames / (slow.Frames + slow.LostFrames):F1} %) | {slow.ReportedLostFrames:N0} "
            + $"| {RateErrorBpm(Report(record, Planned).Findings, slow.Findings):F2} |";
    }));

    [DataFact]
    public void The_docs_have_the_ventricular_beats_at_each_speed()
    {
        static string Row(string name, DeviceSpeed speed) => $"| {name} | " + string.Join(
            " | ", Records.Select(record => Ventricular(speed, record)).Append(Ventricular(speed, Records)).Select(v => $"{v.Sensitivity:F2} / {v.Predictivity:F2}")) + " |";

        HoldTable("| V Se / +P, % |", [
            Row("Planned speed", Planned),
            Row("Planned speed, clock 2 % fast", Planned with { ClockErrorPercent = 2 }),
            Row("Planned speed, clock 2 % slow", Planned with { ClockErrorPercent = -2 }),
            Row("The slow end", Slow)]);
    }

    [Fact]
    public void The_docs_have_the_random_patients() => HoldTable(
        "| Input |",
        [$"| 30 random patients | {RandomReports.Value.Max(report => report.MeanUnits):N0} | {RandomReports.Value.Max(report => report.WorstUnits):N0} | {RandomReports.Value.Sum(report => report.LostFrames)} |"]);

    private static void AssertFits(string signal) => Assert.All([0, 2, -2], clockError =>
    {
        BudgetReport report = Report(signal, Planned with { ClockErrorPercent = clockError });

        Assert.True(report.Breaches().Count == 0, string.Join("; ", report.Breaches()));
        Assert.Equal(0, report.ReportedLostFrames);
        Assert.True(report.UartBytes > (report.Frames - 8) * FrameHistory.BytesPerFrame, "Not all channels were streamed.");
        Assert.All(report.Stages.Where(stage => stage.Stage != Stage.St), stage => Assert.True(stage.MostUnits > 0, $"{stage.Stage} never ran."));
    });

    // The heading's next line is the table's rule.
    private static void HoldTable(string heading, IEnumerable<string> rows) =>
        Generated.Hold(Page, heading, "<!-- end -->", rows.Prepend(string.Concat(Enumerable.Repeat("|---", rows.First().Count('|') - 1)) + "|").Append(""));

    private static IEcgSource Open(string signal) => StressSignals.Names.Contains(signal) ? StressSignals.Open(signal) : EcgFiles.Open(Repo.Data(signal));

    private static BudgetReport Report(string signal, DeviceSpeed speed) => Reports.GetOrAdd((signal, speed), _ =>
    {
        using IEcgSource source = Open(signal);
        return BudgetRun.Run(source, speed, withOperator: signal == StressSignals.Keys);
    });

    private static Detection Ventricular(DeviceSpeed speed, params string[] records) =>
        BeatCounts.Sum(records.Select(record => BeatComparison.Of(AnnotationFile.Read(Repo.Data(record + ".atr")), Report(record, speed).Findings).Counts)).V;

    /// <summary>A second in which only the first run knows the rate counts as wrong by all of it.</summary>
    private static double RateErrorBpm(RunResult right, RunResult other) => right.HeartRate.Zip(other.HeartRate)
        .Where(second => second.First is not null).Average(second => Math.Abs(second.First!.Value - (second.Second ?? 0)));
}
