using System.Diagnostics;
using EcgMonitor.Records;
using EcgMonitor.Records.Edf;
using EcgMonitor.Records.Text;
using EcgMonitor.Records.Wfdb;
using EcgMonitor.Simulator;

namespace EcgMonitor.Benchmarks;

/// <summary>Reads 1, 6 and 24 hours of 12 leads at 250 Hz in each format. Time must grow in line with length, and memory not at all.</summary>
internal sealed class ReaderMeasurement : IMeasurement
{
    private const int RateHz = 250;
    private const int LoopSeconds = 10;
    private const double MostSlowdown = 2;
    private const long MostAllocatedBytes = 64 << 20;

    public string Name => "readers";

    public Task<bool> RunAsync(string[] args)
    {
        float[][] leads = LeadStream.ReadAll(new SyntheticPatient(new Scene(LoopSeconds)));
        float[] loop = [.. Enumerable.Range(0, LoopSeconds * RateHz).SelectMany(row => Enumerable.Range(0, 12).Select(lead => MathF.Round(leads[lead % 8][row])))];
        DirectoryInfo folder = Directory.CreateTempSubdirectory("ecgmon-");
        bool met = true;
        try
        {
            Console.WriteLine("File   Hours  CPU s  Times real time  Allocated MB");
            foreach (string name in new[] { "a.hea", "a.edf", "a.csv" })
            {
                double? firstSpeed = null;
                foreach (int hours in new[] { 1, 6, 24 })
                {
                    string path = Path.Combine(folder.FullName, name);
                    Write(path, loop, hours * 3600 / LoopSeconds);
                    (double seconds, long bytes) = Read(path, hours);
                    double speed = hours * 3600 / seconds;
                    met &= speed * MostSlowdown > (firstSpeed ??= speed) && bytes < MostAllocatedBytes;
                    Console.WriteLine($"{name} {hours,6} {seconds,6:F2} {speed,16:N0} {bytes / 1e6,13:F1}");
                }
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        return Task.FromResult(met);
    }

    private static (double CpuSeconds, long AllocatedBytes) Read(string path, int hours)
    {
        (TimeSpan start, long allocated, long values) = (Environment.CpuUsage.TotalTime, GC.GetAllocatedBytesForCurrentThread(), 0);
        using IEcgSource source = EcgFiles.Open(path);
        source.ReadBlocks(block => values += block.Length);
        Trace.Assert(values == 12L * RateHz * 3600 * hours, "Not all of the file was read.");
        return ((Environment.CpuUsage.TotalTime - start).TotalSeconds, GC.GetAllocatedBytesForCurrentThread() - allocated);
    }

    private static void Write(string path, float[] loop, int times)
    {
        void Repeat(Action<ReadOnlySpan<float>> write) => Enumerable.Range(0, times).ToList().ForEach(_ => write(loop));

        using FileStream stream = File.Create(EcgFiles.IsHeader(path) ? Path.ChangeExtension(path, "dat") : path);
        if (EcgFiles.IsHeader(path))
        {
            var writer = new WfdbWriter(stream, LeadName.Standard, 16, 1);
            Repeat(writer.Write);
            File.WriteAllText(path, writer.Header("a", RateHz));
        }
        else if (Path.GetExtension(path) == ".edf")
        {
            Repeat(new EdfWriter(stream, new EdfLayout(RateHz, LeadName.Standard)).Write);
        }
        else
        {
            using var writer = new CsvEcgWriter(stream, LeadName.Standard, RateHz);
            Repeat(writer.Write);
        }
    }
}
