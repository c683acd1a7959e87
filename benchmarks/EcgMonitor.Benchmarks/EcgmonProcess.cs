using System.ComponentModel;
using System.Diagnostics;

namespace EcgMonitor.Benchmarks;

/// <summary>One run of <c>ecgmon</c> in a process of its own, from start-up to exit.</summary>
internal sealed record EcgmonProcess(double CpuSeconds, double WallSeconds, double PeakMegabytes)
{
    public static EcgmonProcess Run(params string[] args)
    {
        var wall = Stopwatch.StartNew();
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "ecgmon.dll"), .. args]) { RedirectStandardOutput = true };
        using Process process = Process.Start(start)!;
        process.BeginOutputReadLine();

        // Not every system keeps these figures after the exit, so the last 10 ms go uncounted.
        var run = new EcgmonProcess(0, 0, 0);
        while (!process.WaitForExit(10))
        {
            run = Sample(process) is { PeakMegabytes: > 0 } now ? now : run;
        }

        return process.ExitCode == 0 ? run with { WallSeconds = wall.Elapsed.TotalSeconds } : throw new InvalidOperationException($"ecgmon {args[0]} failed.");
    }

    /// <summary>The middle one of five runs, by the clock.</summary>
    public static EcgmonProcess Median(params string[] args) => Enumerable.Range(0, 5).Select(_ => Run(args)).OrderBy(run => run.WallSeconds).ElementAt(2);

    public override string ToString() => $"{WallSeconds:F2} s on the clock, {CpuSeconds:F2} CPU s, {PeakMegabytes:F0} MB at most";

    /// <summary>Null if it has just exited.</summary>
    private static EcgmonProcess? Sample(Process process)
    {
        try
        {
            process.Refresh();
            return new EcgmonProcess(process.TotalProcessorTime.TotalSeconds, 0, process.PeakWorkingSet64 / 1e6);
        }
        catch (Exception exception) when (exception is InvalidOperationException or Win32Exception)
        {
            return null;
        }
    }
}
