using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

/// <summary>The operator's keys over the link, with the whole firmware on the emulated chip.</summary>
public class OperatorCommandTests
{
    private const LooseElectrodes Every = (LooseElectrodes)0x3FF;

    [Fact]
    public void Standby_is_silent_while_the_electrodes_are_pulled_one_by_one_and_a_flat_patient_ends_it()
    {
        IEnumerable<Scene> pulling = new[] { 0x100, 0x102, 0x106, 0x186, 0x1FE }.Select(off => new Scene(3) { Loose = (LooseElectrodes)off });
        var bench = new Bench(new SyntheticPatient([new Scene(20), .. pulling, new Scene(150) { Loose = Every }, new Scene(60, HeartRhythm.Asystole)]));
        bench.RunFor(15);
        Assert.True(bench.Send(LinkCommand.Standby).Done);
        Assert.Equal(StandbyState.Waiting, bench.State.Vitals.Standby);

        bench.RunFor(169);
        Assert.Equal(StandbyState.On, bench.State.Vitals.Standby);
        Assert.DoesNotContain(bench.Board.ToneLog, tone => tone.Seconds > 15);

        bench.RunFor(20);
        Assert.Equal((StandbyState.Off, Priority.High), (bench.State.Vitals.Standby, bench.State.Alarms.Sounding));
    }

    [Fact]
    public void Standby_during_vf_is_an_audio_pause_and_can_be_ended()
    {
        var bench = new Bench(new SyntheticPatient(new Scene(15), new Scene(60, HeartRhythm.Vf)));
        bench.RunFor(30);
        bench.Send(LinkCommand.Standby);
        Assert.InRange(bench.State.Alarms.AudioPauseLeftSeconds, 116, 120);

        bench.Send(LinkCommand.EndStandby);
        bench.RunFor(0.5);
        Assert.Equal((StandbyState.Off, Priority.High), (bench.State.Vitals.Standby, bench.State.Alarms.Sounding));
    }

    [Fact]
    public void All_leads_coming_off_sound_at_once_although_one_was_acknowledged()
    {
        var bench = new Bench(new SyntheticPatient(new Scene(10), new Scene(20) { Loose = LooseElectrodes.V6 }, new Scene(20) { Loose = Every }));
        bench.RunFor(15);
        bench.Send(LinkCommand.Acknowledge);
        bench.RunFor(20);

        Assert.InRange(bench.Board.ToneLog.First(tone => tone.Seconds > 16).Seconds, 30, 31);
    }

    [Theory]
    [InlineData((int)HeartRhythm.Asystole)]
    [InlineData((int)HeartRhythm.Vf)]
    [InlineData((int)HeartRhythm.Vt)]
    public void Nothing_is_learnt_or_confirmed_during_a_deadly_rhythm(int rhythm)
    {
        var bench = new Bench(new SyntheticPatient(new Scene(20), new Scene(60, (HeartRhythm)rhythm)));
        bench.RunFor(35);

        // Beats and alarms go before an answer, so in a fast rhythm a client may have to repeat its command.
        Assert.All([LinkCommand.Relearn, LinkCommand.ConfirmReferenceBeats], command => Assert.Equal(CommandResult.DeadlyRhythm, (bench.Send(command) ?? bench.Send(command)).Result));
        bench.RunFor(2);
        Assert.False(bench.State.Vitals.NormalConfirmed);
        Assert.NotEqual(0, bench.State.Alarms.Active & ConditionMask.Deadly);
    }

    [Fact]
    public void A_confirmation_is_reported_until_the_next_patient()
    {
        var bench = new Bench();
        bench.RunFor(20);
        Assert.False(bench.State.Vitals.NormalConfirmed);

        bench.Send(LinkCommand.ConfirmReferenceBeats);
        bench.RunFor(5);
        Assert.True(bench.State.Vitals.NormalConfirmed);

        bench.Send(LinkCommand.NewPatient);
        bench.RunFor(1);
        Assert.False(bench.State.Vitals.NormalConfirmed);
    }

    [Fact]
    public void No_normal_verdict_is_sent_while_a_high_priority_alarm_is_latched()
    {
        var bench = new Bench(new SyntheticPatient(new Scene(20), new Scene(8, HeartRhythm.Asystole), new Scene(200)));
        bench.RunFor(120);
        Assert.Equal((Verdict.Normal, Verdict.Pending), (bench.Loop.Analyzer.Triage.Verdict, bench.State.Triage.Verdict));

        bench.Send(LinkCommand.Acknowledge);
        bench.RunFor(2);
        Assert.Equal(Verdict.Normal, bench.State.Triage.Verdict);
    }

    [Fact]
    public void An_ordinary_limit_takes_the_extreme_one_along_and_the_reverse_is_refused()
    {
        var bench = new Bench();

        Assert.Equal(CommandResult.LimitsCross, bench.Send(LinkCommand.SetLimit(Limit.ExtremeBradycardiaBpm, 75)).Result);
        Assert.Equal(CommandResult.LimitsCross, bench.Send(LinkCommand.SetLimit(Limit.ExtremeTachycardiaBpm, 119)).Result);
        Assert.Equal(CommandResult.OutOfRange, bench.Send(LinkCommand.SetLimit(Limit.ExtremeBradycardiaBpm, 76)).Result);
        Assert.Equal(CommandResult.OutOfRange, bench.Send(LinkCommand.SetLimit(Limit.HrLowBpm, 120)).Result);
        Assert.True(bench.Send(LinkCommand.SetLimit(Limit.HrHighBpm, 150)).Done);
        Assert.True(bench.Send(LinkCommand.SetLimit(Limit.HrLowBpm, 35)).Done);
        bench.RunFor(1.5);
        Assert.Equal([35, 150, 35, 150], bench.State.Limits[..4].ToArray());
    }

    [Theory]
    [InlineData((int)CommandCode.DefaultLimits, 120)]
    [InlineData((int)CommandCode.KeepLimits, 130)]
    public void A_new_patient_is_offered_the_default_limits(int answer, int hrHighBpm)
    {
        var bench = new Bench();
        bench.Send(LinkCommand.NewPatient);
        Assert.False(bench.State.Vitals.LimitsInherited);

        bench.Send(LinkCommand.SetLimit(Limit.HrHighBpm, 130));
        bench.Send(LinkCommand.NewPatient);
        Assert.True(bench.State.Vitals.LimitsInherited);

        bench.Send(new LinkCommand((CommandCode)answer));
        bench.RunFor(1.5);
        Assert.Equal((false, hrHighBpm), (bench.State.Vitals.LimitsInherited, bench.State.Limits[(int)Limit.HrHighBpm]));
    }
}
