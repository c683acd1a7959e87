using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis
{
    /// <summary>Keeps one of the two analysed places filled with a lead that is attached and readable.</summary>
    internal sealed class LeadChooser
    {
        // II, V1, I, V5, V2, V6, V3, V4, a hex digit each from the right: a limb lead and a chest lead first.
        private const int Preference = 0x54036172;

        // Beats under three times the noise, or a flat lead, for this long: try another.
        private const int PoorQuality = 40;
        private const int PoorSeconds = 10;

        private readonly LeadSignal _signal, _other;
        private readonly LeadFilters _filters;
        private readonly BeatPipeline _beats;
        private readonly bool _isFirst;
        private Lead _learnt = Lead.None;
        private int _poorSeconds;

        public LeadChooser(LeadSignal signal, LeadSignal other, LeadFilters filters, BeatPipeline beats, bool isFirst)
        {
            _signal = signal;
            _other = other;
            _filters = filters;
            _beats = beats;
            _isFirst = isFirst;
        }

        public void Reset()
        {
            _signal.Lead = _learnt = Lead.None;
            _poorSeconds = 0;
        }

        public void Follow(int usableLeads)
        {
            if (!IsFree(_signal.Lead, usableLeads))
            {
                // A lead that comes back keeps what was learnt on it.
                Take(IsFree(_learnt, usableLeads) ? _learnt : Next(usableLeads, 0));
            }
        }

        /// <summary>Call once a second. True if it changed the lead.</summary>
        public bool Review(int usableLeads, bool mayChange)
        {
            LeadEnvelope envelope = _isFirst ? _beats.Detector.First : _beats.Detector.Second;
            _poorSeconds = envelope.Quality() < PoorQuality || envelope.IsFlat() ? Integers.Min(_poorSeconds + 1, PoorSeconds) : 0;
            if (_poorSeconds < PoorSeconds || !mayChange || _signal.Lead == Lead.None)
            {
                return false;
            }

            int rank = 0;
            while (Ranked(rank) != _signal.Lead)
            {
                rank++;
            }

            Lead before = _signal.Lead;
            _poorSeconds = 0;
            Take(Next(usableLeads, rank + 1));
            return _signal.Lead != before;
        }

        private static Lead Ranked(int rank) => (Lead)((Preference >> (4 * (rank % FrameHistory.Leads))) & 7);

        private bool IsFree(Lead lead, int usableLeads) => lead != Lead.None && lead != _other.Lead && ((usableLeads >> (int)lead) & 1) != 0;

        private Lead Next(int usableLeads, int fromRank)
        {
            int free = _other.Lead == Lead.None ? usableLeads : usableLeads & ~(1 << (int)_other.Lead);
            for (int rank = fromRank; free != 0 && rank < fromRank + FrameHistory.Leads; rank++)
            {
                Lead lead = Ranked(rank);
                if (((free >> (int)lead) & 1) != 0)
                {
                    return lead;
                }
            }

            return Lead.None;
        }

        private void Take(Lead lead)
        {
            if (lead == _signal.Lead)
            {
                return;
            }

            _signal.Lead = lead;
            _filters.Reset(_signal);
            if (lead != Lead.None && lead != _learnt)
            {
                _learnt = lead;
                _poorSeconds = 0;
                _beats.ChangeLead(_isFirst);
            }
        }
    }
}
