using CsCheck;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Simulator;
using static EcgMonitor.Simulator.RhythmKind;

namespace EcgMonitor.Tests.Alarms;

/// <summary>The alarms af and svt on scripted patients, through the emulated chip.</summary>
public class AtrialTests
{
    [Theory]
    [InlineData(55, 8)]
    [InlineData(80, 1)]
    [InlineData(110, 2)]
    [InlineData(150, 8)]
    public void Af_comes_and_goes_with_the_rhythm_and_irregular_holds_beside_it(int bpm, int leads)
    {
        int mask = leads switch { 1 => LeadMask.Of(Lead.I), 2 => LeadMask.Of(Lead.II, Lead.V1), _ => LeadMask.All };
        IReadOnlyList<AlarmEpisode> alarms = Play(new Scenario { Leads = mask, Passages = [new(Sinus, 60), new(Af, 90) { Bpm = bpm }, new(Sinus, 150)] });

        AlarmEpisode af = Assert.Single(alarms, alarm => alarm.Kind == Condition.Af);
        AlarmEpisode irregular = Assert.Single(alarms, alarm => alarm.Kind == Condition.Irregular);
        Assert.InRange(af.StartSeconds, 60, 110);
        Assert.InRange(af.EndSeconds ?? 0, 150, 220);
        Assert.True(irregular.StartSeconds <= af.StartSeconds && !(irregular.EndSeconds < af.EndSeconds));
        Assert.DoesNotContain(alarms, alarm => alarm.Kind == Condition.Svt);
    }

    [Fact]
    public void Af_sounds_once_and_in_place_of_irregular()
    {
        var run = new MonitorRun(new ScriptedPatient(new Scenario { Passages = [new(Af, 120)] }));
        run.Finish();
        EventLog log = run.Loop.Alarms.Log;

        Assert.Equal([ConditionMask.Af], Enumerable.Range(0, log.Next).Where(at => log.Kinds[at] == (int)AlarmEvent.Sounded).Select(at => log.Values[at]));
    }

    [Theory]
    [InlineData(Af, 60, true)]
    [InlineData(Af, 100, true)]
    [InlineData(Af, 140, true)]
    [InlineData(Sinus, 60, false)]
    [InlineData(Pacs, 80, false)]
    [InlineData(Bigeminy, 80, false)]
    [InlineData(Svt, 170, false)]
    public void The_finding_needs_only_10_s(object rhythm, int bpm, bool found)
    {
        var run = new MonitorRun(new ScriptedPatient(new Scenario { Passages = [new((RhythmKind)rhythm, 11) { Bpm = bpm }] }));
        run.RunUntil(10);

        Assert.Equal(found, run.Loop.Analyzer.Rhythm.Af.Found);
    }

    [Theory]
    [InlineData(60, 135)]
    [InlineData(75, 180)]
    [InlineData(110, 160)]
    [InlineData(90, 220)]
    public void A_sudden_narrow_tachycardia_is_svt_while_it_lasts(int before, int bpm)
    {
        IReadOnlyList<AlarmEpisode> alarms = Play(new Scenario { Passages = [new(Sinus, 30) { Bpm = before }, new(Svt, 40) { Bpm = bpm }, new(Sinus, 20) { Bpm = before }] });

        AlarmEpisode svt = Assert.Single(alarms, alarm => alarm.Kind == Condition.Svt);
        Assert.InRange(svt.StartSeconds, 30, 37);
        Assert.InRange(svt.EndSeconds ?? 0, 70, 77);
        Assert.Contains(alarms, alarm => alarm.Kind == Condition.HrHigh);
        Assert.DoesNotContain(alarms, alarm => alarm.Kind == Condition.Af);
    }

    [Theory]
    [InlineData(Sinus, 70, 180, null)]
    [InlineData(Svt, 170, 170, 150.0)]
    [InlineData(Vt, 140, 140, null)]
    [InlineData(Vt, 200, 200, null)]
    public void A_gradual_or_wide_tachycardia_is_not_svt(object rhythm, int fromBpm, int toBpm, double? qrsMs)
    {
        IReadOnlyList<AlarmEpisode> alarms = Play(new Scenario { Passages = [new(Sinus, 30), new((RhythmKind)rhythm, 40) { Bpm = new Ramp(fromBpm, toBpm), QrsMs = qrsMs }] });

        Assert.Contains(alarms, alarm => alarm.Kind.Priority() == Priority.High);
        Assert.DoesNotContain(alarms, alarm => alarm.Kind is Condition.Svt or Condition.Af);
    }

    [Fact]
    public void Af_ends_when_no_beat_says_anything_of_the_atria()
    {
        var detector = new AfDetector(new LeadSignal(), new LeadSignal());
        var random = new Random(3);
        Feed(detector, Enumerable.Range(0, 60).Select(_ => new Beat { RrFrames = random.Next(110, 260) }));
        Assert.True(detector.Found);

        Feed(detector, Enumerable.Repeat(new Beat { Kind = BeatKind.Unknown, RrFrames = 250 }, AfFeature.MeanBeats + 1));
        Assert.Equal((false, 0), (detector.Found, detector.Conditions));
    }

    [Fact]
    public void No_beats_or_leads_make_the_score_overflow() => Gen.Int.Sample(seed =>
    {
        var random = new Random(seed);
        LeadSignal[] leads = [new() { Lead = Lead.II }, new() { Lead = Lead.V1 }];
        var detector = new AfDetector(leads[0], leads[1]);
        int longest = 1 << random.Next(1, 14), largest = 1 << random.Next(17);
        Array.ForEach(leads, lead => Enumerable.Range(0, LeadSignal.Frames).Select(_ => random.Next(-largest, largest)).ToArray().CopyTo(lead.Filtered, 0));
        for (int beat = 0; beat < 60; beat++)
        {
            Feed(detector, [new Beat { Kind = (BeatKind)random.Next(3), RrFrames = random.Next(longest), NoisePercent = random.Next(5000), DistanceToLast = random.Next(2001) }]);
            double exact = AfTable.Weights[^1] + AfTable.Weights[..^1].Chunk(AfFeature.Count + 2).Sum(unit =>
                Math.Max(0, unit[^2] + detector.Features.Zip(unit, (feature, weight) => (double)feature * weight / AfFeature.One).Sum()) * unit[^1] / AfScore.One);
            Assert.InRange(AfScore.Of(detector.Features, AfTable.Weights) - exact, -16, 16);
        }
    }, seed: "0N0XIzNsQ0O2", iter: 200, threads: 1);

    private static IReadOnlyList<AlarmEpisode> Play(Scenario scenario) => ScenarioRun.Of(scenario).Findings.Alarms;

    private static void Feed(AfDetector detector, IEnumerable<Beat> beats)
    {
        foreach (Beat beat in beats)
        {
            detector.OnBeat(beat);
            while (detector.Step(beat.Frame))
            {
            }
        }
    }
}
