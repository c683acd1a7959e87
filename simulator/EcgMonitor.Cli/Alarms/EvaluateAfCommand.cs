using EcgMonitor.Cli.Triage;
using EcgMonitor.Evaluation.Atrial;
using EcgMonitor.Evaluation.Triage;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Alarms;

internal sealed class EvaluateAfCommand() : DataCommand<AfReport>(
    "af", "Score the af alarm, the AF finding and the svt alarm.", "any of challenge-2017, ptb-xl-100, afdb, mitdb and svdb")
{
    protected override AfReport Run(DataFolder data) => AfEvaluation.Run(data);

    protected override void Print(Terminal terminal, AfReport report)
    {
        void Table<T>(string title, string[] columns, IReadOnlyList<T> rows, Func<T, string[]> cells)
        {
            if (rows.Count > 0)
            {
                terminal.Table(title, columns, rows.Select(cells));
            }
        }

        Table("The alarm af on challenge-2017, in percent", ["Records", "Strips", "Raised on A", "Silent on N", "Silent on O", "Silent on noise"], report.Challenge2017, row =>
            [row.Records, Number(row.Strips), Number(row.AfOnA, 1), Number(row.SilentOnN, 1), Number(row.SilentOnO, 1), Number(row.SilentOnNoise, 1)]);
        Table("The finding after 10 s on PTB-XL fold 9, in percent", ["Leads", "ECGs", "AF", "Se", "Sp", "+P"], report.PtbXlFold9, row =>
            [row.Leads, Number(row.Ecgs), Number(row.Af), Number(row.Sensitivity, 1), Number(row.Specificity, 1), Number(row.Predictivity, 1)]);
        Table("Episodes of af, in percent", ["Records", "Hours", "Episode Se", "of 1 min or more", "Episode +P", "Duration Se", "Duration +P", "Median delay, s"], report.Episodes, row =>
        [
            row.Records, Number(row.Hours, 1), Number(row.Episodes.Sensitivity, 1), Number(row.LongEpisodeSensitivity, 1), Number(row.Episodes.Predictivity, 1),
            Number(row.DurationSensitivity, 1), Number(row.DurationPredictivity, 1), Number(row.MedianDelayS),
        ]);
        Table("The alarm svt against labelled runs of 10 beats or more", ["Records", "From 130 bpm", "Found", "Slower", "Found", "Alarms", "Correct"], report.Svt, row =>
            [row.Records, Number(row.Runs), Number(row.RunsFound), Number(row.SlowerRuns), Number(row.SlowerRunsFound), Number(row.Alarms), Number(row.CorrectAlarms)]);
    }
}
