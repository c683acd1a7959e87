using EcgMonitor.Analysis;
using EcgMonitor.Device;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Alarms;

/// <summary>The kinds of database, each scored in its own way.</summary>
internal enum AlarmDatabase
{
    /// <summary>Alarms of another monitor, marked true or false in a file named ALARMS.</summary>
    Challenge,

    /// <summary>The AAMI EC13 test waveforms.</summary>
    Ec13,

    /// <summary>Records with rhythm or beat labels.</summary>
    Annotated,
}

/// <summary>How the firmware is run when its alarms are scored.</summary>
internal sealed record AlarmEvaluation
{
    public InputOptions Input { get; init; } = new();

    public Mains Mains { get; init; }

    /// <summary>The VF weights for a record of that name, if not the firmware's own.</summary>
    public Func<string, short[]>? VfWeights { get; init; }

    public static AlarmDatabase Recognise(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException($"{folder}: no such folder.");
        }

        return File.Exists(Path.Combine(folder, ChallengeScore.ListName)) ? AlarmDatabase.Challenge
            : EcgFiles.Expand(folder).Any(Ec13Checks.IsWaveform) ? AlarmDatabase.Ec13
            : AlarmDatabase.Annotated;
    }

    public RunResult Run(string record, Action<MonitorLoop, int>? onSecond = null)
    {
        using IEcgSource source = EcgFiles.Open(record, Input);
        return Run(source, onSecond);
    }

    public RunResult Run(IEcgSource source, Action<MonitorLoop, int>? onSecond = null) => MonitorRun.Run(source, new RunOptions
    {
        Mains = Mains,
        OnSecond = onSecond,
        OnStart = VfWeights is null ? null : loop => loop.Analyzer.Rhythm.Vf.UseWeights(VfWeights(source.Name)),
    });
}
