using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Leads
{
    /// <summary>Keeps one of the two analysed places filled with a lead that is attached and readable.</summary>
    internal sealed class LeadChooser
    {
        /// <summary>On the scale of <see cref="LeadEnvelope.Quality"/>, this is beats of about three times the noise.</summary>
        private const int PoorQuality = 40;

        /// <summary>A choice. A change loses the ectopic shapes learnt on the lead, so a burst of motion must not cause one.</summary>
        private const int PoorSeconds = 10;

        /// <summary>Limb and chest leads alternate at the top, so that the two places look at the heart from different sides.</summary>
        private static readonly byte[] Preference =
        {
            (int)Lead.II, (int)Lead.V1, (int)Lead.I, (int)Lead.V5, (int)Lead.V2, (int)Lead.V6, (int)Lead.V3, (int)Lead.V4,
        };

        private readonly LeadSignal _signal;
        private readonly LeadSignal _other;
        private readonly LeadFilters _filters;
        private readonly BeatPipeline _beats;
        private readonly NormalBeats _normal;
        private readonly bool _isFirst;

        /// <summary>The lead that the beats' shapes in this place were learnt on.</summary>
        private Lead _learnt = Lead.None;
        private int _poorSeconds;

        /// <summary><see cref="Review"/> has given the lead up, and <see cref="Follow"/> is to replace it.</summary>
        private bool _leaving;
        private Lead _asked = Lead.None;

        public LeadChooser(LeadSignal signal, LeadSignal other, LeadFilters filters, BeatPipeline beats, NormalBeats normal, bool isFirst)
        {
            _signal = signal;
            _other = other;
            _filters = filters;
            _beats = beats;
            _normal = normal;
            _isFirst = isFirst;
        }

        /// <summary>The leads in the order of preference, from rank 0 to 7.</summary>
        public static Lead Ranked(int rank) => (Lead)Preference[rank];

        public static int Bit(Lead lead) => lead == Lead.None ? 0 : 1 << (int)lead;

        public void Reset()
        {
            _signal.Assign(Lead.None);
            _learnt = Lead.None;
            _asked = Lead.None;
            _poorSeconds = 0;
            _leaving = false;
        }

        /// <summary>The next <see cref="Follow"/> is to take this lead, if it is still free.</summary>
        public void Ask(Lead lead) => _asked = lead;

        /// <summary>Fills the place if it is empty, or if its lead is given up or no longer usable.</summary>
        public void Follow(int usableLeads)
        {
            int freeLeads = usableLeads & ~Bit(_other.Lead);
            Lead asked = _asked;
            _asked = Lead.None;
            if ((freeLeads & Bit(asked)) != 0)
            {
                _leaving = false;
                Take(asked);
            }
            else if (_leaving)
            {
                _leaving = false;
                Take(FirstPreferred(freeLeads, RankOf(_signal.Lead) + 1));
            }
            else if ((freeLeads & Bit(_signal.Lead)) == 0)
            {
                // A lead that comes back keeps what was learnt on it.
                bool learntIsFree = (freeLeads & Bit(_learnt)) != 0;
                Take(learntIsFree ? _learnt : FirstPreferred(freeLeads, 0));
            }
        }

        /// <summary>Call once a second. True if the lead has long been poor or flat and another is free: <see cref="Follow"/> then changes it, in a slice of its own.</summary>
        public bool Review(int usableLeads, bool mayChange)
        {
            LeadEnvelope envelope = _isFirst ? _beats.Detector.First : _beats.Detector.Second;
            if (envelope.Quality() >= PoorQuality && !envelope.IsFlat())
            {
                _poorSeconds = 0;
            }
            else if (_poorSeconds < PoorSeconds)
            {
                _poorSeconds++;
            }

            if (_poorSeconds < PoorSeconds || !mayChange || _signal.Lead == Lead.None)
            {
                return false;
            }

            _poorSeconds = 0;
            _leaving = (usableLeads & ~Bit(_other.Lead) & ~Bit(_signal.Lead)) != 0;
            return _leaving;
        }

        private static int RankOf(Lead lead)
        {
            int rank = 0;
            while (Preference[rank] != (int)lead)
            {
                rank++;
            }

            return rank;
        }

        /// <summary>The first of these leads in the order of preference, from a rank on and round again.</summary>
        private static Lead FirstPreferred(int leads, int fromRank)
        {
            if (leads == 0)
            {
                return Lead.None;
            }

            for (int rank = fromRank; rank < fromRank + FrameHistory.Leads; rank++)
            {
                var lead = (Lead)Preference[rank % FrameHistory.Leads];
                if (((leads >> (int)lead) & 1) != 0)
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

            _signal.Assign(lead);
            _filters.Reset(_signal);
            if (lead != Lead.None && lead != _learnt)
            {
                _learnt = lead;
                _poorSeconds = 0;
                _beats.ChangeLead(_isFirst, _normal.On(lead));
            }
        }
    }
}
