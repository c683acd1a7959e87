using EcgMonitor.Tests;

namespace EcgMonitor.Benchmarks;

/// <summary>The whole of <c>ecgmon wavelet</c> on one strip, with the template's denoising and the pictures. It must take under 2 s.</summary>
internal sealed class WaveletMeasurement : IMeasurement
{
    public string Name => "wavelet";

    public Task<bool> RunAsync(string[] args)
    {
        using var folder = new TempFolder();
        EcgmonProcess run = EcgmonProcess.Median("wavelet", args.ElementAtOrDefault(0) ?? Repo.Data("mitdb/119"), "--out", folder.Path);
        Console.WriteLine(run);
        return Task.FromResult(run.WallSeconds < 2);
    }
}
