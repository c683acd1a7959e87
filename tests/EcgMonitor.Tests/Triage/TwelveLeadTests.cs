using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation.TwelveLeads;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Triage;

/// <summary>The urgency and the twelve-lead reading, on the synthetic patient.</summary>
public class TwelveLeadTests
{
    public static TheoryData<string> MeasuredLeads => ["I", "II", "V1", "V2", "V3", "V4", "V5", "V6"];

    [Theory]
    [InlineData("Vf")]
    [InlineData("Vt")]
    [InlineData("Asystole")]
    public void A_deadly_rhythm_is_an_emergency_as_soon_as_its_alarm_and_withdraws_the_reading(string rhythm)
    {
        var run = new MonitorRun(new SyntheticPatient(new Scene(20), new Scene(15, Enum.Parse<HeartRhythm>(rhythm))));
        Analyzer analyzer = run.Loop.Analyzer;
        run.RunUntil(20);
        Assert.Equal((Urgency.None, true), (analyzer.Triage.Urgency, analyzer.Triage.Reading.IsValid));

        while ((run.Loop.Alarms.Active & ConditionMask.Deadly) == 0 && !run.Monitor.Ended)
        {
            run.Step();
        }

        Assert.Equal((Verdict.Abnormal, Urgency.Emergency, false), (analyzer.Triage.Verdict, analyzer.Triage.Urgency, analyzer.Triage.Reading.IsValid));
    }

    [Theory]
    [InlineData(45, 300)]
    [InlineData(70, 300)]
    [InlineData(70, 600)]
    [InlineData(100, 300)]
    [InlineData(130, 300)]
    public void ST_elevation_is_an_emergency_in_a_strip_and_within_30_s_at_the_bedside(int bpm, int microvolts)
    {
        var well = new Scene(21) { Bpm = bpm };
        var ill = new Scene(10) { Bpm = bpm, StMicrovolts = microvolts };

        Assert.All([Judge(ill), Judge(well, ill, ill, ill)], run =>
        {
            Assert.Equal(Urgency.Emergency, run.Urgency);
            Assert.True(run.Has(Finding.StElevation) && run.Walls != 0);
        });
    }

    [Theory]
    [InlineData(55, 50, false)]
    [InlineData(55, 60, true)]
    [InlineData(46, 50, true)]
    [InlineData(46, 42, false)]
    public void The_slow_rate_reason_follows_the_low_limit(int bpm, int limitBpm, bool slow)
    {
        var options = new RunOptions { OnStart = loop => Assert.True(loop.Limits.TrySet(Limit.HrLowBpm, limitBpm)) };

        TriageRun run = TriageRun.Play(new SyntheticPatient(new Scene(20) { Bpm = bpm }), options).Triage;

        Assert.Equal((slow, slow ? Urgency.Routine : Urgency.None), (run.Has(TriageReason.SlowRate), run.Urgency));
    }

    [Theory]
    [MemberData(nameof(MeasuredLeads))]
    public void A_flat_or_wandering_lead_is_named_and_never_normal(string lead) => Assert.All([0, 1500], wanderMicrovolts =>
    {
        MemoryEcg ecg = Healthy();
        float[] samples = ecg.Leads[ecg.LeadNames.ToList().IndexOf(lead)];
        for (int at = 0; at < samples.Length; at++)
        {
            samples[at] = (float)(wanderMicrovolts * Math.Sin(Math.Tau * 1.9 * at / ecg.SampleRateHz)) + (wanderMicrovolts == 0 ? 0 : samples[at]);
        }

        TriageRun run = TriageRun.Of(ecg.Open());

        Assert.DoesNotContain(run.Changes, change => change.Verdict == Verdict.Normal);
        Assert.Equal([lead], TriageText.Leads(run.PoorLeads));
    });

    [Fact]
    public void Swapped_arms_are_named_and_give_no_other_finding()
    {
        TriageRun run = TriageRun.Of(TwelveLeadEvaluation.WithArmsSwapped(Healthy()).Open());

        Assert.Equal((Verdict.Unreadable, Urgency.Unknown, FindingMask.LimbReversal), (run.Verdict, run.Urgency, run.Findings));
    }

    [Fact]
    public void Seven_leads_give_a_verdict_without_scores_and_collect_no_beat()
    {
        MemoryEcg ecg = Healthy();
        int[] kept = [.. Enumerable.Range(0, ecg.Leads.Length).Where(at => ecg.LeadNames[at] != "V4")];
        ecg = ecg with { LeadNames = [.. kept.Select(at => ecg.LeadNames[at])], Leads = [.. kept.Select(at => ecg.Leads[at])] };
        int beats = -1;

        TriageRun run = TriageRun.Play(ecg.Open(), new RunOptions { OnEnd = loop => beats = loop.Interpreter.Collector.Median.Beats }).Triage;

        Assert.Equal((Verdict.Normal, null, 0), (run.Verdict, run.Measurements.Scores, beats));
    }

    [Fact]
    public void A_board_with_little_heap_says_so_and_still_gives_a_verdict()
    {
        bool leftOut = false;
        var options = new RunOptions
        {
            WrapLoop = loop =>
            {
                loop.ReportFreeHeap(10_000);
                return loop.RunPass;
            },
            OnStart = loop => leftOut = loop.Health.InterpretationLeftOut,
        };

        TriageRun run = TriageRun.Play(Healthy().Open(), options).Triage;

        Assert.Equal((true, Verdict.Normal, null), (leftOut, run.Verdict, run.Measurements.Scores));
    }

    [Fact]
    public void A_strip_always_ends_with_a_verdict_and_an_urgency_that_agrees_with_it() => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        var random = new Random(seed);
        var scene = new Scene(9.92 + (random.Next(2) * random.NextDouble()), random.GetItems(Enum.GetValues<HeartRhythm>(), 1)[0])
        {
            Bpm = random.Next(30, 220),
            MuscleMicrovolts = random.Next(2) * random.Next(600),
            MotionMicrovolts = random.Next(2) * random.Next(1000),
        };

        TriageRun run = TriageRun.Of(new SyntheticPatient([scene], seed));

        Assert.NotEmpty(run.Changes);
        Assert.All(run.Changes, change =>
        {
            Assert.Equal(change.Verdict == Verdict.Normal, change.Urgency == Urgency.None);
            Assert.Equal(change.Verdict == Verdict.Unreadable, change.Urgency == Urgency.Unknown);
            Assert.Equal(change.Verdict == Verdict.Normal, change.Reasons == 0);
            Assert.True(change.Verdict != Verdict.Normal || change.Findings == 0);
        });
    });

    private static MemoryEcg Healthy() => MemoryEcg.ReadAll(new SyntheticPatient(new Scene(10)));

    private static TriageRun Judge(params Scene[] script) => TriageRun.Of(new SyntheticPatient(script));
}
