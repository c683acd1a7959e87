using System.CommandLine;
using EcgMonitor.Records;
using EcgMonitor.Review;
using EcgMonitor.Review.Similar;
using static EcgMonitor.Cli.Tables;

namespace EcgMonitor.Cli.Review;

internal sealed class EvaluateSimilarCommand : IEvaluateCommand
{
    public Command Build(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "A folder of 12-lead ECGs, in which some patients have several." };
        (Option<string?> labelsFile, Option<int> candidatesFlag, Option<bool> json) =
            (IndexCommand.LabelsFlag(" The default is labels.csv in DIR."), SimilarCommand.CandidatesFlag(), InputFlags.JsonFlag());
        var command = new Command(
            "similar", "Measure how often the search finds a patient's other ECGs.\nExample: ecgmon evaluate similar data/ptb-xl") { folder, labelsFile, candidatesFlag, json };
        var flags = new InputFlags(command);
        command.SetAction(parsed =>
        {
            int candidates = SimilarCommand.Positive(parsed, candidatesFlag);
            string labelsPath = parsed.GetValue(labelsFile) ?? Path.Combine(parsed.GetRequiredValue(folder), "labels.csv");
            EcgLabels labels = EcgLabels.Read(labelsPath);
            string? Patient(Input input) => labels.For(input.Path)?.Patient is [_, ..] patient ? patient : null;
            Input[] inputs = [.. InputList.Expand([parsed.GetRequiredValue(folder)]).Where(input => input.Fault is not null || Patient(input) is not null)];

            IReadOnlyList<Outcome<Query>> ecgs = terminal.WithProgress("Averaging", progress =>
                Outcome.OfEach(inputs, flags.Input(parsed), (0, BeatAverager.LongestSeconds), ecg => Query.Of(ecg, flags.Mains(parsed)), progress));
            int exitCode = terminal.Finish([.. ecgs.Select(ecg => ecg.Error).OfType<string>()]);
            SimilarityExperiment experiment = terminal.WithProgress("Matching", progress =>
                new SimilarityExperiment([.. ecgs.Where(ecg => ecg.Result is not null).Select(ecg => (Patient(ecg.Input)!, ecg.Result!))], candidates, progress));
            Print(terminal, experiment, parsed.GetValue(json));
            return exitCode;
        });
        return command;
    }

    private static void Print(Terminal terminal, SimilarityExperiment test, bool json)
    {
        string note = $"The paper's library had {SimilarityExperiment.PaperEcgs:N0} ECGs and this one has {test.Ecgs:N0}. "
            + "A smaller library is easier, so the figures do not compare.";
        if (json)
        {
            terminal.Json(new { test.Ecgs, test.Patients, test.Queries, test.QueryPatients, test.Repeats, Sensitivities = test.Sensitivities(), Sizes = test.AgainstSize(), Note = note });
            return;
        }

        static string Cell(Sensitivity found) => $"{Number(found.Any)} / {Number(found.All)}";
        string[] headings = [.. SimilarityExperiment.Neighbours.Select(count => count == 1 ? "First" : $"Within {count}")];
        terminal.Output.WriteLine($"{test.Queries} queries of {test.QueryPatients} patients, among {test.Ecgs} ECGs of {test.Patients}. Repeated ECGs left out: {test.Repeats}.");
        terminal.Table("Percent of queries that find any / all of the patient's other ECGs", ["Search", .. headings],
        [
            .. test.Sensitivities().GroupBy(found => found.Method).Select(method => method.Select(Cell).Prepend(method.Key.ToString())),
            ["The paper's tree", "", "48 / 28", "52 / 33", "55 / 35", "56 / 37"],
            ["The paper's exhaustive", "", "68 / 37", "", "", ""],
        ]);
        terminal.Table(
            "Against the size of the library, patients drawn at random",
            ["Search", "Patients", .. headings],
            test.AgainstSize().SelectMany(size => size.Sensitivities.GroupBy(found => found.Method).Select(method => (method.Key, size.Patients, Cells: method.Select(Cell))))
                .OrderBy(row => row.Key).Select(row => row.Cells.Prepend(Number(row.Patients)).Prepend(row.Key.ToString())));
        terminal.Output.WriteLine(note);
    }
}
