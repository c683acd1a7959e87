using System.Buffers.Binary;
using System.IO.Hashing;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Link.Protocol;

namespace EcgMonitor.Tests.Link;

public class FuzzTests
{
    private readonly Random _random = new(20);

    [Fact]
    public void No_damaged_command_takes_effect()
    {
        var bench = new Bench();
        byte[] good = LinkCommand.SetLimit(Limit.HrHighBpm, 200).Encode(1);
        IEnumerable<byte[]> flipped = Enumerable.Range(0, 8 * good.Length).Select(bit => good.Select((b, at) => at == bit / 8 ? (byte)(b ^ (1 << (bit % 8))) : b).ToArray());
        IEnumerable<byte[]> shortened = Enumerable.Range(0, good.Length).Select(at => (byte[])[.. good[..at], .. good[(at + 1)..]]);
        IEnumerable<byte[]> mangled = Enumerable.Range(0, 1000).Select(_ => Mangle(good)).Where(bytes => bytes.AsSpan().IndexOf(good) < 0);

        Assert.All(flipped.Concat(shortened).Concat(mangled), damaged => Assert.Null(bench.Deliver(damaged)));

        Assert.Equal(120, bench.Loop.Limits.HrHighBpm);
        Assert.True(bench.Deliver(good).Done);
        Assert.Equal(200, bench.Loop.Limits.HrHighBpm);
    }

    [Fact]
    public void After_any_garbage_the_device_takes_a_command_by_its_second_repeat()
    {
        var bench = new Bench();
        for (int round = 0; round < 1000; round++)
        {
            byte[] command = LinkCommand.Ping.Encode(round);

            byte[][] tries = [[.. Garbage(Packet.HostSync, Packet.MaxHostBytes), .. command], command, command];

            Assert.Contains(round, tries.Select(bytes => bench.Deliver(bytes)?.Sequence).ToArray());
        }
    }

    [Fact]
    public void A_command_is_taken_after_a_glitch_and_in_any_pieces()
    {
        var bench = new Bench();
        for (int round = 0; round < 200; round++)
        {
            byte[] bytes = [.. new byte[_random.Next(5)], .. LinkCommand.SetLimit(Limit.HrHighBpm, 120).Encode(round)];
            int cut = _random.Next(bytes.Length);
            bench.Board.Uart.Deliver(bytes.AsSpan(0, cut));
            bench.RunFor(0.02);

            Assert.True(bench.Deliver(bytes[cut..]).Done);
        }
    }

    [Fact]
    public void The_device_ignores_the_echo_of_its_own_packets()
    {
        var bench = new Bench();
        bench.Board.Uart.Transmitted += bench.Board.Uart.Deliver;

        bench.RunFor(20);

        Assert.Empty(bench.Answers);
        Assert.True(bench.State.Setup.Rejections > 500);
    }

    [Fact]
    public void Random_commands_with_right_checksums_are_all_answered_and_break_nothing()
    {
        var bench = new Bench(options: Bench.WithJumper);
        int[] lengths = [0, 0, 0, 1, 2, 2, 3, 4, Packet.ChipFrameBytes, Packet.MaxInjectedFrames * Packet.ChipFrameBytes];
        var results = new HashSet<CommandResult>();
        for (int round = 0; round < 4000; round++)
        {
            byte[] arguments = [.. Enumerable.Range(0, lengths[_random.Next(lengths.Length)]).Select(_ => (byte)_random.Next(_random.Next(2) == 0 ? 12 : 256))];
            byte[] command = new LinkCommand((CommandCode)_random.Next(20), arguments).Encode(round);

            results.Add((bench.Deliver(command) ?? Late(bench, command)).Result);

            Assert.All(Enum.GetValues<Limit>(), limit => Assert.True(AlarmLimits.InRange(limit, bench.Loop.Limits.Get(limit))));
        }

        Assert.Superset(new HashSet<CommandResult> { CommandResult.Done, CommandResult.NotUnderstood, CommandResult.OutOfRange, CommandResult.WrongMode }, results);
        Assert.All(bench.Packets, packet => Assert.InRange(packet.Length, 32, 128));
        Assert.DoesNotContain(bench.Messages, message => message is RestartMessage);
    }

    [Fact]
    public void The_computer_finds_every_undamaged_packet_among_garbage_and_no_other()
    {
        var bench = new Bench();
        bench.RunFor(60);
        var stream = new List<byte>();
        var intact = new List<byte[]>();
        foreach (byte[] packet in bench.Packets)
        {
            byte[] sent = _random.Next(4) == 0 ? Mangle(packet) : packet;
            stream.AddRange([.. _random.Next(4) == 0 ? Garbage(Packet.DeviceSync, Packet.MaxDeviceBytes) : [], .. sent]);

            // A packet that lost its last byte may be made whole by the next one's first.
            stream.Add((byte)~packet[^1]);
            intact.AddRange(sent.AsSpan().IndexOf(packet) >= 0 ? [packet] : []);
        }

        var found = new List<byte[]>();
        var parser = new PacketParser(packet => found.Add(packet.ToArray()));
        byte[] bytes = [.. stream, .. new byte[Packet.MaxDeviceBytes]];
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            length = Math.Min(bytes.Length - at, _random.Next(_random.Next(2) == 0 ? 10 : 5000));
            parser.Feed(bytes.AsSpan(at, length));
        }

        Assert.Equal(intact.Select(Convert.ToHexString), found.Select(Convert.ToHexString));
    }

    [Fact]
    public void Random_packets_with_right_checksums_give_only_sound_messages()
    {
        var messages = new List<LinkMessage>();
        var decoder = new PacketDecoder(messages.Add, _ => { }, TimeProvider.System);
        for (int round = 0; round < 20000; round++)
        {
            byte[] packet = new byte[_random.Next(2) == 0 ? 32 + (24 * _random.Next(5)) : _random.Next(12, 129)];
            _random.NextBytes(packet);
            (packet[Packet.VersionAt], packet[Packet.ReportTypeAt]) = (Packet.Version, (byte)_random.Next(12));
            if (PacketDecoder.Understands(packet))
            {
                decoder.Decode(packet);
            }
        }

        long[] times = [.. messages.OfType<SamplesMessage>().Select(samples => samples.Frame)];
        Assert.True(times.Length > 5000);
        Assert.Equal(times.Order().Distinct(), times);
        Assert.All(messages.OfType<BeatMessage>(), beat => Assert.True(Enum.IsDefined(beat.Kind)));
        Assert.All(messages.OfType<AlarmChangeMessage>(), change => Assert.Equal(0, change.Active & ~ConditionMask.All));
        Assert.All(messages.OfType<StateMessage>().Select(message => message.State), state => Assert.True(
            Enum.IsDefined(state.Alarms?.Showing ?? 0) && Enum.IsDefined(state.Triage?.Verdict ?? 0) && Enum.IsDefined(state.Triage?.Urgency ?? 0)
            && Enum.IsDefined(state.Vitals?.FirstLead ?? 0)));
    }

    internal static byte[] WithCrc(byte[] packet)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(packet.AsSpan(^4), Crc32.HashToUInt32(packet.AsSpan(..^4)));
        return packet;
    }

    /// <summary>An answer waits its turn behind events, or a write to flash.</summary>
    private static Answer Late(Bench bench, byte[] command)
    {
        bench.RunFor(0.4);
        return bench.Answers.First(answer => answer.Sequence == Packet.Unsigned16(command, Packet.SequenceAt));
    }

    /// <summary>Noise, often behind a header that promises more than follows.</summary>
    private byte[] Garbage(int sync, int maxLength)
    {
        byte[] noise = new byte[_random.Next(_random.Next(2) == 0 ? 10 : 2000)];
        _random.NextBytes(noise);
        int length = _random.Next(maxLength + 10);
        return _random.Next(2) == 0 ? noise : [(byte)sync, Packet.Version, (byte)length, (byte)(length >> 8), .. noise];
    }

    private byte[] Mangle(byte[] packet)
    {
        int from = _random.Next(packet.Length);
        byte[] noise = new byte[_random.Next(6)];
        _random.NextBytes(noise);
        return [.. packet[..from], .. noise, .. packet[Math.Min(packet.Length, from + _random.Next(6))..]];
    }
}
