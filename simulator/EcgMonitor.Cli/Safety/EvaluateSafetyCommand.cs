using System.CommandLine;
using System.IO.Enumeration;
using System.Text.RegularExpressions;
using EcgMonitor.Evaluation.Safety;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Safety;

internal sealed partial class EvaluateSafetyCommand : IEvaluateCommand
{
    private static readonly int[] LeadCounts = [8, 2, 1];

    private readonly Argument<string> _folder = new("DIR") { Description = "The folder that holds ptb-xl-100, ptb-xl, ludb, mitdb and svdb." };
    private readonly Option<string[]> _rows = new("--row") { Description = "Only these rows: names with commas between, a pattern such as 'vt*', or 'main'.", HelpName = "NAME" };
    private readonly Option<bool> _failures = new("--failures") { Description = "List each failing case, with what happened instead." };
    private readonly Option<bool> _heldOut = new("--held-out") { Description = "Also score the held-out third of the patients, apart. Never tune on it." };
    private readonly Option<string?> _case = new("--case") { Description = "Show one case, such as vt-12, as a scenario with its outcome.", HelpName = "ID" };
    private readonly Option<string?> _out = new("--out") { Description = "Write that case to a new scenario file (.json) or WFDB record (.hea).", HelpName = "FILE" };
    private readonly Option<int> _seed = new("--seed") { Description = "Another seed draws other cases from the same patients.", DefaultValueFactory = _ => SafetyMatrix.DefaultSeed };
    private readonly Option<bool> _json = InputFlags.JsonFlag();

    public Command Build(Terminal terminal)
    {
        var command = new Command("safety", "Score the alarms on deadly and harmless situations, spliced from real patients' beats.\nExample: ecgmon evaluate safety data --row main --failures")
        {
            _folder, _rows, _failures, _heldOut, _case, _out, _seed, _json,
        };
        command.SetAction(parsed =>
        {
            var data = new DataFolder(parsed.GetRequiredValue(_folder));
            bool passed = parsed.GetValue(_case) is { } id ? ShowCase(terminal, parsed, data, id) : ScoreRows(terminal, parsed, data);
            return Math.Max(terminal.Finish(data.Errors), passed ? ExitCode.Done : ExitCode.CheckFailed);
        });
        return command;
    }

    private static SafetyRow[] Choose(string[] words)
    {
        SafetyRow[] Named(string word) =>
            SafetyRow.All.Where(row => word == "main" ? MainRows.All.Contains(row) : FileSystemName.MatchesSimpleExpression(word, row.Name)).ToArray() is [_, ..] rows
                ? rows : throw new InputException($"{InputFile.Quote(word)} is no row. There are main, {string.Join(", ", SafetyRow.All.Select(row => row.Name))}.");

        return words.Length == 0 ? [.. SafetyRow.All] : [.. SafetyRow.All.Intersect(words.SelectMany(word => word.Split(',', StringSplitOptions.TrimEntries)).SelectMany(Named))];
    }

    private static void Print(Terminal terminal, string title, ShareScore score, bool failures)
    {
        terminal.Table(
            $"{title}: {score.Cases} cases on {score.Patients} patients, {score.Hours} hours. {score.Rows.Count(row => row.Met)} of {score.Rows.Count} rows meet their target.",
            ["Row", "Passed", "%", "Target", "", .. LeadCounts.Select(count => count == 1 ? "1 lead" : $"{count} leads")],
            score.Rows.Select(row => (IEnumerable<string>)[
                row.Name, $"{row.Passed} of {row.Cases}", Number(row.Percent, 1), Number(row.TargetPercent), row.Met ? "" : "missed",
                .. LeadCounts.Select(count => Number(row.PercentByLeads.TryGetValue(count, out double percent) ? percent : null))]));
        foreach (CaseOutcome each in failures ? score.Rows.SelectMany(row => row.Failures) : [])
        {
            Print(terminal, each);
        }
    }

    private static void Print(Terminal terminal, CaseOutcome each) => terminal.Output.WriteLine(
        $"{each.Id} ({Terminal.Printable(each.Patient)}, {each.Leads} leads): {each.Script}\n  {each.Failed ?? "Passed."}\n  Alarms: {(each.Alarms == "" ? "none" : each.Alarms)}. Last rate: {Number(each.LastBpm)}.");

    private static void Write(Scenario scenario, string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        string record = Path.ChangeExtension(path, null);
        string[] files = extension == ".json" ? [path]
            : extension == ".hea" && RecordName().IsMatch(Path.GetFileName(record)) ? [$"{record}.hea", $"{record}.dat"]
            : throw new InputException($"{path}: --out takes NAME.json for a scenario, or NAME.hea for a record, whose name has only letters, digits, _ and -.");
        if (files.FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new InputException($"{taken} exists. Give --out a new name.");
        }

        if (extension == ".json")
        {
            AtomicFile.WriteText(path, ScenarioWriter.Text(scenario, Path.GetDirectoryName(Path.GetFullPath(path))!));
        }
        else
        {
            ScenarioWriter.WriteRecord(scenario, record);
        }
    }

    [GeneratedRegex("^[A-Za-z0-9_-]+$")]
    private static partial Regex RecordName();

    private bool ScoreRows(Terminal terminal, ParseResult parsed, DataFolder data)
    {
        SafetyRow[] rows = parsed.GetValue(_out) is null ? Choose(parsed.GetValue(_rows) ?? []) : throw new InputException("--out needs --case, the case to write.");
        ShareScore Score(bool heldOut) => terminal.WithProgress("Scoring", progress => SafetyMatrix.Score(SafetyMatrix.Cases(data, rows, heldOut, parsed.GetValue(_seed)), progress));

        (ShareScore development, ShareScore? heldOut) = (Score(false), parsed.GetValue(_heldOut) ? Score(true) : null);
        if (parsed.GetValue(_json))
        {
            terminal.Json(new { Seed = parsed.GetValue(_seed), Development = development, HeldOut = heldOut });
        }
        else
        {
            Print(terminal, "Development patients", development, parsed.GetValue(_failures));
            if (heldOut is not null)
            {
                Print(terminal, "Held-out patients", heldOut, parsed.GetValue(_failures));
            }
        }

        return development.Rows.Concat(heldOut?.Rows ?? []).All(row => row.Met);
    }

    private bool ShowCase(Terminal terminal, ParseResult parsed, DataFolder data, string id)
    {
        string[] parts = id.Split('-');
        SafetyRow? row = SafetyRow.All.FirstOrDefault(row => row.Name == parts[0]);
        bool heldOut = parts[^1].StartsWith('h') && parts.Length == 2;
        string? fault = parsed.GetValue(_rows) is [_, ..] ? "Give --row or --case, not both."
            : heldOut && !parsed.GetValue(_heldOut) ? $"{InputFile.Quote(id)} is a held-out case, which is shown only with --held-out."
            : row is null ? $"{InputFile.Quote(id)} is no case. A case is a row's name and a number, such as vt-12."
            : null;
        SafetyCase chosen = fault is not null ? throw new InputException(fault)
            : SafetyMatrix.Cases(data, [row!], heldOut, parsed.GetValue(_seed)).FirstOrDefault(each => each.Id == id)
            ?? throw new InputException($"{InputFile.Quote(id)} is no case. The row has {row!.Name}-1 to {row.Name}-{row.Cases}.");
        if (parsed.GetValue(_out) is { } path)
        {
            Write(chosen.Scenario, path);
        }
        else if (!parsed.GetValue(_json))
        {
            terminal.Output.Write(ScenarioWriter.Text(chosen.Scenario, "."));
        }

        var outcome = CaseOutcome.Of(chosen, ScenarioRun.Of(chosen.Scenario));
        if (parsed.GetValue(_json))
        {
            terminal.Json(outcome);
        }
        else
        {
            Print(terminal, outcome);
        }

        return outcome.Failed is null;
    }
}
