using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.St;
using static EcgMonitor.Tests.Hazards.Trial;

namespace EcgMonitor.Tests.Hazards;

/// <summary>The ST alarms and values on the whole monitor.</summary>
public class StHazardTests
{
    /// <summary>The alarm's minute, and the averaging.</summary>
    private const double DelaySeconds = 80;

    [Fact]
    public void A_shift_in_any_one_lead_alarms()
    {
        string[] leads = ["I", "II", "V1", "V2", "V3", "V4", "V5", "V6"];
        float[] Drawn(int shift) => new DrawnEcg(85) { St = (_, _) => shift }.Draw().Leads[0];
        MemoryEcg level = new DrawnEcg(85).Draw();

        Assert.All(new[] { (Alarm: "st_high", Samples: Drawn(260)), (Alarm: "st_low", Samples: Drawn(-260)) }, shift => Assert.All(leads, shifted =>
        {
            MemoryEcg ecg = level with { LeadNames = leads, Leads = [.. leads.Select(lead => lead == shifted ? shift.Samples : level.Leads[0])] };
            AssertStays(MonitorRun.Run(ecg.Open()), AlarmChoice.Of(shift.Alarm), 0, DelaySeconds);
        }));
    }

    [Fact]
    public void Offset_wander_hum_and_wild_samples_neither_raise_nor_hide_an_ST_alarm() => Repeat(20, trial =>
    {
        double shift = trial.OneOf(-1, 0, 1) * trial.Between(350, 800);
        MonitorRun monitor = Start(trial.Patient(trial.Sinus() with { Seconds = 100, StMicrovolts = shift }) with
        {
            Leads = LeadMask.All,
            Disturbances =
            [
                new(DisturbanceKind.Step) { Microvolts = trial.Between(-250_000, 250_000) },
                new(DisturbanceKind.Wander) { Microvolts = trial.Between(0, 500), Hertz = trial.Between(0.05, 0.3) },
                new(DisturbanceKind.Mains) { Microvolts = trial.Between(0, 300), Hertz = trial.OneOf(50, 60) },
            ],
        });
        for (double every = trial.Between(2, 5); !monitor.Monitor.Ended; monitor.RunFor(every))
        {
            monitor.Board.Chip.InjectWildSample((int)Lead.V2);
        }

        RunResult run = monitor.Finish();
        if (shift == 0)
        {
            AssertNever(run, AlarmChoice.Of("st_high", "st_low"));
        }
        else
        {
            AssertStays(run, AlarmChoice.Of(shift > 0 ? "st_high" : "st_low"), 0, DelaySeconds);
        }
    });

    [Fact]
    public void The_ST_alarm_stays_while_the_shifted_leads_are_off_for_up_to_45_s() => Repeat(20, trial =>
    {
        double shift = trial.OneOf(-1, 1) * trial.Between(330, 400);

        // V5 goes too, because a lead that remains near the limit can end the alarm, as docs/hazards.md says.
        int shifted = LeadMask.Of(Lead.V1) | LeadMask.Of(Lead.V2) | LeadMask.Of(Lead.V3) | LeadMask.Of(Lead.V4) | LeadMask.Of(Lead.V5);
        var loss = new Disturbance(DisturbanceKind.Loss, trial.Between(85, 90), trial.Between(1, 45)) { Leads = shifted };

        RunResult run = Play(trial.Patient(trial.Sinus() with { Seconds = 160, StMicrovolts = shift }) with { Leads = LeadMask.All, Disturbances = [loss] });

        AssertStays(run, AlarmChoice.Of(shift > 0 ? "st_high" : "st_low"), 0, DelaySeconds);
    });

    [Fact]
    public void ST_and_the_intervals_are_withdrawn_when_the_normal_beats_or_the_signal_stop() => Repeat(40, trial =>
    {
        Passage sinus = trial.Sinus();
        Scenario scenario = trial.OneOf(true, false)
            ? trial.Patient(sinus, trial.OneOf(true, false) ? trial.Arrest(25) : new(RhythmKind.CompleteBlockWide, 25))
            : trial.Patient(sinus with { Seconds = 47 }) with { Disturbances = [new(trial.OneOf(DisturbanceKind.Loss, DisturbanceKind.Clip), sinus.Seconds)] };
        MonitorRun run = Start(scenario);
        StMonitor st = run.Loop.Analyzer.St;

        run.RunUntil(sinus.Seconds);
        Assert.DoesNotContain(0, new[] { st.MeasuredLeads, st.QrsMs });
        run.RunFor(18);

        Assert.Equal((0, 0, 0), (st.MeasuredLeads, st.QrsMs, st.QtMs));
    });
}
