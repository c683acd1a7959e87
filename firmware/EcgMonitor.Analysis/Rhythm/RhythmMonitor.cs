using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Turns beats and the filtered leads into a heart rate and rhythm conditions.</summary>
    internal sealed class RhythmMonitor
    {
        public const int UnknownRate = -1;
        public const int SegmentMs = LeadWaveform.SegmentFrames * Timing.MsPerFrame;

        public readonly VfDetector Vf;

        /// <summary>A mask of <see cref="Condition"/> bits.</summary>
        public int Conditions;
        public int HeartRateBpm = UnknownRate;
        public int PvcsPerMinute;

        /// <summary>While set, beats are neither reported nor learnt from.</summary>
        public bool Fibrillating;

        /// <summary>Set while <see cref="Step"/> has work to do.</summary>
        public bool Busy;

        private readonly AlarmLimits _limits;
        private readonly HeartRate _rate = new();
        private readonly RateAlarms _rateAlarms;
        private readonly Ectopy _ectopy;
        private readonly Irregularity _irregularity = new();
        private readonly VtDetector _vt;
        private int _now, _lastQrs, _since, _pauseLeft;
        private bool _judge;

        public RhythmMonitor(LeadSignal first, LeadSignal second, AlarmLimits limits, int startFrame)
        {
            _limits = limits;
            Vf = new VfDetector(first, second);
            _rateAlarms = new RateAlarms(limits);
            _ectopy = new Ectopy(limits);
            _vt = new VtDetector(limits);
            NewPatient(startFrame);
        }

        /// <summary>The block of frames before <paramref name="endFrame"/> is filtered. Detection runs ahead of labelling, hence <paramref name="lastQrsFrame"/>.</summary>
        public void OnBlock(int endFrame, int lastQrsFrame)
        {
            _now = endFrame;
            _lastQrs = lastQrsFrame;
            Busy |= endFrame - Vf.Start > LeadWaveform.SegmentFrames;
        }

        /// <summary>There is no signal up to <paramref name="endFrame"/>: no usable lead, or frames lost. Comes in place of <see cref="OnBlock"/>.</summary>
        public void OnNoSignal(int endFrame)
        {
            _since = endFrame;
            if (endFrame - _now > Timing.FramesPerSecond)
            {
                NewPatient(endFrame);
            }
        }

        public void OnBeat(Beat beat)
        {
            _ectopy.Add(beat, _rate.MeanRrFrames);
            _irregularity.Add(beat);
            _vt.Add(beat);
            if (beat.RrFrames > 0 && beat.RrFrames * Timing.MsPerFrame < _limits.AsystoleMs)
            {
                _rate.Add(beat.RrFrames);
                _pauseLeft = beat.RrFrames * Timing.MsPerFrame >= _limits.PauseMs ? 16 : _pauseLeft;
            }
        }

        public void Step()
        {
            if (!_judge)
            {
                _judge = Vf.Step(_now);
                return;
            }

            _judge = Busy = false;
            Fibrillating = Vf.Oscillating;
            bool asystole = !Fibrillating && Integers.Min(_now - _lastQrs, _now - _since) * Timing.MsPerFrame > _limits.AsystoleMs + 300;
            _since = _now - _since > Timing.FramesPerMinute ? _now - Timing.FramesPerMinute : _since;
            if (asystole || Fibrillating)
            {
                _rate.Reset();
                _ectopy.Interrupt();
            }

            _rateAlarms.Update(_rate);
            _ectopy.Update();
            HeartRateBpm = asystole ? 0 : _rate.Bpm;
            PvcsPerMinute = _ectopy.PerMinute;
            Conditions = _rateAlarms.Conditions | _ectopy.Conditions | _irregularity.Update() | _vt.Update() | (Fibrillating ? ConditionMask.Vf : 0)
                | (asystole ? ConditionMask.Asystole : 0) | (_pauseLeft > 0 && _pauseLeft-- > 0 ? ConditionMask.Pause : 0);
        }

        public void NewPatient(int frame)
        {
            Vf.Reset(frame);
            _rate.Reset();
            _rateAlarms.Reset();
            _ectopy.Reset();
            _irregularity.Reset();
            _vt.Reset();
            _now = _lastQrs = _since = frame;
            Conditions = PvcsPerMinute = _pauseLeft = 0;
            HeartRateBpm = UnknownRate;
            Fibrillating = Busy = _judge = false;
        }
    }
}
