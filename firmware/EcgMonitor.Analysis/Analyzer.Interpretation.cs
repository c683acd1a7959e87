using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Analysis
{
    // When the twelve-lead interpretation runs. Without all eight leads it costs a frame the test of two flags.
    internal sealed partial class Analyzer
    {
        /// <summary>While both have work, one slice in so many is the ST segment's, whose beats cannot wait long.</summary>
        private const int SlicesPerStSlice = 5;

        private IInterpreter? _interpreter;
        private int _fittedLeads;
        private bool _interpreting;
        private bool _interpreterBusy;
        private int _watchFrame;
        private int _slicesSinceSt;

        /// <summary>Call at start-up, if at all.</summary>
        public void SetInterpreter(IInterpreter interpreter)
        {
            _interpreter = interpreter;
            SetFittedLeads(_fittedLeads);
        }

        /// <summary>The leads of the cable, or of an injected signal.</summary>
        public void SetFittedLeads(int leads)
        {
            _fittedLeads = leads;
            Triage.ExpectReading(_interpreter != null && leads == FrameHistory.AllLeads);
            FollowInterpreter();
        }

        /// <summary>A reading is of all eight leads, and of beats that are still coming.</summary>
        private bool CanInterpret() => Triage.ExpectsReading && UsableLeads == FrameHistory.AllLeads && Rhythm.State < RhythmState.Vt;

        /// <summary>Call when that may have ceased.</summary>
        private void FollowInterpreter()
        {
            if (!CanInterpret())
            {
                StopInterpreting();
            }
        }

        /// <summary>Call once a second. Seconds count from the patient's start, so the same signal gets the same slices.</summary>
        private void StartInterpreting()
        {
            if (!_interpreting && CanInterpret())
            {
                _interpreting = true;
                _watchFrame = Frame;
                _slicesSinceSt = 0;
                _interpreter!.Restart(Frame);
            }
        }

        private void StopInterpreting()
        {
            _interpreting = false;
            _interpreterBusy = false;
            Triage.Reading.Withdraw();
        }

        private void WatchForBeat(int frame)
        {
            _watchFrame = frame + _interpreter!.Watch(frame);
            _interpreterBusy = _interpreter.Busy;
        }

        private void StepInterpreter(int frame)
        {
            _slicesSinceSt++;
            if ((_slicesSinceSt >= SlicesPerStSlice && St.Busy) || St.Conduction.Pressing)
            {
                _slicesSinceSt = 0;
                St.Step(frame);
            }
            else
            {
                _interpreterBusy = _interpreter!.Step();
                _watchFrame = frame;
            }
        }
    }
}
