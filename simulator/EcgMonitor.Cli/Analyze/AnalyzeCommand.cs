using System.CommandLine;
using EcgMonitor.Analysis;
using EcgMonitor.Evaluation;
using EcgMonitor.Evaluation.Results;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli.Analyze;

internal sealed class AnalyzeCommand : ICliCommand
{
    public static Option<string?> ScenarioFlag() =>
        new Option<string?>("--scenario") { Description = "What the synthetic patient does, when there is no input." }.AcceptOnlyFromAmong([.. Scenarios.ByName.Keys]);

    public Command Build(Terminal terminal)
    {
        var inputs = new Argument<string[]>("INPUT") { Description = "Records, files or folders. With none, a synthetic patient.", Arity = ArgumentArity.ZeroOrMore };
        var folder = new Option<string?>("--out") { Description = "The folder for NAME.ecm (beats) and NAME.json (rate, alarms, triage, ST).", HelpName = "DIR" };
        Option<string?> scenario = ScenarioFlag();
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command("analyze", "Run the firmware on ECGs at full speed.\nExample: ecgmon analyze data/mitdb/119 --out results") { inputs, folder, scenario, json };
        var flags = new InputFlags(command);
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetValue(inputs) ?? [];
            Check(paths, parsed.GetValue(folder), parsed.GetValue(scenario), parsed.GetValue(json));
            IReadOnlyList<Job> jobs = paths.Length > 0 ? Jobs(paths, flags.Input(parsed), parsed.GetValue(folder)) : [Synthetic(parsed.GetValue(scenario) ?? Scenarios.Default)];
            Outcome[] outcomes = terminal.WithProgress("Analysing", progress => RunAll(jobs, flags.Mains(parsed), parsed.GetValue(folder), progress));
            Print(terminal, outcomes, parsed.GetValue(json));
            return terminal.Finish([.. outcomes.Select(outcome => outcome.Error).OfType<string>()]);
        });
        return command;
    }

    private static void Check(string[] paths, string? folder, string? scenario, bool json)
    {
        if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(path)) is { } flag)
        {
            throw new InputException($"{flag} is not a flag of this command. See --help.");
        }

        if (paths.Length > 0 && scenario is not null)
        {
            throw new InputException("--scenario is for the synthetic patient. Give it or an input, not both.");
        }

        if (paths.Length > 0 && folder is null && !json)
        {
            throw new InputException("Give --out DIR for the results, or --json to print them.");
        }

        if (folder is not null && (string.IsNullOrWhiteSpace(folder) || File.Exists(folder)))
        {
            throw new InputException($"--out needs a folder, and '{folder}' is not one.");
        }
    }

    private static Job[] Jobs(string[] paths, InputOptions options, string? folder) => [.. InputList.Expand(paths).Select(input => new Job(input.Name, () =>
    {
        EcgFiles.CheckNotInput(input.Path, folder is null ? [] : RecordAnalysis.Files(folder, input.Name));
        return input.Open(options);
    }))];

    private static Job Synthetic(string scenario)
    {
        SyntheticPatient patient = Scenarios.Open(scenario);
        return new Job(patient.Name, () => patient);
    }

    private static Outcome[] RunAll(IReadOnlyList<Job> jobs, Mains mains, string? folder, Action<double> progress)
    {
        Outcome Run(Job job)
        {
            try
            {
                using IEcgSource source = job.Open();
                var analysis = RecordAnalysis.Of(source, job.Name, mains, jobs.Count == 1 ? progress : null);
                if (folder is not null)
                {
                    analysis.Save(folder);
                }

                return new Outcome(job.Name, analysis, null);
            }
            catch (Exception exception) when (exception is InputException or IOException or UnauthorizedAccessException)
            {
                return new Outcome(job.Name, null, exception is InputException ? exception.Message : $"{job.Name}: {exception.Message}");
            }
        }

        return [.. Batch.Run(jobs, Run, progress).Results];
    }

    private static void Print(Terminal terminal, Outcome[] outcomes, bool json)
    {
        RecordAnalysis[] analyses = [.. outcomes.Select(outcome => outcome.Analysis).OfType<RecordAnalysis>()];
        terminal.WarnOfEach(analyses.Select(analysis => (analysis.Name, analysis.Warnings)));
        if (!json)
        {
            AnalysisSummary.Print(terminal, analyses);
            return;
        }

        foreach (Outcome outcome in outcomes)
        {
            if (outcome.Analysis is null)
            {
                terminal.Json(new { outcome.Name, outcome.Error });
            }
            else
            {
                terminal.Output.WriteLine(AnalysisJson.ToLine(outcome.Analysis));
            }
        }
    }

    private sealed record Job(string Name, Func<IEcgSource> Open);

    private sealed record Outcome(string Name, RecordAnalysis? Analysis, string? Error);
}
