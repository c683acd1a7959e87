using System;
using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Analysis
{
    /// <summary>
    /// The monitor's analysis for any source of samples: beats, heart rate, alarm conditions, ST level and the triage verdict.
    /// It allocates nothing after construction, and each call does a bounded amount of work. Not a certified medical device.
    /// </summary>
    public sealed class EcgAnalyzer
    {
        /// <summary>The only sample rate that it takes.</summary>
        public const int SamplesPerSecond = Timing.FramesPerSecond;

        /// <summary>The value of <see cref="HeartRateBpm"/> while the rate is not known.</summary>
        public const int UnknownRate = RhythmMonitor.UnknownRate;

        private readonly Analyzer _analyzer;
        private readonly Lead[] _leads;
        private readonly byte[] _frame = new byte[FrameHistory.BytesPerFrame];

        /// <summary>Starts an analysis of these leads, which <see cref="Add"/> takes in the same order.</summary>
        /// <exception cref="ArgumentException">There is no lead, or one is unknown or named twice.</exception>
        public EcgAnalyzer(Mains mains, params Lead[] leads)
        {
            if (leads == null || leads.Length == 0)
            {
                throw new ArgumentException("At least one lead is needed.");
            }

            int mask = 0;
            _leads = new Lead[leads.Length];
            for (int i = 0; i < leads.Length; i++)
            {
                _leads[i] = leads[i];
                int bit = Bit(leads[i]);
                if (bit == 0 || (mask & bit) != 0)
                {
                    throw new ArgumentException("A lead is unknown or named twice.");
                }

                mask |= bit;
            }

            _analyzer = new Analyzer(mains, new AlarmLimits(), 0);
            _analyzer.SetUsableLeads(mask);
        }

        /// <summary>The sample number of the newest beat, counted from 0. It wraps after 99 days.</summary>
        public int BeatSample => _analyzer.Beat.Frame;

        /// <summary>The label of the newest beat.</summary>
        public BeatKind BeatKind => _analyzer.Beat.Kind;

        /// <summary>Beats a minute, or <see cref="UnknownRate"/>.</summary>
        public int HeartRateBpm => _analyzer.Rhythm.HeartRateBpm;

        /// <summary>The triage verdict. <see cref="Verdict.Normal"/> does not exclude a heart attack.</summary>
        public Verdict Verdict => _analyzer.Triage.Verdict;

        /// <summary>Takes one sample of each lead. True when a beat has been labelled, which is up to 2 s after it.</summary>
        /// <exception cref="ArgumentException">There is not one value for each lead.</exception>
        public bool Add(int[] microvolts)
        {
            if (microvolts == null || microvolts.Length != _leads.Length)
            {
                throw new ArgumentException("One value for each lead is needed.");
            }

            for (int i = 0; i < microvolts.Length; i++)
            {
                FrameHistory.Encode(microvolts[i], _frame, _leads[i]);
            }

            return _analyzer.Add(_frame, 0);
        }

        /// <summary>Accounts for samples that were lost, so that time stays true and the gap is not taken for asystole.</summary>
        public void Skip(int samples)
        {
            if (samples > 0)
            {
                _analyzer.Skip(samples);
            }
        }

        /// <summary>Whether a rhythm or ST condition holds now, at the adult default limits.</summary>
        public bool IsActive(Condition condition) => (((_analyzer.Rhythm.Conditions | _analyzer.St.Conditions) >> (int)condition) & 1) != 0;

        /// <summary>Gets a lead's ST level. False while it has not been measured.</summary>
        public bool TryGetStLevel(Lead lead, out int microvolts)
        {
            bool measured = (_analyzer.St.MeasuredLeads & Bit(lead)) != 0;
            microvolts = measured ? _analyzer.St.LevelMicrovolts[(int)lead] : 0;
            return measured;
        }

        /// <summary>Learns the patient's normal beat afresh.</summary>
        public void Relearn() => _analyzer.Relearn();

        /// <summary>Takes the last five beats as the patient's normal ones.</summary>
        public void ConfirmReferenceBeats() => _analyzer.ConfirmReferenceBeats();

        /// <summary>Forgets everything but the sample count.</summary>
        public void NewPatient() => _analyzer.NewPatient();

        private static int Bit(Lead lead) => lead < Lead.V6 || lead > Lead.V1 ? 0 : 1 << (int)lead;
    }
}
