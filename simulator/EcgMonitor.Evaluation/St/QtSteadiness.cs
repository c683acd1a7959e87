using EcgMonitor.Analysis;
using EcgMonitor.Analysis.St;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.St;

/// <summary>How the QT behaves over a long record, read every 10 s. A jump is a change of over 50 ms from the last known reading.</summary>
internal sealed record QtSteadiness(string Name, int Readings, int Known, int Jumps, int LongQtAlarms)
{
    private const int EverySeconds = 10;
    private const int JumpMs = 50;

    public static IReadOnlyList<QtSteadiness> Run(DataFolder data, string database) => data.Map(data.Records(database), record => Of(EcgFiles.Load(record)));

    public static QtSteadiness Of(MemoryEcg ecg)
    {
        List<int> seconds = [];
        RunResult run = MonitorRun.Run(ecg.Open(), new RunOptions { OnSecond = (loop, _) => seconds.Add(loop.Analyzer.St.QtMs) });
        int[] readings = [.. seconds.Where((_, index) => (index + 1) % EverySeconds == 0)];
        int[] known = [.. readings.Where(qtMs => qtMs != StMonitor.UnknownMs)];
        int jumps = known.Zip(known.Skip(1)).Count(pair => Math.Abs(pair.First - pair.Second) > JumpMs);
        return new QtSteadiness(ecg.Name, readings.Length, known.Length, jumps, run.Alarms.Count(alarm => alarm.Kind == Condition.LongQt));
    }
}
