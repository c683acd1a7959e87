using System.CommandLine;
using System.Diagnostics;
using EcgMonitor.Analysis;
using EcgMonitor.Device.Link;
using EcgMonitor.Evaluation.Safety;
using EcgMonitor.Link;
using EcgMonitor.Link.Hil;
using EcgMonitor.Link.Ports;
using EcgMonitor.Link.Virtual;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli.Link;

internal sealed class HilCommand : ICliCommand
{
    private const string VirtualPort = "virtual";

    private readonly Argument<string[]> _inputs = new("INPUT") { Description = "Records, files, folders or scenario files. With none, a synthetic patient.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string> _port = new("--port") { Description = "The device's serial port, or 'virtual'.", HelpName = "P", Required = true };
    private readonly Option<string?> _expect = new("--expect") { Description = "Checks that the device must meet on every input, in JSON.", HelpName = "FILE" };
    private readonly Option<string?> _junit = new("--junit") { Description = "Where to write the result for a CI server.", HelpName = "FILE" };
    private readonly Option<double?> _speed = new("--speed") { Description = "At most this many times real time, from 0.25. The default is as fast as the device goes." };
    private readonly Option<int> _timeout = new("--timeout")
    {
        Description = $"Seconds that the device waits for frames before it goes back to its patient, 1 to {Injection.MaxTimeoutSeconds}.",
        DefaultValueFactory = _ => HilOptions.DefaultTimeoutSeconds,
    };

    private readonly Option<string?> _suite = InputFlags.Choice("--suite", "Built-in scenarios with their checks, in place of an input", ["safety"]);
    private readonly Option<string?> _only = new("--only") { Description = "Only these cases of the suite, with commas between.", HelpName = "NAMES" };
    private readonly Option<string?> _scenario = ScenarioFlag.Create();
    private readonly Option<bool> _json = InputFlags.JsonFlag();

    public Command Build(Terminal terminal)
    {
        var command = new Command("hil", "Play ECGs into a device, and compare its beats and alarms with the in-process run.\nExample: ecgmon hil data/mitdb/119 --port virtual")
        {
            _inputs, _port, _expect, _junit, _suite, _only, _scenario, _speed, _timeout, _json,
        };
        var flags = new InputFlags(command);
        command.SetAction((parsed, stop) => Task.Factory.StartNew(
            () => Run(terminal, parsed, flags, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        return command;
    }

    private int Run(Terminal terminal, ParseResult parsed, InputFlags flags, CancellationToken stop)
    {
        HilOptions options = Options(parsed, flags.Mains(parsed));
        Job[] jobs = Jobs(parsed, flags);
        using AtomicFile? junit = parsed.GetValue(_junit) is { } path ? JUnitReport.Begin(path) : null;
        string port = parsed.GetValue(_port)!;
        using VirtualDevice? device = port != VirtualPort ? null
            : new VirtualDevice(VirtualDevice.WellPatient(), 1, new RunOptions { Mains = flags.Mains(parsed), OnBoard = board => board.InjectionAllowed = true });
        Func<ILinkPort> open = device is null ? () => SerialLinkPort.Open(port) : device.Connect;

        var suites = new List<TestSuite>();
        foreach (Job job in jobs)
        {
            suites.Add(Test(terminal, job, open, options, parsed.GetValue(_json), stop));
        }

        if (suites.Count > 1 && !parsed.GetValue(_json))
        {
            terminal.Output.WriteLine($"{suites.Count(suite => suite.Error is null && suite.Checks.All(check => check.Passed))} of {suites.Count} passed.");
        }

        if (junit is not null)
        {
            JUnitReport.Write(junit.Stream, suites);
            junit.Commit();
        }

        return suites.Any(suite => suite.Error is not null) ? ExitCode.BadInput
            : suites.SelectMany(suite => suite.Checks).All(check => check.Passed) ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private Job[] Jobs(ParseResult parsed, InputFlags flags)
    {
        string[] inputs = parsed.GetValue(_inputs) ?? [];
        string[]? only = parsed.GetValue(_only)?.Split(',', StringSplitOptions.TrimEntries);
        if (parsed.GetValue(_suite) is null)
        {
            return only is null ? Job.ForEach(inputs, flags.Input(parsed), parsed.GetValue(_scenario)) : throw new InputException("--only needs --suite.");
        }

        Job[] suite = [.. SafetySuite.Scenarios.Select(scenario => new Job(scenario.Name, () => new ScriptedPatient(scenario)))];
        return inputs.Length > 0 || parsed.GetValue(_scenario) is not null || parsed.GetValue(_expect) is not null
            ? throw new InputException("--suite has its own signals and checks. Give it without an input, --scenario and --expect.")
            : only?.Except(suite.Select(job => job.Name)).FirstOrDefault() is { } unknown
            ? throw new InputException($"{InputFile.Quote(unknown)} is no case of the suite. There are {string.Join(", ", suite.Select(job => job.Name))}.")
            : [.. suite.Where(job => only?.Contains(job.Name) ?? true)];
    }

    private HilOptions Options(ParseResult parsed, Mains mains) => new()
    {
        Mains = mains == Mains.Either ? null : mains,
        DefaultLimits = parsed.GetValue(_suite) is not null,
        Expectations = parsed.GetValue(_expect) is { } path ? ScenarioFile.ReadChecks(path) : [],
        Speed = (parsed.GetValue(_speed) ?? double.PositiveInfinity) is >= HilOptions.MinSpeed and var speed
            ? speed : throw new InputException($"--speed must be {HilOptions.MinSpeed} or more."),
        TimeoutSeconds = parsed.GetValue(_timeout) is >= 1 and <= Injection.MaxTimeoutSeconds and var seconds
            ? seconds : throw new InputException($"--timeout must be 1 to {Injection.MaxTimeoutSeconds} seconds."),
    };

    private static TestSuite Test(Terminal terminal, Job job, Func<ILinkPort> open, HilOptions options, bool json, CancellationToken stop)
    {
        var wall = Stopwatch.StartNew();
        try
        {
            using IEcgSource source = job.Open();
            HilResult result = terminal.WithProgress(job.Name, progress => HilRun.Run(
                source, open, options with { OnProgress = seconds => progress(seconds * source.SampleRateHz / (source.Length ?? long.MaxValue)) }, stop));
            terminal.WarnOfEach([(job.Name, source.Warnings)]);
            Print(terminal, job.Name, result, json);
            return new TestSuite(job.Name, wall.Elapsed, result.Checks);
        }
        catch (Exception exception) when (Job.IsBadInput(exception) || exception is OperationCanceledException)
        {
            string error = exception is OperationCanceledException ? $"{job.Name}: stopped before the end." : job.Error(exception);
            terminal.Fail(error);
            if (json)
            {
                terminal.Json(new { job.Name, Error = error });
            }

            return new TestSuite(job.Name, wall.Elapsed, [], error);
        }
    }

    private static void Print(Terminal terminal, string name, HilResult result, bool json)
    {
        if (json)
        {
            terminal.Json(new
            {
                Name = name,
                result.Passed,
                result.Seconds,
                Beats = result.Device.Beats.Count,
                Mismatches = result.Mismatches.Count,
                Alarms = result.Device.Alarms.Select(alarm => new { Kind = alarm.Kind.Name(), Priority = alarm.Kind.Priority().Name(), StartS = alarm.StartSeconds, EndS = alarm.EndSeconds }),
                result.Checks,
                result.RepeatedCommands,
                result.LostPackets,
            });
            return;
        }

        terminal.Output.WriteLine(
            $"{Terminal.Printable(name)}: {(result.Passed ? "passed" : "FAILED")}. {result.Seconds:0.#} s, {result.Device.Beats.Count} beats, {result.Device.Alarms.Count} alarms, "
            + $"{result.Mismatches.Count} mismatches; {result.RepeatedCommands} commands repeated, {result.LostPackets} packets lost.");
        terminal.Print(result.Checks);
    }
}
