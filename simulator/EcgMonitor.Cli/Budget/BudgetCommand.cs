using System.CommandLine;
using EcgMonitor.Budget;
using EcgMonitor.Records;

namespace EcgMonitor.Cli.Budget;

internal sealed class BudgetCommand : ICliCommand
{
    public Command Build(Terminal terminal)
    {
        var defaults = new DeviceSpeed();
        var inputs = new Argument<string[]>("INPUT") { Description = "Records, files or folders. With none, six hard synthetic signals.", Arity = ArgumentArity.ZeroOrMore };
        Option<double> unit = Number("--us-per-unit", "How long a unit takes on the device.", defaults.MicrosecondsPerUnit, 0.05, 20);
        Option<double> clock = Number("--clock-error", "By how many percent the chip's clock is fast.", defaults.ClockErrorPercent, -5, 5);
        Option<double> pause = Number("--gc-pause-ms", "How long each garbage collection stops the loop.", defaults.CollectionPauseMs, 0, 1000);
        Option<string?> signal = InputFlags.Choice("--signal", "Only this one of the synthetic signals", StressSignals.ByName.Keys);
        var methods = new Option<bool>("--methods") { Description = "Also break the mean frame, the worst frame and the heap down by method." };
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command("budget", "Run the firmware at the ESP32's speed and count what each frame costs. Exit code 1 if it does not fit."
            + "\nExample: ecgmon budget data/mitdb/203") { inputs, signal, unit, clock, pause, methods, json };
        var flags = new InputFlags(command);
        command.SetAction(parsed =>
        {
            var speed = new DeviceSpeed { MicrosecondsPerUnit = parsed.GetValue(unit), ClockErrorPercent = parsed.GetValue(clock), CollectionPauseMs = parsed.GetValue(pause) };
            var printer = new BudgetPrinter(terminal, speed, parsed.GetValue(json), parsed.GetValue(methods));
            return Jobs(parsed.GetValue(inputs) ?? [], parsed.GetValue(signal), flags.Input(parsed))
                .Select(job => Run(job, source => BudgetRun.Run(source, speed, flags.Mains(parsed)), printer))
                .Max();
        });
        return command;
    }

    private static Option<double> Number(string name, string description, double usual, double least, double most)
    {
        var option = new Option<double>(name) { Description = description, DefaultValueFactory = _ => usual, HelpName = "N" };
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
        ([], _) => StressSignals.ByName.Keys.Where(name => name == (signal ?? name)).Select(name => new Job(name, () => StressSignals.Open(name))),
        (_, null) => Job.ForEach(paths, options),
        _ => throw new InputException("Give --signal or an input, not both."),
    };

    private static int Run(Job job, Func<IEcgSource, BudgetReport> measure, BudgetPrinter printer)
    {
        try
        {
            using IEcgSource source = job.Open();
            BudgetReport report = measure(source);
            printer.Print(job.Name, report, source.Warnings);
            return report.Breaches().Count == 0 ? ExitCode.Done : ExitCode.CheckFailed;
        }
        catch (Exception exception) when (Job.IsBadInput(exception))
        {
            printer.Fail(job.Name, job.Error(exception));
            return ExitCode.BadInput;
        }
    }
}
