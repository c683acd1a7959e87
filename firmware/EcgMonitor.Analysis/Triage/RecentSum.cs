using System;

namespace EcgMonitor.Analysis.Triage
{
    /// <summary>A sum over the last 20 seconds, which is the length of the paper's strips.</summary>
    internal sealed class RecentSum
    {
        public const int Seconds = 20;

        /// <summary>Add to this directly.</summary>
        public int Total;

        /// <summary>What was added in each past second.</summary>
        private readonly int[] _added = new int[Seconds];
        private int _totalAtLastSecond;
        private int _next;

        public void Clear()
        {
            Array.Clear(_added, 0, Seconds);
            Total = _totalAtLastSecond = _next = 0;
        }

        public void OnSecond()
        {
            int added = Total - _totalAtLastSecond;
            _totalAtLastSecond = Total -= _added[_next];
            _added[_next] = added;
            _next = (_next + 1) % Seconds;
        }
    }
}
