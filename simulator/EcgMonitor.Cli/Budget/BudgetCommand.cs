using System.CommandLine;
using EcgMonitor.Budget;
using EcgMonitor.Link.Ports;
using EcgMonitor.Records;

namespace EcgMonitor.Cli.Budget;

internal sealed class BudgetCommand : ICliCommand
{
    // A device's first figures come after 8 s, and a round of its state reports takes a few more.
    private const double FirstLoadSeconds = 20;

    // The data sheet's limits for the chip's oscillator.
    private static readonly double[] ClockErrorsPercent = [0, 2, -2];

    private readonly Argument<string[]> _inputs = new("INPUT") { Description = "Records, files or folders. With none, the hard synthetic signals.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<double?> _unit = Number("--us-per-unit", $"How long a unit takes on the device; {DeviceSpeed.PlannedMicrosecondsPerUnit} by default.", 0.05, 20);
    private readonly Option<double?> _clock = Number("--clock-error", "By how many percent the chip's clock is fast. By default 0, 2 and -2 are each tried.", -5, 5);
    private readonly Option<double?> _pause = Number("--gc-pause-ms", $"How long each garbage collection stops the loop; {DeviceSpeed.PlannedPauseMs} by default.", 0, 1000);
    private readonly Option<string?> _signal = InputFlags.Choice("--signal", "Only this one of the synthetic signals", StressSignals.Names);
    private readonly Option<bool> _methods = new("--methods") { Description = "Also break the mean frame, the worst frame and the heap down by method." };
    private readonly Option<string?> _port = new("--port") { Description = "Simulate nothing, but read the load and free heap of the device on this serial port.", HelpName = "P" };
    private readonly Option<double?> _seconds = Number("--seconds", "For how long to listen to the device; 60 by default.", 1, 1_000_000);
    private readonly Option<bool> _json = InputFlags.JsonFlag();

    public Command Build(Terminal terminal)
    {
        var command = new Command("budget", "Run the firmware at the ESP32's speed and count what each frame costs. Exit code 1 if it does not fit."
            + "\nExample: ecgmon budget data/mitdb/203") { _inputs, _signal, _unit, _clock, _pause, _methods, _port, _seconds, _json };
        var flags = new InputFlags(command);
        command.SetAction((parsed, stop) => Task.FromResult(parsed.GetValue(_port) is { } port ? Listen(terminal, parsed, port, stop) : Simulate(terminal, parsed, flags)));
        return command;
    }

    private static Option<double?> Number(string name, string description, double least, double most)
    {
        var option = new Option<double?>(name) { Description = description, HelpName = "N" };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !(double.TryParse(token.Value, out double value) && value >= least && value <= most))
            {
                result.AddError($"{name} needs a number from {least} to {most}.");
            }
        });
        return option;
    }

    private static IEnumerable<Job> Jobs(string[] paths, string? signal, InputOptions options) => (paths, signal) switch
    {
        ([], _) => StressSignals.Names.Where(name => name == (signal ?? name)).Select(name => new Job(name, () => StressSignals.Open(name))),
        (_, null) => Job.ForEach(paths, options),
        _ => throw new InputException("Give --signal or an input, not both."),
    };

    /// <summary>Prints the first run that breaks the budget, or else the first of all.</summary>
    private static int Run(Job job, DeviceSpeed[] speeds, Func<IEcgSource, DeviceSpeed, BudgetReport> measure, BudgetPrinter printer)
    {
        try
        {
            Action? printFirst = null;
            foreach (DeviceSpeed speed in speeds)
            {
                using IEcgSource source = job.Open();
                BudgetReport report = measure(source, speed);
                string[] warnings = [.. source.Warnings];
                if (report.Breaches().Count > 0)
                {
                    printer.Print(job.Name, speed, report, warnings);
                    return ExitCode.CheckFailed;
                }

                printFirst ??= () => printer.Print(job.Name, speed, report, warnings);
            }

            printFirst!();
            return ExitCode.Done;
        }
        catch (Exception exception) when (Job.IsBadInput(exception))
        {
            printer.Fail(job.Name, job.Error(exception));
            return ExitCode.BadInput;
        }
    }

    private int Simulate(Terminal terminal, ParseResult parsed, InputFlags flags)
    {
        if (parsed.GetValue(_seconds) is not null)
        {
            throw new InputException("--seconds needs --port.");
        }

        var planned = new DeviceSpeed
        {
            MicrosecondsPerUnit = parsed.GetValue(_unit) ?? DeviceSpeed.PlannedMicrosecondsPerUnit,
            CollectionPauseMs = parsed.GetValue(_pause) ?? DeviceSpeed.PlannedPauseMs,
        };
        double[] clockErrors = parsed.GetValue(_clock) is { } given ? [given] : ClockErrorsPercent;
        DeviceSpeed[] speeds = [.. clockErrors.Select(error => planned with { ClockErrorPercent = error })];
        string[] paths = parsed.GetValue(_inputs) ?? [];
        var printer = new BudgetPrinter(terminal, parsed.GetValue(_json), parsed.GetValue(_methods));
        return Jobs(paths, parsed.GetValue(_signal), flags.Input(parsed))
            .Select(job => Run(job, speeds, (source, speed) => BudgetRun.Run(source, speed, flags.Mains(parsed), withOperator: paths is [] && job.Name == StressSignals.Keys), printer))
            .Max();
    }

    private int Listen(Terminal terminal, ParseResult parsed, string port, CancellationToken stop)
    {
        Option[] simulated = [_signal, _unit, _clock, _pause, _methods];
        if (parsed.GetValue(_inputs) is [_, ..] || simulated.Any(option => parsed.GetResult(option) is { Implicit: false }))
        {
            throw new InputException("--port reads a running device, so it takes no input and no flag but --seconds and --json.");
        }

        double seconds = parsed.GetValue(_seconds) ?? 60;
        LoadReading reading = LoadReading.Take(() => SerialLinkPort.Open(port), TimeSpan.FromSeconds(seconds), TimeSpan.FromSeconds(FirstLoadSeconds), stop);
        new BudgetPrinter(terminal, parsed.GetValue(_json), methods: false).Print(port, reading);
        return reading.Breaches().Count == 0 ? ExitCode.Done : ExitCode.CheckFailed;
    }
}
