using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Interpretation
{
    /// <summary>Builds the median beat from beats of the commonest shape, one at a time. A beat that comes while it is busy is left out.</summary>
    internal sealed class BeatCollector
    {
        /// <summary>For the frame budget: a beat costs about 40,000 units.</summary>
        public const int MostBeats = 7;

        // The shapes vote, and one that is outvoted gives way. A ventricular beat has half a say, so that in bigeminy the conducted
        // beats win; it has any, because a paced or blocked patient's usual beats may all have that label.
        private const int ConductedVotes = 2;
        private const int VentricularVotes = 1;

        /// <summary>A choice: a lower candidate is most often a T wave, and would keep the copy from the beat that follows.</summary>
        private const int LeastHeightPercent = 35;

        /// <summary>A candidate is in the queue at least this long before it can be copied.</summary>
        private const int LookAgainFrames = 64;

        /// <summary>A candidate that is not measured yet is looked at again after this.</summary>
        private const int RetryFrames = Timing.BlockFrames;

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
            _earliestFrame = frame - BeatCopy.MinAgeFrames;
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

        /// <summary>Copies a beat or a candidate if the history holds all of one. Gives the frames after which to call again.</summary>
        public int Watch(int frame)
        {
            CandidateQueue queue = _analyzer.Beats.Queue;
            if (_state == State.AwaitingLabel && (queue.Count == 0 || QrsFrame(queue.At(0)) - _copy.QrsFrame > 0))
            {
                // It was no beat.
                _state = State.Free;
            }

            // Shapes that keep outvoting each other must not use the time for ever.
            if (_beatsRead >= MostBeats && Median.Beats > 1)
            {
                return LookAgainFrames;
            }

            if (_state != State.Free)
            {
                return LookAgainFrames / 2;
            }

            if (_labelledVotes != 0 && IsWanted(_labelledFrame, frame))
            {
                int waitFrames = CopyWhenWhole(_labelledFrame, frame);
                if (waitFrames == 0)
                {
                    BeginBeat();
                }

                return waitFrames;
            }

            for (int i = 0; i < queue.Count; i++)
            {
                Candidate candidate = queue.At(i);
                int qrsFrame = QrsFrame(candidate);
                if (candidate.HeightPercent >= LeastHeightPercent && IsWanted(qrsFrame, frame))
                {
                    return i < queue.Measured ? CopyWhenWhole(qrsFrame, frame) : Integers.Max(BeatCopy.MinAgeFrames - (frame - qrsFrame), RetryFrames);
                }
            }

            return LookAgainFrames;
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

        private static int QrsFrame(Candidate candidate) => candidate.Frame - LeadSignal.FilteredDelayFrames;

        /// <summary>It has not been copied yet, and the history has not lost its start.</summary>
        private bool IsWanted(int qrsFrame, int frame) =>
            frame - qrsFrame <= BeatCopy.MaxAgeFrames && qrsFrame - _earliestFrame >= 0 && qrsFrame - _analyzer.GapEndFrame >= BeatCopy.FramesBefore;

        /// <summary>0 if it was copied; else the frames until its end is in the history.</summary>
        private int CopyWhenWhole(int qrsFrame, int frame)
        {
            int waitFrames = BeatCopy.MinAgeFrames - (frame - qrsFrame);
            if (waitFrames > 0)
            {
                return waitFrames;
            }

            _copy.Take(_analyzer.History, qrsFrame);
            _earliestFrame = qrsFrame + 1;
            _state = State.AwaitingLabel;
            return 0;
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
