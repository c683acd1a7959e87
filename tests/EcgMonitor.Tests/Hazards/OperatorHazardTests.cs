using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Simulator;
using static EcgMonitor.Tests.Hazards.Trial;

namespace EcgMonitor.Tests.Hazards;

/// <summary>What keys and buttons may not silence, heard at the speaker of the whole monitor.</summary>
public class OperatorHazardTests
{
    private const int Cases = 40;

    /// <summary>A high-priority burst is never further away than this.</summary>
    private const double BurstSeconds = 4;

    [Fact]
    public void A_crisis_that_follows_another_in_the_audio_pause_sounds() => Repeat(Cases, trial =>
    {
        Passage sinus = trial.Sinus();
        (RhythmKind first, RhythmKind second) = trial.OneOf(
            (RhythmKind.Vt, RhythmKind.Vf), (RhythmKind.Vt, RhythmKind.Standstill), (RhythmKind.Vf, RhythmKind.Asystole), (RhythmKind.Asystole, RhythmKind.Vf),
            (RhythmKind.CompleteBlockWide, RhythmKind.Standstill), (RhythmKind.Svt, RhythmKind.Vf), (RhythmKind.Svt, RhythmKind.Asystole));
        double paused = sinus.Seconds + 20, onset = paused + trial.Between(5, 90);
        Scenario scenario = trial.Patient(sinus, new(first, onset - sinus.Seconds), new(second, 12));
        MonitorRun run = Start(scenario with { Keys = [new(trial.OneOf(Key.AudioPause, Key.Standby), paused)] });

        run.RunUntil(onset);
        Assert.Equal((Priority.High, Priority.None), (run.Loop.Alarms.Showing, run.Loop.Alarms.Sounding));
        run.Finish();

        AssertSoundsHigh(run, onset, onset + PromptSeconds);
    });

    [Fact]
    public void A_vt_of_a_few_beats_sounds_until_it_is_acknowledged() => Repeat(Cases, trial =>
    {
        Passage sinus = trial.Sinus();
        double bpm = trial.Between(115, 240), answered = trial.Between(50, 100);
        Scenario scenario = trial.Patient(sinus, new(RhythmKind.Vt, trial.Between(7, 15) * 60 / bpm) { Bpm = bpm }, sinus with { Seconds = 90 });
        MonitorRun run = Start(scenario with { Keys = [new(Key.Acknowledge, answered)] });

        Assert.Contains(run.Finish().Alarms, alarm => alarm.Kind == Condition.Vt && alarm.EndSeconds < answered);
        AssertSoundsHigh(run, answered - BurstSeconds, answered);
        Assert.DoesNotContain(run.Board.ToneLog, tone => tone.Hertz == Sounder.HighHertz && tone.Seconds > answered + 1);
    });

    [Fact]
    public void A_button_that_sticks_at_any_time_silences_an_arrest_for_one_pause_at_most() => Repeat(24, trial =>
    {
        const double PauseSeconds = AlarmAudio.PauseMs / 1000.0;
        double stuck = trial.Between(0, 40);
        MonitorRun run = Start(trial.Patient(trial.Sinus(), new(trial.OneOf(RhythmKind.Asystole, RhythmKind.Vf), 160)));
        run.RunUntil(stuck);

        run.Board.Press(trial.OneOf(Enum.GetValues<Button>()), seconds: 1000);
        run.Finish();

        for (double seconds = stuck + PauseSeconds; seconds < 175; seconds += BurstSeconds)
        {
            AssertSoundsHigh(run, seconds, seconds + BurstSeconds);
        }
    });

    [Fact]
    public void After_a_standby_of_any_length_a_patient_who_is_connected_in_arrest_sounds() => Repeat(24, trial =>
    {
        Passage sinus = trial.Sinus();
        double off = sinus.Seconds + trial.Between(1, 30), away = trial.Between(5, 200), back = off + away;
        Scenario scenario = trial.Patient(sinus with { Seconds = back - 1 }, trial.Arrest(20));
        MonitorRun run = Start(scenario with { Keys = [new(Key.Standby, sinus.Seconds)], Disturbances = [new(DisturbanceKind.Loss, off, away)] });

        run.RunUntil(back);
        Assert.Equal(StandbyState.On, run.Loop.Alarms.Standby);
        run.Finish();

        AssertSoundsHigh(run, back, back + PromptSeconds);
    });

    [Fact]
    public void Storing_a_limit_as_an_arrest_begins_neither_delays_nor_ends_its_alarm() => Repeat(Cases, trial =>
    {
        Passage sinus = trial.Sinus(), arrest = trial.Arrest(30);
        MonitorRun monitor = Start(trial.Patient(sinus, arrest) with { Keys = [new(Key.SetLimit, sinus.Seconds + trial.Between(-4, 12), Limit.HrLowBpm, 45)] });

        RunResult run = monitor.Finish();

        Assert.NotEqual(0, monitor.Loop.Health.LostFrames);
        AssertStays(run, AlarmsOf(arrest), sinus.Seconds);
    });
}
