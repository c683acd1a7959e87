using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.St;

public class StAlarmTests
{
    [Theory]
    [InlineData(300, Condition.StHigh)]
    [InlineData(-300, Condition.StLow)]
    public void A_shift_alarms_after_a_minute_and_the_alarm_ends_with_it(int shift, Condition kind)
    {
        var ecg = new DrawnEcg(160) { Leads = ["I", "II"], St = (_, t) => t is > 30 and < 130 ? shift : 0 };

        AlarmEpisode alarm = Assert.Single(MonitorRun.Run(ecg.Draw().Open()).Alarms);

        Assert.Equal(kind, alarm.Kind);
        Assert.InRange(alarm.StartSeconds, 30 + 60, 30 + 75);
        Assert.InRange(Assert.NotNull(alarm.EndSeconds), 130, 145);
    }

    [Theory]
    [InlineData(400, 40)]
    [InlineData(170, 120)]
    public void A_short_or_small_shift_raises_no_alarm(int shift, int seconds) =>
        Assert.Empty(MonitorRun.Run(new DrawnEcg(160) { St = (_, t) => t > 30 && t < 30 + seconds ? shift : 0 }.Draw().Open()).Alarms);

    [Fact]
    public void The_operator_s_limit_is_used()
    {
        var options = new RunOptions { OnStart = loop => loop.Alarms.SetLimit(Limit.StHighMicrovolts, 100) };

        Assert.Equal(Condition.StHigh, Assert.Single(MonitorRun.Run(new DrawnEcg(80) { St = (_, _) => 170 }.Draw().Open(), options).Alarms).Kind);
    }

    [Fact]
    public void A_shift_seen_only_in_lead_III_alarms()
    {
        var ecg = new DrawnEcg(80) { Leads = ["I", "II"], St = (lead, _) => lead == "I" ? -80 : 160 };

        Assert.Equal(Condition.StHigh, Assert.Single(MonitorRun.Run(ecg.Draw().Open()).Alarms).Kind);
    }

    [Fact]
    public void A_shifted_lead_that_is_lost_for_a_while_keeps_its_time_and_its_alarm()
    {
        var alarm = new StAlarm();
        void Pass(int seconds, int lead, int excess, int measuredLeads)
        {
            for (int second = 0; second < seconds; second++)
            {
                alarm.OnSecond(lead, excess, measuredLeads);
            }
        }

        Pass(40, lead: 1, excess: 100, measuredLeads: 0b11);
        Pass(30, lead: 0, excess: -200, measuredLeads: 0b01);
        Pass(19, lead: 1, excess: 100, measuredLeads: 0b11);
        Assert.False(alarm.Active);
        Pass(1, lead: 1, excess: 100, measuredLeads: 0b11);
        Pass(100, lead: 1, excess: -10, measuredLeads: 0b11);
        Pass(StAlarm.HoldSeconds, lead: 0, excess: -200, measuredLeads: 0b01);
        Assert.True(alarm.Active);
        Pass(1, lead: 0, excess: -200, measuredLeads: 0b01);
        Assert.False(alarm.Active);
    }

    [Theory]
    [InlineData(-19)]
    [InlineData(-1)]
    [InlineData(15)]
    public void A_lead_near_the_limit_does_not_end_the_hold_of_a_lost_one(int excess)
    {
        var alarm = new StAlarm();
        for (int second = 0; second < StAlarm.DelaySeconds; second++)
        {
            alarm.OnSecond(1, 150, 0b11);
        }

        for (int second = 0; second < StAlarm.HoldSeconds; second++)
        {
            alarm.OnSecond(0, second % 6 < 3 ? excess : -50, 0b01);
            Assert.True(alarm.Active);
        }

        alarm.OnSecond(0, -50, 0b01);
        Assert.False(alarm.Active);
    }

    [Theory]
    [InlineData(26)]
    [InlineData(27)]
    [InlineData(28)]
    public void No_level_or_interval_stands_beside_ecg_lost(int seed)
    {
        using var patient = new ScriptedPatient(new Scenario
        {
            Seed = seed,
            Passages = [new(RhythmKind.Sinus, 70) { Bpm = 74.51 }],
            Disturbances = [new(DisturbanceKind.White, 20.62) { Microvolts = 3000 }],
        });
        List<(bool Lost, int Shown)> seconds = [];

        MonitorRun.Run(patient, new RunOptions
        {
            OnSecond = (loop, _) => seconds.Add(((loop.Alarms.Active & ConditionMask.EcgLost) != 0, loop.Analyzer.St.MeasuredLeads | loop.Analyzer.St.QrsMs | loop.Analyzer.St.QtMs)),
        });

        int[] shownWhileLost = [.. seconds.Where(second => second.Lost).Skip(2).Select(second => second.Shown)];
        Assert.NotEmpty(shownWhileLost);
        Assert.All(shownWhileLost, shown => Assert.Equal(0, shown));
    }
}
