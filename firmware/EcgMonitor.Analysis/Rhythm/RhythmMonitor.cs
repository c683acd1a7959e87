using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Turns beats and the filtered leads into a heart rate and rhythm conditions.</summary>
    internal sealed class RhythmMonitor
    {
        public const int UnknownRate = -1;

        /// <summary>An orderly oscillation is VT up to this rate, and flutter above it.</summary>
        private const int FastestVtBpm = 220;

        // An oscillation is taken for VF when its order falls under the first, and stays so until it is over the second.
        private const int DisorderPercent = 45;
        private const int OrderPercent = 80;

        /// <summary>After a longer gap, nothing is known of the rhythm.</summary>
        private const int LongestGapFrames = Timing.FramesPerSecond;

        public readonly VfDetector Vf;

        /// <summary>A mask of <see cref="Condition"/> bits.</summary>
        public int Conditions;

        /// <summary>0 in asystole; <see cref="UnknownRate"/> at the start, in VF, in noise and without a signal.</summary>
        public int HeartRateBpm;
        public int PvcsPerMinute;

        /// <summary>While set, beats are not learnt from.</summary>
        public bool Fibrillating;

        /// <summary>Set while <see cref="Step"/> has work to do.</summary>
        public bool Busy;

        private readonly AlarmLimits _limits;
        private readonly HeartRate _rate = new();
        private readonly Irregularity _irregularity = new();
        private readonly Readability _readability = new();
        private readonly RateAlarms _rateAlarms;
        private readonly Ectopy _ectopy;
        private readonly VtDetector _vt;
        private readonly WaveTrain _train;
        private readonly Silence _silence;
        private Job _job;
        private int _now, _lastQrs, _nextSecond, _nextSegment;
        private int _gapFrames, _gapEnd, _segmentsWithGap;

        public RhythmMonitor(LeadSignal first, LeadSignal second, CandidateQueue waiting, AlarmLimits limits, int startFrame)
        {
            _limits = limits;
            Vf = new VfDetector(first, second);
            _rateAlarms = new RateAlarms(limits, _rate);
            _ectopy = new Ectopy(limits);
            _vt = new VtDetector(limits, waiting);
            _train = new WaveTrain(limits, waiting);
            _silence = new Silence(limits);
            NewPatient(startFrame);
        }

        private enum Job
        {
            Waveform,
            Segment,
            Second,
        }

        /// <summary>The block of frames before <paramref name="endFrame"/> is filtered. Detection runs ahead of labelling, hence <paramref name="lastQrsFrame"/>.</summary>
        public void OnBlock(int endFrame, int lastQrsFrame)
        {
            _now = endFrame;
            _lastQrs = lastQrsFrame;
            if (endFrame - _nextSegment > 0)
            {
                Busy = true;
            }
        }

        /// <summary>There is no signal up to <paramref name="endFrame"/>: no usable lead, or frames lost. Comes in place of <see cref="OnBlock"/>.</summary>
        public void OnNoSignal(int endFrame)
        {
            int frames = endFrame - _now;
            _gapFrames = Integers.Min(frames, LongestGapFrames + 1) + (_now == _gapEnd ? Integers.Min(_gapFrames, LongestGapFrames) : 0);
            _now = _gapEnd = endFrame;
            _segmentsWithGap = 2;
            _silence.Skip(frames);
            if (_gapFrames > LongestGapFrames)
            {
                Restart(endFrame);
            }
        }

        public void OnBeat(Beat beat)
        {
            if (_readability.Add(beat, _silence.Add(beat)) && beat.RrFrames * Timing.MsPerFrame < _limits.AsystoleMs)
            {
                _rate.Add(beat.RrFrames);
            }

            if (Fibrillating)
            {
                return;
            }

            if (!_readability.Hidden)
            {
                _rateAlarms.OnRate();
                _ectopy.Add(beat, _rate.MeanRrFrames);
                _irregularity.Add(beat);
            }

            if (_readability.HasRepeated)
            {
                _vt.Add(beat, _readability.Hidden);
            }

            Publish();
        }

        public void Step()
        {
            if (_job == Job.Waveform)
            {
                _job = Vf.Step(_now) ? Job.Segment : Job.Waveform;
                return;
            }

            if (_job == Job.Segment)
            {
                EndSegment();
            }
            else
            {
                EndSecond();
            }

            Busy = _job == Job.Segment && _now - _nextSecond >= 0;
            _job = Busy ? Job.Second : Job.Waveform;
            Publish();
        }

        public void NewPatient(int frame)
        {
            _silence.NewPatient(frame);
            _vt.NewPatient();
            _now = _lastQrs = _gapEnd = frame;
            _gapFrames = _segmentsWithGap = 0;
            _irregularity.Reset();
            _ectopy.Reset();
            Restart(frame);
        }

        /// <summary>A blind monitor claims nothing about the rhythm. Latches, and the technical alarm that blinds it, keep the operator's attention.</summary>
        private void Restart(int frame)
        {
            // This runs for every block without a signal, so the dearer resets are not repeated.
            if (Conditions != 0 || PvcsPerMinute != 0)
            {
                _ectopy.Reset();
                _irregularity.Reset();
            }

            Vf.Reset(frame);
            _silence.Restart(frame);
            _rate.Reset();
            _rateAlarms.Reset();
            _vt.Reset();
            _train.Reset(frame);
            _readability.Reset();
            _nextSegment = frame + LeadWaveform.SegmentFrames;
            _nextSecond = frame + Timing.FramesPerSecond;
            _job = Job.Waveform;
            Conditions = PvcsPerMinute = 0;
            HeartRateBpm = UnknownRate;
            Fibrillating = Busy = false;
        }

        private void EndSegment()
        {
            VfDetector vf = Vf;
            int first = vf.First.SpanMicrovolts, second = vf.Second.SpanMicrovolts;
            _nextSegment = vf.Start + LeadWaveform.SegmentFrames;

            // A jump in a lead is far from quiet, but a monitor that keeps losing frames must still find asystole.
            int span = first > second ? first : second;
            bool gap = _segmentsWithGap != 0 && _segmentsWithGap-- != 0;
            _silence.OnSegment(vf.Start, gap && span == LeadWaveform.Unmeasured ? 0 : span, _lastQrs);
            if (vf.Oscillating)
            {
                NameOscillation();
            }
            else
            {
                Fibrillating = false;
            }

            SeekUnlabelledVt();
        }

        private void SeekUnlabelledVt()
        {
            if (_vt.Suspicious)
            {
                _vt.LookAhead(_now);
            }

            if (Fibrillating || _vt.Condition != 0)
            {
                _train.Reset(_now);
            }
            else if (_train.Follow(_now))
            {
                _vt.Raise();
            }
        }

        /// <summary>The waveform cannot tell a fast wide tachycardia from flutter; the beats can. In doubt it is VF.</summary>
        private void NameOscillation()
        {
            int bpm = _rate.Bpm;
            bool orderly = _readability.OrderPercent > (Fibrillating ? OrderPercent : DisorderPercent);
            bool fast = bpm > Integers.Max(_limits.VtBpm, WaveTrain.SlowestBpm);

            // Under an unmistakable waveform, slow orderly beats mean that the detector takes only every other wave.
            bool fibrillating = !orderly || bpm <= 0 || bpm > (Fibrillating ? FastestVtBpm * 9 / 10 : FastestVtBpm) || (Vf.Unmistakable && bpm <= WaveTrain.SlowestBpm);
            if (fibrillating && !Fibrillating)
            {
                // What was counted as beats in the last seconds were its first waves.
                _ectopy.Reset();
                _irregularity.Reset();
            }

            Fibrillating = fibrillating;
            if (!fibrillating && fast)
            {
                _vt.Raise();
            }
        }

        private void EndSecond()
        {
            _nextSecond += Timing.FramesPerSecond * (1 + ((_now - _nextSecond) / Timing.FramesPerSecond));
            bool asystole = (_silence.Conditions & ConditionMask.Asystole) != 0;
            _readability.OnSecond(asystole || Fibrillating || _vt.Condition != 0);
            if (asystole || _readability.Hidden || (Fibrillating && _readability.OrderPercent <= DisorderPercent))
            {
                _rate.Reset();
                _ectopy.Interrupt();
            }

            _rateAlarms.OnSecond();
            _ectopy.OnSecond();
            _irregularity.OnSecond();
            _vt.OnSecond();
            _silence.OnSecond();
            PvcsPerMinute = _ectopy.PerMinute;
        }

        private void Publish()
        {
            int silence = Fibrillating ? ConditionMask.Vf : _silence.Conditions;
            HeartRateBpm = (silence & ConditionMask.Asystole) != 0 ? 0 : _rate.Bpm;
            Conditions = silence | _rateAlarms.Conditions | _ectopy.Conditions | _vt.Condition | _irregularity.Condition | _readability.Condition;
        }
    }
}
