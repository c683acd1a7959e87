using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Tests.Alarms;

public class StandbyTests
{
    private const int Blind = ConditionMask.LeadOff | ConditionMask.EcgLost;

    private readonly Panel _panel = Panel.Ready();

    public StandbyTests() => _panel.Connect();

    private AlarmSystem Alarms => _panel.Alarms;

    [Fact]
    public void Pressed_before_the_leads_come_off_it_is_silent_until_they_are_on_again()
    {
        Assert.True(Alarms.TryStandby());
        _panel.Run(30);
        Assert.Equal(StandbyState.Waiting, Alarms.Standby);

        _panel.Disconnect();
        _panel.Hold(Blind, 3600);
        Assert.Equal((StandbyState.On, Priority.None), (Alarms.Standby, Alarms.Showing));
        Assert.Empty(_panel.Tones());
        PinWaveformTests.AssertFlashing(_panel.Flashes(Lamps.AudioPaused)[^100..^1], 0.9, 1.1);

        _panel.Connect();
        _panel.Hold(ConditionMask.HrLow, 0.1);
        Assert.Equal((StandbyState.Off, Sounder.MediumHertz), (Alarms.Standby, _panel.Tone));
        Assert.Equal(
            [(AlarmEvent.StandbyWaiting, 0), (AlarmEvent.StandbyOn, 0), (AlarmEvent.StandbyEnded, (int)StandbyEnd.Connected)],
            _panel.Events().Where(entry => entry.Kind >= AlarmEvent.StandbyWaiting));
    }

    [Theory]
    [InlineData(ConditionMask.Vf, 0xFF, 0)]
    [InlineData(ConditionMask.Asystole, 0xFF, 0)]
    [InlineData(ConditionMask.Vf | ConditionMask.LeadOff, 0x04, 0xFB)]
    [InlineData(ConditionMask.Vf | Blind, 0, 0)]
    [InlineData(ConditionMask.Vf | Blind, 0, 0x01)]
    [InlineData(ConditionMask.Vf | Blind, 0, Panel.RightArm)]
    [InlineData(ConditionMask.Vf | Blind | ConditionMask.FrontEndFault, 0, Panel.AllElectrodes)]
    public void A_patient_who_may_be_connected_is_silent_no_longer_than_the_pause(int conditions, int usableLeads, int electrodesOff)
    {
        _panel.Wire(usableLeads, electrodesOff);
        _panel.Hold(conditions, 10);
        for (int press = 0; press < 600; press++)
        {
            Alarms.TryStandby();
            _panel.Run(0.5);
        }

        List<Pulse> tones = _panel.Tones();
        Assert.InRange(tones.Zip(tones.Skip(1), (first, next) => next.StartMs - first.EndMs).Max(), 119_000, AlarmAudio.PauseMs);
        Assert.InRange(_panel.NowMs - tones[^1].EndMs, 0, AlarmAudio.PauseMs);
        Assert.Contains((AlarmEvent.StandbyEnded, (int)StandbyEnd.NeverDisconnected), _panel.Events());
    }

    [Fact]
    public void A_deadly_rhythm_is_quiet_without_a_signal_keeps_its_lamp_and_sounds_when_the_signal_returns()
    {
        _panel.Disconnect();
        _panel.Hold(ConditionMask.Vf | Blind, 10);
        Alarms.TryStandby();
        int pressedMs = _panel.NowMs;
        _panel.Run(590);
        Assert.Empty(_panel.Tones(pressedMs));
        Assert.Equal(Priority.High, Alarms.Showing);

        _panel.Connect();
        _panel.Tick();
        Assert.False(Alarms.TryStandby());
        _panel.Tick();
        Assert.Equal(Sounder.HighHertz, _panel.Tone);
    }

    [Fact]
    public void A_new_high_priority_condition_ends_it()
    {
        Alarms.TryStandby();
        _panel.Run(5);
        _panel.Hold(ConditionMask.Asystole, 0.06);

        Assert.Equal((StandbyState.Off, Sounder.HighHertz), (Alarms.Standby, _panel.Tone));
    }

    [Fact]
    public void An_electrode_that_regains_contact_while_it_is_pulled_does_not_end_it()
    {
        Alarms.TryStandby();
        _panel.Disconnect();
        _panel.Hold(ConditionMask.LeadOff, 1);
        _panel.Wire(0xF9, Panel.RightArm);
        _panel.Run(5);
        _panel.Disconnect();
        _panel.Hold(Blind, 300);

        Assert.Empty(_panel.Tones());
    }

    [Fact]
    public void It_outlasts_a_new_patient_but_not_a_front_end_that_could_miss_one()
    {
        _panel.Disconnect();
        Alarms.TryStandby();
        Alarms.NewPatient();
        _panel.Hold(Blind, 200);
        Assert.Empty(_panel.Tones());

        _panel.Hold(Blind | ConditionMask.FrontEndFault, 0.1);
        Assert.Equal((StandbyState.Off, Sounder.MediumHertz), (Alarms.Standby, _panel.Tone));
    }

    [Theory]
    [InlineData(1.5, (int)StandbyState.Off)]
    [InlineData(4, (int)StandbyState.On)]
    [InlineData(20, (int)StandbyState.Off)]
    public void Holding_audio_pause_starts_it_unless_the_button_is_stuck(double seconds, int expected)
    {
        _panel.Disconnect();
        _panel.Hold(Blind, 5);
        _panel.Press(Button.AudioPause, seconds);

        Assert.Equal((StandbyState)expected, Alarms.Standby);
    }

    [Fact]
    public void A_short_press_ends_it_and_what_was_acknowledged_sounds_again()
    {
        _panel.Disconnect();
        _panel.Hold(ConditionMask.LeadOff, 5);
        Alarms.TryStandby();
        Alarms.Acknowledge();
        _panel.Run(10);
        int pressedMs = _panel.NowMs;
        _panel.Press(Button.AudioPause);

        Assert.Equal((StandbyState.Off, 0), (Alarms.Standby, Alarms.AudioPauseLeftMs));
        Assert.NotEmpty(_panel.Tones(pressedMs));
    }
}
