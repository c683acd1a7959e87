using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>A case, the first of its checks that failed if any did, and what the monitor did.</summary>
internal sealed record CaseOutcome(string Id, string Patient, int Leads, string Script, string? Failed, string Alarms, int? LastBpm)
{
    public static CaseOutcome Of(SafetyCase each, ScenarioRun run) => new(
        each.Id,
        each.Patient.Id,
        int.PopCount(each.Scenario.Leads),
        Describe(each.Scenario),
        run.Checks.FirstOrDefault(check => !check.Passed) is { } failed ? $"{failed.Name}: {failed.Detail}" : null,
        string.Join(", ", run.Findings.Alarms.GroupBy(alarm => alarm.Kind).Select(kind => $"{kind.Key.Name()} {string.Join(" ", kind.Take(3).Select(Span))}{(kind.Count() > 3 ? " ..." : "")}")),
        run.Findings.Readings[^1].Bpm);

    private static string Span(AlarmEpisode alarm) => $"{alarm.StartSeconds:0.#}-{alarm.EndSeconds:0.#}";

    private static string Describe(Scenario scenario) => string.Join(", ", [
        .. scenario.Passages.Select(each => $"{Spelling.Of(each.Rhythm)}{(each.Bpm is { } bpm ? $" {bpm.To:0} bpm" : "")} for {each.Seconds:0.#} s"),
        .. scenario.Disturbances.Select(each => $"{Spelling.Of(each.Kind)}{(each.Leads is { } leads ? $" on {string.Join("+", LeadMask.Leads(leads))}" : "")} at {each.FromSeconds:0.#} s"),
        .. scenario.Keys.Select(each => $"{Spelling.Of(each.Key)} at {each.AtSeconds:0.#} s")]);
}

/// <summary><paramref name="PercentByLeads"/> is by the number of leads.</summary>
internal sealed record RowScore(string Name, string Situation, int Cases, int Passed, int TargetPercent, IReadOnlyDictionary<int, double> PercentByLeads, IReadOnlyList<CaseOutcome> Failures)
{
    public double Percent => Math.Round(100.0 * Passed / Cases, 1);

    public bool Met => 100 * Passed >= TargetPercent * Cases;
}

/// <summary>The matrix on one share of the patients. <paramref name="Patients"/> counts those that its cases used.</summary>
internal sealed record ShareScore(int Patients, int Cases, double Hours, IReadOnlyList<RowScore> Rows);

/// <summary>Plays seeded cases of each row through the firmware.</summary>
internal static class SafetyMatrix
{
    public const int DefaultSeed = 1;

    public static SafetyCase[] Cases(DataFolder data, IEnumerable<SafetyRow> rows, bool heldOut, int seed = DefaultSeed)
    {
        SafetyPatient[] patients = SafetyPatient.Read(data, heldOut);
        return [.. rows.SelectMany(row => row.CasesOn(patients, heldOut, seed))];
    }

    public static ShareScore Score(IReadOnlyList<SafetyCase> cases, Action<double>? progress = null)
    {
        Batch<(SafetyRow Row, CaseOutcome Outcome)> batch = Batch.Run(cases, each => (each.Row, CaseOutcome.Of(each, ScenarioRun.Of(each.Scenario))), progress);
        return batch.Errors.Count > 0 ? throw new InputException(batch.Errors[0]) : new ShareScore(
            cases.DistinctBy(each => each.Patient.Id).Count(),
            cases.Count,
            Math.Round(cases.Sum(each => each.Scenario.Seconds) / 3600, 1),
            [.. batch.Results.GroupBy(each => each.Row, each => each.Outcome).Select(row => Score(row.Key, [.. row]))]);
    }

    private static RowScore Score(SafetyRow row, CaseOutcome[] outcomes) => new(
        row.Name,
        row.Situation,
        outcomes.Length,
        outcomes.Count(each => each.Failed is null),
        row.TargetPercent,
        outcomes.GroupBy(each => each.Leads).ToDictionary(leads => leads.Key, leads => Share.Percent(leads, each => each.Failed is null)!.Value),
        [.. outcomes.Where(each => each.Failed is not null)]);
}
