using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Device.Alarms
{
    /// <summary>The newest alarm events, in RAM. Entry <c>n</c> is at <c>n &amp; Mask</c> while <c>Next - n</c> is 1 to <see cref="Held"/>.</summary>
    internal sealed class EventLog
    {
        /// <summary>A power of two, chosen to hold some twenty alarms of three entries each in 0.6 KB.</summary>
        public const int Capacity = 64;
        public const int Mask = Capacity - 1;

        public readonly int[] Frames = new int[Capacity];

        /// <summary><see cref="AlarmEvent"/> values.</summary>
        public readonly byte[] Kinds = new byte[Capacity];
        public readonly int[] Values = new int[Capacity];

        private const int LimitShift = 16;
        private const int SettingMask = (1 << LimitShift) - 1;

        private readonly Analyzer _analyzer;
        private int _next;
        private bool _full;

        /// <param name="analyzer">Its frame is the time of each entry.</param>
        public EventLog(Analyzer analyzer) => _analyzer = analyzer;

        /// <summary>The number that the next entry gets. It wraps.</summary>
        public int Next => _next;

        /// <summary>How many entries there are.</summary>
        public int Held => _full ? Capacity : _next;

        public void Add(AlarmEvent kind, int value)
        {
            int at = _next & Mask;
            _next++;
            Frames[at] = _analyzer.Frame;
            Kinds[at] = (byte)kind;
            Values[at] = value;
            if (at == Capacity - 1)
            {
                _full = true;
            }
        }

        public void AddLimit(Limit limit, int setting) => Add(AlarmEvent.LimitSet, ((int)limit << LimitShift) | (setting & SettingMask));
    }
}
