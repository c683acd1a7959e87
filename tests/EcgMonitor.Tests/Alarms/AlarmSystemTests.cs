using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Alarms;

public class AlarmSystemTests
{
    private readonly Panel _panel = Panel.Ready();

    private AlarmSystem Alarms => _panel.Alarms;

    [Fact]
    public void The_highest_priority_takes_over_in_mid_burst()
    {
        _panel.Hold(ConditionMask.HrHigh, 0.1);
        int raisedMs = _panel.NowMs;
        _panel.Hold(ConditionMask.HrHigh | ConditionMask.Vt | ConditionMask.Pvc, 20);

        Assert.InRange(_panel.Tones(raisedMs)[0].StartMs - raisedMs, 0, 250);
        Assert.All(_panel.Tones(raisedMs), pulse => Assert.Equal(Sounder.HighHertz, pulse.Value));
        Assert.Equal((Priority.High, Priority.High), (Alarms.Sounding, Alarms.Showing));
    }

    [Fact]
    public void A_high_priority_alarm_latches_until_acknowledged()
    {
        _panel.Hold(ConditionMask.Vt, 0.03);
        _panel.Hold(0, 600);
        Assert.Equal(ConditionMask.Vt, Alarms.Latched);
        Assert.NotEmpty(_panel.Tones(_panel.NowMs - 4000));

        _panel.Press(Button.Acknowledge, 0.5);
        int answeredMs = _panel.NowMs;
        _panel.Run(60);
        Assert.Empty(_panel.Tones(answeredMs));
        Assert.Equal(Lamps.None, _panel.Lit);
    }

    [Fact]
    public void Acknowledging_does_not_silence_a_high_priority_condition_that_lasts()
    {
        _panel.Hold(ConditionMask.Asystole, 1);
        Alarms.Acknowledge();
        _panel.Run(20);
        Assert.NotEmpty(_panel.Tones(_panel.NowMs - 4000));

        _panel.Hold(0, 1);
        Assert.Equal((Priority.None, Priority.None), (Alarms.Sounding, Alarms.Showing));
    }

    [Fact]
    public void A_brief_medium_condition_gets_one_whole_burst_and_does_not_latch()
    {
        _panel.Hold(ConditionMask.Pause, 0.03);
        _panel.Hold(0, 60);

        Assert.Equal(3, _panel.Tones().Count);
        Assert.Equal(Lamps.None, _panel.Lit);
    }

    [Fact]
    public void An_acknowledged_lead_off_keeps_its_lamp_and_is_recalled_every_three_minutes()
    {
        _panel.Hold(ConditionMask.LeadOff, 2);
        Alarms.Acknowledge();
        int answeredMs = _panel.NowMs;
        _panel.Run(400);

        Assert.Equal([180, 180, 180, 360, 360, 360], _panel.Tones(answeredMs).Select(pulse => (pulse.StartMs - answeredMs) / 1000));
        Assert.Equal(Priority.Medium, Alarms.Showing);
    }

    [Fact]
    public void A_new_condition_sounds_although_another_was_acknowledged()
    {
        _panel.Hold(ConditionMask.LeadOff, 2);
        Alarms.Acknowledge();
        _panel.Hold(ConditionMask.LeadOff | ConditionMask.HrLow, 2);

        Assert.Equal(6, _panel.Tones().Count);
    }

    [Fact]
    public void A_further_electrode_sounds_at_once_and_one_that_comes_back_does_not()
    {
        _panel.Wire(0xFC, 0x03);
        _panel.Hold(ConditionMask.LeadOff, 2);
        Alarms.Acknowledge();
        _panel.Wire(0xFE, 0x01);
        _panel.Run(30);
        Assert.Equal(3, _panel.Tones().Count);

        _panel.Wire(0xFC, 0x03);
        _panel.Run(0.06);
        Assert.Equal(Sounder.MediumHertz, _panel.Tone);
        Assert.Contains((AlarmEvent.FurtherElectrodeOff, 0x02), _panel.Events());
    }

    [Fact]
    public void A_lost_ecg_breaks_an_acknowledgement_and_a_pause_and_returns_within_a_minute()
    {
        _panel.Hold(ConditionMask.LeadOff, 2);
        Alarms.Acknowledge();
        Alarms.PauseAudio();
        _panel.Hold(ConditionMask.LeadOff | ConditionMask.EcgLost, 0.06);
        Assert.Equal((Sounder.MediumHertz, 0), (_panel.Tone, Alarms.AudioPauseLeftMs));

        _panel.Run(2);
        Alarms.Acknowledge();
        int answeredMs = _panel.NowMs;
        _panel.Run(80);
        Assert.Equal([58, 58, 58, 74, 74, 74], _panel.Tones(answeredMs).Select(pulse => (pulse.StartMs - answeredMs) / 1000));
    }

    [Fact]
    public void The_audio_pause_shows_lasts_120_s_and_ends_by_itself()
    {
        Alarms.PauseAudio();
        int pausedMs = _panel.NowMs;
        _panel.Hold(ConditionMask.HrLow, 60);
        Alarms.PauseAudio();
        Assert.InRange(Alarms.AudioPauseLeftMs, 59_900, 60_000);
        _panel.Run(70);

        Assert.InRange(_panel.Tones()[0].StartMs - pausedMs, 119_900, 120_000);
        Assert.InRange(Assert.Single(_panel.Flashes(Lamps.AudioPaused)).Ms, 119_700, 120_200);
        Assert.True(_panel.Flashes(Lamps.AlarmMedium).Count > 60);
    }

    [Fact]
    public void A_new_high_priority_condition_breaks_the_pause()
    {
        _panel.Hold(ConditionMask.Vt, 1);
        _panel.Press(Button.AudioPause, 0.5);
        int pausedMs = _panel.NowMs;
        _panel.Run(30);
        Assert.Empty(_panel.Tones(pausedMs));

        _panel.Hold(ConditionMask.Vt | ConditionMask.Vf, 0.06);
        Assert.Equal((Sounder.HighHertz, 0), (_panel.Tone, Alarms.AudioPauseLeftMs));
    }

    [Theory]
    [InlineData(0, 30)]
    [InlineData(60, 5)]
    [InlineData(3600, 1)]
    public void The_sound_for_ectopic_beats_repeats_as_the_operator_set(int repeatSeconds, int sounds)
    {
        Assert.True(Alarms.SetLimit(Limit.EctopicSoundRepeatSeconds, repeatSeconds));
        for (int beat = 0; beat < 30; beat++)
        {
            _panel.Hold(beat % 2 == 0 ? ConditionMask.Pvc : ConditionMask.Couplet, 2);
            _panel.Hold(0, 8.1);
        }

        Assert.Equal(sounds, _panel.Tones().Count);
        Assert.Equal(30, _panel.Flashes(Lamps.AlarmLow).Count);
    }

    [Theory]
    [InlineData(ConditionMask.Irregular)]
    [InlineData(ConditionMask.Irregular | ConditionMask.Af)]
    public void An_irregular_rhythm_sounds_at_its_onset_only(int conditions)
    {
        _panel.Hold(conditions, 300);
        Alarms.Acknowledge();
        _panel.Run(300);

        Assert.Equal(3, _panel.Tones().Count);
        Assert.Equal(Lamps.None, _panel.Lit);
    }

    [Fact]
    public void A_bouncing_button_acts_once_and_a_spike_not_at_all()
    {
        foreach (char level in "0001000010000010" + "10101111111111110111111111111010000000000000")
        {
            _ = level == '1' ? _panel.Down.Add(Button.AudioPause) : _panel.Down.Remove(Button.AudioPause);
            _panel.Tick();
        }

        Assert.Equal([AlarmEvent.PowerUp, AlarmEvent.AudioPaused], _panel.Events().Select(entry => entry.Kind));
        _panel.Press(Button.AudioPause);
        Assert.Equal(0, Alarms.AudioPauseLeftMs);
    }

    [Fact]
    public void Stuck_buttons_cannot_hold_an_alarm_down()
    {
        var panel = new Panel();
        panel.Down.UnionWith(Enum.GetValues<Button>());
        panel.Hold(ConditionMask.Vf, 30);

        Assert.Equal((ConditionMask.Vf, 0), (panel.Alarms.Latched, panel.Alarms.AudioPauseLeftMs));
    }

    [Fact]
    public void New_patient_needs_a_long_press_and_keeps_the_limits()
    {
        Alarms.SetLimit(Limit.HrLowBpm, 45);
        _panel.Hold(ConditionMask.Vt, 1);
        _panel.Hold(0, 1);
        _panel.Press(Button.NewPatient, 0.6);
        Assert.Equal(ConditionMask.Vt, Alarms.Latched);

        _panel.Press(Button.NewPatient, 2);
        Assert.Equal((0, Priority.None, 45), (Alarms.Latched, Alarms.Sounding, _panel.Limits.HrLowBpm));
    }

    [Fact]
    public void The_log_tells_the_story_and_keeps_the_newest_entries()
    {
        _panel.Hold(ConditionMask.Vt, 1);
        _panel.Hold(0, 1);
        Alarms.Acknowledge();
        Alarms.SetLimit(Limit.StLowMicrovolts, -100);
        Assert.Equal(
            [
                (AlarmEvent.PowerUp, 0), (AlarmEvent.Raised, ConditionMask.Vt), (AlarmEvent.Sounded, ConditionMask.Vt), (AlarmEvent.Ended, ConditionMask.Vt),
                (AlarmEvent.Acknowledged, ConditionMask.Vt), (AlarmEvent.LimitSet, 0x000A_FF9C),
            ],
            _panel.Events());

        for (int change = 1; change <= 300; change++)
        {
            Alarms.SetLimit(Limit.EctopicSoundRepeatSeconds, change);
        }

        Assert.Equal(Enumerable.Range(301 - EventLog.Capacity, EventLog.Capacity), _panel.Events().Select(entry => entry.Value & 0xFFFF));
    }

    [Fact]
    public void No_sequence_of_events_leaves_a_high_priority_condition_silent_for_longer_than_the_pause()
    {
        int longestMs = Enumerable.Range(0, 150).Max(LongestSilenceMs);

        Assert.InRange(longestMs, AlarmAudio.PauseMs - 1000, AlarmAudio.PauseMs);
    }

    [Fact]
    public void Names_and_priorities_are_those_of_the_manual()
    {
        static string Names(Priority priority) => string.Join(' ', ConditionNames.In(ConditionMask.Of(priority)).Select(kind => kind.Name()));

        Assert.Equal("asystole vf vt extreme_bradycardia extreme_tachycardia", Names(Priority.High));
        Assert.Equal("hr_low hr_high pause pvc_rate run bigeminy trigeminy r_on_t irregular st_high st_low lead_off noise front_end_fault ecg_lost af svt long_qt", Names(Priority.Medium));
        Assert.Equal("pvc couplet frames_lost", Names(Priority.Low));
        Assert.All(ConditionNames.All, kind => Assert.Equal(kind, ConditionNames.Parse(kind.Name())));
        Assert.Null(ConditionNames.Parse("Vt"));
    }

    /// <summary>Twenty minutes of a random operator and patient. Each seed has its own mix, from idle to a press in every tick.</summary>
    private static int LongestSilenceMs(int seed)
    {
        var random = new Random(seed);
        var panel = new Panel(null, random.Next(-2, 3));
        AlarmSystem alarms = panel.Alarms;
        Action[] events =
        [
            alarms.PauseAudio, alarms.PauseAudio, alarms.Acknowledge, alarms.ResumeAudio, alarms.NewPatient, () => alarms.TryStandby(),
            () => panel.Conditions ^= 1 << random.Next(5),
            () => panel.Conditions ^= (1 << random.Next(5, ConditionNames.All.Count)) & ~ConditionMask.High,
            () => alarms.SetLimit((Limit)random.Next(AlarmLimits.Count), random.Next(300)),
            () => panel.Down.SymmetricExceptWith([(Button)random.Next(3)]),
        ];
        double[] chances = [.. events.Select(_ => Math.Pow(10, -random.Next(6)))];
        panel.Conditions = ConditionMask.Vf;
        int heardMs = 0;
        int longestMs = 0;
        while (panel.NowMs < 1_200_000)
        {
            for (int kind = 0; kind < events.Length; kind++)
            {
                if (random.NextDouble() < chances[kind] && (kind != 4 || random.Next(50) == 0))
                {
                    events[kind]();
                }
            }

            int pinCalls = panel.PinCalls;
            int tickMs = panel.NowMs + Panel.TickMs;
            panel.Tick();
            Assert.True(panel.PinCalls - pinCalls <= 1, $"Seed {seed}: a tick served two pins.");
            longestMs = Math.Max(longestMs, tickMs - heardMs);
            heardMs = panel.Tone == Sounder.HighHertz || (panel.Conditions & ConditionMask.High) == 0 ? panel.NowMs : heardMs;
        }

        return longestMs;
    }
}
