using EcgMonitor.Simulator;

namespace EcgMonitor.Budget;

/// <summary>Patients whose rhythm, size, noise and electrodes change at random, often to extremes.</summary>
internal static class RandomPatient
{
    public static SyntheticPatient Of(int seed) => new(Script(seed), seed);

    public static Scene[] Script(int seed)
    {
        var random = new Random(seed);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];

        return
        [
            .. Enumerable.Range(0, 6).Select(_ => new Scene(Any(2, 7, 20), Any(Enum.GetValues<HeartRhythm>()))
            {
                Bpm = Any(25, 60, 90, 140, 220, 300),
                Gain = Any(0.05, 0.3, 1, 1, 4, 10),
                MotionMicrovolts = Any(0, 0, 0, 200, 1000, 20_000),
                MuscleMicrovolts = Any(4, 4, 4, 100, 2000),
                MainsMicrovolts = Any(0, 0, 3000),
                Loose = random.Next(5) == 0 ? Any(Enum.GetValues<LooseElectrodes>()) : 0,
            }),
        ];
    }
}
