using System.CommandLine;
using EcgMonitor.Evaluation;
using EcgMonitor.Evaluation.Alarms;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli.Alarms;

internal sealed class EvaluateAlarmsCommand : IEvaluateCommand
{
    public Command Build(Terminal terminal)
    {
        var command = new Command(
            "alarms",
            "Score the alarms on the Challenge 2015 records, the EC13 waveforms, or records with rhythm or beat labels. Without DIR, on synthetic EC13 signals."
            + "\nExample: ecgmon evaluate alarms data/challenge-2015");
        var folder = new Argument<string?>("DIR") { Description = "A database. Its kind is recognised.", Arity = ArgumentArity.ZeroOrOne };
        var crossValidate = new Option<string?>("--cross-validate")
        {
            Description = "The folder of the training databases. Each record then runs with VF weights that were fitted without it.",
            HelpName = "DATA",
        };
        Option<bool> json = InputFlags.JsonFlag();
        var input = new InputFlags(command);
        command.Add(folder);
        command.Add(crossValidate);
        command.Add(json);
        command.SetAction(parsed =>
        {
            string? path = parsed.GetValue(folder);
            AlarmDatabase database = path is null ? AlarmDatabase.Ec13 : AlarmEvaluation.Recognise(path);
            var evaluation = new AlarmEvaluation
            {
                Input = input.Input(parsed),
                Mains = input.Mains(parsed),
                VfWeights = parsed.GetValue(crossValidate) is { } data ? terminal.WithProgress("Fitting", progress => VfTraining.Load(data, progress).CrossValidated()) : null,
            };
            return terminal.Finish(database switch
            {
                AlarmDatabase.Challenge => Challenge(terminal, path!, evaluation, parsed.GetValue(json)),
                AlarmDatabase.Annotated => Annotated(terminal, path!, evaluation, parsed.GetValue(json)),
                _ => Ec13(terminal, path, evaluation, parsed.GetValue(json)),
            });
        });
        return command;
    }

    private static IReadOnlyList<string> Challenge(Terminal terminal, string folder, AlarmEvaluation evaluation, bool json)
    {
        Batch<ChallengeCase> cases = terminal.WithProgress("Scoring", progress => ChallengeScore.Run(folder, evaluation, progress));
        ChallengeScore all = ChallengeScore.Of("all", cases.Results);
        ChallengeScore[] kinds = [.. cases.Results.GroupBy(alarm => alarm.Kind).OrderBy(kind => kind.Key, StringComparer.Ordinal).Select(kind => ChallengeScore.Of(kind.Key, kind))];
        string[] missed = [.. cases.Results.Where(alarm => alarm is { IsTrue: true, Raised: false }).Select(alarm => alarm.Name)];
        if (cases.Results.Count > 0 && json)
        {
            IEnumerable<string> falseRaised = cases.Results.Where(alarm => alarm is { IsTrue: false, Raised: true }).Select(alarm => alarm.Name);
            terminal.Json(new { Database = AlarmDatabase.Challenge, All = all, Kinds = kinds, Missed = missed, FalseRaised = falseRaised });
        }
        else if (cases.Results.Count > 0)
        {
            terminal.Table(
                "Alarms of another monitor, and whether ours was active in the last 16 s",
                ["Kind", "True", "raised", "%", "False", "silent", "%", "Score"],
                kinds.Append(all).Select(row => new[]
                {
                    row.Kind, $"{row.TrueRaised + row.TrueMissed}", $"{row.TrueRaised}", Tables.Number(row.TrueRaisedPercent, 1),
                    $"{row.FalseSilent + row.FalseRaised}", $"{row.FalseSilent}", Tables.Number(row.FalseSilentPercent, 1), Tables.Number(row.Score, 1),
                }));
            List(terminal, "True alarms missed", missed);
        }

        return cases.Errors;
    }

    private static IReadOnlyList<string> Annotated(Terminal terminal, string folder, AlarmEvaluation evaluation, bool json)
    {
        Batch<RhythmScore> scores = terminal.WithProgress("Scoring", progress => RhythmScore.Run(folder, evaluation, progress));
        RhythmScore all = RhythmScore.Sum(scores.Results);
        if (all.Seconds > 0 && json)
        {
            PrintJson(terminal, all);
        }
        else if (all.Seconds > 0)
        {
            PrintTables(terminal, all);
        }

        return scores.Errors;
    }

    private static void PrintJson(Terminal terminal, RhythmScore all) => terminal.Json(new
    {
        Database = AlarmDatabase.Annotated,
        all.Hours,
        LongVfEpisodes = new { all.LongEpisodes.Count, all.Prompt, all.PromptPercent, all.MedianDelayS, Episodes = all.LongEpisodes },
        VfByEpisode = all.VfEpisodes,
        VfByDuration = new { Sensitivity = all.VfDurationSensitivity, Predictivity = all.VfDurationPredictivity },
        FalseVfOrAsystole = new { all.FalseAlarms.Count, InTenHours = all.FalseAlarmsIn10Hours, Alarms = all.FalseAlarms },
        RaisedAnHour = ConditionNames.All.ToDictionary(kind => kind.Name(), kind => all.Raised.Count(alarm => alarm == kind) / all.Hours),
        AudibleAnHour = ConditionNames.All.ToDictionary(kind => kind.Name(), kind => all.Sounded.Count(alarm => alarm == kind) / all.Hours),
    });

    private static void PrintTables(Terminal terminal, RhythmScore all)
    {
        string[] Row(string kind, string priority, int raised, int sounded) => [kind, priority, Tables.Number(raised / all.Hours, 2), Tables.Number(sounded / all.Hours, 2)];

        terminal.Table(
            $"VF and asystole in {all.Hours:F1} hours",
            ["Measure", "Value"],
            [
                ["VF episodes of 10 s or more with a VF or VT alarm within 10 s", $"{all.Prompt} of {all.LongEpisodes.Count}"],
                ["Their median delay, s", Tables.Number(all.MedianDelayS, 1)],
                ["VF Se / +P by episode, %", $"{Tables.Number(all.VfEpisodes.Sensitivity, 1)} / {Tables.Number(all.VfEpisodes.Predictivity, 1)}"],
                ["VF Se / +P by duration, %", $"{Tables.Number(all.VfDurationSensitivity, 1)} / {Tables.Number(all.VfDurationPredictivity, 1)}"],
                ["False VF or asystole alarms", $"{all.FalseAlarms.Count}"],
                ["The same in 10 hours", Tables.Number(all.FalseAlarmsIn10Hours, 2)],
            ]);
        terminal.Table(
            "Alarms an hour, true and false",
            ["Kind", "Priority", "Raised", "Audible"],
            ConditionNames.In(-1).Where(all.Raised.Contains)
                .Select(kind => Row(kind.Name(), kind.Priority().Name(), all.Raised.Count(alarm => alarm == kind), all.Sounded.Count(alarm => alarm == kind)))
                .Append(Row("all", "", all.Raised.Count, all.Sounded.Count)),
            textColumns: 2);
        List(terminal, "Late or missed", all.LongEpisodes.Where(episode => episode.DelayS is not <= RhythmScore.PromptSeconds).Select(episode => $"{episode.Record} at {episode.StartS:F0} s"));
        List(terminal, "False", all.FalseAlarms.Select(alarm => $"{alarm.Kind} in {alarm.Record} at {alarm.StartS:F0} s"));
    }

    private static IReadOnlyList<string> Ec13(Terminal terminal, string? folder, AlarmEvaluation evaluation, bool json)
    {
        Batch<Ec13Check> checks = folder is null ? new(Ec13Checks.Synthetic(evaluation), []) : Ec13Checks.Recorded(EcgFiles.Expand(folder), evaluation);
        int passed = checks.Results.Count(check => check.Passed);
        if (checks.Results.Count > 0 && json)
        {
            terminal.Json(new { Database = AlarmDatabase.Ec13, Passed = passed, Failed = checks.Results.Count - passed, Checks = checks.Results });
        }
        else if (checks.Results.Count > 0)
        {
            terminal.Table(
                $"EC13 {(folder is null ? "synthetic signals" : "waveforms")}: {passed} of {checks.Results.Count} pass. A rate is the worst reading from 20 s on.",
                ["Check", "Allowed", "Measured", ""],
                checks.Results.Select(check => new[]
                {
                    check.Name, $"{check.Lowest} to {check.Highest} {check.Unit}", Tables.Number(check.Measured, check.Unit == "s" ? 1 : 0), check.Passed ? "pass" : "FAIL",
                }));
        }

        return checks.Errors;
    }

    private static void List(Terminal terminal, string title, IEnumerable<string> items)
    {
        if (string.Join(", ", items) is { Length: > 0 } text)
        {
            terminal.Output.WriteLine(Terminal.Printable($"{title}: {text}"));
        }
    }
}
