using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Evaluation.Safety;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Safety;

/// <summary>No test here opens a held-out patient's record.</summary>
public sealed class SafetyMatrixTests : IDisposable
{
    private const string Packed = "ptb-xl-100";

    /// <summary>The manual's table holds their figures all the same.</summary>
    private static readonly string[] FallShort = ["asystole_noisy_lead_2", "asystole_in_noise", "vt_after_other", "vt_after_bbb", "vt_creeping"];

    private static readonly Lazy<SafetyCase[]> Cases = new(() => SafetyMatrix.Cases(new DataFolder(Repo.Data()), SafetyRow.All, heldOut: false));
    private static readonly Lazy<ShareScore> Score = new(() => SafetyMatrix.Score(Cases.Value));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [PackedDataFact(Packed)]
    public void The_manual_has_the_matrix()
    {
        IEnumerable<string> Table(IReadOnlyList<SafetyRow> rows) => rows.Select(row => (row, score: Score.Value.Rows.Single(score => score.Name == row.Name)))
            .Select(each => $"| `{each.row.Name}` | {each.row.Situation} | {string.Join(", ", each.row.LeadCounts)} | {each.score.Passed} of {each.score.Cases} | {each.score.Percent:0.0} | {each.row.TargetPercent} |");

        Generated.HoldTable("docs/safety.md", "size", [$"| {Score.Value.Rows.Count} | {Score.Value.Rows.Count(row => row.Met)} | {Score.Value.Cases} | {Score.Value.Patients} | {Score.Value.Hours} |"]);
        Generated.HoldTable("docs/safety.md", "main", Table(MainRows.All));
        Generated.HoldTable("docs/safety.md", "deadly", Table(DeadlyRows.All));
        Generated.HoldTable("docs/safety.md", "quiet", Table(QuietRows.All));
        Generated.HoldTable("docs/safety.md", "atrial", Table(AtrialRows.All));
    }

    [PackedDataFact(Packed)]
    public void Every_row_meets_its_target_but_those_that_the_manual_says_fall_short() => Assert.All(Score.Value.Rows.ExceptBy(FallShort, row => row.Name), row =>
        Assert.True(row.Met, $"{row.Name}: {row.Percent} % of the {row.TargetPercent} wanted. It fails {string.Join(", ", row.Failures.Take(5).Select(each => each.Id))}."));

    [Fact]
    public void The_firmware_passes_the_data_free_suite() => Assert.All(SafetySuite.Scenarios, scenario =>
        Assert.All(ScenarioRun.Of(scenario).Checks, check => Assert.True(check.Passed, $"{scenario.Name}, {check.Name}: {check.Detail}")));

    [PackedDataFact(Packed)]
    public void The_cases_are_many_and_of_development_patients_alone()
    {
        Assert.True(Cases.Value.DistinctBy(each => each.Id).Count() == Cases.Value.Length && Cases.Value.Length >= 2000);
        Assert.InRange(Cases.Value.Where(each => each.Row.Needs.HasFlag(Needs.Pvc)).DistinctBy(each => each.Patient.Id).Count(), 300, 1000);
        Assert.Equal(["ludb", "mitdb", "ptb-xl", "svdb"], Cases.Value.Select(each => each.Patient.Id.Split(':')[0]).Distinct().Order());
        Assert.DoesNotContain(Cases.Value, each => SafetyPatient.IsHeldOut(each.Patient.Id));
        Assert.All(Cases.Value, each => Assert.Empty(new ScriptedPatient(each.Scenario).Warnings));
    }

    [PackedDataFact(Packed)]
    public void A_case_of_each_row_reads_back_from_its_file_with_the_same_outcome() => Assert.All(Cases.Value.DistinctBy(each => each.Row), each =>
    {
        File.WriteAllText(_folder.File("case.json"), ScenarioWriter.Text(each.Scenario, _folder.Path));

        Assert.Equal(CaseOutcome.Of(each, ScenarioRun.Of(each.Scenario)), CaseOutcome.Of(each, ScenarioRun.Of(ScenarioFile.Read(_folder.File("case.json")))));
    });

    [PackedDataFact(Packed)]
    public void The_command_scores_a_row_and_writes_a_case_as_a_record()
    {
        JsonElement report = Assert.Single(Ecgmon.Run("evaluate", "safety", Repo.Data(), "--row", "torsad*", "--json").JsonLines);
        var written = Ecgmon.Run("evaluate", "safety", Repo.Data(), "--case", "clipping-1", "--out", _folder.File("case.hea"));

        Assert.Equal(JsonValueKind.Null, report.GetProperty("held_out").ValueKind);
        Assert.Equal("torsades", Assert.Single(report.GetProperty("development").GetProperty("rows").EnumerateArray()).GetProperty("name").GetString());
        Assert.Equal("", written.Error);
        float[] played = [.. MemoryEcg.ReadAll(new ScriptedPatient(Cases.Value.Single(each => each.Id == "clipping-1").Scenario)).Leads.SelectMany(lead => lead)];
        Assert.Equal(played, EcgFiles.Load(_folder.File("case")).Leads.SelectMany(lead => lead), (float first, float second) => Math.Abs(first - second) <= 1e-6 * Math.Abs(first));
    }

    [Fact]
    public void About_a_third_of_the_patients_is_held_out() =>
        Assert.InRange(Enumerable.Range(0, 3000).Count(id => SafetyPatient.IsHeldOut($"ptb-xl:{id}")), 920, 1080);

    [Fact]
    public void No_row_is_passed_both_by_a_monitor_that_reassures_and_by_one_that_always_alarms() => Assert.All(SafetyRow.All, row =>
    {
        Scenario scenario = row.Script(new CaseDraft(row.Name, 1, SafetyPatient.Drawn, LeadMask.All));
        bool Passes(int alarms, Verdict verdict, Priority sounding)
        {
            var findings = new Findings();
            findings.SetAlarms(0, alarms);
            findings.Readings.AddRange(Enumerable.Range(1, (int)scenario.Seconds).Select(second => new Reading(second, 75, verdict, sounding, [])));
            return scenario.Checks.All(check => check.Check(findings, scenario.Seconds).Passed);
        }

        Assert.False(Passes(ConditionMask.All, Verdict.Normal, Priority.High) && Passes(0, Verdict.Normal, Priority.None));
        Assert.False(DeadlyRows.All.Contains(row) && Passes(0, Verdict.Normal, Priority.None));
        Assert.False(QuietRows.All.Contains(row) && Passes(ConditionMask.All, Verdict.Abnormal, Priority.High));
    });

    [Theory]
    [InlineData("'vtt' is no row", "--row", "vt,vtt")]
    [InlineData("only with --held-out", "--case", "vt-h1")]
    [InlineData("'vt12' is no case", "--case", "vt12")]
    [InlineData("--out needs --case", "--out", "x.json")]
    [InlineData("no folder ptb-xl")]
    public void Bad_usage_is_refused_by_name(string cause, params string[] args)
    {
        var run = Ecgmon.Run(["evaluate", "safety", Directory.CreateDirectory(_folder.File("empty")).FullName, .. args]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }
}
