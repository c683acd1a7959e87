using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.St
{
    /// <summary>Aligns normal beats, averages them on the two analysed leads, and finds the bounds of the average's waves.</summary>
    internal sealed class WaveMeter
    {
        /// <summary>Shapes change slowly, so once the average is full it takes a beat only this often.</summary>
        private const int SettledSpacingFrames = 2 * Timing.FramesPerSecond;

        private const int MaxRrMs = 2500;

        /// <summary>By then the latest ST point of the widest QRS is in.</summary>
        private const int StWaitFrames = 300 / Timing.MsPerFrame;

        public readonly AverageBeat First;
        public readonly AverageBeat Second;
        public readonly QrsBounds Qrs;

        /// <summary><see cref="Qrs"/> and the sizes hold values.</summary>
        public bool HasQrs;

        /// <summary>Milliseconds from the middle of the QRS; 0 if unknown.</summary>
        public int TEndMs;

        /// <summary>The mean interval before the averaged beats.</summary>
        public int RrMs;

        /// <summary>The averaged QRS complex from peak to peak, on each analysed lead.</summary>
        public int FirstMicrovolts;
        public int SecondMicrovolts;

        private readonly QrsMatchedFilter _alignment = new();
        private readonly TWaveEnd _firstT;
        private readonly TWaveEnd _secondT;
        private Stage _stage;
        private int _beats;
        private int _beatsSinceBounds;
        private int _framesSinceAdded;
        private int _roomMs;
        private bool _adding;

        public WaveMeter(LeadSignal first, LeadSignal second)
        {
            First = new AverageBeat(first);
            Second = new AverageBeat(second);
            Qrs = new QrsBounds(First, Second);
            _firstT = new TWaveEnd(First);
            _secondT = new TWaveEnd(Second);
        }

        private enum Stage
        {
            FollowLeads,
            Align,
            AddFirst,
            AddSecond,
            Qrs,
            Sizes,
            FirstT,
            SecondT,
        }

        /// <summary>The middle of the newest beat, as the average has it.</summary>
        public int AlignedFrame => _alignment.Frame;

        public void Clear()
        {
            First.Clear();
            Second.Clear();
            HasQrs = _adding = false;
            TEndMs = RrMs = FirstMicrovolts = SecondMicrovolts = 0;
            _beats = _beatsSinceBounds = _framesSinceAdded = _roomMs = 0;
        }

        /// <summary>Every beat tells how much room the T wave before it had.</summary>
        public void OnBeat(int rrFrames)
        {
            if (_framesSinceAdded == 0 && rrFrames > 0)
            {
                // A premature beat stays in the average for a while, so the room grows back as slowly.
                int rrMs = rrFrames * Timing.MsPerFrame;
                _roomMs = rrMs < _roomMs ? rrMs : _roomMs + ((rrMs - _roomMs) / AverageBeat.FullBeats);
            }

            if (_framesSinceAdded < SettledSpacingFrames)
            {
                _framesSinceAdded += rrFrames;
            }
        }

        /// <summary>Takes a normal beat. Returns how many frames after it must be in before <see cref="Step"/> may be called.</summary>
        public int Start(Beat beat)
        {
            _alignment.Start(beat.Frame);
            _stage = Stage.FollowLeads;
            First.Start();
            Second.Start();
            _adding = _beats < AverageBeat.FullBeats || _framesSinceAdded >= SettledSpacingFrames;
            if (!_adding)
            {
                return StWaitFrames;
            }

            _framesSinceAdded = 0;
            _beats += _beats < AverageBeat.FullBeats ? 1 : 0;
            int rrMs = Integers.Min(beat.RrFrames, MaxRrMs / Timing.MsPerFrame) * Timing.MsPerFrame;
            RrMs += (rrMs - RrMs) / _beats;
            _roomMs = _beats == 1 ? rrMs : _roomMs;
            return AverageBeat.FramesAfter + LeadSignal.WideDelayFrames + QrsMatchedFilter.MaxShiftFrames + (2 * Timing.BlockFrames);
        }

        /// <summary>One slice. True when the beat is done with.</summary>
        public bool Step(int frame)
        {
            switch (_stage)
            {
                case Stage.FollowLeads:
                    FollowLeads();
                    return false;
                case Stage.Align:
                    return Advance(_alignment.Step(FirstMicrovolts < SecondMicrovolts ? Second : First)) && !_adding;
                case Stage.AddFirst:
                    Advance(First.AddSlice(AlignedFrame, frame));
                    return false;
                case Stage.AddSecond:
                    return Advance(Second.AddSlice(AlignedFrame, frame)) && !StartBounds();
                case Stage.Qrs:
                    Advance(Qrs.Step());
                    return false;
                case Stage.Sizes:
                    MeasureSizes();
                    return false;
                case Stage.FirstT:
                    Advance(_firstT.Step());
                    return false;
                default:
                    return _secondT.Step() && ChooseTEnd();
            }
        }

        private bool Advance(bool stageDone)
        {
            if (stageDone)
            {
                _stage++;
            }

            return stageDone;
        }

        private void FollowLeads()
        {
            if (First.FollowLead())
            {
                FirstMicrovolts = 0;
            }

            if (Second.FollowLead())
            {
                SecondMicrovolts = 0;
            }

            _stage++;
        }

        /// <summary>The bounds are found anew after the 1st, 2nd, 4th and 7th beat, and then after every third.</summary>
        private bool StartBounds()
        {
            if (++_beatsSinceBounds <= _beats / 3 || First.Beats + Second.Beats == 0)
            {
                return false;
            }

            _beatsSinceBounds = 0;
            Qrs.Start();
            return true;
        }

        private void MeasureSizes()
        {
            int from = AverageBeat.QrsPoint + (Qrs.OnsetMs / AverageBeat.MsPerPoint);
            int to = AverageBeat.QrsPoint + (Qrs.JMs / AverageBeat.MsPerPoint);
            FirstMicrovolts = First.RangeMicrovolts(from, to);
            SecondMicrovolts = Second.RangeMicrovolts(from, to);
            HasQrs = true;
            _firstT.Start(Qrs, RrMs, _roomMs);
            _secondT.Start(Qrs, RrMs, _roomMs);
            _stage++;
        }

        private bool ChooseTEnd()
        {
            TWaveEnd clearer = _firstT.Strength < _secondT.Strength ? _secondT : _firstT;
            TEndMs = clearer.Strength > 0 ? clearer.EndMs : 0;
            return true;
        }
    }
}
