namespace EcgMonitor.Analysis.Beats
{
    /// <summary>The candidates that await judgement, oldest first. The first <see cref="Measured"/> of them are measured.</summary>
    internal sealed class CandidateQueue
    {
        private const int Capacity = 8;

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

        public Candidate At(int index) => _items[(_head + index) % Capacity];

        /// <summary>A new last candidate to fill in, or null if the queue is full.</summary>
        public Candidate? Add() => Count == Capacity ? null : At(Count++);

        public void RemoveOldest()
        {
            _head = (_head + 1) % Capacity;
            Count--;
            Measured--;
        }

        /// <summary>Drops the candidate that was being measured.</summary>
        public void RemoveUnmeasured()
        {
            Candidate dropped = At(Measured);
            Count--;
            for (int i = Measured; i < Count; i++)
            {
                _items[(_head + i) % Capacity] = At(i + 1);
            }

            _items[(_head + Count) % Capacity] = dropped;
        }

        public void Clear() => Count = Measured = 0;
    }
}
