using System;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Analysis
{
    /// <summary>Frames in, findings out. Each frame buys one bounded slice of work.</summary>
    internal sealed class Analyzer
    {
        /// <summary>So many frames in a row can be missing without a gap in the signal.</summary>
        public const int LongestBridgeFrames = 24 / Timing.MsPerFrame;

        // The filters look one frame beyond their block, and run in an even frame.
        private const int FilterLagFrames = Timing.BlockFrames + 2;

        // More unfiltered frames than this mean that the slices cannot keep up with the losses.
        private const int LongestBacklogFrames = 8 * Timing.BlockFrames;

        // While both leads keep the spike guards busy, the beats' ration pays for that. With one calm lead it never does.
        private const int GuardSlicesPerSecond = 10;
        private const int SlicesPerExtraFilterSlice = 2;

        public readonly FrameHistory History = new();
        public readonly LeadSignal First = new();
        public readonly LeadSignal Second = new();
        public readonly Beat Beat = new();
        public readonly BeatPipeline Beats;
        public readonly RhythmMonitor Rhythm;
        public readonly StMonitor St;
        public readonly TriageMonitor Triage;
        public readonly Mains Mains;

        /// <summary>The time of the next frame.</summary>
        public int Frame;

        /// <summary>The first frame after the last gap. The history holds real or bridged frames from there on.</summary>
        public int GapEndFrame;

        /// <summary>A mask of the leads that are fitted, attached and working. Written by <see cref="SetUsableLeads"/>.</summary>
        public int UsableLeads;

        /// <summary>The patient's usual beat is not known yet.</summary>
        public bool Learning;

        private readonly byte[] _bytes;
        private readonly LeadFilters _filters;
        private readonly LeadChooser _firstChooser, _secondChooser;
        private int _block, _second, _workFrame;
        private int _skipped, _skipEnd;
        private int _leadsToChoose;
        private bool _filtered;

        public Analyzer(Mains mains, AlarmLimits limits, int startFrame)
        {
            Frame = startFrame;
            Mains = mains;
            _bytes = History.Bytes;
            _filters = new LeadFilters(History, First, Second, mains);
            Beats = new BeatPipeline(First, Second, Beat);
            _firstChooser = new LeadChooser(First, Second, _filters, Beats, true);
            _secondChooser = new LeadChooser(Second, First, _filters, Beats, false);
            Rhythm = new RhythmMonitor(First, Second, Beats.Queue, limits, startFrame);
            St = new StMonitor(History, First, Second, limits);
            Triage = new TriageMonitor(First, Second, Rhythm, St);
            ResetSignals();
        }

        /// <summary>Takes one frame of eight samples and does one slice of work. True when <see cref="Beat"/> is new.</summary>
        public bool Add(byte[] samples, int offset)
        {
            int frame = Frame;
            Array.Copy(samples, offset, _bytes, (frame & FrameHistory.Mask) * FrameHistory.BytesPerFrame, FrameHistory.BytesPerFrame);
            Frame = ++frame;
            return (frame - _workFrame) >> 31 == 0 && Work(frame);
        }

        /// <summary>Frames that never came, or cannot be trusted. A few are bridged; more are a gap in the signal. The cost is bounded.</summary>
        public void Skip(int frames)
        {
            _skipped = Integers.Min(frames, Timing.FramesPerSecond) + (Frame == _skipEnd ? Integers.Min(_skipped, Timing.FramesPerSecond) : 0);
            _skipEnd = Frame + frames;
            _workFrame = (_skipEnd + 2) & -2;
            if (_skipped <= LongestBridgeFrames && _skipEnd - _block <= LongestBacklogFrames)
            {
                Bridge(frames);
                return;
            }

            Frame = _skipEnd;
            int silentFrom = _block;
            RestartSignals();
            LeadFilters.Blank(First, silentFrom, _block - silentFrom);
            LeadFilters.Blank(Second, silentFrom, _block - silentFrom);
            Beats.Interrupt(Frame);
            Rhythm.OnNoSignal(Frame);
            if (Frame - _second >= 0)
            {
                EndSecond(0);
            }
        }

        /// <summary>Call when the mask changes.</summary>
        public void SetUsableLeads(int leads)
        {
            UsableLeads = leads;
            _leadsToChoose = 2;
        }

        public void Relearn()
        {
            Beats.Relearn();
            Learning = true;
        }

        /// <summary>The operator vouches for the last five beats as this patient's normal ones.</summary>
        public void ConfirmReferenceBeats() => Beats.ConfirmReferenceBeats();

        /// <summary>Returns to the state at start-up, so that the same signal gives the same findings from here on.</summary>
        public void NewPatient()
        {
            Array.Clear(_bytes, 0, _bytes.Length);
            LeadFilters.Blank(First, Frame, LeadSignal.Frames);
            LeadFilters.Blank(Second, Frame, LeadSignal.Frames);
            ResetSignals();
            Rhythm.NewPatient(Frame);
            St.NewPatient(Frame);
            Triage.NewPatient(Frame);
        }

        private void ResetSignals()
        {
            _firstChooser.Reset();
            _secondChooser.Reset();
            Beats.NewPatient(Frame);
            RestartSignals();
            _skipEnd = Frame;
            _workFrame = (Frame + 2) & -2;
            _second = Frame + Timing.FramesPerSecond;
            _skipped = _filters.SteepLeads = 0;
            Learning = true;
        }

        // Blocks begin at multiples of their length, so none wraps in a ring.
        private void RestartSignals()
        {
            _filters.Reset(First);
            _filters.Reset(Second);
            GapEndFrame = Frame;
            _block = (Frame + Timing.BlockFrames - 1) & -Timing.BlockFrames;
            _filtered = false;
            _leadsToChoose = 2;
        }

        // Repeats a frame, which keeps time true and which the 30 ms average all but hides. The filters drop it if it is wild.
        private void Bridge(int frames)
        {
            byte[] bytes = _bytes;
            int last = ((Frame - 1) & FrameHistory.Mask) * FrameHistory.BytesPerFrame;
            for (int i = 0; i < frames; i++)
            {
                Array.Copy(bytes, last, bytes, (Frame++ & FrameHistory.Mask) * FrameHistory.BytesPerFrame, FrameHistory.BytesPerFrame);
            }
        }

        // One slice, for the first that needs it. The device's chores take the odd frames, so all but the detector's run in even ones.
        // The rhythm's work is little and urgent, and the beats ration their own, so neither starves what comes after.
        private bool Work(int frame)
        {
            _workFrame = (frame + 2) & -2;
            if (_filtered)
            {
                Detect();
            }
            else if (frame - _block >= FilterLagFrames)
            {
                Filter(frame);
            }
            else if (frame - _second >= 0)
            {
                EndSecond(UsableLeads);
            }
            else if (Beats.HasNewBeat)
            {
                return Announce();
            }
            else if (Rhythm.Busy)
            {
                Rhythm.Step();
                Beats.SetFibrillating(Rhythm.Fibrillating);
            }
            else if (Beats.Busy && !St.Urgent)
            {
                Beats.Step();
            }
            else if (Triage.Busy && !St.Urgent)
            {
                Triage.Step(frame);
            }
            else if (St.Busy)
            {
                St.Step(frame);
            }
            else
            {
                int filterFrame = _block + FilterLagFrames;
                _workFrame = _second - filterFrame < 0 ? (_second + 1) & -2 : filterFrame;
            }

            return false;
        }

        private void Filter(int frame)
        {
            if (_leadsToChoose != 0)
            {
                (_leadsToChoose-- == 2 ? _firstChooser : _secondChooser).Follow(UsableLeads);
            }
            else if (_filters.RunSlice(_block))
            {
                _filtered = true;
                _workFrame = frame;
            }
            else if (_filters.SteepLeads == LeadFilters.BothLeads)
            {
                Beats.Load.Charge(SlicesPerExtraFilterSlice);
            }
        }

        private void Detect()
        {
            BeatPipeline beats = Beats;
            int start = _block, end = _block = start + Timing.BlockFrames;
            _filtered = false;
            beats.Add(start);
            if (UsableLeads != 0)
            {
                Rhythm.OnBlock(end, beats.LastQrsFrame);
            }
            else
            {
                beats.Break();
                Rhythm.OnNoSignal(end);
            }
        }

        // The waves of fibrillation are no beats to report, but their rate tells the rhythm monitor when it ends.
        private bool Announce()
        {
            Beats.AcknowledgeBeat();
            Learning = Beat.Learning;
            bool report = !Rhythm.Fibrillating || Beat.IsOrderly();
            Rhythm.OnBeat(Beat);
            if (report)
            {
                St.OnBeat(Beat, UsableLeads, Frame);
                Triage.OnBeat(Beat, UsableLeads);
            }

            return report;
        }

        private void EndSecond(int usableLeads)
        {
            _second += Timing.FramesPerSecond * (1 + ((Frame - _second) / Timing.FramesPerSecond));
            if (Frame - GapEndFrame > Timing.FramesPerMinute)
            {
                // Kept from growing so old that it would wrap.
                GapEndFrame = Frame - Timing.FramesPerMinute;
            }

            Beats.Load.Charge(_filters.SteepLeads == LeadFilters.BothLeads ? GuardSlicesPerSecond : 0);
            _filters.SteepLeads = 0;
            St.OnSecond(Frame, usableLeads);
            Triage.OnSecond(Frame, usableLeads);

            // A fast or chaotic rhythm makes every lead look poor, and is no time to lose what was learnt.
            bool mayChange = usableLeads != 0 && !Rhythm.Fibrillating && Beats.Memory.Recent.Run == 0;
            bool changed = _secondChooser.Review(usableLeads, mayChange);
            _firstChooser.Review(usableLeads, mayChange && !changed);
        }
    }
}
