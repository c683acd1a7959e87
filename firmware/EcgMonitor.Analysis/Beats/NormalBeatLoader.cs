using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Leads;

namespace EcgMonitor.Analysis.Beats
{
    /// <summary>
    /// Gives a lead that has just taken one of the two places the normal beat that is known on it, one slice a call.
    /// The first beat on the new lead is then judged against the patient's own, and cannot itself be taken for the normal one.
    /// </summary>
    internal sealed class NormalBeatLoader
    {
        /// <summary>The beat is laid into the ring this long ago, where the lead before has left nothing that is still read.</summary>
        private const int AgeFrames = 1280 / Timing.MsPerFrame;

        /// <summary>What fits in a slice.</summary>
        private const int SamplesPerSlice = 24;

        private const int EnvelopeSamples = LeadEnvelope.WindowCells * LeadEnvelope.CellFrames / NormalBeat.StrideFrames;

        /// <summary>Set while <see cref="Step"/> has work to do.</summary>
        public bool Busy;

        private readonly LeadEnvelope _envelope;
        private readonly LeadWindow _window;
        private readonly PatientMemory _memory;
        private readonly bool _isFirst;
        private NormalBeat? _beat;
        private State _state;
        private int _frame, _index;

        public NormalBeatLoader(QrsDetector detector, PatientMemory memory, bool isFirst)
        {
            _envelope = isFirst ? detector.First : detector.Second;
            _window = isFirst ? memory.First : memory.Second;
            _memory = memory;
            _isFirst = isFirst;
        }

        private enum State
        {
            Level,
            Samples,
            Shape,
            Waves,
            Reference,
        }

        /// <summary>Null if nothing is known on the lead.</summary>
        public void Begin(NormalBeat? beat)
        {
            _beat = beat;
            _state = State.Level;
            Busy = beat != null;
        }

        public void Step(BeatModel model, int now)
        {
            switch (_state)
            {
                case State.Level:
                    _envelope.TakeLevel(TravelMicrovolts(_beat!.Microvolts));
                    _frame = now - AgeFrames;
                    _index = 0;
                    _state = State.Samples;

                    // After a relearn the shapes are meant to be forgotten.
                    Busy = _memory.Clusters.Dominant.Beats != 0;
                    break;
                case State.Samples:
                    WriteSamples(_beat!.Microvolts);
                    break;
                case State.Shape:
                    _window.Load(_frame);
                    model.Project(_window.Samples, LeadWindow.Centre - KltVector.WindowLeadFrames, Normal().Coefficients);
                    Normal().Measure();
                    _state = State.Waves;
                    break;
                case State.Waves:
                    _window.Learn(Normal(), _frame, now);
                    _state = State.Reference;
                    break;
                case State.Reference:
                    (_isFirst ? _memory.FirstReferences : _memory.SecondReferences).Add(Normal().Coefficients);
                    Busy = false;
                    break;
            }
        }

        private static int TravelMicrovolts(short[] samples)
        {
            int travel = 0;
            for (int i = NormalBeat.SamplesBefore - (EnvelopeSamples / 2); i < NormalBeat.SamplesBefore + (EnvelopeSamples / 2); i++)
            {
                travel += Integers.Abs(samples[i + 1] - samples[i]);
            }

            return travel;
        }

        private KltVector Normal() => _isFirst ? _memory.Clusters.Dominant.Shape.First : _memory.Clusters.Dominant.Shape.Second;

        private void WriteSamples(short[] samples)
        {
            int[] ring = _window.Signal.Filtered;
            int end = Integers.Min(_index + SamplesPerSlice, NormalBeat.Length - 1);
            int frame = _frame + ((_index - NormalBeat.SamplesBefore) * NormalBeat.StrideFrames);
            for (int i = _index; i < end; i++)
            {
                int sample = samples[i];
                ring[frame & LeadSignal.Mask] = sample;
                ring[(frame + 1) & LeadSignal.Mask] = (sample + samples[i + 1]) >> 1;
                frame += NormalBeat.StrideFrames;
            }

            _index = end;
            if (end == NormalBeat.Length - 1)
            {
                _state = State.Shape;
            }
        }
    }
}
