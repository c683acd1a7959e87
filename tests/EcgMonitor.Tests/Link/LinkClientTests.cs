using System.Collections.Concurrent;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Link.Ports;
using EcgMonitor.Link.Virtual;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

public class LinkClientTests
{
    private readonly ConcurrentQueue<LinkMessage> _messages = new();

    [Fact]
    public async Task A_command_reaches_the_firmware_and_the_state_shows_it()
    {
        using var device = new VirtualDevice(VirtualDevice.WellPatient(), speed: 4);
        using LinkClient client = Connect(device.Connect);

        Assert.True((await client.SendAsync(LinkCommand.SetLimit(Limit.HrHighBpm, 133))).Done);
        Assert.Equal(CommandResult.OutOfRange, client.Send(LinkCommand.SetLimit(Limit.HrHighBpm, 65536 + 100)).Result);

        Patiently.WaitUntil(() => client.State.Limits[(int)Limit.HrHighBpm] == 133);
        Assert.Equal(133, device.Inspect(monitor => monitor.Loop.Limits.HrHighBpm));
    }

    [Fact]
    public void Commands_take_effect_once_on_a_line_that_loses_bytes()
    {
        using var device = new VirtualDevice(VirtualDevice.WellPatient(), speed: 8);
        using LinkClient client = Connect(() => new LossyPort(device.Connect(), readOneIn: 300, writeOneIn: 100));

        for (int i = 0; i < 15; i++)
        {
            Assert.True(client.Send(LinkCommand.Acknowledge).Done);
        }

        IReadOnlyList<LogEntry> log = client.ReadLog();
        Assert.Equal(AlarmEvent.PowerUp, log[0].Kind);
        Assert.Equal(15, log.Count(entry => entry.Kind == AlarmEvent.Acknowledged));
        Assert.True(client.RepeatedCommands > 0 && client.LostPackets > 0);
    }

    [Fact]
    public void A_pulled_cable_blanks_the_state_and_time_stays_true_across_it()
    {
        using var device = new VirtualDevice(VirtualDevice.WellPatient());
        using LinkClient client = Connect(device.Connect);
        Patiently.WaitUntil(() => client.State.Alarms is not null);

        device.Plugged = false;
        Patiently.WaitUntil(() => !client.Connection.Connected);
        Assert.Null(client.State.Alarms);
        long before = _messages.OfType<SamplesMessage>().Last().Frame;
        double pulled = device.Inspect(monitor => monitor.Seconds);
        Patiently.WaitUntil(() => device.Inspect(monitor => monitor.Seconds) > pulled + 0.1);
        device.Plugged = true;

        Patiently.WaitUntil(() => client.Connection.Connected && client.State.Alarms is not null);
        Assert.True(_messages.OfType<SamplesMessage>().First(samples => samples.Frame > before).Frame > before + 4);
        Assert.DoesNotContain(_messages, message => message is RestartMessage);
    }

    [Fact]
    public void A_port_that_appears_later_is_found_and_until_then_a_command_fails_with_the_cause()
    {
        using var device = new VirtualDevice(VirtualDevice.WellPatient());
        bool present = false;
        using var client = new LinkClient(() => Volatile.Read(ref present) ? device.Connect() : throw new IOException("No such port."), _messages.Enqueue)
        {
            CommandTimeout = TimeSpan.FromMilliseconds(1),
        };

        Patiently.WaitUntil(() => client.Connection.Detail == "No such port.");
        Assert.Equal("No such port.", Assert.Throws<LinkException>(() => client.Send(LinkCommand.Ping)).Message);
        Volatile.Write(ref present, true);

        Patiently.WaitUntil(() => client.Connection.Connected);
    }

    [Fact]
    public async Task A_virtual_device_streams_its_whole_input_and_then_falls_silent()
    {
        using var device = new VirtualDevice(new SyntheticPatient(new Scene(20)), double.PositiveInfinity);
        using LinkClient client = Connect(device.Connect);

        await device.Finished.WaitAsync(Patiently.Limit);

        Patiently.WaitUntil(() => _messages.OfType<SamplesMessage>().Sum(samples => samples.Frames) > 4995);
        Assert.Equal(0, client.LostPackets);
    }

    private LinkClient Connect(Func<ILinkPort> open) => new(open, _messages.Enqueue) { CommandTimeout = Patiently.Limit };
}
