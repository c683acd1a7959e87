using System.CommandLine;
using EcgMonitor.Records;
using EcgMonitor.Review.Hrv;
using EcgMonitor.Review.Report;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli.Report;

internal sealed class ReportCommand : ICliCommand
{
    private const int MostStrips = 10_000;

    public Command Build(Terminal terminal)
    {
        var input = new Argument<string?>("INPUT") { Description = "A WFDB record, or an EDF, BDF or CSV file. With none, a synthetic patient.", Arity = ArgumentArity.ZeroOrOne };
        var output = new Option<string>("--out") { Description = "The HTML file to write.", HelpName = "FILE", Required = true };
        var strips = new Option<int>("--strips") { Description = "The most alarms to draw. Any others are listed by time.", DefaultValueFactory = _ => ReportOptions.DefaultStrips };
        Option<string?> scenario = ScenarioFlag.Create();
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command(
            "report", "Write one printable HTML file: verdict, trends, alarm strips, beat shapes and HRV.\nExample: ecgmon report data/mitdb/119 --out 119.html")
        {
            input, output, strips, scenario, json,
        };
        var flags = new InputFlags(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            int mostStrips = parsed.GetValue(strips) is >= 0 and <= MostStrips and var most ? most : throw new InputException($"--strips takes a number from 0 to {MostStrips}.");
            Func<IEcgSource> open = Opener(parsed.GetValue(input), parsed.GetValue(scenario), flags.Input(parsed), path);
            open().Dispose();

            // A bad path should be told before a day of ECG has been played.
            new AtomicFile(path).Dispose();
            EcgReport report = terminal.WithProgress("Analysing", progress => EcgReport.Of(open, new ReportOptions(flags.Mains(parsed), mostStrips), progress));
            AtomicFile.WriteText(path, writer => ReportPage.Write(writer, report));
            Print(terminal, report, path, parsed.GetValue(json));
            return ExitCode.Done;
        });
        return command;
    }

    private static Func<IEcgSource> Opener(string? input, string? scenario, InputOptions options, string output)
    {
        if (input is null)
        {
            return () => Scenarios.Open(scenario ?? Scenarios.Default);
        }

        string record = InputList.Single(input);
        EcgFiles.CheckNotInput(record, [output]);
        return scenario is null ? () => EcgFiles.Open(record, options) : throw ScenarioFlag.BesideAnInput();
    }

    private static void Print(Terminal terminal, EcgReport report, string path, bool json)
    {
        foreach (string warning in report.Analysis.Warnings)
        {
            terminal.Warn(warning);
        }

        if (json)
        {
            terminal.Json(new
            {
                report.Analysis.Name,
                File = path,
                report.Analysis.Read,
                report.Analysis.LastVerdict.Verdict,
                Beats = report.Run.Beats.Count,
                Alarms = report.Run.Alarms.Count,
                Strips = report.AlarmStrips.Count,
                Hrv = report.Hrv is { } hrv ? HrvJson(hrv) : null,
            });
            return;
        }

        terminal.Output.WriteLine(Terminal.Printable($"Read {report.Analysis.Name}: {report.Analysis.Read}, {Words.Duration(report.Run.Seconds)}."));
        terminal.Output.WriteLine(Terminal.Printable($"Wrote {path}: {Words.Count(report.Run.Beats.Count, "beat")}, {Words.Count(report.Run.Alarms.Count, "alarm")}."));
    }

    private static object HrvJson(HrvMeasures hrv) =>
        new { hrv.Intervals, hrv.MeanNnMs, hrv.SdnnMs, hrv.SdannMs, hrv.RmssdMs, hrv.Pnn50Percent, hrv.Spectrum?.LfMs2, hrv.Spectrum?.HfMs2, hrv.Spectrum?.LfOverHf };
}
