using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>A pulse that begins at <paramref name="Seconds"/>.</summary>
internal readonly record struct Stimulus(double Seconds, PacePulse Pulse, bool Atrial);

/// <summary>Plans a scenario's pulses among the patient's own waves: adds the waves that they capture, and drops those that they forestall.</summary>
internal sealed class Pacemaker(Scenario scenario, Conduction heart)
{
    private const double Never = double.PositiveInfinity;

    /// <summary>After the first beat of the patient's own, so that a demand pacemaker has something to wait for.</summary>
    private const double FirstPulseSeconds = 0.6;

    /// <summary>From a pulse to the wave that it captures.</summary>
    private const double LatencySeconds = 0.015;

    /// <summary>A chamber does not answer for so long after its last wave, and a P wave so soon after a QRS is not followed.</summary>
    private const double RefractorySeconds = 0.3;

    /// <summary>P waves are followed up to 130 a minute.</summary>
    private const double FastestTrackingSeconds = 60.0 / 130;

    private readonly List<Activation> _waves = [];
    private readonly List<Stimulus> _stimuli = [];
    private Passage _passage = scenario.Passages[0];
    private Pacing _pacing = new();
    private WaveShape _pacedShape = PatientShapes.Paced;
    private double _start;
    private double _atrialDue = Never;
    private double _ventricularDue = Never;
    private double _lastOwnP = -Never;
    private double _lastP = -Never;
    private double _lastQrs = -Never;
    private double _lastCaptured = -Never;
    private bool _ownPDropped;
    private int _ventricularPulses;

    private double Cycle => 60 / _pacing.Bpm;

    private double AvSeconds => _pacing.AvMs / 1000;

    private bool Conducts => _passage.Rhythm <= RhythmKind.FirstDegreeBlock;

    /// <summary>No pulse captures a chamber that fibrillates.</summary>
    private bool VentriclesAnswer => _passage.Rhythm is not (RhythmKind.Vf or RhythmKind.FineVf or RhythmKind.Torsades);

    private bool AtriaAnswer => _pacing.Chambers != Chambers.Ventricular && _pacing.Capture != Capture.None && _passage.WaveMicrovolts is null;

    /// <summary>Takes the patient's own waves and gives all waves and pulses, each in the order of their starts.</summary>
    public (Activation[] Waves, Stimulus[] Stimuli) Plan(Activation[] own)
    {
        // A record's ventricular beat is the best model of a paced one, unless the patient's own ectopic beats must differ from it.
        if (scenario.Record is not null && scenario.Shapes.Ventricular is { } ventricular && own.All(wave => wave.Kind != BeatKind.Ventricular))
        {
            _pacedShape = ventricular;
        }

        int next = 0;
        Pacing? before = null;
        foreach (Passage passage in scenario.Passages)
        {
            Begin(passage, before);
            double end = _start + passage.Seconds;
            for (; next < own.Length && own[next].Seconds < end; next++)
            {
                PaceUntil(own[next].Seconds);
                Meet(own[next]);
            }

            PaceUntil(end);
            (_start, before) = (end, passage.Pacing);
        }

        return ([.. _waves.Concat(own[next..]).OrderBy(wave => wave.Seconds)], [.. _stimuli]);
    }

    /// <summary>The timers run on from one passage into the next while the same chambers are paced.</summary>
    private void Begin(Passage passage, Pacing? before)
    {
        (_passage, _pacing) = (passage, passage.Pacing ?? _pacing);
        if (passage.Pacing?.Chambers == before?.Chambers)
        {
            return;
        }

        (_atrialDue, _ventricularDue) = (Never, Never);
        if (passage.Pacing is not null)
        {
            double last = _pacing.Chambers == Chambers.Atrial ? _lastP : _lastQrs;
            RestartTimer(Math.Max(last, Math.Max(_start, FirstPulseSeconds) + AvSeconds - Cycle));
        }
    }

    private void RestartTimer(double seconds) => (_atrialDue, _ventricularDue) = _pacing.Chambers switch
    {
        Chambers.Atrial => (seconds + Cycle, Never),
        Chambers.Ventricular => (Never, seconds + Cycle),
        _ => (seconds + Cycle - AvSeconds, Never),
    };

    private void PaceUntil(double seconds)
    {
        while (Math.Min(_atrialDue, _ventricularDue) < seconds)
        {
            if (_atrialDue < _ventricularDue)
            {
                PaceAtria(_atrialDue);
            }
            else
            {
                PaceVentricles(_ventricularDue);
            }
        }
    }

    private void PaceAtria(double seconds)
    {
        _stimuli.Add(new Stimulus(seconds, _pacing.Pulse, Atrial: true));
        (_atrialDue, _ventricularDue) = _pacing.Chambers == Chambers.Dual ? (Never, seconds + AvSeconds) : (seconds + Cycle, Never);
        if (!AtriaAnswer || seconds < _lastP + RefractorySeconds)
        {
            return;
        }

        _lastP = seconds + LatencySeconds;
        _waves.Add(heart.PWave(_passage, _lastP, 1));

        // With two chambers the ventricular pulse is taken to come before the conducted beat, unless it fails.
        if (Conducts && (_pacing.Chambers == Chambers.Atrial || _pacing.Capture == Capture.Atrial))
        {
            AddCaptured(_lastP + ((_passage.PrMs / 1000) ?? scenario.Shapes.PrSeconds), BeatKind.Normal, scenario.Shapes.Normal, _passage.QrsMs);
        }
    }

    private void PaceVentricles(double seconds)
    {
        _stimuli.Add(new Stimulus(seconds, _pacing.Pulse, Atrial: false));
        RestartTimer(seconds);
        _ventricularPulses++;
        if (_pacing.Capture == Capture.Full && VentriclesAnswer && _ventricularPulses % _pacing.MissEvery != 0)
        {
            AddCaptured(seconds + LatencySeconds, BeatKind.Paced, _pacedShape, null);
        }
    }

    private void AddCaptured(double seconds, BeatKind kind, WaveShape shape, double? qrsMs)
    {
        if (seconds >= _lastQrs + RefractorySeconds)
        {
            _waves.Add(heart.Beat(_passage, (seconds - _start) / _passage.Seconds, seconds, kind, shape, Cycle, qrsMs));
            (_lastQrs, _lastCaptured) = (seconds, seconds);
        }
    }

    private void Meet(Activation own)
    {
        bool senses = _passage.Pacing is { Demand: true };
        if (own.Kind is null)
        {
            MeetPWave(own, senses);
            return;
        }

        bool lostItsPWave = _ownPDropped && Conducts && own.Kind != BeatKind.Ventricular;
        if (lostItsPWave || own.Seconds < _lastCaptured + RefractorySeconds + _pacedShape.BodySeconds)
        {
            return;
        }

        _waves.Add(own);
        _lastQrs = own.Seconds;
        if (senses && _pacing.Chambers != Chambers.Atrial)
        {
            RestartTimer(own.Seconds);
        }
    }

    private void MeetPWave(Activation own, bool senses)
    {
        // Each captured P wave resets the sinus node, so a node that is slower than the pacemaker never fires.
        bool slower = own.Seconds - _lastOwnP >= Cycle;
        _lastOwnP = own.Seconds;
        _ownPDropped = _passage.Pacing is not null && AtriaAnswer && (slower || own.Seconds < _lastP + RefractorySeconds);
        if (_ownPDropped)
        {
            return;
        }

        _waves.Add(own);
        _lastP = own.Seconds;
        if (senses && _pacing.Chambers == Chambers.Atrial)
        {
            RestartTimer(own.Seconds);
        }
        else if (senses && _pacing.Chambers == Chambers.Dual && _atrialDue != Never && own.Seconds >= _lastQrs + RefractorySeconds)
        {
            (_atrialDue, _ventricularDue) = (Never, Math.Max(own.Seconds + AvSeconds, _lastQrs + FastestTrackingSeconds));
        }
    }
}
