using System.CommandLine;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Evaluation;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Triage;

internal sealed class TriageCommand : ICliCommand
{
    public Command Build(Terminal terminal)
    {
        var inputs = new Argument<string[]>("INPUT") { Description = "Records, files or folders, each of 10 s or more.", Arity = ArgumentArity.OneOrMore };
        Option<bool> json = InputFlags.JsonFlag();
        var command = new Command("triage", $"Give the device's verdict at the end of each strip. {TriageText.NormalCaveat}\nExample: ecgmon triage data/ecgiddb/Person_03/rec_1") { inputs, json };
        var flags = new InputFlags(command);
        command.SetAction(parsed =>
        {
            (Job[] jobs, Mains mains) = (Job.ForEach(parsed.GetRequiredValue(inputs), flags.Input(parsed)), flags.Mains(parsed));
            IReadOnlyList<Outcome> outcomes = terminal.WithProgress("Triage", progress => Batch.Run(jobs, job => Judge(job, mains), progress)).Results;
            terminal.WarnOfEach(outcomes.Select(outcome => (outcome.Name, outcome.Warnings)));
            Action<Terminal, IReadOnlyList<Outcome>> print = parsed.GetValue(json) ? PrintJson : PrintTable;
            print(terminal, outcomes);
            return terminal.Finish([.. outcomes.Select(outcome => outcome.Error).OfType<string>()]);
        });
        return command;
    }

    private static Outcome Judge(Job job, Mains mains)
    {
        try
        {
            using IEcgSource source = job.Open();
            var run = TriageRun.Of(source, mains);
            return new Outcome(job.Name, run, [.. source.Warnings, .. run.Doubts], null);
        }
        catch (Exception exception) when (Job.IsBadInput(exception))
        {
            return new Outcome(job.Name, null, [], job.Error(exception));
        }
    }

    private static void PrintJson(Terminal terminal, IReadOnlyList<Outcome> outcomes)
    {
        foreach ((string name, TriageRun? run, _, string? error) in outcomes)
        {
            terminal.Json(run is null ? new { name, error } : new
            {
                name,
                run.Verdict,
                Reasons = TriageText.Reasons(run.Reasons),
                Urgency = TriageText.Name(run.Urgency),
                Findings = TriageText.Findings(run.Findings).Select(TriageText.Name),
                Walls = TriageLines.Walls(run.Walls),
                PoorLeads = TriageText.Leads(run.PoorLeads),
                Scores = run.Measurements.Scores?.Index().ToDictionary(score => TriageText.Name((Score)score.Index), score => score.Item),
                Note = run.Verdict == Verdict.Normal ? TriageText.NormalCaveat : null,
                run.Seconds,
                run.Measurements.RateBpm,
                run.Measurements.PrMs,
                run.Measurements.QrsMs,
                run.Measurements.QtMs,
                run.Measurements.QtcMs,
                AxisDeg = run.Measurements.AxisDegrees,
                St = run.Measurements.St.Select(st => new { st.Lead, LevelUv = st.LevelMicrovolts, SlopeUvPerS = st.SlopeMicrovoltsPerSecond }),
                Changes = run.Changes.Select(change => new
                {
                    T_s = change.Seconds,
                    change.Verdict,
                    Reasons = TriageText.Reasons(change.Reasons),
                    Urgency = TriageText.Name(change.Urgency),
                    Findings = TriageText.Findings(change.Findings).Select(TriageText.Name),
                }),
            });
        }
    }

    private static void PrintTable(Terminal terminal, IReadOnlyList<Outcome> outcomes)
    {
        static string[] Row(string name, TriageRun run) =>
        [
            name, TriageText.Name(run.Verdict), TriageText.Name(run.Urgency) ?? "", string.Join("; ", TriageLines.Of(run.Reasons, run.Findings, run.Walls, run.PoorLeads)),
            Number(run.Measurements.RateBpm), Number(run.Measurements.QrsMs), Number(run.Measurements.QtcMs),
        ];

        Outcome[] judged = [.. outcomes.Where(outcome => outcome.Run is not null)];
        if (judged.Length > 0)
        {
            terminal.Table("Triage", ["Input", "Verdict", "Urgency", "Findings", "Rate", "QRS, ms", "QTc, ms"], judged.Select(outcome => Row(outcome.Name, outcome.Run!)), textColumns: 4);
        }

        if (judged.Any(outcome => outcome.Run!.Verdict == Verdict.Normal))
        {
            terminal.Output.WriteLine(TriageText.NormalCaveat);
        }
    }

    private sealed record Outcome(string Name, TriageRun? Run, IReadOnlyList<string> Warnings, string? Error);
}
