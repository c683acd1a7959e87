using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Link;
using EcgMonitor.Link;
using EcgMonitor.Simulator;

namespace EcgMonitor.Bedside;

/// <summary>What a browser asks for. <paramref name="Target"/> names a limit or an event to inject.</summary>
internal sealed record ScreenCommand(string? Name, string? Target = null, double? Value = null);

/// <summary>Carries out the screen's commands.</summary>
internal static class BedCommands
{
    private static readonly Dictionary<string, LinkCommand> ForDevice = new()
    {
        ["pause-audio"] = LinkCommand.PauseAudio,
        ["resume-audio"] = LinkCommand.ResumeAudio,
        ["acknowledge"] = LinkCommand.Acknowledge,
        ["relearn"] = LinkCommand.Relearn,
        ["confirm-beats"] = LinkCommand.ConfirmReferenceBeats,
        ["new-patient"] = LinkCommand.NewPatient,
        ["standby"] = LinkCommand.Standby,
        ["end-standby"] = LinkCommand.EndStandby,
        ["default-limits"] = LinkCommand.DefaultLimits,
        ["keep-limits"] = LinkCommand.KeepLimits,
    };

    /// <summary>Each lasts long enough for its alarm, and then the patient recovers.</summary>
    private static readonly Dictionary<string, Scene?> Events = new()
    {
        ["sinus"] = null,
        ["bigeminy"] = new(30, HeartRhythm.Bigeminy),
        ["af"] = new(90, HeartRhythm.AtrialFibrillation),
        ["st"] = new(150) { StMicrovolts = 350 },
        ["vt"] = new(20, HeartRhythm.Vt),
        ["vf"] = new(20, HeartRhythm.Vf),
        ["asystole"] = new(15, HeartRhythm.Asystole),
        ["loose"] = new(20) { Loose = LooseElectrodes.V1 },
        ["disconnect"] = new(60) { Loose = Enum.GetValues<LooseElectrodes>().Aggregate((all, next) => all | next) },
        ["motion"] = new(20) { MotionMicrovolts = 300, MuscleMicrovolts = 40 },
    };

    /// <summary>Null if it was done, else a sentence that says why not.</summary>
    public static async Task<string?> RunAsync(Bed bed, ScreenCommand command) => command switch
    {
        { Name: { } name } when ForDevice.TryGetValue(name, out LinkCommand? order) => await SendAsync(bed, order, "The device refused that."),
        { Name: "set-limit", Target: { } limit, Value: { } value } => await SetLimitAsync(bed, limit, value),
        { Name: "inject", Target: { } name } => Inject(bed.Patient, name),
        { Name: "set-speed", Value: { } speed } => SetSpeed(bed, speed),
        _ => "There is no such command.",
    };

    private static async Task<string?> SendAsync(Bed bed, LinkCommand order, string ifRefused)
    {
        try
        {
            return (await bed.Client.SendAsync(order)).Result switch
            {
                CommandResult.Done => null,
                CommandResult.NotUnderstood => "The device's firmware is too old for that.",
                CommandResult.DeadlyRhythm => "The device refused: nothing is learnt as normal during asystole, VF or VT.",
                CommandResult.MustSound => "The device refused: a high-priority alarm has been silent for two minutes, and must sound first.",
                _ => ifRefused,
            };
        }
        catch (LinkException exception)
        {
            return exception.Message;
        }
    }

    private static async Task<string?> SetLimitAsync(Bed bed, string name, double value)
    {
        Limit limit = Enum.GetValues<Limit>().FirstOrDefault(limit => limit.Name() == name, (Limit)AlarmLimits.Count);
        return !AlarmLimits.Exists(limit) ? "There is no such limit."
            : !double.IsInteger(value) ? "A limit is a whole number."
            : await SendAsync(bed, LinkCommand.SetLimit(limit, int.CreateSaturating(value)), WhyRefused(limit, int.CreateSaturating(value)));
    }

    private static string WhyRefused(Limit limit, int value) => "The device refused the value: " + limit switch
    {
        _ when !AlarmLimits.InRange(limit, value) => "it is out of range.",
        Limit.ExtremeBradycardiaBpm => "“Extreme bradycardia” cannot be above “Heart rate low”. Raise that first.",
        Limit.ExtremeTachycardiaBpm => "“Extreme tachycardia” cannot be below “Heart rate high”. Lower that first.",
        _ => "the low rate would reach the high one.",
    };

    private static string? Inject(SyntheticPatient? patient, string name)
    {
        if (patient is null)
        {
            return "Only a simulated patient takes injected events.";
        }

        if (name == "pvc")
        {
            patient.InjectPvc();
        }
        else if (Events.TryGetValue(name, out Scene? scene))
        {
            patient.Inject(scene);
        }
        else
        {
            return "There is no such event.";
        }

        return null;
    }

    private static string? SetSpeed(Bed bed, double speed)
    {
        if (bed.Device is null || speed is not (>= Bed.SlowestSpeed and <= Bed.FastestSpeed))
        {
            return $"Only a record or a simulated patient has a speed, from {Bed.SlowestSpeed} to {Bed.FastestSpeed}.";
        }

        bed.Device.Speed = speed;
        return null;
    }
}
