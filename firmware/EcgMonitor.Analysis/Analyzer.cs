using System;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Leads;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Analysis
{
    /// <summary>Frames in, findings out. Each frame buys at most one bounded slice of work.</summary>
    internal sealed partial class Analyzer
    {
        /// <summary>So many frames in a row can be missing without a gap in the signal: 24 ms is too short to hold a whole QRS complex.</summary>
        public const int LongestBridgeFrames = 24 / Timing.MsPerFrame;

        /// <summary>The order of the slices repeats after so many frames. Two runs that begin a multiple of it apart give the same findings.</summary>
        public const int CycleFrames = LeadSurvey.SegmentFrames;

        /// <summary>The filters look one frame beyond their block, and run in an even frame.</summary>
        private const int FilterLagFrames = Timing.BlockFrames + 2;

        /// <summary>A choice: a quarter of a second of unfiltered frames means that the slices cannot keep up with the losses.</summary>
        private const int LongestBacklogFrames = 8 * Timing.BlockFrames;

        // While both leads keep the spike guards busy, the beats' ration pays for that; with one calm lead it never does.
        // The prices, in the beats' slices, keep loud white noise within the mean of the budget.
        private const int GuardSlicesPerSecond = 10;
        private const int SamplesPerCharge = 3;
        private const int SlicesPerCharge = 2;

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

        private readonly byte[] _historyBytes;
        private readonly LeadFilters _filters;
        private readonly NormalBeats _normal;
        private readonly LeadSurvey _survey;
        private readonly QrsCheck _check;
        private readonly LeadChooser _firstChooser;
        private readonly LeadChooser _secondChooser;

        /// <summary>The first frame of the block that is next to be filtered.</summary>
        private int _blockFrame;

        /// <summary>From this frame on, the work on that block comes before all other.</summary>
        private int _blockDueFrame;
        private int _nextSecondFrame;
        private bool _secondEndsInGap;
        private int _nextSaveFrame;

        // The last run of skipped frames: its length, counted up to two seconds, and its end.
        private int _skippedFrames;
        private int _skipEndFrame;

        /// <summary>How many frames before the next block a gap has left unfiltered, up to the length of the rings.</summary>
        private int _silentFrames;

        private BeatStage _beatStage;
        private OddFrameJob _oddFrameJob;
        private int _lastJobFrame;
        private PendingReset _pendingReset;
        private PendingChoice _pendingChoice;

        public Analyzer(Mains mains, AlarmLimits limits, int startFrame)
        {
            Frame = startFrame;
            Mains = mains;
            _historyBytes = History.Bytes;
            _filters = new LeadFilters(History, First, Second, mains);
            _normal = new NormalBeats(History);
            _survey = new LeadSurvey(History, _normal);
            _check = new QrsCheck(First, Second, _normal, _survey);
            Beats = new BeatPipeline(First, Second, Beat, _check);
            _firstChooser = new LeadChooser(First, Second, _filters, Beats, _normal, true);
            _secondChooser = new LeadChooser(Second, First, _filters, Beats, _normal, false);
            Rhythm = new RhythmMonitor(First, Second, _survey, _normal, Beats.Queue, limits, startFrame);
            St = new StMonitor(History, First, Second, Beats.Queue, limits);
            Triage = new TriageMonitor(First, Second, Rhythm, St, limits);
            BeginPatient();
            ResetSignalsAndSt();
            ResetBeats();
        }

        private enum OddFrameJob
        {
            None,

            /// <summary>The block is filtered, and waits for the detector.</summary>
            Detect,

            /// <summary>The history may be about to lose a beat whose ST segment is not measured yet.</summary>
            SaveRawBeats,
        }

        /// <summary>What is still to be reset for a new patient or after a gap. Each takes a slice.</summary>
        private enum PendingReset
        {
            None,
            SignalsAndSt,
            Beats,

            /// <summary>The filters and the beats have not heard of the last gap yet.</summary>
            Gap,
        }

        /// <summary>The place whose lead must be checked against the usable ones before the next block. Each takes a slice.</summary>
        private enum PendingChoice
        {
            None,
            FirstLead,
            SecondLead,
        }

        /// <summary>Whether the next <see cref="Add"/> may run a slice.</summary>
        public bool NextFrameHasWork => (Frame & 1) != 0 || _oddFrameJob != OddFrameJob.None;

        /// <summary>Whether the last <see cref="Add"/> ran the detector, or another job of an odd frame.</summary>
        public bool DetectorJustRan => _lastJobFrame == Frame;

        /// <summary>Takes one frame of eight samples and does one slice of work. True when <see cref="Beat"/> is new.</summary>
        /// <remarks>This runs for every frame, and a call costs 15 units, so the whole choice of the slice stands here.</remarks>
        public bool Add(byte[] samples, int offset)
        {
            int frame = Frame;
            Array.Copy(samples, offset, _historyBytes, (frame & FrameHistory.Mask) * FrameHistory.BytesPerFrame, FrameHistory.BytesPerFrame);
            frame++;
            Frame = frame;

            // The device's chores take the odd frames, which leaves room only for light work.
            if ((frame & 1) != 0)
            {
                if (_oddFrameJob != OddFrameJob.None)
                {
                    RunOddFrameJob(frame);
                }

                return false;
            }

            // An even frame goes to the first that needs it. The rhythm's work is little and urgent,
            // and the beats ration their own, so neither starves what comes after.
            if (frame - _blockDueFrame >= 0)
            {
                StepBlock();
            }
            else if (frame - _nextSecondFrame >= 0)
            {
                StepSecond();
            }
            else if (Beats.HasNewBeat)
            {
                return StepBeat();
            }
            else if (_interpreting && !_interpreterBusy && frame - _watchFrame >= 0)
            {
                WatchForBeat(frame);
            }
            else if (Rhythm.Busy)
            {
                Rhythm.Step();
                FollowRhythm();
            }
            else if (frame - _survey.DueFrame >= 0)
            {
                StepSurvey();
            }
            else if (_normal.Busy && !St.Urgent)
            {
                _normal.Step(frame);
            }
            else if (Beats.Busy && !St.Urgent)
            {
                Beats.Step();
            }
            else if (Triage.Busy && !St.Urgent)
            {
                Triage.Step(frame);
            }
            else if (_interpreterBusy && !St.Urgent)
            {
                StepInterpreter(frame);
            }
            else if (St.Busy)
            {
                St.Step(frame);
            }

            return false;
        }

        /// <summary>Frames that never came, or cannot be trusted. A few are bridged; more are a gap in the signal. The cost is bounded.</summary>
        public void Skip(int frames)
        {
            int skippedBefore = Frame == _skipEndFrame ? _skippedFrames : 0;
            _skippedFrames = Integers.AddUpTo(skippedBefore, frames, Timing.FramesPerSecond);
            _skipEndFrame = Frame + frames;
            if (_skippedFrames <= LongestBridgeFrames && _skipEndFrame - _blockFrame <= LongestBacklogFrames)
            {
                Bridge(frames);
            }
            else
            {
                LeaveGap();
            }
        }

        /// <summary>Call when the mask changes.</summary>
        public void SetUsableLeads(int leads)
        {
            UsableLeads = leads;
            _normal.Interrupt();
            _pendingChoice = PendingChoice.FirstLead;
            FollowInterpreter();
        }

        /// <summary>
        /// Returns to the state at start-up, so that the same signal gives the same findings from here on. The findings are
        /// withdrawn at once. The dearer resets take two of the next even frames, while the first block is still coming in.
        /// </summary>
        public void NewPatient()
        {
            Array.Clear(_historyBytes, 0, _historyBytes.Length);
            Rhythm.NewPatient(Frame);
            St.Withdraw();
            Triage.NewPatient();
            StopInterpreting();
            BeginPatient();
        }

        private void BeginPatient()
        {
            _pendingReset = PendingReset.SignalsAndSt;
            _followedState = RhythmState.Blind;
            _beatStage = BeatStage.Judge;
            _normal.NewPatient(Frame);
            _survey.NewPatient(Frame);
            _check.NewPatient();
            _skippedFrames = 0;
            _secondEndsInGap = false;
            _skipEndFrame = Frame;
            _nextSecondFrame = Frame + Timing.FramesPerSecond;
            Learning = true;
            RestartBlocks();
        }

        private void StepReset()
        {
            // This pass may have skipped frames, and then has no room for a slice.
            if (Frame == GapEndFrame + 1)
            {
                return;
            }

            switch (_pendingReset)
            {
                case PendingReset.SignalsAndSt:
                    ResetSignalsAndSt();
                    break;
                case PendingReset.Beats:
                    ResetBeats();
                    break;
                default:
                    ResetAfterGap();
                    break;
            }
        }

        private void ResetSignalsAndSt()
        {
            _firstChooser.Reset();
            _secondChooser.Reset();
            _filters.Reset(First);
            _filters.Reset(Second);
            _filters.ForgetSteepLeads();
            First.Blank(0, LeadSignal.Frames);
            Second.Blank(0, LeadSignal.Frames);
            St.NewPatient();
            _pendingReset = PendingReset.Beats;
        }

        private void ResetBeats()
        {
            Beats.NewPatient(GapEndFrame);
            EndReset();
        }

        private void ResetAfterGap()
        {
            _filters.Reset(First);
            _filters.Reset(Second);
            First.Blank(_blockFrame - _silentFrames, _silentFrames);
            Second.Blank(_blockFrame - _silentFrames, _silentFrames);
            Beats.Interrupt(GapEndFrame);
            EndReset();
        }

        private void EndReset()
        {
            _silentFrames = 0;
            _pendingReset = PendingReset.None;
            _blockDueFrame = _blockFrame + FilterLagFrames;
        }

        // Blocks begin at multiples of their length, so none wraps in a ring. The pending reset is due at once.
        private void RestartBlocks()
        {
            GapEndFrame = Frame;
            _blockFrame = (Frame + Timing.BlockFrames - 1) & -Timing.BlockFrames;
            _blockDueFrame = Frame;
            _nextSaveFrame = Frame;
            _oddFrameJob = OddFrameJob.None;
            _pendingChoice = PendingChoice.FirstLead;
        }

        // Repeats a frame, which keeps time true and which the 30 ms average all but hides. The filters drop it if it is wild.
        private void Bridge(int frames)
        {
            byte[] bytes = _historyBytes;
            int frame = Frame;
            int last = ((frame - 1) & FrameHistory.Mask) * FrameHistory.BytesPerFrame;
            for (int i = 0; i < frames; i++)
            {
                Array.Copy(bytes, last, bytes, (frame & FrameHistory.Mask) * FrameHistory.BytesPerFrame, FrameHistory.BytesPerFrame);
                frame++;
            }

            Frame = frame;
        }

        private void LeaveGap()
        {
            int silentFrom = _blockFrame;
            Frame = _skipEndFrame;
            if (_pendingReset == PendingReset.None)
            {
                _pendingReset = PendingReset.Gap;
            }

            RestartBlocks();
            _silentFrames = Integers.AddUpTo(_silentFrames, _blockFrame - silentFrom, LeadSignal.Frames);
            _normal.Interrupt();
            bool sliceIsFull = Rhythm.OnNoSignal(Frame);
            _secondEndsInGap = Frame - _nextSecondFrame >= 0;
            if (_secondEndsInGap && !sliceIsFull)
            {
                StepSecond();
            }
        }

        private void StepBlock()
        {
            if (_pendingReset != PendingReset.None)
            {
                StepReset();
            }
            else if (_oddFrameJob == OddFrameJob.Detect)
            {
                // Its own frame was lost.
                RunOddFrameJob(Frame);
            }
            else if (_pendingChoice != PendingChoice.None)
            {
                ChooseLead();
            }
            else if (_filters.RunSlice(_blockFrame))
            {
                _oddFrameJob = OddFrameJob.Detect;
            }
            else if (_filters.SteepLeads == LeadFilters.BothLeads)
            {
                // Rounded to the nearest, so that a lone steep sample is free.
                int charges = (_filters.CorrectedSamples + (SamplesPerCharge / 2)) / SamplesPerCharge;
                Beats.Load.Charge(charges * SlicesPerCharge);
            }
        }

        private void ChooseLead()
        {
            if (_pendingChoice == PendingChoice.FirstLead)
            {
                _pendingChoice = PendingChoice.SecondLead;
                _firstChooser.Follow(UsableLeads);
            }
            else
            {
                _pendingChoice = PendingChoice.None;
                _secondChooser.Follow(UsableLeads);
            }
        }

        private void RunOddFrameJob(int frame)
        {
            // A pass that has skipped frames and has a chore to do has no room for it.
            if (frame == _skipEndFrame + 1 && (frame & 1) != 0)
            {
                return;
            }

            _lastJobFrame = frame;
            if (_oddFrameJob == OddFrameJob.SaveRawBeats)
            {
                _oddFrameJob = OddFrameJob.None;
                _nextSaveFrame = St.SaveRawBeats(frame);
                return;
            }

            BeatPipeline beats = Beats;
            int start = _blockFrame;
            int end = start + Timing.BlockFrames;
            _blockFrame = end;
            _blockDueFrame = end + FilterLagFrames;
            _oddFrameJob = frame - _nextSaveFrame >= 0 ? OddFrameJob.SaveRawBeats : OddFrameJob.None;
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

        /// <summary>A verdict that is still due from the last second takes a slice of its own first.</summary>
        private void StepSecond()
        {
            if (!Triage.RenewIfOverdue())
            {
                EndSecond(_secondEndsInGap ? 0 : UsableLeads);
            }
        }

        private void EndSecond(int usableLeads)
        {
            _secondEndsInGap = false;
            int secondsMissed = (Frame - _nextSecondFrame) / Timing.FramesPerSecond;
            _nextSecondFrame += (1 + secondsMissed) * Timing.FramesPerSecond;
            if (Frame - GapEndFrame > Timing.FramesPerMinute)
            {
                // Kept from growing so old that it would wrap.
                GapEndFrame = Frame - Timing.FramesPerMinute;
            }

            if (_filters.SteepLeads == LeadFilters.BothLeads)
            {
                Beats.Load.Charge(GuardSlicesPerSecond);
            }

            _filters.ForgetSteepLeads();

            // Between gaps the beats are real, though the rhythm cannot be judged.
            St.OnSecond(usableLeads, (Rhythm.Conditions & ConditionMask.EcgLost) != 0 && Frame - GapEndFrame > StMonitor.StaleSeconds * Timing.FramesPerSecond);
            Triage.OnSecond(usableLeads);
            if (usableLeads != 0)
            {
                ReviewLeads(usableLeads);
                StartInterpreting();
            }
        }
    }
}
