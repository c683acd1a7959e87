using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.St
{
    /// <summary>
    /// Keeps the unfiltered frames of two beats beyond the history's one second. A doubtful beat is labelled later than that,
    /// and to drop such beats would bias the level, as doubt goes with wander. So a candidate that may yet prove normal is
    /// saved just before the history loses it.
    /// </summary>
    internal sealed class RawBeatStore
    {
        // The windows of the widest QRS complex at the furthest shift reach from 168 ms before the beat's time to 232 ms after it.
        private const int FramesBefore = QrsMatchedFilter.MaxShiftFrames + StChannel.WindowReachFrames
            + ((QrsBounds.LongestOnsetMs + StChannel.BaselineMsBeforeOnset) / Timing.MsPerFrame);

        private const int FramesAfter = QrsMatchedFilter.MaxShiftFrames + StChannel.WindowReachFrames
            + ((QrsBounds.LongestJMs + StChannel.LevelMsAfterJ) / Timing.MsPerFrame);

        private const int SlotFrames = FramesBefore + 1 + FramesAfter;
        private const int SlotBytes = SlotFrames * FrameHistory.BytesPerFrame;

        /// <summary>One for the beat that is being measured, and one for a beat that waits.</summary>
        private const int Slots = 2;
        private const int NoSlot = -1;

        /// <summary>After this the history loses the beat's first frame.</summary>
        private const int LastAgeFrames = FrameHistory.Frames - FramesBefore;

        /// <summary>Measuring moves a candidate by less than this.</summary>
        private const int CentringFrames = 2 * Timing.BlockFrames;

        /// <summary>A beat is looked at when it is this old. That leaves two blocks for a look that comes late, and room for centring.</summary>
        private const int LookAgeFrames = LastAgeFrames - (2 * Timing.BlockFrames) - 2 - CentringFrames;

        /// <summary>A beat that centring has made younger is saved all the same, which spares a second look.</summary>
        private const int SaveAgeFrames = LookAgeFrames - CentringFrames;

        /// <summary>A candidate is in the queue by half that age, so one that is not there yet can wait this long.</summary>
        private const int LookAgainFrames = LookAgeFrames / 2;

        /// <summary>The slots, one after the other, each as in <see cref="FrameHistory.Bytes"/>.</summary>
        public readonly byte[] Bytes = new byte[Slots * SlotBytes];

        private readonly FrameHistory _history;
        private readonly StBeatQueue _chosen;
        private readonly CandidateQueue _candidates;
        private readonly int[] _qrsFrames = new int[Slots];
        private readonly bool[] _filled = new bool[Slots];
        private int _openSlot = NoSlot;

        /// <summary>The last beat that <see cref="SaveOldBeats"/> tried to save.</summary>
        private int _triedFrame;

        public RawBeatStore(FrameHistory history, StBeatQueue chosen, CandidateQueue candidates)
        {
            _history = history;
            _chosen = chosen;
            _candidates = candidates;
        }

        /// <summary>The frame of <see cref="Bytes"/> at the open beat's time.</summary>
        public int QrsIndex => (_openSlot * SlotFrames) + FramesBefore;

        /// <summary>Holds a beat's frames until <see cref="Close"/>. False if they are lost.</summary>
        public bool TryOpen(int qrsFrame, int now)
        {
            _openSlot = Save(qrsFrame, now);
            return _openSlot != NoSlot;
        }

        public void Close() => _openSlot = NoSlot;

        public void Clear()
        {
            System.Array.Clear(_filled, 0, Slots);
            Close();
        }

        /// <summary>Saves the next waiting beat that the history is about to lose, and gives the time at which to call again.</summary>
        /// <param name="now">The history holds the frames before this one.</param>
        /// <param name="maxDistance">A candidate this far from the usual shape is not worth a slot.</param>
        public int SaveOldBeats(int now, int maxDistance)
        {
            // The chosen beats are older than the candidates, and both come oldest first.
            int chosen = _chosen.Count;
            int measured = chosen + _candidates.Measured;
            int waiting = chosen + _candidates.Count;
            bool saved = false;
            for (int i = 0; i < waiting; i++)
            {
                int qrsFrame = i < chosen ? _chosen.FrameAt(i) : _candidates.At(i - chosen).Frame - LeadSignal.FilteredDelayFrames;
                int ageFrames = now - qrsFrame;
                if (ageFrames > LastAgeFrames || _triedFrame - qrsFrame is >= 0 and < FrameHistory.Frames)
                {
                    continue;
                }

                // One copy is all that an odd frame has room for.
                if (ageFrames < SaveAgeFrames || i >= measured || saved)
                {
                    return qrsFrame + LookAgeFrames;
                }

                if (i < chosen || MayProveNormal(_candidates.At(i - chosen).Distance, maxDistance))
                {
                    _triedFrame = qrsFrame;
                    Save(qrsFrame, now);
                    saved = true;
                }
            }

            return now + LookAgainFrames;
        }

        /// <summary>While the usual shape is not known, all candidates count as unrelated to it.</summary>
        private static bool MayProveNormal(int distance, int maxDistance) => distance < maxDistance || distance == KltVector.Unrelated;

        /// <summary>The slot that holds the beat, if need be from now on. None if it is too old, or both are wanted.</summary>
        private int Save(int qrsFrame, int now)
        {
            for (int slot = 0; slot < Slots; slot++)
            {
                if (_qrsFrames[slot] == qrsFrame && _filled[slot])
                {
                    return slot;
                }
            }

            if (now - qrsFrame > LastAgeFrames)
            {
                return NoSlot;
            }

            for (int slot = 0; slot < Slots; slot++)
            {
                if (!IsWanted(slot, now))
                {
                    int start = ((qrsFrame - FramesBefore) & FrameHistory.Mask) * FrameHistory.BytesPerFrame;
                    Rings.Copy(_history.Bytes, FrameHistory.Frames * FrameHistory.BytesPerFrame, start, Bytes, slot * SlotBytes, SlotBytes);
                    _qrsFrames[slot] = qrsFrame;
                    _filled[slot] = true;
                    return slot;
                }
            }

            return NoSlot;
        }

        private bool IsWanted(int slot, int now)
        {
            int qrsFrame = _qrsFrames[slot];
            if (slot == _openSlot)
            {
                return true;
            }

            // The first test is for a slot so old that time has wrapped.
            if (now - qrsFrame is < 0 or > AverageBeat.MaxAgeFrames || !_filled[slot])
            {
                return false;
            }

            bool unjudged = _candidates.Count != 0 && qrsFrame + LeadSignal.FilteredDelayFrames - _candidates.At(0).Frame >= 0;
            return unjudged || _chosen.Holds(qrsFrame);
        }
    }
}
