using System.Text.RegularExpressions;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Pacing;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Link.Protocol;
using EcgMonitor.Link.Recording;
using EcgMonitor.Records.Edf;
using EcgMonitor.Simulator;
using EcgMonitor.Tests.Link;

namespace EcgMonitor.Tests.Paced;

/// <summary>Pulses, paced beats and the paced setting: on the link, in recordings, in the report and on the command line.</summary>
public sealed class PacedLinkTests : IDisposable
{
    private static readonly string[] Frozen = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Paced", "Frozen", "device-v1-paced.hex"));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_firmware_sends_the_frozen_packets()
    {
        var board = new VirtualBoard();
        List<string> sent = [];
        board.Uart.Transmitted += bytes => sent.Add(BitConverter.ToString(bytes.ToArray()).Replace('-', ' '));
        var loop = new MonitorLoop(board, Mains.Hz50, 1000);
        loop.Analyzer.Pulses.Add(890);
        loop.Link.OnBeat(new Beat { Frame = 900, Kind = BeatKind.Paced, RrFrames = 214, WidthMs = 168, AmplitudeMicrovolts = 1500, NoisePercent = 4 });
        loop.Link.Tick();
        loop.Link.Tick();

        Assert.Equal(Frozen, sent);
        Assert.Equal("CE010C0001000F01", Convert.ToHexString(LinkCommand.SetPaced(PacedSetting.Yes).Encode(1)[..^Packet.CrcBytes]));
    }

    [Fact]
    public void The_frozen_packets_hold_a_paced_beat_that_is_q_to_older_clients_and_a_pulse()
    {
        List<LinkMessage> messages = [];
        byte[] bytes = Convert.FromHexString(string.Concat(Frozen).Replace(" ", ""));

        new PacketParser(new PacketDecoder(messages.Add, _ => { }, TimeProvider.System).Decode).Feed(bytes);

        Assert.Equal([new BeatMessage(0, -100, BeatKind.Paced, 856, 168, 1500, 4, false), new PulseMessage(0, -110)], messages.Where(message => message is not (StateMessage or RestartMessage)));
        Assert.Equal((int)BeatKind.Unknown, bytes[Packet.ReportAt + 5]);
    }

    [Fact]
    public void Every_pulse_of_fast_pacing_arrives_once_while_commands_are_answered_and_events_keep_their_numbers()
    {
        using ScriptedPatient patient = PacedScenario.Patient(new Pacing(Chambers.Dual, 150), 20);
        var bench = new Bench(patient);
        while (bench.Monitor.Seconds < 21)
        {
            Assert.True(bench.Send(LinkCommand.Ping).Done);
        }

        PulseMessage[] pulses = [.. bench.Messages.OfType<PulseMessage>()];
        int[] events = [.. bench.Messages.OfType<EventMessage>().Select(each => each.Number)];
        Assert.Equal(patient.Stimuli.Select(pulse => pulse.Seconds * Timing.FramesPerSecond), pulses.Select(pulse => (double)pulse.Frame), (double expected, double found) => Math.Abs(found - expected) < 3);
        Assert.Equal(Enumerable.Range(0, pulses.Length), pulses.Select(pulse => pulse.Number));
        Assert.Equal(Enumerable.Range(0, events.Length), events);
        Assert.True(bench.State.Setup.HasPaceDetector);
    }

    [Fact]
    public void The_setting_is_reported_and_logged_and_a_new_patient_is_automatic_again()
    {
        var bench = new Bench(PacedScenario.Patient(new Pacing(), 30));
        Assert.True(bench.Send(LinkCommand.SetPaced(PacedSetting.No)).Done);
        Assert.Equal(CommandResult.OutOfRange, bench.Send(LinkCommand.SetPaced((PacedSetting)3)).Result);
        Assert.Equal(CommandResult.NotUnderstood, bench.Send(new LinkCommand(CommandCode.SetPaced)).Result);
        LogEntry entry = bench.Send(LinkCommand.ReadLog(0)).Entry;
        bench.Messages.Clear();
        bench.RunFor(3);
        Assert.Equal((PacedSetting.No, AlarmEvent.PacedSet, 2), (bench.State.Vitals.Paced, entry.Kind, entry.Value));
        Assert.Empty(bench.Messages.OfType<PulseMessage>());

        bench.Send(LinkCommand.NewPatient);
        bench.RunFor(3);

        Assert.Equal(PacedSetting.Automatic, bench.State.Vitals.Paced);
        Assert.NotEmpty(bench.Messages.OfType<PulseMessage>());
    }

    [Fact]
    public void A_recording_names_pulses_paced_beats_and_the_setting_and_a_flood_of_pulses_crowds_nothing_out()
    {
        using (FileStream file = File.Create(_folder.File("paced.edf")))
        {
            var writer = new RecordingWriter(file, LeadMask.Of(Lead.II), 0, new DateTime(2026, 3, 1), raw: false);
            LinkMessage[] messages =
            [
                .. Enumerable.Range(0, 100).Select(number => new PulseMessage(number, 2 * number)),
                new BeatMessage(0, 210, BeatKind.Paced, 800, 160, 1000, 2, false),
                new StateMessage(220, new DeviceState { Vitals = new Vitals(70, 0, 0, 0xFF, Lead.II, Lead.None, false, 0) { Paced = PacedSetting.Yes } }),
                new SamplesMessage(0, new int[250 * FrameHistory.Leads]),
            ];
            Array.ForEach(messages, writer.Add);
            writer.Finish();
        }

        Assert.Equal([.. Enumerable.Repeat("Pace", 6), "P", "Paced: yes"], EdfFile.ReadAnnotations(_folder.File("paced.edf")).Skip(1).Select(each => each.Text));
    }

    [Theory]
    [InlineData("automatic", 7, 9)]
    [InlineData("no", 0, 0)]
    public void The_report_marks_the_pulses_of_a_strip_unless_the_patient_is_said_to_have_no_pacemaker(string setting, int least, int most)
    {
        File.WriteAllText(_folder.File("paced.json"), ScenarioWriter.Text(PacedScenario.Of(new Pacing(), 20), _folder.Path));

        var run = Ecgmon.Run("report", _folder.File("paced.json"), "--out", _folder.File("paced.html"), "--paced", setting);

        Assert.Equal(0, run.ExitCode);
        string firstStrip = Regex.Match(File.ReadAllText(_folder.File("paced.html")), "Sample at.*?</svg>", RegexOptions.Singleline).Value;
        Assert.InRange(Regex.Count(firstStrip, "class=\"pace\""), least, most);
    }

    [Theory]
    [InlineData("analyze")]
    [InlineData("triage")]
    [InlineData("monitor")]
    public void A_wrong_setting_is_refused_with_the_right_ones(string command)
    {
        var run = Ecgmon.Run(command, "x", "--paced", "maybe");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("automatic", run.Error);
    }
}
