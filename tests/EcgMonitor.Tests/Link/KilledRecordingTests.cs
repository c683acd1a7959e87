using System.Diagnostics;
using EcgMonitor.Records;
using EcgMonitor.Records.Edf;

namespace EcgMonitor.Tests.Link;

public class KilledRecordingTests
{
    [ProgramFact("save2gdf")]
    public void The_recording_of_a_killed_monitor_opens_with_every_second_that_was_written()
    {
        const int HeaderBytes = 256 * 10;
        const int SecondBytes = (8 * 250 * 2) + 480;
        using var folder = new TempFolder();
        var file = new FileInfo(folder.File("night.edf"));
        string[] args = [Path.Combine(AppContext.BaseDirectory, "ecgmon.dll"), "monitor", "--listen", "127.0.0.1:0", "--speed", "10", "--record", file.FullName];
        using (Process monitor = Process.Start(new ProcessStartInfo("dotnet", args) { RedirectStandardOutput = true, RedirectStandardError = true }))
        {
            try
            {
                Patiently.WaitUntil(() => monitor.HasExited || new FileInfo(file.FullName) is { Exists: true, Length: > HeaderBytes + (12 * SecondBytes) });
            }
            finally
            {
                monitor.Kill();
                monitor.WaitForExit();
            }
        }

        int written = (int)((file.Length - HeaderBytes) / SecondBytes);
        Assert.InRange(EcgFiles.Load(file.FullName).Length, Math.Max(12, written - 1) * 250, written * 250);
        Assert.Contains(EdfFile.ReadAnnotations(file.FullName), annotation => annotation.Text == "N");
        Assert.Contains("\"ECG V6\"", RecorderTests.Biosig("-JSON", file.FullName));
    }
}
