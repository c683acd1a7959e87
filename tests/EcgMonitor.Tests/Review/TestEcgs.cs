using EcgMonitor.Records;
using EcgMonitor.Records.Text;
using EcgMonitor.Review.Similar;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Review;

/// <summary>Made-up 12-lead ECGs for the review tests.</summary>
internal static class TestEcgs
{
    public static string Docs => File.ReadAllText(Path.Combine(Repo.Root, "docs", "review.md"));

    public static MemoryEcg Synthetic(Scene scene, int seed = 1, double rateHz = 500)
    {
        using var patient = new SyntheticPatient([scene], seed, rateHz);
        return MemoryEcg.ReadAll(patient);
    }

    /// <summary>Ten seconds of a patient whose heart lies its own way: each lead has some of another mixed in.</summary>
    public static MemoryEcg Patient(int patient, int visit = 0)
    {
        MemoryEcg ecg = Synthetic(new Scene(10) { Bpm = 66 + (9 * visit) }, seed: (100 * patient) + visit);
        var random = new Random(patient);
        float[] Mixed(float[] lead) => (ecg.Leads[random.Next(12)], random.NextSingle() - 0.5f) is var (other, share) ? [.. lead.Zip(other, (a, b) => a + (share * b))] : [];
        return ecg with { Leads = [.. ecg.Leads.Select(Mixed)] };
    }

    /// <summary>A triangle in each lead. Whole numbers only, so it is the same on every machine.</summary>
    public static AverageBeat Beat(int kind) => new(
        [.. Enumerable.Range(0, 8).SelectMany(lead => Enumerable.Range(-AverageBeat.Centre, AverageBeat.Samples)
            .Select(time => (float)(Math.Max(0, 20 - Math.Abs(time)) * 10 * ((((lead + 1) * kind) % 11) - 5))))],
        72);

    public static string Save(TempFolder folder, string name, MemoryEcg ecg)
    {
        string path = folder.File(name + ".csv");
        using FileStream stream = File.Create(path);
        using var writer = new CsvEcgWriter(stream, ecg.LeadNames, ecg.SampleRateHz);
        writer.Write([.. Enumerable.Range(0, ecg.Length).SelectMany(row => ecg.Leads.Select(lead => lead[row]))]);
        return path;
    }
}
