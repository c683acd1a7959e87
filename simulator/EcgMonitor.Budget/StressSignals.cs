using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Budget;

/// <summary>Synthetic signals that make the firmware work hardest.</summary>
internal static class StressSignals
{
    /// <summary>The one signal that is played with an operator at the buttons and the link.</summary>
    public const string Keys = "keys";

    private const string WhiteNoise = "white-noise";
    private const int RandomPatients = 6;

    private static readonly Scene Calm = new(20);

    private static readonly OrderedDictionary<string, Scene[]> Scripts = new()
    {
        ["tour"] = Scenarios.ByName[Scenarios.Default],
        ["vf"] = [Calm, new(180, HeartRhythm.Vf)],
        ["300-bpm"] = [Calm, new(180) { Bpm = 300 }],
        ["300-bpm-vt"] = [Calm, new(180, HeartRhythm.Vt) { Bpm = 300 }],
        ["noise"] = [Calm, new(180, HeartRhythm.Asystole) { MotionMicrovolts = 1000, MuscleMicrovolts = 500 }],
        ["loud-noise"] = [Calm, new(60, HeartRhythm.Asystole) { MuscleMicrovolts = 1000 }, new(60, HeartRhythm.Asystole) { MuscleMicrovolts = 2500 }, new(60) { MotionMicrovolts = 20_000 }],
        ["random"] = [.. Enumerable.Range(0, RandomPatients).SelectMany(RandomPatient.Script)],
        [Keys] = [new(60, HeartRhythm.Bigeminy), new(60, HeartRhythm.Vt) { Bpm = 300 }, new(60, HeartRhythm.Vf), new(60) { MuscleMicrovolts = 1000 }],
    };

    public static IReadOnlyList<string> Names { get; } = [.. Scripts.Keys, WhiteNoise];

    public static IEcgSource Open(string name) => name == WhiteNoise ? OpenWhiteNoise() : new SyntheticPatient(Scripts[name], seed: 1) { Name = name };

    // Two minutes of 1 mV rms on two leads, which keeps both spike guards busy.
    private static IEcgSource OpenWhiteNoise()
    {
        var random = new Random(1);
        float Gaussian() => (float)(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble()));
        float[] Lead() => [.. Enumerable.Range(0, 2 * Timing.FramesPerMinute).Select(_ => 1000 * Gaussian())];
        return new MemoryEcg(WhiteNoise, Timing.FramesPerSecond, ["II", "V1"], [Lead(), Lead()]).Open();
    }
}
