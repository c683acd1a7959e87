namespace EcgMonitor.Simulator;

/// <summary>The synthetic patient's scripts. Each starts with sinus rhythm, from which the monitor learns.</summary>
internal static class Scenarios
{
    public const string Default = "tour";

    /// <summary>When the event of every scenario but the tour begins.</summary>
    public const double OnsetSeconds = 30;

    private static readonly Scene Calm = new(OnsetSeconds);

    public static IReadOnlyDictionary<string, Scene[]> ByName { get; } = new OrderedDictionary<string, Scene[]>
    {
        [Default] =
        [
            Calm, new(30, HeartRhythm.Pvcs), new(15), new(20, HeartRhythm.Bigeminy), new(20),
            new(12, HeartRhythm.Vt), new(23), new(10) { Loose = LooseElectrodes.V2 }, new(20),
        ],
        ["sinus"] = [new(90)],
        ["pvcs"] = Around(new(60, HeartRhythm.Pvcs) { EctopicEvery = 5 }),
        ["pacs"] = Around(new(30, HeartRhythm.Pacs)),
        ["couplets"] = Around(new(30, HeartRhythm.Couplets)),
        ["bigeminy"] = Around(new(30, HeartRhythm.Bigeminy)),
        ["trigeminy"] = Around(new(30, HeartRhythm.Trigeminy)),
        ["af"] = Around(new(90, HeartRhythm.AtrialFibrillation)),
        ["bradycardia"] = Around(new(30) { Bpm = 34 }),
        ["tachycardia"] = Around(new(30) { Bpm = 165 }),
        ["vt"] = Around(new(20, HeartRhythm.Vt)),
        ["vf"] = Around(new(20, HeartRhythm.Vf)),
        ["asystole"] = Around(new(15, HeartRhythm.Asystole)),
        ["st"] = Around(new(150) { StMicrovolts = 350 }),
        ["lead-off"] = Around(new(15) { Loose = LooseElectrodes.LeftLeg }),
        ["mains"] = Around(new(30) { MainsMicrovolts = 500 }),
        ["motion"] = Around(new(30) { MotionMicrovolts = 300, MuscleMicrovolts = 40 }),
    };

    public static SyntheticPatient Open(string name, int seed = 1) => new(ByName[name], seed) { Name = $"synthetic-{name}" };

    private static Scene[] Around(Scene scene) => [Calm, scene, Calm];
}
