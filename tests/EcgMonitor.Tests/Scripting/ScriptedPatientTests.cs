using CsCheck;
using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Scripting;

/// <summary>The signal is what its script says. No firmware judges here.</summary>
public class ScriptedPatientTests
{
    /// <summary>What the noise and the breathing under every trace can add from peak to peak.</summary>
    private const float FloorMicrovolts = 100;

    private static readonly int LeadII = LeadMask.Of(Lead.II);

    [Theory]
    [InlineData("Sinus", "NNNNNNNNNNNN", 60)]
    [InlineData("Pacs", "NNNNNNNSNNNN", 63)]
    [InlineData("Pvcs", "NNNNNNNVNNNN", 60)]
    [InlineData("Couplets", "NNNNNNVVNNNN", 68)]
    [InlineData("Bigeminy", "NVNVNVNVNVNV", 60)]
    [InlineData("Trigeminy", "NNVNNVNNVNNV", 60)]
    [InlineData("FirstDegreeBlock", "NNNNNNNNNNNN", 60)]
    [InlineData("MobitzI", "NNNNNNNNNNNN", 45)]
    [InlineData("MobitzIi", "NNNNNNNNNNNN", 45)]
    [InlineData("TwoToOneBlock", "NNNNNNNNNNNN", 30)]
    [InlineData("CompleteBlock", "NNNNNNNNNNNN", 60)]
    [InlineData("CompleteBlockWide", "VVVVVVVVVVVV", 60)]
    [InlineData("Af", "NNNNNNNNNNNN", 60)]
    [InlineData("Svt", "NNNNNNNNNNNN", 60)]
    [InlineData("Vt", "VVVVVVVVVVVV", 60)]
    [InlineData("Standstill", "", 0)]
    [InlineData("Vf", "", 0)]
    public void A_rhythm_at_60_has_its_beats(string rhythm, string firstBeats, int perMinute)
    {
        TrueBeat[] beats = [.. new ScriptedPatient(new Scenario { Passages = [new(Enum.Parse<RhythmKind>(rhythm), 600) { Bpm = 60 }] }).Beats];

        Assert.Equal(firstBeats, string.Concat(beats.Take(12).Select(beat => beat.Kind.Letter())));
        Assert.Equal(perMinute, beats.Length / 10.0, 1.5);
    }

    [Theory]
    [InlineData("FirstDegreeBlock", new[] { 280, 280, 280, 280 })]
    [InlineData("MobitzI", new[] { 180, 270, 315, 180 })]
    [InlineData("MobitzIi", new[] { 180, 180, 180, 180 })]
    public void A_block_has_its_PR_intervals(string rhythm, int[] prMs)
    {
        Activation[] waves = Conduction.Plan(new Scenario { Passages = [new(Enum.Parse<RhythmKind>(rhythm), 10)] }, new Random(1));

        Assert.Equal(prMs, waves.Zip(waves.Skip(1)).Where(pair => pair.Second.Kind is not null).Take(4).Select(pair => (int)Math.Round(1000 * (pair.Second.Seconds - pair.First.Seconds))));
    }

    [Fact]
    public void Cutting_sinus_rhythm_into_passages_neither_drops_nor_adds_a_beat() => Gen.Double[0.05, 3].Array[1, 30].Sample(
        lengths =>
        {
            TrueBeat[] beats = [.. new ScriptedPatient(new Scenario { Passages = [new(RhythmKind.Sinus, 2), .. lengths.Select(seconds => new Passage(RhythmKind.Sinus, seconds))] }).Beats];
            Assert.All(beats.Zip(beats.Skip(1)), pair => Assert.InRange(pair.Second.Seconds - pair.First.Seconds, 0.8, 0.87));
        },
        seed: "0000000000014",
        threads: 1);

    [Fact]
    public void Any_two_rhythms_of_the_heart_join_without_a_step()
    {
        // The sharp narrow QRS is left out, and the rest moves by less than this in a frame.
        RhythmKind[] kinds = [.. Enum.GetValues<RhythmKind>().Where(kind => kind < RhythmKind.Square)];
        Assert.All(kinds.SelectMany(first => kinds.Select(second => (first, second))), pair =>
        {
            float[] signal = Render(new Scenario { Passages = [new(pair.first, 2.1) { QrsMs = 180 }, new(pair.second, 2) { QrsMs = 180 }] });
            Assert.InRange(Enumerable.Range(2, signal.Length - 2).Max(at => Math.Abs(signal[at] - (2 * signal[at - 1]) + signal[at - 2])), 0, 110);
        });
    }

    [Theory]
    [InlineData("Sinus", 3000)]
    [InlineData("Standstill", 250)]
    [InlineData("Asystole", 0)]
    [InlineData("Flutter", 700)]
    [InlineData("Square", 700)]
    [InlineData("Sine", 700)]
    [InlineData("Triangle", 700)]
    [InlineData("Pulse", 700)]
    public void Waves_have_the_size_that_was_asked(string rhythm, float microvolts)
    {
        float[] signal = Render(new Scenario { QrsMicrovolts = 3000, PMicrovolts = 250, Passages = [new(Enum.Parse<RhythmKind>(rhythm), 10) { Microvolts = 700, Gain = rhythm == "Flutter" ? 0 : 1 }] });

        Assert.InRange(signal.Max() - signal.Min(), 0.97 * microvolts, (1.03 * microvolts) + FloorMicrovolts);
    }

    [Fact]
    public void Fibrillation_has_its_size_and_rate_on_average()
    {
        float[] signal = Render(new Scenario { Passages = [new(RhythmKind.Vf, 120) { Microvolts = 1000, Bpm = 300 }] });

        Assert.Equal(1000, 2 * Math.Sqrt(2) * Rms(signal), 100.0);
        Assert.Equal(300, signal.Zip(signal.Skip(1)).Count(pair => pair.First < 0 && pair.Second >= 0) / 2.0, 30.0);
    }

    [Theory]
    [InlineData("White", 200)]
    [InlineData("Muscle", 200)]
    [InlineData("Motion", 200)]
    [InlineData("Mains", 141)]
    [InlineData("Wander", 141)]
    [InlineData("Step", 200)]
    public void Noise_has_its_size_on_its_lead_alone(string kind, double rms)
    {
        var quiet = new Scenario { Leads = LeadMask.Of(Lead.II, Lead.V1), Passages = [new(RhythmKind.Sinus, 200)] };
        float[][] clean = MemoryEcg.ReadAll(new ScriptedPatient(quiet)).Leads;
        float[][] noisy = MemoryEcg.ReadAll(new ScriptedPatient(quiet with { Disturbances = [new(Enum.Parse<DisturbanceKind>(kind)) { Leads = LeadII, Microvolts = 200 }] })).Leads;

        Assert.Equal(rms, Rms(noisy[0].Zip(clean[0], (first, second) => first - second)), 0.07 * rms);
        Assert.Equal(clean[1], noisy[1]);
    }

    [Theory]
    [InlineData("Clip", EcgElectrodes.OutOfRangeMicrovolts)]
    [InlineData("Flat", 0)]
    [InlineData("Loss", float.NaN)]
    public void A_repeated_fault_covers_its_frames_whatever_noise_is_listed_after_it(string kind, float value)
    {
        float[] signal = Render(new Scenario
        {
            Passages = [new(RhythmKind.Asystole, 12)],
            Disturbances = [new(Enum.Parse<DisturbanceKind>(kind), 2, 0.1) { EverySeconds = 3, UntilSeconds = 9 }, new(DisturbanceKind.Step)],
        });

        Assert.Equal([.. Enumerable.Range(500, 25), .. Enumerable.Range(1250, 25), .. Enumerable.Range(2000, 25)], Enumerable.Range(0, signal.Length).Where(at => signal[at].Equals(value)));
    }

    [Fact]
    public void The_samples_depend_on_the_seed_and_not_on_how_they_are_read()
    {
        var scenario = new Scenario { Leads = LeadII, Passages = [new(RhythmKind.Af, 5), new(RhythmKind.Vf, 5)], Disturbances = [new(DisturbanceKind.Motion, 1, 0.7) { EverySeconds = 1.1 }] };
        using var patient = new ScriptedPatient(scenario);
        List<float> pieces = [];
        float[] buffer = new float[7];
        for (int rows; (rows = patient.Read(buffer)) > 0;)
        {
            pieces.AddRange(buffer[..rows]);
        }

        Assert.Equal(Render(scenario), pieces);
        Assert.NotEqual(Render(scenario with { Seed = 2 }), pieces);
    }

    /// <summary>The figure is that of the first release.</summary>
    [Fact]
    public void The_named_scenarios_keep_their_samples() => Assert.Equal(
        187454.08,
        Scenarios.ByName.Keys.Sum(name => MemoryEcg.ReadAll(Scenarios.Open(name)).Leads.Sum(lead => lead.Select((value, at) => float.IsNaN(value) ? 1 : (double)value * ((at % 7) - 3)).Sum())),
        0.5);

    private static float[] Render(Scenario scenario) => MemoryEcg.ReadAll(new ScriptedPatient(scenario with { Leads = LeadII })).Leads[0];

    private static double Rms(IEnumerable<float> signal) => Math.Sqrt(signal.Average(value => value * value));
}
