using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli;

/// <summary>One ECG for a command to work on, not yet opened, so that each fails in its turn.</summary>
internal sealed record Job(string Name, Func<IEcgSource> Open)
{
    /// <summary>A job for each input, or one for the synthetic patient if there is none. <paramref name="outputs"/> gives the files written for a name.</summary>
    public static Job[] ForEach(string[] paths, InputOptions options, string? scenario = null, Func<string, IEnumerable<string>>? outputs = null)
    {
        if (paths.Length == 0)
        {
            SyntheticPatient patient = Scenarios.Open(scenario ?? Scenarios.Default);
            return [new Job(patient.Name, () => patient)];
        }

        return scenario is not null ? throw ScenarioFlag.BesideAnInput() : [.. InputList.Expand(paths).Select(input => new Job(input.Name, () =>
        {
            if (outputs is not null)
            {
                EcgFiles.CheckNotInput(input.Path, outputs(input.Name));
                if (outputs(input.Name).FirstOrDefault(ScenarioFile.ScriptsAPatient) is { } scenarioFile)
                {
                    throw new InputException($"{scenarioFile}: the output would replace a scenario. Choose another folder.");
                }
            }

            return ScenarioFile.IsOne(input.Path) ? ScenarioFile.Open(input.Path, options) : input.Open(options);
        }))];
    }

    /// <summary>Whether the user's files are at fault, and not the program.</summary>
    public static bool IsBadInput(Exception exception) => exception is InputException or IOException or UnauthorizedAccessException;

    /// <summary>The line that tells of it. Only our own messages name their input.</summary>
    public string Error(Exception exception) => exception is InputException ? exception.Message : $"{Name}: {exception.Message}";
}
