using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>The ECG of a <see cref="Simulator.Scenario"/>, at the chip's rate. The same scenario gives the same samples.</summary>
internal sealed class ScriptedPatient : IEcgSource
{
    /// <summary>Samples are multiples of this, so a 24-bit record holds them exactly.</summary>
    public const float StepMicrovolts = 0.125f;

    private const int BlockFrames = 512;

    /// <summary>No living patient's trace is cleaner.</summary>
    private static readonly Disturbance[] Floor = [new(DisturbanceKind.White) { Microvolts = 4 }, new(DisturbanceKind.Wander) { Microvolts = 30 }];

    private readonly Vector256<float>[] _block = new Vector256<float>[BlockFrames];
    private readonly Lead[] _leads;
    private readonly Activation[] _waves;
    private readonly List<ContinuousWave> _continuous = [];
    private readonly Disturber[] _disturbers;
    private int _firstWave;
    private long _frame;

    public ScriptedPatient(Scenario scenario)
    {
        Scenario = scenario;
        _leads = LeadMask.Leads(scenario.Leads);
        LeadNames = [.. _leads.Select(lead => lead.ToString())];
        Length = (long)Math.Round(scenario.Seconds * SampleRateHz);
        var random = new Random(scenario.Seed);
        _waves = Conduction.Plan(scenario, new Random(random.Next()));
        double start = 0;
        foreach (Passage passage in scenario.Passages)
        {
            if (passage.WaveMicrovolts is { } microvolts)
            {
                _continuous.Add(new ContinuousWave(passage, start, microvolts, random.Next(int.MaxValue / 2)));
            }

            start += passage.Seconds;
        }

        // What replaces the signal comes after what adds to it, in whatever order they were written.
        _disturbers = [.. Floor.Concat(scenario.Disturbances).OrderBy(each => each.Kind >= DisturbanceKind.Clip ? each.Kind : 0).Select(each => new Disturber(each, random.Next()))];
    }

    public Scenario Scenario { get; }

    public string Name => Scenario.Name;

    public double SampleRateHz => Timing.FramesPerSecond;

    public IReadOnlyList<string> LeadNames { get; }

    public long? Length { get; }

    public IReadOnlyList<string> Warnings => [.. StandIn(Scenario.Shapes.P, PatientShapes.Drawn.P, "P wave"), .. StandIn(Scenario.Shapes.Ventricular, PatientShapes.Drawn.Ventricular, "ventricular beat")];

    public IEnumerable<TrueBeat> Beats => _waves.Where(wave => wave.Kind is not null).Select(wave => new TrueBeat(wave.Seconds + (wave.BodySeconds / 2), wave.Kind!.Value));

    public int Read(Span<float> microvolts)
    {
        Span<Vector256<float>> frames = _block.AsSpan(0, (int)Math.Min(Math.Min(BlockFrames, microvolts.Length / _leads.Length), Length!.Value - _frame));
        frames.Clear();
        DrawHeart(frames);
        foreach (Disturber disturber in _disturbers)
        {
            disturber.Apply(frames, _frame);
        }

        int at = 0;
        foreach (Vector256<float> frame in frames)
        {
            Vector256<float> rounded = Vector256.Round(frame * (1 / StepMicrovolts)) * StepMicrovolts;
            foreach (Lead lead in _leads)
            {
                microvolts[at++] = rounded[(int)lead];
            }
        }

        _frame += frames.Length;
        return frames.Length;
    }

    public void Dispose()
    {
    }

    private void DrawHeart(Span<Vector256<float>> frames)
    {
        while (_firstWave < _waves.Length && _waves[_firstWave].EndSeconds * SampleRateHz < _frame)
        {
            _firstWave++;
        }

        for (int wave = _firstWave; wave < _waves.Length && _waves[wave].Seconds * SampleRateHz < _frame + frames.Length; wave++)
        {
            _waves[wave].Draw(frames, _frame);
        }

        foreach (ContinuousWave wave in _continuous)
        {
            wave.Draw(frames, _frame);
        }
    }

    private string[] StandIn(WaveShape? own, WaveShape? drawn, string what) =>
        own is null && _waves.Any(wave => ReferenceEquals(wave.Shape, drawn)) ? [$"No clear {what} was found in {Scenario.Record}, so a drawn one stands in."] : [];
}
