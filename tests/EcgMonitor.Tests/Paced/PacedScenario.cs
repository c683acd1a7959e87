using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Paced;

internal static class PacedScenario
{
    public static Scenario Of(Pacing pacing, double seconds = 10, RhythmKind own = RhythmKind.Asystole, Ramp? ownBpm = null) =>
        new() { Passages = [new Passage(own, seconds) { Bpm = ownBpm, Pacing = pacing }] };

    public static ScriptedPatient Patient(Pacing pacing, double seconds = 10, RhythmKind own = RhythmKind.Asystole, Ramp? ownBpm = null) => new(Of(pacing, seconds, own, ownBpm));
}
