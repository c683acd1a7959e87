using System.Runtime.InteropServices;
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

    /// <summary>A whole number of breaths.</summary>
    private const int FloorFrames = 64 * Timing.FramesPerSecond;

    /// <summary>White noise of 4 uV and breathing of 30 uV, which lie under every trace. They are made once, and go round.</summary>
    private static readonly Vector256<float>[] Floor = MakeFloor();

    private readonly Vector256<float>[] _block = new Vector256<float>[BlockFrames];
    private readonly Lead[] _leads;
    private readonly Activation[] _waves;
    private readonly List<ContinuousWave> _continuous = [];
    private readonly Disturber[] _disturbers;
    private readonly int _floorStart;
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
        _floorStart = random.Next(FloorFrames);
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
        _disturbers = [.. scenario.Disturbances.OrderBy(each => each.Kind >= DisturbanceKind.Clip ? each.Kind : 0).Select(each => new Disturber(each, random.Next()))];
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
        Floor.AsSpan((int)((_floorStart + _frame) % FloorFrames), frames.Length).CopyTo(frames);
        DrawHeart(frames);
        foreach (Disturber disturber in _disturbers)
        {
            disturber.Apply(frames, _frame);
        }

        foreach (ref Vector256<float> frame in frames)
        {
            frame = Vector256.Round(frame * (1 / StepMicrovolts)) * StepMicrovolts;
        }

        Span<float> samples = MemoryMarshal.Cast<Vector256<float>, float>(frames);
        for (int column = 0, columns = _leads.Length; column < columns; column++)
        {
            for (int from = (int)_leads[column], to = column; from < samples.Length; from += FrameHistory.Leads, to += columns)
            {
                microvolts[to] = samples[from];
            }
        }

        _frame += frames.Length;
        return frames.Length;
    }

    public void Dispose()
    {
    }

    private static Vector256<float>[] MakeFloor()
    {
        var floor = new Vector256<float>[FloorFrames];
        new Disturber(new Disturbance(DisturbanceKind.White) { Microvolts = 4 }, 1).Apply(floor, 0);
        new Disturber(new Disturbance(DisturbanceKind.Wander) { Microvolts = 30 }, 1).Apply(floor, 0);
        return [.. floor, .. floor[..BlockFrames]];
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
