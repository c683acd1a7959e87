using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Budget;

/// <summary>Synthetic signals on all eight leads that make the firmware work hardest. Each starts with a rhythm to learn from.</summary>
internal static class StressSignals
{
    private static readonly Scene Calm = new(20);

    public static IReadOnlyDictionary<string, Scene[]> ByName { get; } = new OrderedDictionary<string, Scene[]>
    {
        ["tour"] = Scenarios.ByName[Scenarios.Default],
        ["vf"] = [Calm, new(180, HeartRhythm.Vf)],
        ["300-bpm"] = [Calm, new(180) { Bpm = 300 }],
        ["300-bpm-vt"] = [Calm, new(180, HeartRhythm.Vt) { Bpm = 300 }],
        ["noise"] = [Calm, new(180, HeartRhythm.Asystole) { MotionMicrovolts = 1000, MuscleMicrovolts = 500 }],
        ["loud-noise"] = [Calm, new(60, HeartRhythm.Asystole) { MuscleMicrovolts = 1000 }, new(60, HeartRhythm.Asystole) { MuscleMicrovolts = 2500 }, new(60) { MotionMicrovolts = 20_000 }],
    };

    public static IEcgSource Open(string name) => new SyntheticPatient(ByName[name], seed: 1) { Name = name };
}
