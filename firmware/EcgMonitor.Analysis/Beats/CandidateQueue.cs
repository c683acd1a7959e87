namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The candidates that await a decision, oldest first. The first <see cref="Measured"/> of them are measured.</summary>
    internal sealed class CandidateQueue
    {
        // A power of two. It holds the longest wait for a next beat, 1.4 s, at 300 bpm.
        private const int Capacity = 8;
        private const int Mask = Capacity - 1;

        public int Count;
        public int Measured;

        private readonly Candidate[] _items = new Candidate[Capacity];
        private int _head;

        public CandidateQueue()
        {
            for (int i = 0; i < Capacity; i++)
            {
                _items[i] = new Candidate();
            }
        }

        public Candidate At(int index) => _items[(_head + index) & Mask];

        /// <summary>A new last candidate to fill in, or null if the queue is full.</summary>
        public Candidate? Add()
        {
            int count = Count;
            if (count == Capacity)
            {
                return null;
            }

            Count = count + 1;
            return _items[(_head + count) & Mask];
        }

        /// <summary>Counts the first unmeasured candidate as measured.</summary>
        public void MarkMeasured() => Measured++;

        public void RemoveOldest()
        {
            _head = (_head + 1) & Mask;
            Count--;
            Measured--;
        }

        /// <summary>Drops the first unmeasured candidate.</summary>
        public void RemoveUnmeasured()
        {
            Candidate dropped = At(Measured);
            Count--;
            for (int i = Measured; i < Count; i++)
            {
                _items[(_head + i) & Mask] = At(i + 1);
            }

            _items[(_head + Count) & Mask] = dropped;
        }

        public void Clear()
        {
            Count = 0;
            Measured = 0;
        }
    }
}
