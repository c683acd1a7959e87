using System.Text.Json;
using EcgMonitor.NanoDesktop;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Budget.Metering;

/// <summary>What someone beside the board sees and hears after switching it on.</summary>
internal sealed record PanelRecord(IReadOnlyList<LampChange> Lamps, IReadOnlyList<ToneChange> Tones, bool WatchdogSounds);

/// <summary>Runs the woven firmware's own <c>Main</c> for a few seconds, in the heap that the request gives it.</summary>
internal static class MeteredPowerOn
{
    private const double Seconds = 5;

    public static string Run(WovenCode firmware, IEcgSource source, string request)
    {
        var board = new VirtualBoard(new ChipOptions { SpiHertz = VirtualEsp32.SpiHertz });
        board.Connect(source);
        board.StartSignal();
        VirtualEsp32 esp32 = MeteredRun.Connect(board, firmware.StartMeter(), JsonSerializer.Deserialize<MeteredRun.Request>(request)!.Speed);
        var panel = new TaskCompletionSource<PanelRecord>();

        // Main never returns and catches all exceptions, so its thread is left waiting.
        esp32.OnTimerRead = () =>
        {
            if (board.Clock.Seconds >= Seconds)
            {
                panel.SetResult(new PanelRecord(board.LampLog, board.ToneLog, board.Watchdog.HasExpired));
                Thread.Sleep(Timeout.Infinite);
            }
        };
        new Thread(() => RunMain(esp32, panel)) { IsBackground = true }.Start();
        return JsonSerializer.Serialize(panel.Task.GetAwaiter().GetResult());
    }

    private static void RunMain(VirtualEsp32 esp32, TaskCompletionSource<PanelRecord> panel)
    {
        try
        {
            Host.Current = esp32;
            Esp32.Program.Main();
        }
        catch (Exception exception)
        {
            panel.SetException(exception);
        }
    }
}
