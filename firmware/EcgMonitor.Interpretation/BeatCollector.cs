using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Interpretation
{
    /// <summary>Builds the median beat from beats of the commonest shape, one at a time. A beat that comes while it is busy is left out.</summary>
    internal sealed class BeatCollector
    {
        /// <summary>For the frame budget: a beat costs about 60,000 units.</summary>
        public const int MostBeats = 7;

        // The shapes vote, and one that is outvoted gives way. A ventricular beat has half a say, so that in bigeminy the conducted
        // beats win; it has any, because a paced or blocked patient's usual beats may all have that label.
        private const int ConductedVotes = 2;
        private const int VentricularVotes = 1;

        /// <summary>A choice: a lower candidate is most often a T wave, and would keep the copy from the beat that follows.</summary>
        private const int LeastHeightPercent = 35;

        public readonly MedianBeat Median = new();

        /// <summary>The median began with a ventricular beat, and no conducted one has joined it.</summary>
        public bool IsVentricular;

        private readonly Analyzer _analyzer;
        private readonly BeatCopy _copy = new();
        private readonly QrsAligner _aligner;
        private State _state;
        private int _votes;
        private int _beatVotes;

        // The newest labelled beat, which may be too young to copy.
        private int _labelledFrame;
        private int _labelledVotes;

        /// <summary>No beat before this one is wanted.</summary>
        private int _earliestFrame;

        /// <summary>Beats that were read, whether or not they are still in the median.</summary>
        private int _beatsRead;

        public BeatCollector(Analyzer analyzer)
        {
            _analyzer = analyzer;
            _aligner = new QrsAligner(Median, _copy);
        }

        private enum State
        {
            Free,
            AwaitingLabel,
            Aligning,
            Adding,
        }

        public bool Busy => _state >= State.Aligning;

        public void Restart(int frame)
        {
            Median.Clear();
            _state = State.Free;
            _votes = 0;
            _labelledVotes = 0;
            _beatsRead = 0;
            _earliestFrame = frame;
        }

        public void OnBeat(Beat beat)
        {
            _labelledFrame = beat.Frame;
            _labelledVotes = beat.Kind switch
            {
                BeatKind.Unknown => 0,
                BeatKind.Ventricular => VentricularVotes,
                _ => ConductedVotes,
            };
            if (_state == State.AwaitingLabel && beat.Frame == _copy.QrsFrame)
            {
                BeginBeat();
            }
        }

        /// <summary>Copies a beat or a candidate if the history holds all of one.</summary>
        public void Watch(int frame)
        {
            CandidateQueue queue = _analyzer.Beats.Queue;
            if (_state == State.AwaitingLabel && (queue.Count == 0 || queue.At(0).Frame - LeadSignal.FilteredDelayFrames - _copy.QrsFrame > 0))
            {
                // It was no beat.
                _state = State.Free;
            }

            // Shapes that keep outvoting each other must not use the time for ever.
            if (_state != State.Free || (_beatsRead >= MostBeats && Median.Beats > 1))
            {
                return;
            }

            if (_labelledVotes != 0 && TryCopy(_labelledFrame, frame))
            {
                BeginBeat();
                return;
            }

            for (int i = 0; i < queue.Measured; i++)
            {
                Candidate candidate = queue.At(i);
                if (candidate.HeightPercent >= LeastHeightPercent && TryCopy(candidate.Frame - LeadSignal.FilteredDelayFrames, frame))
                {
                    _state = State.AwaitingLabel;
                    return;
                }
            }
        }

        /// <summary>One slice, while it is <see cref="Busy"/>.</summary>
        public void Step()
        {
            if (_state == State.Adding)
            {
                if (Median.Add(_copy.Bytes))
                {
                    _state = State.Free;
                }
            }
            else if (_aligner.Step())
            {
                Vote();
            }
        }

        private bool TryCopy(int qrsFrame, int frame)
        {
            if (frame - qrsFrame is < BeatCopy.MinAgeFrames or > BeatCopy.MaxAgeFrames
                || qrsFrame - _earliestFrame < 0 || qrsFrame - _analyzer.GapEndFrame < BeatCopy.FramesBefore)
            {
                return false;
            }

            _copy.Take(_analyzer.History, qrsFrame);
            _earliestFrame = qrsFrame + 1;
            return true;
        }

        private void BeginBeat()
        {
            _beatVotes = _labelledVotes;
            if (_beatVotes == 0)
            {
                _state = State.Free;
            }
            else if (Median.Beats == 0)
            {
                BeginShape();
            }
            else
            {
                _aligner.Start();
                _state = State.Aligning;
            }
        }

        private void Vote()
        {
            if (_aligner.IsAlike)
            {
                Accept(_aligner.ShiftFrames);
                return;
            }

            _votes -= _beatVotes;
            if (_votes < 0 || (_votes == 0 && Median.Beats == 1))
            {
                BeginShape();
            }
            else
            {
                _state = State.Free;
            }
        }

        private void BeginShape()
        {
            Median.Clear();
            _votes = 0;
            IsVentricular = true;
            Accept(0);
        }

        private void Accept(int shiftFrames)
        {
            _votes += _beatVotes;
            _beatsRead++;
            if (_beatVotes == ConductedVotes)
            {
                IsVentricular = false;
            }

            Median.StartBeat(_copy.QrsFrame, shiftFrames);
            _state = State.Adding;
        }
    }
}
