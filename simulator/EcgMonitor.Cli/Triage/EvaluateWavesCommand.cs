using EcgMonitor.Evaluation.St;
using EcgMonitor.Evaluation.Triage;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Triage;

internal sealed record WavesReport(IReadOnlyList<WaveScore> Settings);

internal sealed class EvaluateWavesCommand() : DataCommand<WavesReport>(
    "waves", "Score QRS onset, J point, T end, QRS width and QT against cardiologists' marks.", "ludb, qtdb or both")
{
    protected override WavesReport Run(DataFolder data) => new(WaveEvaluation.Run(data));

    protected override void Print(Terminal terminal, WavesReport report)
    {
        static string[] Row(string name, ErrorSpread error) =>
            [name, Number(error.Beats), Number(error.ReferenceBeats), Number(error.MeanMs, 1), Number(error.SdMs, 1), Number(error.MeanAbsoluteMs, 1)];

        foreach (WaveScore score in report.Settings)
        {
            terminal.Table(
                $"{score.Setting}, {score.Records} records: the device less the reference, in ms", ["Measure", "Beats", "Marked", "Mean", "SD", "Mean absolute"],
                [Row("QRS onset", score.QrsOnset), Row("J point", score.JPoint), Row("T end", score.TEnd), Row("QRS width", score.QrsWidth), Row("QT", score.Qt)]);
        }
    }
}
