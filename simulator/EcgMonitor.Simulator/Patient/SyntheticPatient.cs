using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>A 12-lead ECG made from a script. The same script and seed give the same samples.</summary>
internal sealed class SyntheticPatient : IEcgSource
{
    /// <summary>Beats are planned, and rows handed out, in steps this short, so that an injected event shows soon.</summary>
    private const double StepSeconds = 0.04;

    /// <summary>Longer than any beat from its P wave to its T wave's end.</summary>
    private const double CanvasSeconds = 2;

    /// <summary>A Gaussian is under 0.3 % of its peak this many widths away.</summary>
    private const double WaveReach = 3.5;

    /// <summary>How far breathing swings the size of a beat.</summary>
    private const double BreathingSwing = 0.03;

    private const int Columns = 12;

    private readonly Scene[] _script;
    private readonly double _scriptSeconds;
    private readonly Heart _heart;
    private readonly Background _background;
    private readonly List<TrueBeat> _beats = [];

    /// <summary>A ring of the coming rows, onto which beats are drawn.</summary>
    private readonly Vector256<float>[] _canvas;
    private readonly int _stepRows;
    private readonly Lock _lock = new();
    private (Scene Scene, double StartSeconds)? _injected;
    private int _pvcsWanted;
    private long _row;

    public SyntheticPatient(params Scene[] script)
        : this(script, seed: 1)
    {
    }

    public SyntheticPatient(IEnumerable<Scene> script, int seed, double sampleRateHz = 500)
    {
        _script = [.. script];
        _scriptSeconds = _script.Sum(scene => scene.Seconds);
        SampleRateHz = sampleRateHz;
        _heart = new Heart(new Random(seed));
        _background = new Background(new Random(~seed), sampleRateHz);
        _canvas = new Vector256<float>[(int)(CanvasSeconds * sampleRateHz)];
        _stepRows = Math.Max(1, (int)(StepSeconds * sampleRateHz));
    }

    public string Name { get; init; } = "synthetic";

    /// <summary>Repeats the script for ever, and keeps no list of beats.</summary>
    public bool Endless { get; init; }

    public double SampleRateHz { get; }

    public IReadOnlyList<string> LeadNames => LeadName.Standard;

    public long? Length => Endless ? null : (long)Math.Round(_scriptSeconds * SampleRateHz);

    public IReadOnlyList<string> Warnings => [];

    /// <summary>The beats made so far: all of them once the signal has been read to its end.</summary>
    public IReadOnlyList<TrueBeat> Beats => _beats;

    /// <summary>Plays a scene in place of the script, starting now. Null goes back to the script. Any thread may call it.</summary>
    public void Inject(Scene? scene)
    {
        lock (_lock)
        {
            _injected = scene is null ? null : (scene, _row / SampleRateHz);
        }
    }

    /// <summary>Makes the next beat a ventricular one. Any thread may call it.</summary>
    public void InjectPvc()
    {
        lock (_lock)
        {
            _pvcsWanted++;
        }
    }

    public int Read(Span<float> microvolts)
    {
        lock (_lock)
        {
            int intoStep = (int)(_row % _stepRows);
            int rows = (int)Math.Min(Math.Min(microvolts.Length / Columns, _stepRows - intoStep), (Length ?? long.MaxValue) - _row);
            if (rows > 0 && intoStep == 0)
            {
                PlanBeats();
            }

            Scene scene = SceneAt((_row - intoStep) / SampleRateHz);
            for (int i = 0; i < rows; i++, _row++)
            {
                ref Vector256<float> beats = ref _canvas[_row % _canvas.Length];
                WriteRow(beats + _background.Next(scene, _row / SampleRateHz), scene.Loose, microvolts.Slice(i * Columns, Columns));
                beats = default;
            }

            return rows;
        }
    }

    public void Dispose()
    {
    }

    /// <summary>A lead whose electrode is off has no value, as in a recording; the board turns that back into an open input.</summary>
    private static void WriteRow(Vector256<float> leads, LooseElectrodes loose, Span<float> row)
    {
        for (int lead = 0; loose != LooseElectrodes.None && lead < FrameHistory.Leads; lead++)
        {
            LooseElectrodes negative = (Lead)lead is Lead.I or Lead.II ? LooseElectrodes.RightArm : LooseElectrodes.None;
            leads = (loose & ((LooseElectrodes)(1 << lead) | negative)) != 0 ? leads.WithElement(lead, float.NaN) : leads;
        }

        float i = leads[(int)Lead.I];
        float ii = leads[(int)Lead.II];
        ReadOnlySpan<float> values =
        [
            i, ii, ii - i, -(i + ii) / 2, i - (ii / 2), ii - (i / 2),
            leads[(int)Lead.V1], leads[(int)Lead.V2], leads[(int)Lead.V3], leads[(int)Lead.V4], leads[(int)Lead.V5], leads[(int)Lead.V6],
        ];
        values.CopyTo(row);
    }

    private Scene SceneAt(double seconds)
    {
        if (_injected is var (injected, start) && seconds < start + injected.Seconds)
        {
            return injected;
        }

        double left = Endless ? seconds % _scriptSeconds : seconds;
        foreach (Scene scene in _script)
        {
            if ((left -= scene.Seconds) < -1e-9)
            {
                return scene;
            }
        }

        return _script[^1];
    }

    /// <summary>Draws the beats whose first wave could begin in the coming step.</summary>
    private void PlanBeats()
    {
        double earliest = (_row / SampleRateHz) + BeatShapes.LeadInSeconds;
        double horizon = ((_row + _stepRows) / SampleRateHz) + BeatShapes.LeadInSeconds;
        Scene scene = SceneAt(earliest);
        while (_heart.Next(scene, earliest, horizon, _pvcsWanted > 0 && _heart.MayAddPvc(scene, earliest)) is { } beat)
        {
            _pvcsWanted -= _pvcsWanted > 0 && beat.Kind == BeatKind.Ventricular ? 1 : 0;
            double pWaveSize = scene.Rhythm == HeartRhythm.AtrialFibrillation ? 0 : beat.Kind == BeatKind.Supraventricular ? -0.6 : 1;
            double gain = scene.Gain * (1 + (BreathingSwing * double.SinPi(2 * Heart.BreathsPerSecond * beat.Seconds)));
            foreach (Wave wave in beat.Kind == BeatKind.Ventricular ? BeatShapes.Ectopic(_heart.RrSeconds) : BeatShapes.Conducted(_heart.RrSeconds, pWaveSize, scene.StMicrovolts))
            {
                Draw(wave, beat.Seconds, gain);
            }

            if (!Endless && beat.Seconds < _scriptSeconds)
            {
                _beats.Add(beat);
            }
        }
    }

    private void Draw(Wave wave, double beatSeconds, double gain)
    {
        double peak = beatSeconds + wave.PeakSeconds;
        long last = (long)((peak + (WaveReach * wave.FallSeconds)) * SampleRateHz);
        for (long row = Math.Max(_row, (long)((peak - (WaveReach * wave.RiseSeconds)) * SampleRateHz)); row <= last; row++)
        {
            _canvas[row % _canvas.Length] += wave.Microvolts * (float)(gain * wave.Height((row / SampleRateHz) - peak));
        }
    }
}
