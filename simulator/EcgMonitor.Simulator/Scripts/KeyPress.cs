using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Link;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

internal enum Key
{
    Acknowledge,
    AudioPause,
    AudioResume,
    Relearn,
    Confirm,
    NewPatient,
    Standby,
    EndStandby,
    DefaultLimits,
    KeepLimits,
    SetLimit,
}

/// <summary>What an operator does at one time. Only <see cref="Key.SetLimit"/> has a limit and a value.</summary>
internal sealed record KeyPress(Key Key, double AtSeconds, Limit Limit = default, int Value = 0)
{
    /// <summary>It acts once the firmware has taken this many frames.</summary>
    public long Frame => (long)Math.Round(AtSeconds * Timing.FramesPerSecond);

    public CommandCode Code => Key switch
    {
        Key.Acknowledge => CommandCode.Acknowledge,
        Key.AudioPause => CommandCode.PauseAudio,
        Key.AudioResume => CommandCode.ResumeAudio,
        Key.Relearn => CommandCode.Relearn,
        Key.Confirm => CommandCode.ConfirmReferenceBeats,
        Key.NewPatient => CommandCode.NewPatient,
        Key.Standby => CommandCode.Standby,
        Key.EndStandby => CommandCode.EndStandby,
        Key.DefaultLimits => CommandCode.DefaultLimits,
        Key.KeepLimits => CommandCode.KeepLimits,
        _ => CommandCode.SetLimit,
    };

    /// <summary>The keys of a source, in the order of their times. Only a scenario has any.</summary>
    public static KeyPress[] Of(IEcgSource source) => source is ScriptedPatient patient ? [.. patient.Scenario.Keys.OrderBy(key => key.AtSeconds)] : [];

    public override string ToString() => $"The key {Spelling.Of(Key)} at {AtSeconds:0.###} s";

    /// <summary>A sentence for the user, if that answer is a refusal.</summary>
    public string? Refusal(CommandResult answer) => answer == CommandResult.Done ? null : $"{this} was refused: {Spelling.Of(answer)}.";

    public byte[] Arguments() => Key == Key.SetLimit ? [(byte)Limit, (byte)Value, (byte)(Value >> 8)] : [];

    /// <summary>Hands the command to the firmware's own interpreter between two passes, so that it acts at a known frame.</summary>
    public CommandResult Press(MonitorLoop loop, IBoard board)
    {
        byte[] arguments = Arguments();
        byte[] command = new byte[Packet.MinHostBytes + arguments.Length];
        command[Packet.VersionAt] = Packet.Version;
        command[Packet.CommandAt] = (byte)Code;
        arguments.CopyTo(command, Packet.ArgumentsAt);
        var runner = new CommandRunner(command, loop.Analyzer, loop.Alarms, new EventJournal(), new Injection(board, command));
        runner.Take(command.Length);

        // An answer begins with the command's sequence number, and then the result.
        byte[] answer = new byte[Packet.ReportAt + Packet.ReportBytes];
        runner.WriteAnswer(answer);
        return (CommandResult)answer[Packet.ReportAt + sizeof(short)];
    }
}
