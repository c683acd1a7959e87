using System.CommandLine;
using EcgMonitor.Analysis;
using EcgMonitor.Bedside;
using EcgMonitor.Bedside.Server;
using EcgMonitor.Link;
using EcgMonitor.Link.Ports;
using EcgMonitor.Link.Recording;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli.Screen;

internal sealed class MonitorCommand : ICliCommand
{
    private const string VirtualPort = "virtual";
    private const string TokenVariable = "ECGMON_TOKEN";

    /// <summary>A timer's longest wait is 49 days.</summary>
    private const double LongestStopAfterSeconds = 4_000_000;

    private readonly Argument<string?> _input = new("INPUT") { Description = "A record, file or scenario file to play. With none, a synthetic patient.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> _port = new("--port") { Description = "The serial port of a device, such as /dev/ttyUSB0 or COM3." };
    private readonly Option<string?> _scenario = ScenarioFlag.Create();
    private readonly Option<double?> _speed = new("--speed") { Description = "Times real time, for a record or the synthetic patient." };
    private readonly Option<string?> _record = new("--record") { Description = "Record to this new EDF+ file, with beats, alarms and gaps.", HelpName = "FILE" };
    private readonly Option<string?> _listen = new("--listen")
    {
        Description = $"Where the screen is served; 127.0.0.1:{Access.DefaultPort} by default. Any address but loopback needs a token: a random one, or {TokenVariable}.",
        HelpName = "ADDRESS:PORT",
    };

    private readonly Option<string[]> _hostNames = new("--host-name") { Description = "A name by which browsers may reach the screen, besides its IP address." };
    private readonly Option<double?> _stopAfter = new("--stop-after") { Description = "Stop after this many seconds.", HelpName = "SECONDS" };

    public Command Build(Terminal terminal)
    {
        var command = new Command("monitor", "Serve the bedside screen to a browser.\nExample: ecgmon monitor data/mitdb/119 --speed 2")
        {
            _input, _port, _scenario, _speed, _record, _listen, _hostNames, _stopAfter,
        };
        var flags = new InputFlags(command);
        command.SetAction(parsed => RunAsync(terminal, parsed, flags).GetAwaiter().GetResult());
        return command;
    }

    private static async Task WaitAsync(double? seconds, CancellationToken stopping) =>
        await Task.Delay(seconds is null ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(seconds.Value), stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private static void Announce(Terminal terminal, Bed bed, IEcgSource? source, BedsideServer server)
    {
        terminal.Output.WriteLine(Terminal.Printable(bed.Kind switch
        {
            SourceKind.Device => $"Watching the device on {bed.Name}.",
            SourceKind.Record => $"Playing {bed.Name}: {source!.Describe()}.",
            _ => "Watching a simulated patient.",
        }));
        terminal.Output.WriteLine($"Open {server.Url.AbsoluteUri} in a browser. Ctrl+C stops.");
        if (server.ListensEverywhere)
        {
            terminal.Output.WriteLine("On another device, put this computer's address in place of 127.0.0.1. The connection is not encrypted.");
        }

        terminal.Output.Flush();
    }

    private async Task<int> RunAsync(Terminal terminal, ParseResult parsed, InputFlags flags)
    {
        string? port = parsed.GetValue(_port) is { } name and not VirtualPort ? name : null;
        Check(parsed, port, flags.Mains(parsed));
        var access = new Access(parsed.GetValue(_listen), Environment.GetEnvironmentVariable(TokenVariable) is [_, ..] token ? token : null, parsed.GetValue(_hostNames));

        // The link would wait for a port to appear, but a mistyped name should fail now.
        if (port is not null)
        {
            SerialLinkPort.Open(port).Dispose();
        }

        using IEcgSource? source = port is null ? OpenSource(parsed, flags) : null;
        using Recorder? recorder = parsed.GetValue(_record) is { } file ? Recorder.Create(file, terminal.Warn) : null;
        var person = new ScriptedOperator(source is null ? [] : KeyPress.Of(source), terminal.Warn);
        Action<LinkMessage> listener = person.Hear;
        listener += recorder is null ? null : recorder.Add;
        using Bed bed = source is null
            ? Bed.OnPort(port!, () => SerialLinkPort.Open(port!), listener)
            : Bed.Playing(source, parsed.GetValue(_speed) ?? 1, flags.Mains(parsed), listener);
        bed.Recording = recorder is null ? null : () => new RecordingState(recorder.Fault);
        Task pressing = person.PressAsync(bed.Client);
        await using (BedsideServer server = await BedsideServer.StartAsync(bed, access))
        {
            Announce(terminal, bed, source, server);
            await WaitAsync(parsed.GetValue(_stopAfter), server.Stopping);
        }

        person.Leave();
        await pressing;
        foreach (string warning in source?.Warnings ?? [])
        {
            terminal.Warn(warning);
        }

        return terminal.Finish(bed.Device?.Finished is { IsFaulted: true } ? [bed.EndOfInput!] : []);
    }

    private void Check(ParseResult parsed, string? port, Mains mains)
    {
        bool hasInput = parsed.GetValue(_input) is not null;
        bool hasScenario = parsed.GetValue(_scenario) is not null;
        string? fault = (hasInput && (hasScenario || port is not null)) || (hasScenario && port is not null) ? "Give only one of an input, --port and --scenario."
            : port is not null && (parsed.GetValue(_speed) is not null || mains != Mains.Either) ? "--speed and --mains are for a record or the synthetic patient, not for a device."
            : parsed.GetValue(_speed) is not (null or (>= Bed.SlowestSpeed and <= Bed.FastestSpeed)) ? $"--speed goes from {Bed.SlowestSpeed} to {Bed.FastestSpeed}."
            : parsed.GetValue(_stopAfter) is not (null or (>= 0 and <= LongestStopAfterSeconds)) ? $"--stop-after goes from 0 to {LongestStopAfterSeconds} seconds."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private IEcgSource OpenSource(ParseResult parsed, InputFlags flags)
    {
        if (parsed.GetValue(_input) is not { } path)
        {
            return new SyntheticPatient(Scenarios.ByName[parsed.GetValue(_scenario) ?? "sinus"]) { Endless = true };
        }

        return ScenarioFile.IsOne(path) ? ScenarioFile.Open(path, flags.Input(parsed)) : EcgFiles.Open(InputList.Single(path), flags.Input(parsed));
    }
}
