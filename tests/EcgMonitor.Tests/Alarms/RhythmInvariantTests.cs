using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Alarms;

/// <summary>What holds in every state, over seeded random rhythms, faults and key presses, on the whole firmware.</summary>
public class RhythmInvariantTests
{
    private const int Seeds = 150;
    private const double OnsetSeconds = 25;

    private static readonly RhythmKind[] Arrests = [RhythmKind.Asystole, RhythmKind.Standstill, RhythmKind.Vf, RhythmKind.FineVf, RhythmKind.Vt, RhythmKind.Torsades];
    private static readonly RhythmKind[] Living = [RhythmKind.Sinus, RhythmKind.Bigeminy, RhythmKind.Af, RhythmKind.Svt, RhythmKind.CompleteBlockWide];
    private static readonly Key[] Keys = [Key.Acknowledge, Key.AudioPause, Key.Relearn, Key.Confirm, Key.Standby, Key.EndStandby];
    private static readonly int[] Cables = [LeadMask.All, LeadMask.All, LeadMask.Of(Lead.II) | LeadMask.Of(Lead.V1), LeadMask.Of(Lead.II)];

    [Fact]
    public void The_manual_shows_the_transition_table() => Generated.HoldTable("docs/rhythm.md", "transitions", Enum.GetValues<Evidence>().Select(evidence =>
        $"| {Words(evidence)} | {string.Join(" | ", Enum.GetValues<RhythmState>().Select(state => RhythmTransitions.Next(state, evidence) is var next && next == state ? "" : Words(next)))} |"));

    [Fact]
    public void In_the_table_only_recovery_leads_from_a_deadly_state_to_a_better_one() => Assert.All(
        from state in Enum.GetValues<RhythmState>() where state >= RhythmState.Vt from evidence in Enum.GetValues<Evidence>() select (state, evidence),
        step => Assert.Equal(step.evidence == Evidence.Recovery, RhythmTransitions.Next(step.state, step.evidence) < RhythmState.Vt));

    [Fact]
    public void No_gap_lead_change_key_or_passing_of_time_ends_the_alarm_of_an_arrest_that_goes_on() => ForSeeds(random =>
    {
        const double Seen = OnsetSeconds + 10;
        Scenario scenario = Disturbed(random, Seen, [new(RhythmKind.Sinus, OnsetSeconds), .. Enumerable.Range(0, 3).Select(_ => Draw(random, Arrests, 30))], withNoise: false);

        Watch(scenario, (loop, seconds) => Assert.True(seconds < Seen || (loop.Alarms.Active & ConditionMask.Deadly) != 0, $"No alarm at {seconds:F1} s."));
    });

    [Theory]
    [InlineData((int)DisturbanceKind.Motion, 90)]
    [InlineData((int)DisturbanceKind.Muscle, 98)]
    [InlineData((int)DisturbanceKind.White, 98)]
    public void Noise_on_every_lead_seldom_passes_for_recovery(int kind, int percent)
    {
        const double Seen = OnsetSeconds + 10;
        int stayed = Enumerable.Range(0, 50).Select(seed => new Random(seed)).Count(random =>
        {
            bool stays = true;
            var noise = new Disturbance((DisturbanceKind)kind, Seen) { Microvolts = random.Next(100, 1000) };
            var scenario = new Scenario { Seed = random.Next(), Leads = random.GetItems(Cables, 1)[0], Passages = [new(RhythmKind.Sinus, OnsetSeconds), Draw(random, Arrests, 70)], Disturbances = [noise] };
            Watch(scenario, (loop, seconds) => stays &= seconds < Seen || (loop.Alarms.Active & ConditionMask.Deadly) != 0);
            return stays;
        });

        Assert.InRange(2 * stayed, percent, 100);
    }

    [Fact]
    public void For_no_15_s_is_there_neither_a_rate_nor_a_deadly_alarm_nor_ecg_lost() => ForSeeds(random =>
    {
        double told = 0;

        Watch(Anything(random), (loop, seconds) =>
        {
            bool tells = loop.Analyzer.Rhythm.HeartRateBpm > 0 || (loop.Alarms.Active & (ConditionMask.Deadly | ConditionMask.EcgLost)) != 0;
            told = tells ? seconds : told;
            Assert.True(seconds - told <= 15, $"Nothing from {told:F1} to {seconds:F1} s.");
        });
    });

    [Fact]
    public void Blind_spells_of_any_cause_add_up_across_glimpses() => ForSeeds(random =>
    {
        // No spell is long enough alone, and no glimpse is long enough to follow the rhythm.
        List<Disturbance> spells = [];
        double at = OnsetSeconds, blind = 0, due = 0;
        while (at < 80)
        {
            DisturbanceKind kind = random.GetItems([DisturbanceKind.Loss, DisturbanceKind.Clip, DisturbanceKind.White], 1)[0];
            double seconds = 1.5 + (5 * random.NextDouble());
            spells.Add(new Disturbance(kind, at, seconds) { Microvolts = kind == DisturbanceKind.White ? 3000 : null });
            due = blind < 15 ? at + 15 - blind : due;
            blind += seconds;
            at += seconds + (3 * random.NextDouble());
        }

        var scenario = new Scenario { Seed = random.Next(), Leads = random.GetItems(Cables, 1)[0], Passages = [new(RhythmKind.Sinus, 80)], Disturbances = spells };

        Watch(scenario, (loop, seconds) => Assert.True(seconds < due || (loop.Alarms.Active & ConditionMask.EcgLost) != 0, $"No ecg_lost at {seconds:F1} s."));
    });

    [Fact]
    public void Nothing_is_learnt_or_confirmed_as_normal_in_a_deadly_state() => ForSeeds(random =>
    {
        (Cluster Dominant, int Beats, bool Confirmed)? before = null;
        double deadlyFrom = 0;

        Watch(Anything(random), (loop, seconds) =>
        {
            Cluster dominant = loop.Analyzer.Beats.Memory.Clusters.Dominant;
            deadlyFrom = loop.Analyzer.Rhythm.State < RhythmState.Vt ? seconds : deadlyFrom;

            // The beat that brought the state about is still being learnt for a few slices.
            if (seconds - deadlyFrom > 0.2 && before is { } known && dominant.Beats != 0)
            {
                Assert.Equal(known, (dominant, dominant.Beats, loop.Analyzer.NormalConfirmed));
            }

            before = (dominant, dominant.Beats, loop.Analyzer.NormalConfirmed);
        });
    });

    [Fact]
    public void Nothing_reassures_beside_a_red_alarm() => ForSeeds(random => Watch(Anything(random), (loop, seconds) =>
    {
        Analyzer analyzer = loop.Analyzer;
        int conditions = analyzer.Rhythm.Conditions;
        Assert.False((conditions & ConditionMask.High) != 0 && analyzer.Triage.Verdict == Verdict.Normal, $"Normal at {seconds:F2} s.");
        Assert.False((conditions & ConditionMask.Deadly) != 0 && (analyzer.St.QrsMs | analyzer.St.QtMs | analyzer.St.MeasuredLeads) != 0, $"Intervals or ST at {seconds:F2} s.");
        Assert.False((conditions & (ConditionMask.Asystole | ConditionMask.Vf | ConditionMask.EcgLost)) != 0 && analyzer.Rhythm.HeartRateBpm is > 0 and < 198, $"A rate at {seconds:F2} s.");
    }));

    [Fact]
    public void The_normal_beat_outlives_any_change_of_leads() => ForSeeds(random =>
    {
        // Both analysed leads go, and up to three more, just as the rhythm changes: no normal beat is ever seen on the new ones.
        int lost = LeadMask.Of(Lead.V1) | random.GetItems([LeadMask.Of(Lead.V2), LeadMask.Of(Lead.V5), LeadMask.Of(Lead.V6)], 3).Aggregate((a, b) => a | b) | LeadMask.Of(Lead.II);
        RhythmKind after = random.GetItems([RhythmKind.Vt, RhythmKind.Standstill], 1)[0];
        var scenario = new Scenario
        {
            Seed = random.Next(),
            PMicrovolts = 250,
            Passages = [new(RhythmKind.Sinus, OnsetSeconds), new(after, 20) { Bpm = after == RhythmKind.Vt ? random.Next(104, 119) : default(Ramp?) }],
            Disturbances = [new(DisturbanceKind.Loss, OnsetSeconds - random.NextDouble()) { Leads = lost }],
        };
        int wanted = after == RhythmKind.Vt ? ConditionMask.Vt : ConditionMask.Asystole;

        Watch(scenario, (loop, seconds) => Assert.True(seconds < OnsetSeconds + 10 || (loop.Alarms.Active & wanted) != 0, $"No alarm at {seconds:F1} s."));
    });

    [Theory]
    [InlineData(Lead.I)]
    [InlineData(Lead.II)]
    [InlineData(Lead.V1)]
    [InlineData(Lead.V2)]
    [InlineData(Lead.V3)]
    [InlineData(Lead.V4)]
    [InlineData(Lead.V5)]
    [InlineData(Lead.V6)]
    public void Any_one_lead_that_beats_speaks_against_asystole_and_any_seven_quiet_ones_for_it(Lead lead)
    {
        Findings beating = ScenarioRun.Of(new Scenario
        {
            Passages = [new(RhythmKind.Sinus, 60)],
            Disturbances = [new(DisturbanceKind.Flat, OnsetSeconds) { Leads = LeadMask.All & ~LeadMask.Of(lead) }],
        }).Findings;
        Findings noisy = ScenarioRun.Of(new Scenario
        {
            Passages = [new(RhythmKind.Sinus, OnsetSeconds), new(RhythmKind.Asystole, 35)],
            Disturbances = [new(DisturbanceKind.Motion, OnsetSeconds) { Leads = LeadMask.Of(lead), Microvolts = 300 }],
        }).Findings;

        Assert.DoesNotContain(beating.Alarms, alarm => alarm.Kind == Condition.Asystole);
        Assert.InRange(beating.Readings[^1].Bpm ?? 0, 67, 77);
        AlarmEpisode asystole = Assert.Single(noisy.Alarms, alarm => alarm.Kind == Condition.Asystole);
        Assert.InRange(asystole.StartSeconds - OnsetSeconds, 3, 10);
        Assert.Null(asystole.EndSeconds);
    }

    private static string Words<T>(T name)
        where T : struct, Enum => Spelling.Of(name).Replace('_', ' ') is var words && words is "vt" or "vf" ? words.ToUpperInvariant() : words;

    private static void ForSeeds(Action<Random> check) => Assert.All(Enumerable.Range(0, Seeds), seed => check(new Random(seed)));

    private static Passage Draw(Random random, RhythmKind[] kinds, double seconds) => random.GetItems(kinds, 1)[0] switch
    {
        RhythmKind.Vt => new(RhythmKind.Vt, seconds) { Bpm = random.Next(115, 220) },
        var kind => new(kind, seconds),
    };

    private static Scenario Anything(Random random) =>
        Disturbed(random, 0, [.. Enumerable.Range(0, 5).Select(_ => Draw(random, random.Next(2) == 0 ? Arrests : Living, random.Next(5, 25)))], withNoise: true);

    /// <summary>The passages, with faults of any leads and key presses from that time on.</summary>
    private static Scenario Disturbed(Random random, double fromSeconds, Passage[] passages, bool withNoise)
    {
        int cable = random.GetItems(Cables, 1)[0];
        double When() => fromSeconds + (random.NextDouble() * (passages.Sum(passage => passage.Seconds) - fromSeconds));
        DisturbanceKind[] kinds = withNoise ? Enum.GetValues<DisturbanceKind>() : [DisturbanceKind.Loss, DisturbanceKind.Clip, DisturbanceKind.Flat, DisturbanceKind.Mains];
        return new Scenario
        {
            Seed = random.Next(),
            Leads = cable,
            PMicrovolts = random.Next(100, 250),
            Passages = passages,
            Disturbances = [.. random.GetItems(kinds, 6).Select(kind =>
                new Disturbance(kind, When(), random.GetItems([0.1, 1, 4, 20], 1)[0]) { Leads = (random.Next(256) & cable) is not 0 and var leads ? leads : cable })],
            Keys = [.. random.GetItems(Keys, 6).Select(key => new KeyPress(key, When()))],
        };
    }

    /// <summary>Looks at the firmware after every pass.</summary>
    private static void Watch(Scenario scenario, Action<MonitorLoop, double> look)
    {
        using var patient = new ScriptedPatient(scenario);
        var run = new MonitorRun(patient);
        run.Board.KeepLogs = false;
        while (!run.Monitor.Ended)
        {
            run.Step();
            look(run.Loop, run.Seconds);
        }

        Assert.Null(run.Loop.LastException);
    }
}
