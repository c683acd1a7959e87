using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Beats;

public class LearningTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    public void The_normal_beat_is_learnt_from_bigeminy_whichever_beat_comes_first(int leads, int first)
    {
        Heartbeats heart = Heartbeats.Of(new Scene(60, HeartRhythm.Bigeminy)).Leads(leads);
        double start = heart.Truth[4 + first].Seconds - 0.3;
        heart = new Heartbeats(heart.Ecg.Slice(start, 50), [.. heart.Truth.Select(beat => beat with { Seconds = beat.Seconds - start })]);

        heart.AssertExact(heart.Run(), 5);
    }

    [Theory]
    [InlineData(110)]
    [InlineData(180)]
    [InlineData(240)]
    public void A_long_ventricular_tachycardia_never_becomes_the_normal_beat(int bpm)
    {
        var heart = Heartbeats.Of(new Scene(30), new Scene(300, HeartRhythm.Vt) { Bpm = bpm }, new Scene(30));
        List<BeatKind> kinds = [];
        int last = 0;

        RunResult run = heart.Run(new RunOptions
        {
            // Read from the analyzer, which labels beats also while the rhythm counts as flutter and none is reported.
            OnPass = loop =>
            {
                if (loop.Analyzer.Beat.Frame != last && (last = loop.Analyzer.Beat.Frame) is > 35 * 250 and < 325 * 250)
                {
                    kinds.Add(loop.Analyzer.Beat.Kind);
                }
            },
        });

        Assert.InRange(kinds.Count(kind => kind == BeatKind.Ventricular), 0.98 * 290 * bpm / 60, 1.01 * 290 * bpm / 60);
        heart.AssertExact(run, 336);
    }

    [Fact]
    public void A_premature_beat_of_normal_shape_is_supraventricular()
    {
        var heart = Heartbeats.Of(new Scene(15), new Scene(45, HeartRhythm.Pacs));

        RunResult run = heart.Run();

        Assert.Equal(heart.Truth.Where(beat => beat.Seconds is > 5 and < 58).Select(beat => beat.Kind), run.Beats.Where(beat => beat.Seconds is > 5 and < 58).Select(beat => beat.Kind));
    }

    [Fact]
    public void Beats_too_noisy_to_judge_are_unknown()
    {
        RunResult run = Heartbeats.Of(new Scene(30), new Scene(60) { MotionMicrovolts = 700, MuscleMicrovolts = 300 }).Run();

        Assert.Contains(run.Beats, beat => beat.Kind == BeatKind.Unknown);
        Assert.DoesNotContain(run.Beats, beat => beat.Kind == BeatKind.Unknown && beat.Seconds < 29);
    }

    [Fact]
    public void Every_beat_is_labelled_within_2_s()
    {
        int longest = 0;
        var heart = Heartbeats.Of(
            new Scene(20, HeartRhythm.Bigeminy) { Bpm = 35 },
            new Scene(60, HeartRhythm.Couplets) { MotionMicrovolts = 400, MuscleMicrovolts = 100 },
            new Scene(30, HeartRhythm.Vt) { Bpm = 150, MotionMicrovolts = 200 },
            new Scene(30, HeartRhythm.AtrialFibrillation) { Bpm = 190, MuscleMicrovolts = 100 });

        heart.Run(new RunOptions { OnBeat = (loop, _) => longest = Math.Max(longest, loop.Analyzer.Frame - loop.Analyzer.Beat.Frame) });

        Assert.InRange(longest * Timing.MsPerFrame, 400, 2000);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_operator_can_make_a_new_shape_the_normal_one(bool byConfirming)
    {
        var heart = Heartbeats.Of(new Scene(30), new Scene(60, HeartRhythm.Vt) { Bpm = 95 });
        bool wasLearning = false;

        RunResult run = heart.Run(new RunOptions
        {
            OnSecond = (loop, second) =>
            {
                wasLearning |= second == 41 && loop.Analyzer.Learning;
                if (second == 40)
                {
                    (byConfirming ? loop.Analyzer.ConfirmReferenceBeats : (Action)loop.Analyzer.Relearn)();
                }
            },
        });

        Assert.All(run.Beats.Where(beat => beat.Seconds is > 32 and < 38), beat => Assert.Equal(BeatKind.Ventricular, beat.Kind));
        Assert.All(run.Beats.Where(beat => beat.Seconds is > 44 and < 89), beat => Assert.Equal(BeatKind.Normal, beat.Kind));
        Assert.Equal(!byConfirming, wasLearning);
    }

    [Fact]
    public void A_confirmation_counts_until_its_cluster_is_reused_or_forgotten()
    {
        var clusters = new ClusterSet();
        Cluster AddBeats(int beats)
        {
            Cluster cluster = clusters.TakeFree();
            for (int i = 0; i < beats; i++)
            {
                clusters.Count(cluster, Cluster.BeatWeight);
                cluster.AddShape(new Shape(), 0);
            }

            return cluster;
        }

        Cluster confirmed = AddBeats(5);
        clusters.Confirm(confirmed);
        clusters.Confirm(confirmed);
        AddBeats(100);
        Assert.NotSame(confirmed, clusters.Dominant);
        Assert.Equal(1, clusters.ConfirmedCount);

        for (int shape = 0; shape < 7; shape++)
        {
            AddBeats(20);
        }

        Assert.False(confirmed.Confirmed);
        Assert.Equal(0, clusters.ConfirmedCount);

        clusters.Confirm(clusters.Dominant);
        clusters.Clear();
        Assert.Equal(0, clusters.ConfirmedCount);
    }

    [Fact]
    public void Beats_go_on_when_the_analysed_leads_change()
    {
        using var patient = new SyntheticPatient(new Scene(30), new Scene(10) { Loose = LooseElectrodes.V1 }, new Scene(40, HeartRhythm.Pvcs) { Loose = LooseElectrodes.V1 });
        Lead second = Lead.None;

        RunResult run = MonitorRun.Run(patient, new RunOptions { OnEnd = loop => second = loop.Analyzer.Second.Lead });

        Assert.Equal(Lead.I, second);
        new Heartbeats(null!, patient.Beats).AssertExact(run, 3);
    }

    [Fact]
    public void A_noisy_lead_gives_way_to_a_clean_one()
    {
        using var patient = new SyntheticPatient(new Scene(60));
        var ecg = MemoryEcg.ReadAll(patient);
        var random = new Random(1);
        float[] v1 = ecg.Leads[ecg.LeadNames.ToList().IndexOf("V1")];
        for (int i = 0; i < v1.Length; i++)
        {
            v1[i] += random.Next(-1200, 1200);
        }

        Lead[] leads = [];

        RunResult run = MonitorRun.Run(ecg.Open(), new RunOptions { OnEnd = loop => leads = [loop.Analyzer.First.Lead, loop.Analyzer.Second.Lead] });

        Assert.Equal([Lead.II, Lead.I], leads);
        new Heartbeats(ecg, patient.Beats).AssertExact(run, 3);
    }
}
