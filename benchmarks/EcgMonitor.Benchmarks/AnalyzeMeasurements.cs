using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using EcgMonitor.Tests;

namespace EcgMonitor.Benchmarks;

/// <summary>One run of <c>ecgmon analyze</c> in a process of its own, from start-up to exit.</summary>
internal sealed record AnalyzeProcess(double SignalSeconds, double CpuSeconds, double WallSeconds, double PeakMegabytes)
{
    public double TimesRealTime => SignalSeconds / CpuSeconds;

    public static async Task<AnalyzeProcess> RunAsync(IEnumerable<string> inputs)
    {
        using var folder = new TempFolder();
        var wall = Stopwatch.StartNew();
        string[] args = [Path.Combine(AppContext.BaseDirectory, "ecgmon.dll"), "analyze", .. inputs, "--out", folder.Path];
        using Process process = Process.Start(new ProcessStartInfo("dotnet", args) { RedirectStandardOutput = true })!;
        Task<string> summary = process.StandardOutput.ReadToEndAsync();

        // Not every system keeps these figures after the exit, so the last 10 ms go uncounted.
        (double cpuSeconds, long peakBytes) = (0, 0);
        while (!process.WaitForExit(10))
        {
            try
            {
                process.Refresh();
                (cpuSeconds, peakBytes) = (process.TotalProcessorTime.TotalSeconds, Math.Max(peakBytes, process.PeakWorkingSet64));
            }
            catch (Exception exception) when (exception is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It has just exited.
            }
        }

        double wallSeconds = wall.Elapsed.TotalSeconds;
        await summary;
        double signalSeconds = Directory.GetFiles(folder.Path, "*.json").Sum(file => JsonElement.Parse(File.ReadAllBytes(file)).GetProperty("duration_s").GetDouble());
        return process.ExitCode == 0 ? new(signalSeconds, cpuSeconds, wallSeconds, peakBytes / 1e6) : throw new InvalidOperationException("ecgmon analyze failed.");
    }

    public override string ToString() =>
        $"{SignalSeconds / 3600:F1} h of ECG in {CpuSeconds:F2} CPU s ({WallSeconds:F2} s on the clock): {TimesRealTime:N0} times real time a CPU second, {PeakMegabytes:F0} MB at most";
}

/// <summary>The 44 unpaced MIT-BIH records, five times. The median must reach 10,000 times real time.</summary>
internal sealed class AnalyzeSpeed : IMeasurement
{
    private static readonly string[] Paced = ["102", "104", "107", "217"];

    public string Name => "analyze-speed";

    public async Task<bool> RunAsync(string[] args)
    {
        string[] records = [.. EcgFiles.Expand(args is [var folder, ..] ? folder : Repo.Data("mitdb")).Where(record => !Paced.Contains(Path.GetFileName(record)))];
        List<AnalyzeProcess> runs = [];
        while (runs.Count < 5)
        {
            runs.Add(await AnalyzeProcess.RunAsync(records));
            Console.WriteLine(runs[^1]);
        }

        AnalyzeProcess median = runs.OrderBy(run => run.TimesRealTime).ElementAt(runs.Count / 2);
        Console.WriteLine($"Median of {records.Length} records: {median}");
        return median.TimesRealTime >= 10_000;
    }
}

/// <summary>A 12-lead record of one hour and one of 24, which needs 520 MB of temporary disk. Both must stay under 200 MB.</summary>
internal sealed class AnalyzeMemory : IMeasurement
{
    private const int RateHz = 250;

    public string Name => "analyze-memory";

    public async Task<bool> RunAsync(string[] args)
    {
        bool met = true;
        foreach (int hours in new[] { 1, 24 })
        {
            using var folder = new TempFolder();
            WriteRecord(folder, hours);
            AnalyzeProcess run = await AnalyzeProcess.RunAsync([folder.File("day")]);
            Console.WriteLine(run);
            met &= run.PeakMegabytes < 200;
        }

        return met;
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
