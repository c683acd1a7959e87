using System.Runtime.Loader;
using EcgMonitor.Analysis;
using EcgMonitor.Budget.Metering;

namespace EcgMonitor.Tests.Budget;

/// <summary>What the analysis costs in its rarest passes, which the usual signals do not reach.</summary>
[Collection(nameof(Probe))]
public class SliceCostTests
{
    /// <summary>Leaves 1,400 units of the worst frame to fetching it.</summary>
    private const int MostSliceUnits = 2400;

    [Theory]
    [InlineData(1000, 0, 2)]
    [InlineData(4000, 0, 2)]
    [InlineData(300_000, 0, 2)]
    [InlineData(2500, 0, 1)]
    [InlineData(100, 10_000, 1)]
    public void The_filters_slices_are_bounded_on_steep_noise_and_hum(int noiseMicrovolts, int humMicrovolts, int leads)
    {
        var analysis = new WovenAnalysis(leads, noiseMicrovolts, humMicrovolts);

        analysis.Play(20 * Timing.FramesPerSecond);

        Assert.InRange(analysis.Most("LeadFilters.RunSlice"), 1500, MostSliceUnits);
    }

    [Fact]
    public void A_new_patient_and_a_gap_are_spread_over_passes_whichever_frame_they_fall_on()
    {
        var analysis = new WovenAnalysis(2, 100, 0);
        for (int phase = 0; phase < Timing.BlockFrames; phase++)
        {
            analysis.Play(Timing.FramesPerSecond + phase);
            analysis.NewPatient();
            analysis.Play(Timing.FramesPerSecond);
            analysis.Skip(Timing.FramesPerSecond + 1);
        }

        Assert.InRange(analysis.Most("Analyzer.NewPatient"), 1, MostSliceUnits);
        Assert.InRange(analysis.Most("Analyzer.StepReset"), 1, MostSliceUnits);
        Assert.InRange(analysis.Most("Analyzer.Skip"), 1, MostSliceUnits);
    }

    /// <summary>A metered <see cref="EcgAnalyzer"/> on uniform noise and 50 Hz hum.</summary>
    private sealed class WovenAnalysis
    {
        private readonly Meter _meter;
        private readonly Func<int[], bool> _add;
        private readonly Func<int, int[]> _samples;

        public WovenAnalysis(int leads, int noiseMicrovolts, int humMicrovolts)
        {
            var code = new WovenCode(new AssemblyLoadContext("woven"), AppContext.BaseDirectory, ["EcgMonitor.Analysis"]);
            _meter = code.StartMeter();
            Type Woven(Type type) => code.Assemblies[0].GetType(type.FullName!)!;
            var names = Array.CreateInstance(Woven(typeof(Lead)), leads);
            for (int lead = 0; lead < leads; lead++)
            {
                names.SetValue(Enum.ToObject(Woven(typeof(Lead)), lead), lead);
            }

            Type analyzerType = Woven(typeof(EcgAnalyzer));
            object? analyzer = Activator.CreateInstance(analyzerType, Enum.ToObject(Woven(typeof(Mains)), 0), names);
            _add = analyzerType.GetMethod(nameof(EcgAnalyzer.Add))!.CreateDelegate<Func<int[], bool>>(analyzer);
            NewPatient = analyzerType.GetMethod(nameof(EcgAnalyzer.NewPatient))!.CreateDelegate<Action>(analyzer);
            Skip = analyzerType.GetMethod(nameof(EcgAnalyzer.Skip))!.CreateDelegate<Action<int>>(analyzer);
            _meter.EndStartUp();

            var random = new Random(1);
            _samples = frame => [.. Enumerable.Range(0, leads).Select(_ => random.Next(-noiseMicrovolts, noiseMicrovolts) + (int)(humMicrovolts * Math.Sin(2 * Math.PI * frame / 5)))];
        }

        public Action NewPatient { get; }

        public Action<int> Skip { get; }

        public void Play(int frames)
        {
            for (int frame = 0; frame < frames; frame++)
            {
                _add(_samples(frame));
                _meter.EndPass();
            }
        }

        public int Most(string method) => _meter.Accounts.Methods().Single(cost => cost.Name == method).MostInOneCall;
    }
}
