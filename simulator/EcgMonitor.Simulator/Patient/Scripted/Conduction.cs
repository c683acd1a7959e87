using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>Plans when a scenario's atria and ventricles are activated. Each carries its timing from one passage into the next.</summary>
internal sealed class Conduction
{
    private const double FirstWaveSeconds = 0.3;

    /// <summary>The ventricles cannot be activated again sooner.</summary>
    private const double RefractorySeconds = 0.17;

    /// <summary>An ectopic beat comes after this share of the sinus interval, and blocks a sinus beat that is due within a little more.</summary>
    private const double Coupling = 0.6;
    private const double Blocking = 0.65;

    /// <summary>How far breathing swings the sinus interval and the size of a beat.</summary>
    private const double SinusArrhythmia = 0.02;
    private const double BreathingSwing = 0.03;

    private readonly List<Activation> _waves = [];
    private readonly Scenario _scenario;
    private readonly Random _random;
    private readonly WaveShape _p;
    private readonly WaveShape _ventricular;
    private readonly double _gain;
    private Passage _passage;
    private double _start;
    private double _nextP = FirstWaveSeconds;
    private double _lastQrs = double.NegativeInfinity;

    private Conduction(Scenario scenario, Random random)
    {
        (_scenario, _random, _passage) = (scenario, random, scenario.Passages[0]);
        _p = scenario.Shapes.P ?? PatientShapes.Drawn.P!;
        _ventricular = scenario.Shapes.Ventricular ?? PatientShapes.Drawn.Ventricular!;
        _gain = GainFor(scenario.QrsMicrovolts, scenario.Shapes.Normal);
    }

    private double End => _start + _passage.Seconds;

    /// <summary>All waves, in the order of their starts.</summary>
    public static Activation[] Plan(Scenario scenario, Random random)
    {
        var heart = new Conduction(scenario, random);
        foreach (Passage passage in scenario.Passages)
        {
            heart._passage = passage;
            heart.PlanPassage();
            heart._start = heart.End;
        }

        return [.. heart._waves.OrderBy(wave => wave.Seconds)];
    }

    private void PlanPassage()
    {
        switch (_passage.Rhythm)
        {
            case <= RhythmKind.TwoToOneBlock:
                Conducted();
                return;
            case RhythmKind.Standstill:
                AtriaAlone();
                return;
            case RhythmKind.CompleteBlock or RhythmKind.CompleteBlockWide:
                AtriaAlone();
                VentriclesAlone(_passage.Rhythm == RhythmKind.CompleteBlock ? BeatKind.Normal : BeatKind.Ventricular, 0.02);
                return;
            case RhythmKind.Vt when _passage.AtrialBpm is not null:
                AtriaAlone();
                VentriclesAlone(BeatKind.Ventricular, 0.02);
                break;
            case RhythmKind.Vt or RhythmKind.Agonal:
                VentriclesAlone(BeatKind.Ventricular, _passage.Rhythm == RhythmKind.Vt ? 0.02 : 0.25);
                break;
            case RhythmKind.Af or RhythmKind.Flutter or RhythmKind.Svt:
                VentriclesAlone(BeatKind.Normal, _passage.Rhythm switch { RhythmKind.Af => 0.4, RhythmKind.Svt => 0.01, _ => 0 });
                break;
        }

        // The sinus node takes a moment to come back.
        _nextP = End + FirstWaveSeconds;
    }

    /// <summary>Sinus rhythm, with its ectopic and its dropped beats. A P wave whose QRS would fall in the next passage is left to that.</summary>
    private void Conducted()
    {
        RhythmKind rhythm = _passage.Rhythm;
        int every = rhythm switch
        {
            RhythmKind.Bigeminy or RhythmKind.TwoToOneBlock => 2,
            RhythmKind.Trigeminy => 3,
            _ => _passage.Every ?? (rhythm is RhythmKind.MobitzI or RhythmKind.MobitzIi ? 4 : 8),
        };
        int ectopics = rhythm switch { RhythmKind.Couplets => 2, RhythmKind.Pvcs or RhythmKind.Bigeminy or RhythmKind.Trigeminy => 1, _ => 0 };
        for (int place = 0; ; place = (place + 1) % (every - ectopics))
        {
            double cycle = Cycle(_passage.Rate, _nextP);
            double pr = Pr(cycle, place);
            bool isLast = place == every - ectopics - 1;
            if (_nextP + pr >= End)
            {
                return;
            }

            bool early = rhythm == RhythmKind.Pacs && isLast;
            AddP(_nextP, early ? -0.6 : 1);
            if (!(isLast && rhythm >= RhythmKind.MobitzI))
            {
                AddBeat(_nextP + pr, early ? BeatKind.Supraventricular : BeatKind.Normal, cycle, _passage.QrsMs);
            }

            _nextP += rhythm == RhythmKind.Pacs && place == every - 2 ? CouplingSeconds(cycle) : Breathe(cycle, _nextP);
            for (int added = 0; isLast && added < ectopics && _lastQrs + CouplingSeconds(cycle) < End; added++)
            {
                AddBeat(_lastQrs + CouplingSeconds(cycle), BeatKind.Ventricular, cycle, null);
                _nextP += cycle * Math.Max(0, Math.Ceiling(((_lastQrs - _nextP - pr) / cycle) + Blocking));
            }
        }
    }

    private static double CouplingSeconds(double cycle) => Math.Max(0.26, Coupling * Math.Min(cycle, 1));

    /// <summary>The PR interval shortens with the rate. In Mobitz I it grows from beat to beat, by less each time.</summary>
    private double Pr(double cycle, int place) =>
        ((_passage.PrMs / 1000) ?? (_passage.Rhythm == RhythmKind.FirstDegreeBlock ? 0.28 : _scenario.Shapes.PrSeconds * Math.Min(1, Math.Cbrt(cycle / 0.7))))
        + (_passage.Rhythm == RhythmKind.MobitzI ? 0.18 * (1 - Math.Pow(0.5, place)) : 0);

    private void AtriaAlone()
    {
        for (; _nextP < End; _nextP += Breathe(Cycle(_passage.AtrialRate, _nextP), _nextP))
        {
            AddP(_nextP, 1);
        }
    }

    /// <summary>Beats at the passage's own rate, each interval off by up to a share of <paramref name="jitter"/>.</summary>
    private void VentriclesAlone(BeatKind kind, double jitter)
    {
        double? qrsMs = _passage.QrsMs ?? (_passage.Rhythm == RhythmKind.Agonal ? 220 : null);
        while (true)
        {
            double cycle = Cycle(_passage.Rate, _lastQrs);
            double seconds = Math.Max(Math.Max(_start, FirstWaveSeconds), _lastQrs + (cycle * (1 + (jitter * ((2 * _random.NextDouble()) - 1)))));
            seconds = Math.Max(seconds, _lastQrs + RefractorySeconds);
            if (seconds >= End)
            {
                return;
            }

            AddBeat(seconds, kind, cycle, qrsMs);
        }
    }

    private double Share(double seconds) => (seconds - _start) / _passage.Seconds;

    private double Cycle(Ramp bpm, double seconds) => 60 / bpm.At(Share(Math.Max(seconds, _start)));

    private double Breathe(double cycle, double seconds) => cycle * (1 + (SinusArrhythmia * Breath(seconds)) + (0.01 * (_random.NextDouble() - 0.5)));

    private static double Breath(double seconds) => double.SinPi(2 * Heart.BreathsPerSecond * seconds);

    private double GainFor(double? microvolts, WaveShape shape) => microvolts / Math.Max(1, shape.SizeIn(_scenario.Leads)) ?? 1;

    private void AddP(double seconds, double gain) =>
        _waves.Add(new Activation(seconds, _p, gain * GainFor(_passage.PMicrovolts ?? _scenario.PMicrovolts, _p) * (1 + (BreathingSwing * Breath(seconds))), _p.BodySeconds));

    /// <summary>The QT interval follows Fridericia's cube root of the cycle, and ends before the next beat where the QRS leaves room for that.</summary>
    private void AddBeat(double seconds, BeatKind kind, double cycle, double? qrsMs)
    {
        const double ShortestTailSeconds = 0.1;
        if (seconds < _lastQrs + RefractorySeconds)
        {
            return;
        }

        WaveShape shape = kind == BeatKind.Ventricular ? _ventricular : _scenario.Shapes.Normal;
        double body = (qrsMs / 1000) ?? shape.BodySeconds;
        double qt = (shape.Seconds * Math.Cbrt(Math.Min(cycle, 1.5) / shape.CycleSeconds)) + body - shape.BodySeconds;
        double tail = Math.Max(ShortestTailSeconds, Math.Min(qt, kind == BeatKind.Ventricular ? cycle : 0.9 * cycle) - body);
        double gain = _gain * (_passage.Gain?.At(Share(seconds)) ?? 1) * (1 + (BreathingSwing * Breath(seconds)));
        double st = kind == BeatKind.Ventricular ? 0 : _passage.StMicrovolts?.At(Share(seconds)) ?? 0;
        _waves.Add(new Activation(seconds, shape, gain, body, tail, st) { Kind = kind });
        _lastQrs = seconds;
    }
}
