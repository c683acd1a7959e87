using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>A beat that the synthetic heart made. The time is the middle of its QRS complex.</summary>
internal readonly record struct TrueBeat(double Seconds, BeatKind Kind);

/// <summary>Decides when the synthetic heart beats next, and from where.</summary>
internal sealed class Heart(Random random)
{
    public const double BreathsPerSecond = 0.25;

    private const double FirstBeatSeconds = 0.5;

    /// <summary>An ectopic beat comes after this share of the sinus interval.</summary>
    private const double Coupling = 0.6;

    /// <summary>How far breathing swings the sinus interval.</summary>
    private const double SinusArrhythmia = 0.02;

    private TrueBeat? _last;
    private double _lastSinusSeconds;
    private double _silentUntil;
    private int _beatsInRhythm;
    private HeartRhythm _rhythm;

    /// <summary>From 0 to 1, drawn once a beat.</summary>
    private double _jitter = 0.5;

    /// <summary>The interval before the beat that <see cref="Next"/> last gave.</summary>
    public double RrSeconds { get; private set; }

    /// <summary>The next beat, if it falls before <paramref name="horizonSeconds"/>. It is never before <paramref name="earliestSeconds"/>.</summary>
    public TrueBeat? Next(Scene scene, double earliestSeconds, double horizonSeconds, bool extraPvc)
    {
        _beatsInRhythm = scene.Rhythm == _rhythm ? _beatsInRhythm : 0;
        _rhythm = scene.Rhythm;
        if (scene.Rhythm is HeartRhythm.Vf or HeartRhythm.Asystole)
        {
            _silentUntil = horizonSeconds + FirstBeatSeconds;
            return null;
        }

        BeatKind kind = extraPvc ? BeatKind.Ventricular : Kind(scene);
        double seconds = Math.Max(Math.Max(Time(scene, kind), _silentUntil), earliestSeconds);
        if (seconds >= horizonSeconds)
        {
            return null;
        }

        RrSeconds = _last is { } last ? seconds - last.Seconds : 60 / scene.Bpm;
        _lastSinusSeconds = kind == BeatKind.Ventricular ? _lastSinusSeconds : seconds;
        _beatsInRhythm++;
        _jitter = random.NextDouble();
        return _last = new TrueBeat(seconds, kind);
    }

    /// <summary>Whether it is still early enough in this interval for a premature beat.</summary>
    public bool MayAddPvc(Scene scene, double earliestSeconds) => Time(scene, BeatKind.Ventricular) >= earliestSeconds;

    private BeatKind Kind(Scene scene) => scene.Rhythm switch
    {
        HeartRhythm.Vt => BeatKind.Ventricular,
        HeartRhythm.Bigeminy when _beatsInRhythm % 2 == 1 => BeatKind.Ventricular,
        HeartRhythm.Trigeminy when _beatsInRhythm % 3 == 2 => BeatKind.Ventricular,
        HeartRhythm.Pvcs when (_beatsInRhythm + 1) % scene.EctopicEvery == 0 => BeatKind.Ventricular,
        HeartRhythm.Couplets when _beatsInRhythm % scene.EctopicEvery >= scene.EctopicEvery - 2 => BeatKind.Ventricular,
        HeartRhythm.Pacs when (_beatsInRhythm + 1) % scene.EctopicEvery == 0 => BeatKind.Supraventricular,
        _ => BeatKind.Normal,
    };

    private double Time(Scene scene, BeatKind kind)
    {
        if (_last is not { } last)
        {
            return FirstBeatSeconds;
        }

        double rr = 60 / scene.Bpm;
        if (scene.Rhythm == HeartRhythm.Vt)
        {
            return last.Seconds + (last.Kind == BeatKind.Ventricular ? rr : Math.Max(rr, Coupling * Math.Min(RrSeconds, 1)));
        }

        if (kind != BeatKind.Normal)
        {
            return last.Seconds + Math.Max(0.26, Coupling * Math.Min(rr, 1));
        }

        if (scene.Rhythm == HeartRhythm.AtrialFibrillation)
        {
            return last.Seconds + (rr * (0.6 + (0.8 * _jitter)));
        }

        // The sinus node keeps its time through ventricular beats, and is blocked while the ventricles recover: the compensatory pause.
        rr *= 1 + (SinusArrhythmia * Math.Sin(2 * Math.PI * BreathsPerSecond * last.Seconds)) + (0.01 * (_jitter - 0.5));
        return last.Kind == BeatKind.Ventricular ? _lastSinusSeconds + (rr * Math.Ceiling(((last.Seconds - _lastSinusSeconds) / rr) + 0.65)) : last.Seconds + rr;
    }
}
