using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.St;

public class AvConductionTests
{
    private static readonly int[] LeadSets = [LeadMask.All, LeadMask.Of(Lead.II, Lead.V1), LeadMask.Of(Lead.II)];

    [Theory]
    [InlineData(nameof(RhythmKind.MobitzIi), 55, 105)]
    [InlineData(nameof(RhythmKind.TwoToOneBlock), 55, 85)]
    [InlineData(nameof(RhythmKind.CompleteBlock), 25, 45)]
    [InlineData(nameof(RhythmKind.CompleteBlockWide), 25, 35)]
    public void A_high_grade_block_is_found_at_any_rate_and_on_any_leads(string rhythm, int slowestBpm, int fastestBpm) =>
        Assert.All(Cases(rhythm, slowestBpm, fastestBpm), each => Assert.True(Play(each.Leads, each.Passage).Conduction.HighGrade));

    [Theory]
    [InlineData(nameof(RhythmKind.Sinus), 30, 60)]
    [InlineData(nameof(RhythmKind.FirstDegreeBlock), 40, 60)]
    [InlineData(nameof(RhythmKind.MobitzI), 55, 85)]
    [InlineData(nameof(RhythmKind.Pacs), 45, 65)]
    [InlineData(nameof(RhythmKind.Bigeminy), 50, 80)]
    [InlineData(nameof(RhythmKind.Flutter), 40, 60)]
    public void Other_slow_or_uneven_rhythms_are_none(string rhythm, int slowestBpm, int fastestBpm) =>
        Assert.All(Cases(rhythm, slowestBpm, fastestBpm), each => Assert.False(Play(each.Leads, each.Passage).Conduction.HighGrade));

    [Theory]
    [InlineData(20, true)]
    [InlineData(40, false)]
    public void The_finding_outlasts_the_block_by_half_a_minute(int sinusSeconds, bool stands) =>
        Assert.Equal(stands, Play(LeadSets[1], new Passage(RhythmKind.MobitzIi, 15), new Passage(RhythmKind.Sinus, sinusSeconds)).Conduction.HighGrade);

    [Theory]
    [InlineData(140)]
    [InlineData(190)]
    [InlineData(260)]
    [InlineData(380)]
    public void One_lead_gives_the_PR_interval(int prMs) =>
        Assert.Equal(prMs, Play(LeadSets[2], new Passage(RhythmKind.Sinus, 10) { Bpm = 60, PrMs = prMs }).PrMs, 20.0);

    [Theory]
    [InlineData(nameof(RhythmKind.CompleteBlock))]
    [InlineData(nameof(RhythmKind.Af))]
    public void Without_conducted_P_waves_there_is_no_PR_interval(string rhythm) =>
        Assert.Equal(StMonitor.UnknownMs, Play(LeadSets[1], new Passage(Enum.Parse<RhythmKind>(rhythm), 20)).PrMs);

    private static IEnumerable<(int Leads, Passage Passage)> Cases(string rhythm, int slowestBpm, int fastestBpm) =>
        from leads in LeadSets
        from step in Enumerable.Range(0, ((fastestBpm - slowestBpm) / 10) + 1)
        select (leads, new Passage(Enum.Parse<RhythmKind>(rhythm), 25) { Bpm = slowestBpm + (10 * step), AtrialBpm = rhythm.StartsWith("Complete", StringComparison.Ordinal) ? 82 : default(Ramp?) });

    private static StMonitor Play(int leads, params Passage[] passages)
    {
        using var patient = new ScriptedPatient(new Scenario { Leads = leads, Passages = passages });
        var run = new MonitorRun(patient);
        run.RunUntil(double.PositiveInfinity);
        return run.Loop.Analyzer.St;
    }
}
