using System.Text.Json;
using EcgMonitor.Records;
using EcgMonitor.Review.Similar;

namespace EcgMonitor.Tests.Review;

public sealed class SimilarCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Db => _folder.File("library.db");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_patients_earlier_ecg_comes_first_with_its_labels_and_the_shares_of_the_diagnoses()
    {
        string labels = Labels("a,1,NORM\nb,2,MI;AF\nc,3,MI\n");
        Assert.Equal(0, Ecgmon.Run("index", Save("a", 1), Save("b", 2), Save("c", 3), Save("unlabelled", 4), "--labels", labels, "--db", Db).ExitCode);

        JsonElement result = Ecgmon.Run("similar", Save("later", 2, visit: 1), "--db", Db, "--json").JsonLines.Single();

        JsonElement[] matches = [.. result.GetProperty("matches").EnumerateArray()];
        double[] distances = [.. matches.Select(match => match.GetProperty("distance").GetDouble())];
        Assert.Equal(("b", "2"), (matches[0].GetProperty("name").GetString(), matches[0].GetProperty("patient").GetString()));
        Assert.Equal(4, distances.Length);
        Assert.Equal(distances.Order(), distances);
        Assert.Equal("MI", result.GetProperty("diagnoses")[0].GetProperty("diagnosis").GetString());
        Assert.Equal(200 / 3.0, result.GetProperty("diagnoses")[0].GetProperty("percent").GetDouble(), 6);
    }

    [Fact]
    public void Adding_is_incremental_knows_repeats_keeps_labels_and_goes_on_after_a_refusal()
    {
        MemoryEcg ecg = TestEcgs.Patient(1);
        string limbs = TestEcgs.Save(_folder, "limbs", ecg with { LeadNames = [.. ecg.LeadNames.Take(6)], Leads = ecg.Leads[..6] });
        string copy = TestEcgs.Save(_folder, "copy", ecg with { LeadNames = [.. ecg.LeadNames.Reverse()], Leads = [.. ecg.Leads.Reverse()] });
        Ecgmon.Run("index", Save("a", 1), "--labels", Labels("a,1,NORM\n"), "--db", Db);

        var run = Ecgmon.Run("index", limbs, Save("a", 1), copy, Save("b", 2), "--db", Db, "--json");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("limbs: lacks leads V1, V2, V3, V4, V5, V6", run.Error);
        Assert.Equal(["known", "repeat", "added"], run.JsonLines[1..].Select(line => line.GetProperty("status").GetString()));
        using var library = new EcgLibrary(Db);
        SearchResult found = new SimilarSearch(library, 1).Find(Query.Of(EcgFiles.Load(copy)), 9);
        Assert.Equal(2, library.Count);
        Assert.Equal([("a", "1", true), ("copy", null, true), ("b", null, false)], found.Matches.Select(match => (match.Entry.Name, match.Entry.Patient, match.IsQuery)));
        Assert.Equal(0, found.Matches[0].Distance);
        Assert.Empty(found.Shares());
    }

    [Fact]
    public void Users_text_stays_text_in_the_library_the_terminal_and_the_page()
    {
        const string Name = "o'neil [red]&lt";
        Ecgmon.Run("index", Save(Name, 1), "--labels", Labels($"{Name},'); DROP TABLE ecgs --,<script>[/]\n"), "--db", Db);

        var run = Ecgmon.Run("similar", Save("query", 2), "--db", Db, "--out", _folder.File("page.html"));

        string page = File.ReadAllText(_folder.File("page.html"));
        Assert.All([Name, "'); DROP TABLE ecgs --", "<script>[/]"], text => Assert.Contains(text, run.Output));
        Assert.DoesNotContain("<script", page);
        Assert.Contains("o&#39;neil [red]&amp;lt", page);
        Assert.Equal(2, page.Split("<svg").Length - 1);
    }

    [Fact]
    public void A_search_makes_no_library_and_writes_no_page_over_one()
    {
        string ecg = Save("a", 1);
        Assert.Contains("no such library", Ecgmon.Run("similar", ecg, "--db", Db).Error);
        Assert.False(File.Exists(Db));
        new EcgLibrary(Db, create: true).Dispose();
        Assert.Contains("the library is empty", Ecgmon.Run("similar", ecg, "--db", Db).Error);

        Ecgmon.Run("index", ecg, "--db", Db);

        Assert.Equal(2, Ecgmon.Run("similar", ecg, "--db", Db, "--out", Db).ExitCode);
        Assert.Contains("--top", Ecgmon.Run("similar", ecg, "--db", Db, "--top", "0").Error);
        Assert.Equal(0, Ecgmon.Run("similar", ecg, "--db", Db).ExitCode);
    }

    [Fact]
    public void The_experiment_counts_any_and_all_and_leaves_repeats_out()
    {
        // Beats 1, 12 and 23 are alike. Patient b's two differ, and the nearest to each is a stranger's.
        (string, Query) Ecg(string patient, int kind) => (patient, new Query(TestEcgs.Beat(kind), [(byte)kind]));

        var experiment = new SimilarityExperiment([Ecg("a", 1), Ecg("a", 12), Ecg("a", 23), Ecg("a", 23), Ecg("b", 2), Ecg("b", 3), Ecg("c", 13), Ecg("d", 14)]);

        Assert.Equal((7, 5, 1), (experiment.Ecgs, experiment.Queries, experiment.Repeats));
        Assert.All(experiment.Sensitivities(), found => Assert.Equal(found.Neighbours == 1 ? (60, 0) : (100, 100), (found.Any, found.All)));
    }

    [DataFact]
    public void On_PTB_XL_the_search_is_as_good_as_the_docs_say()
    {
        var run = Ecgmon.Run("evaluate", "similar", Repo.Data("ptb-xl"), "--candidates", "20", "--json");

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(30, run.JsonLines[0].GetProperty("queries").GetInt32());
        Assert.All(run.JsonLines[0].GetProperty("sensitivities").EnumerateArray().GroupBy(found => found.GetProperty("method").GetString()), method =>
        {
            string[] documented = TestEcgs.Docs.Split('\n').Single(line => line.StartsWith($"| `{method.Key}`", StringComparison.Ordinal)).Split('|')[2..^1];
            double[] floors = [.. documented.SelectMany(cell => cell.Split('/')).Select(figure => double.Parse(figure, System.Globalization.CultureInfo.InvariantCulture))];
            double[] measured = [.. method.SelectMany(found => new[] { found.GetProperty("any").GetDouble(), found.GetProperty("all").GetDouble() })];
            Assert.Equal(floors.Length, measured.Length);
            Assert.All(floors.Zip(measured), pair => Assert.InRange(pair.Second, pair.First - 0.5, 100));
        });
    }

    [DataFact]
    public void On_LUDB_which_had_no_part_in_the_design_the_halves_of_a_record_find_each_other()
    {
        IEnumerable<(string, Query)> Halves(string record) => EcgFiles.Load(record) is var ecg ? [(record, Query.Of(ecg.Slice(0, 5))), (record, Query.Of(ecg.Slice(5, 5)))] : [];

        var experiment = new SimilarityExperiment([.. EcgFiles.Expand(Repo.Data("ludb")).SelectMany(Halves)]);

        Assert.Equal(200, experiment.Queries);
        Assert.InRange(experiment.Sensitivities().Single(found => found is { Method: SearchMethod.Reranked, Neighbours: 1 }).Any, 99, 100);
    }

    private string Save(string name, int patient, int visit = 0) => TestEcgs.Save(_folder, name, TestEcgs.Patient(patient, visit));

    private string Labels(string rows)
    {
        File.WriteAllText(_folder.File("labels.txt"), "record,patient_id,diagnoses\n" + rows);
        return _folder.File("labels.txt");
    }
}
