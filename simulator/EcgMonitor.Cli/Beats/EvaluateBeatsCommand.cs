using System.CommandLine;
using EcgMonitor.Evaluation;
using EcgMonitor.Evaluation.Beats;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Beats;

internal sealed class EvaluateBeatsCommand : IEvaluateCommand
{
    public static IReadOnlyList<string> BeatHeadings { get; } = ["Beats", "Missed", "False", "QRS Se", "QRS +P", "V", "Missed", "False", "V Se", "V +P"];

    public static IEnumerable<string> BeatCells(BeatFigures figures) => [.. Cells(figures.Qrs), .. Cells(figures.V)];

    public Command Build(Terminal terminal)
    {
        var command = new Command("beats", "Score beats and ventricular runs by ANSI/AAMI EC57.\nExample: ecgmon evaluate beats data/mitdb --plots errors");
        var flags = new BeatFlags(command);
        var test = new Option<string?>("--test") { Description = "Score the NAME.ecm files of this folder, and do not run the firmware." };
        command.Add(test);
        command.SetAction(parsed =>
        {
            BeatEvaluation evaluation = flags.Evaluation(parsed) with { TestFolder = parsed.GetValue(test) };
            (IReadOnlyList<string> records, string? plots, int worst) = (flags.Records(parsed), flags.Plots(parsed), flags.Worst(parsed));
            RecordScore ScoreAndPlot(string record)
            {
                RecordScore score = evaluation.Score(record);
                if (plots is not null)
                {
                    WorstStretches.Save(plots, score.Name, evaluation.Load(record), score.Comparison.Pairs, worst);
                }

                return score;
            }

            Batch<RecordScore> scores = terminal.WithProgress("Scoring", progress => Batch.Run(records, ScoreAndPlot, progress));
            if (scores.Results.Count > 0)
            {
                Print(terminal, scores.Results, flags.Json(parsed));
            }

            return terminal.Finish(scores.Errors);
        });
        return command;
    }

    private static void Print(Terminal terminal, IReadOnlyList<RecordScore> scores, bool json)
    {
        terminal.WarnOfEach(scores.Select(score => (score.Name, score.Warnings)));
        BeatSummary unpaced = BeatSummary.Of(scores.Where(score => !score.Paced));
        BeatSummary paced = BeatSummary.Of(scores.Where(score => score.Paced));
        if (json)
        {
            terminal.Json(new { unpaced.Records, unpaced.Gross, unpaced.Average, Paced = paced.Records.Count > 0 ? paced : null });
            return;
        }

        if (unpaced.Records.Count > 0)
        {
            PrintBeats(terminal, "Beats (Se and +P in percent)", unpaced);
            PrintRuns(terminal, unpaced);
        }

        if (paced.Records.Count > 0)
        {
            PrintBeats(terminal, "Paced records, which EC57 leaves out", paced);
        }
    }

    private static void PrintBeats(Terminal terminal, string title, BeatSummary summary)
    {
        static IEnumerable<string> Mean(MeanDetection mean) => ["", "", "", Number(mean.Sensitivity, 2), Number(mean.Predictivity, 2)];
        static IEnumerable<string> Row(NamedFigures row) => [row.Name, .. BeatCells(row.Figures), Number(row.Figures.S.Sensitivity, 1), Number(row.Figures.S.Predictivity, 1)];

        AverageFigures average = summary.Average;
        terminal.Table(title, ["Record", .. BeatHeadings, "S Se", "S +P"],
        [
            .. summary.Records.Append(new NamedFigures("Gross", summary.Gross)).Select(Row),
            ["Average", .. Mean(average.Qrs), .. Mean(average.V), Number(average.S.Sensitivity, 1), Number(average.S.Predictivity, 1)],
        ]);
    }

    private static void PrintRuns(Terminal terminal, BeatSummary summary)
    {
        static Detection[] Kinds(BeatFigures figures) => [figures.Couplets, figures.ShortRuns, figures.LongRuns];
        static IEnumerable<string> Counted(Detection runs) => [Number(runs.Found + runs.Missed), Number(runs.Sensitivity, 1), Number(runs.Predictivity, 1)];
        static IEnumerable<string> Mean(MeanDetection mean) => ["", Number(mean.Sensitivity, 1), Number(mean.Predictivity, 1)];

        IEnumerable<NamedFigures> rows = summary.Records.Where(row => Kinds(row.Figures).Any(runs => runs != default)).Append(new NamedFigures("Gross", summary.Gross));
        terminal.Table("Ventricular runs, in the records that have any", ["Record", "Couplets", "Se", "+P", "3 to 5", "Se", "+P", "6 or more", "Se", "+P"],
        [
            .. rows.Select(row => Kinds(row.Figures).SelectMany(Counted).Prepend(row.Name)),
            ["Average", .. Mean(summary.Average.Couplets), .. Mean(summary.Average.ShortRuns), .. Mean(summary.Average.LongRuns)],
        ]);
    }

    private static IEnumerable<string> Cells(Detection beats) =>
        [Number(beats.Found + beats.Missed), Number(beats.Missed), Number(beats.False), Number(beats.Sensitivity, 2), Number(beats.Predictivity, 2)];
}
