using EcgMonitor.Evaluation.St;
using EcgMonitor.Evaluation.Triage;
using EcgMonitor.Simulator;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Triage;

internal sealed class EvaluateStCommand() : DataCommand<StReport>(
    "st", "Score the ST level on known shifts under wander, and on labelled ST episodes.", "qtdb, and perhaps noise")
{
    protected override StReport Run(DataFolder data) => StEvaluation.Run(data);

    protected override void Print(Terminal terminal, StReport report)
    {
        terminal.Table(
            "Known shifts from -800 to 800 uV; the tolerance is 20 uV or 10 %", ["Wander added", "Readings", "Within, %", "Withheld, %", "Mean error, uV", "Worst, uV"],
            report.KnownShift.Select(row => new[]
            {
                row.Wander, Number(row.Readings), Number(row.WithinTolerance, 1), Number(row.Withheld, 1), Number(row.MeanAbsoluteMicrovolts, 1), Number(row.WorstMicrovolts),
            }));
        PrintEpisodes(terminal, $"ST episodes in the trend: Se {Number(report.Episodes.Sensitivity, 1)} %, +P {Number(report.Episodes.Predictivity, 1)} %", report.Records);
        PrintEpisodes(terminal, "Normal sinus rhythm", report.SinusRecords);
    }

    private static void PrintEpisodes(Terminal terminal, string title, IEnumerable<StEpisodes> records) => terminal.Table(
        title, ["Record", "Alarms at the default limits, s", "Labelled", "Hit", "Found", "Correct"],
        records.Select(record => new[]
        {
            record.Name, string.Join(", ", record.Alarms.Select(alarm => $"{alarm.Kind.Name()} {Number(alarm.StartSeconds)} to {(alarm.EndSeconds is null ? "the end" : Number(alarm.EndSeconds))}")),
            Number(record.Reference.Count), Number(record.Hits), Number(record.Found.Count), Number(record.Correct),
        }),
        textColumns: 2);
}
