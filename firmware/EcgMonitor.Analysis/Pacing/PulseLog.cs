namespace EcgMonitor.Analysis.Pacing
{
    /// <summary>The last pacemaker pulses. A reader keeps its own count, and takes the pulses from there up to <see cref="Count"/>.</summary>
    internal sealed class PulseLog
    {
        /// <summary>A power of two. It holds two seconds of two-chamber pacing at 240 bpm.</summary>
        public const int Capacity = 16;

        private const int Mask = Capacity - 1;

        /// <summary>The pulses since start-up. It wraps, and a new patient does not reset it.</summary>
        public int Count;

        private readonly int[] _frames = new int[Capacity];

        /// <summary>The time of one of the last <see cref="Capacity"/> pulses; the newest has the number <see cref="Count"/> - 1.</summary>
        public int Frame(int number) => _frames[number & Mask];

        public void Add(int frame)
        {
            _frames[Count & Mask] = frame;
            Count++;
        }
    }
}
