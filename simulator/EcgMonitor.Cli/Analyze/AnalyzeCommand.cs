using System.CommandLine;
using System.Text.Json.Nodes;
using EcgMonitor.Analysis;
using EcgMonitor.Evaluation;
using EcgMonitor.Evaluation.Results;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli.Analyze;

internal sealed class AnalyzeCommand : ICliCommand
{
    public Command Build(Terminal terminal)
    {
        var inputs = new Argument<string[]>("INPUT") { Description = "Records, files, folders or scenario files. With none, a synthetic patient.", Arity = ArgumentArity.ZeroOrMore };
        var folder = new Option<string?>("--out") { Description = "The folder for NAME.ecm (beats) and NAME.json (rate, alarms, triage, ST).", HelpName = "DIR" };
        Option<string?> scenario = ScenarioFlag.Create();
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command("analyze", "Run the firmware on ECGs at full speed.\nExample: ecgmon analyze data/mitdb/119 --out results") { inputs, folder, scenario, json };
        var flags = new InputFlags(command);
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetValue(inputs) ?? [];
            string? results = parsed.GetValue(folder);
            Job[] jobs = Job.ForEach(paths, flags.Input(parsed), parsed.GetValue(scenario), name => results is null ? [] : RecordAnalysis.Files(results, name));
            Check(paths, results, parsed.GetValue(json));
            Outcome[] outcomes = terminal.WithProgress("Analysing", progress => RunAll(jobs, flags.Mains(parsed), results, progress));
            Print(terminal, outcomes, parsed.GetValue(json));
            bool passed = outcomes.SelectMany(outcome => outcome.Checks).All(check => check.Passed);
            return Math.Max(terminal.Finish([.. outcomes.Select(outcome => outcome.Error).OfType<string>()]), passed ? ExitCode.Done : ExitCode.CheckFailed);
        });
        return command;
    }

    private static void Check(string[] paths, string? folder, bool json)
    {
        if (!paths.All(ScenarioFile.IsOne) && folder is null && !json)
        {
            throw new InputException("Give --out DIR for the results, or --json to print them.");
        }

        if (folder is not null && (string.IsNullOrWhiteSpace(folder) || File.Exists(folder)))
        {
            throw new InputException($"--out needs a folder, and '{folder}' is not one.");
        }
    }

    private static Outcome[] RunAll(Job[] jobs, Mains mains, string? folder, Action<double> progress)
    {
        Outcome Run(Job job)
        {
            try
            {
                using IEcgSource source = job.Open();
                var analysis = RecordAnalysis.Of(source, job.Name, mains, jobs.Length == 1 ? progress : null);
                ScenarioRun? scripted = source is ScriptedPatient { Scenario: var scenario } && scenario.Checks.Count + scenario.Keys.Count > 0 ? ScenarioRun.Of(scenario, mains) : null;
                analysis = analysis with { Warnings = [.. analysis.Warnings, .. scripted?.Refusals ?? []] };
                if (folder is not null)
                {
                    analysis.Save(folder);
                }

                return new Outcome(job.Name, analysis, null, scripted?.Checks ?? []);
            }
            catch (Exception exception) when (Job.IsBadInput(exception))
            {
                return new Outcome(job.Name, null, job.Error(exception), []);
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
            foreach (Outcome outcome in outcomes.Where(outcome => outcome.Checks.Count > 0))
            {
                terminal.Output.WriteLine($"{Terminal.Printable(outcome.Name)}: {outcome.Checks.Count(check => check.Passed)} of {outcome.Checks.Count} checks passed.");
                terminal.Print(outcome.Checks);
            }

            return;
        }

        foreach (Outcome outcome in outcomes)
        {
            if (outcome.Analysis is null)
            {
                terminal.Json(new { outcome.Name, outcome.Error });
            }
            else if (outcome.Checks.Count == 0)
            {
                terminal.Output.WriteLine(AnalysisJson.ToLine(outcome.Analysis));
            }
            else
            {
                JsonNode result = JsonNode.Parse(AnalysisJson.ToLine(outcome.Analysis))!;
                result["checks"] = new JsonArray([.. outcome.Checks.Select(check => new JsonObject { ["name"] = check.Name, ["passed"] = check.Passed, ["detail"] = check.Detail })]);
                terminal.Json(result);
            }
        }
    }

    private sealed record Outcome(string Name, RecordAnalysis? Analysis, string? Error, IReadOnlyList<CheckResult> Checks);
}
