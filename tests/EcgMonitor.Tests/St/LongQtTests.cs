using CsCheck;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Evaluation.St;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.St;

public class LongQtTests
{
    [Theory]
    [InlineData(50, 560, 1)]
    [InlineData(60, 530, 8)]
    [InlineData(60, 640, 1)]
    [InlineData(60, 640, 8)]
    [InlineData(75, 510, 2)]
    [InlineData(85, 490, 8)]
    public void A_corrected_QT_well_over_500_ms_alarms_after_a_minute(int bpm, int qtMs, int leads)
    {
        AlarmEpisode alarm = Assert.Single(Alarms(new DrawnEcg(80) { Bpm = bpm, QtMs = qtMs, Leads = DrawnEcg.AllLeads[..leads] }));

        Assert.InRange(alarm.StartSeconds, 60, 80);
        Assert.Null(alarm.EndSeconds);
    }

    [Theory]
    [InlineData(60, 96, 450, 8)]
    [InlineData(45, 96, 490, 1)]
    [InlineData(100, 96, 370, 2)]
    [InlineData(60, 170, 520, 1)]
    public void A_QT_that_the_rate_or_a_wide_QRS_explains_raises_none(int bpm, int qrsMs, int qtMs, int leads) =>
        Assert.Empty(Alarms(new DrawnEcg(90) { Bpm = bpm, QrsMs = qrsMs, QtMs = qtMs, Leads = DrawnEcg.AllLeads[..leads] }));

    [Fact]
    public void One_stray_measurement_changes_nothing_and_two_that_agree_are_followed() =>
        Gen.Select(Gen.Int[300, 450], Gen.Int[30, 200], Gen.Int[500, 1500]).Sample(
            (qtMs, stepMs, rrMs) =>
            {
                var qt = new SteadyQt();
                int After(int measuredMs)
                {
                    qt.Add(measuredMs, 90, rrMs, afresh: false);
                    return qt.QtMs;
                }

                qt.Add(qtMs, 90, rrMs, afresh: true);

                Assert.Equal([qtMs, qtMs, qtMs, qtMs + stepMs, qtMs + stepMs, 0], new[] { qtMs + stepMs, qtMs, qtMs + stepMs, qtMs + stepMs, qtMs, 0 }.Select(After));
            },
            seed: "0000000000qt");

    [DataFact]
    public void The_QT_stays_steady_in_fibrillation_with_early_ventricular_beats()
    {
        QtSteadiness record = QtSteadiness.Of(EcgFiles.Load(Path.Join(Repo.Data(), "mitdb", "221")));

        Assert.InRange(record.Jumps, 0, 3);
        Assert.InRange(record.Known, 0.7 * record.Readings, record.Readings);
        Assert.Equal(0, record.LongQtAlarms);
    }

    private static IEnumerable<AlarmEpisode> Alarms(DrawnEcg ecg) => MonitorRun.Run(ecg.Draw().Open()).Alarms.Where(alarm => alarm.Kind == Condition.LongQt);
}
