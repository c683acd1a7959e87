namespace EcgMonitor.Device.Alarms
{
    /// <summary>The newest alarm events, in RAM. Entry <c>n</c> is at <c>n &amp; Mask</c> while <c>Next - n</c> is 1 to <see cref="Held"/>.</summary>
    internal sealed class EventLog
    {
        public const int Capacity = 64;
        public const int Mask = Capacity - 1;

        public readonly int[] Frames = new int[Capacity];

        /// <summary><see cref="AlarmEvent"/> values.</summary>
        public readonly byte[] Kinds = new byte[Capacity];
        public readonly int[] Values = new int[Capacity];

        /// <summary>The number that the next entry gets. It wraps.</summary>
        public int Next;

        /// <summary>How many entries there are.</summary>
        public int Held;

        public void Add(int frame, AlarmEvent kind, int value)
        {
            int at = Next++ & Mask;
            Frames[at] = frame;
            Kinds[at] = (byte)kind;
            Values[at] = value;
            if (Held < Capacity)
            {
                Held++;
            }
        }
    }
}
