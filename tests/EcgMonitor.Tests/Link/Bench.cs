using EcgMonitor.Device;
using EcgMonitor.Link;
using EcgMonitor.Link.Protocol;
using EcgMonitor.Link.Virtual;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Link;

/// <summary>The firmware and the computer's parser on one thread and in virtual time, so that a test is exact.</summary>
internal sealed class Bench
{
    private int _sequence;

    public Bench(IEcgSource? source = null, RunOptions? options = null)
    {
        Monitor = new SimulatedMonitor(source ?? VirtualDevice.WellPatient(), options);
        Decoder = new PacketDecoder(Messages.Add, Answers.Add, TimeProvider.System);
        var parser = new PacketParser(Decoder.Decode);
        Board.Uart.Transmitted += bytes =>
        {
            Packets.Add(bytes.ToArray());
            parser.Feed(bytes);
        };
    }

    public SimulatedMonitor Monitor { get; }

    public VirtualBoard Board => Monitor.Board;

    public MonitorLoop Loop => Monitor.Loop;

    public PacketDecoder Decoder { get; }

    public DeviceState State => Decoder.State;

    public List<byte[]> Packets { get; } = [];

    public List<LinkMessage> Messages { get; } = [];

    public List<Answer> Answers { get; } = [];

    public static RunOptions WithJumper => new() { OnBoard = board => board.InjectionAllowed = true };

    public void RunFor(double seconds)
    {
        Monitor.RunFor(seconds);
        Assert.Null(Loop.LastException);
    }

    /// <summary>Delivers bytes and waits about as long as a client does before it repeats them. Returns the last answer, if there was one.</summary>
    public Answer Deliver(byte[] bytes)
    {
        Answers.Clear();
        Board.Uart.Deliver(bytes);
        RunFor(0.12);
        return Answers.LastOrDefault();
    }

    public Answer Send(LinkCommand command) => Deliver(command.Encode(++_sequence));
}

internal static class Patiently
{
    /// <summary>Far longer than anything takes, so that a loaded machine fails no test.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(120);

    public static void WaitUntil(Func<bool> condition)
    {
        for (var waited = System.Diagnostics.Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
        {
            Assert.True(waited.Elapsed < Limit, "The condition never came true.");
        }
    }
}
