using System.Runtime.InteropServices;
using System.Text.Json;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using EcgMonitor.Tests;

namespace EcgMonitor.Benchmarks;

/// <summary>One run of <c>ecgmon analyze</c>, with the length of what it analysed.</summary>
internal sealed record AnalyzeProcess(double SignalSeconds, EcgmonProcess Process)
{
    public double TimesRealTime => SignalSeconds / Process.CpuSeconds;

    public static AnalyzeProcess Run(IEnumerable<string> inputs)
    {
        using var folder = new TempFolder();
        var process = EcgmonProcess.Run(["analyze", .. inputs, "--out", folder.Path]);
        return new(Directory.GetFiles(folder.Path, "*.json").Sum(file => JsonElement.Parse(File.ReadAllBytes(file)).GetProperty("duration_s").GetDouble()), process);
    }

    public override string ToString() => $"{SignalSeconds / 3600:F1} h of ECG, {Process}: {TimesRealTime:N0} times real time a CPU second";
}

/// <summary>The 44 unpaced MIT-BIH records, five times. The median must reach 10,000 times real time.</summary>
internal sealed class AnalyzeSpeed : IMeasurement
{
    private static readonly string[] Paced = ["102", "104", "107", "217"];

    public string Name => "analyze-speed";

    public Task<bool> RunAsync(string[] args)
    {
        string[] records = [.. EcgFiles.Expand(args is [var folder, ..] ? folder : Repo.Data("mitdb")).Where(record => !Paced.Contains(Path.GetFileName(record)))];
        List<AnalyzeProcess> runs = [];
        while (runs.Count < 5)
        {
            runs.Add(AnalyzeProcess.Run(records));
            Console.WriteLine(runs[^1]);
        }

        AnalyzeProcess median = runs.OrderBy(run => run.TimesRealTime).ElementAt(runs.Count / 2);
        Console.WriteLine($"Median of {records.Length} records: {median}");
        return Task.FromResult(median.TimesRealTime >= 10_000);
    }
}

/// <summary>A 12-lead record of one hour and one of 24, which needs 520 MB of temporary disk. Both must stay under 200 MB.</summary>
internal sealed class AnalyzeMemory : IMeasurement
{
    private const int RateHz = 250;

    public string Name => "analyze-memory";

    public Task<bool> RunAsync(string[] args)
    {
        bool met = true;
        foreach (int hours in new[] { 1, 24 })
        {
            using var folder = new TempFolder();
            WriteRecord(folder, hours);
            AnalyzeProcess run = AnalyzeProcess.Run([folder.File("day")]);
            Console.WriteLine(run);
            met &= run.Process.PeakMegabytes < 200;
        }

        return Task.FromResult(met);
    }

    /// <summary>The synthetic patient's tour, over and over, in WFDB format 16.</summary>
    private static void WriteRecord(TempFolder folder, int hours)
    {
        using var patient = new SyntheticPatient(Scenarios.ByName[Scenarios.Default], seed: 1, RateHz);
        MemoryEcg tour = MemoryEcg.ReadAll(patient);
        short[] rows = [.. Enumerable.Range(0, tour.Length).SelectMany(row => tour.Leads.Select(lead => float.IsNaN(lead[row]) ? short.MinValue : (short)lead[row]))];
        File.WriteAllLines(folder.File("day.hea"), tour.LeadNames.Select(name => $"day.dat 16 1000/mV 16 0 0 0 0 {name}").Prepend($"day {tour.Leads.Length} {RateHz}"));
        using FileStream file = File.Create(folder.File("day.dat"));
        for (long written = 0; written < hours * 3600L * RateHz; written += tour.Length)
        {
            file.Write(MemoryMarshal.AsBytes(rows.AsSpan()));
        }
    }
}
