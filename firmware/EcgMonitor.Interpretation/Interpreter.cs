using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Interpretation
{
    /// <summary>Reads all twelve leads: it collects a median beat for 7 s, interprets it in the next two or three, and rests until the next round.</summary>
    internal sealed class Interpreter : IInterpreter
    {
        /// <summary>What it may allocate. A board that has less to spare leaves it out.</summary>
        public const int HeapBytes = 12 * 1024;

        /// <summary>The first round begins at 1 s, so this ends it in time for a strip of 10 s.</summary>
        private const int CollectFrames = 7 * Timing.FramesPerSecond;

        /// <summary>For the frame budget.</summary>
        private const int RoundFrames = 15 * Timing.FramesPerSecond;

        /// <summary>One beat says nothing of the noise.</summary>
        private const int LeastBeats = 2;

        /// <summary>Where the classifier leaves almost no slices, one beat is all there is by now. It can show disease, but not health.</summary>
        private const int OneBeatFrames = 9 * Timing.FramesPerSecond;

        /// <summary>A round that found no slices for this long is about beats that are too old.</summary>
        private const int StaleFrames = 2 * RoundFrames;

        /// <summary>The usual bound of a complete bundle branch block.</summary>
        private const int BlockQrsMs = 120;

        /// <summary>A paced beat tells nothing of these.</summary>
        private const int HiddenByPacing = FindingMask.Infarct | FindingMask.StTChange | FindingMask.Hypertrophy | FindingMask.Lbbb | FindingMask.Rbbb
            | FindingMask.PreExcitation | FindingMask.AcuteInjury;

        public readonly BeatCollector Collector;
        public readonly IntervalStatistics Intervals = new();
        public readonly WaveReader Waves;
        public readonly Network Network;

        private readonly Analyzer _analyzer;
        private readonly BeatFeatures _features;
        private readonly NetworkFindings _findings;
        private Stage _stage;
        private int _roundFrame;
        private int _poorLeads;

        public Interpreter(Analyzer analyzer)
        {
            _analyzer = analyzer;
            Collector = new BeatCollector(analyzer);
            Waves = new WaveReader(Collector.Median);
            _features = new BeatFeatures(Collector.Median.Microvolts, Intervals.Sums, new FittedModel());
            Network = new Network(_features.Inputs, _features.Scratch);
            _findings = new NetworkFindings(Network.LogOdds);
        }

        private enum Stage
        {
            Collecting,
            Smoothing,
            Features,
            Quality,
            Waves,
            Network,
            Findings,
            Levels,
            Publishing,
            Resting,
        }

        /// <summary>The median beat is finished, and stays until the next round.</summary>
        public bool HasMedian => _stage > Stage.Smoothing;

        public bool Busy => _stage == Stage.Collecting ? Collector.Busy : _stage != Stage.Resting;

        public void Restart(int frame)
        {
            _findings.Clear();
            BeginRound(frame);
        }

        public void OnBeat(Beat beat)
        {
            if (_stage == Stage.Collecting)
            {
                Collector.OnBeat(beat);
                Intervals.Add(beat);
            }
        }

        public int Watch(int frame)
        {
            int ageFrames = frame - _roundFrame;
            if (ageFrames >= RoundFrames)
            {
                BeginRound(frame);
                return 0;
            }

            if (_stage == Stage.Resting)
            {
                return RoundFrames - ageFrames;
            }

            int beats = Collector.Median.Beats;
            if (beats >= LeastBeats ? ageFrames >= CollectFrames : ageFrames >= OneBeatFrames && beats == 1 && !Collector.IsVentricular)
            {
                Collector.Median.Rewind();
                _stage = Stage.Smoothing;
                return 0;
            }

            int waitFrames = Collector.Watch(frame);
            return ageFrames < CollectFrames ? Integers.Min(waitFrames, CollectFrames - ageFrames) : waitFrames;
        }

        public bool Step()
        {
            if (_stage == Stage.Collecting)
            {
                Collector.Step();
                return Collector.Busy;
            }

            _stage = _stage switch
            {
                Stage.Smoothing => Smooth(),
                Stage.Features => _features.Step() ? Stage.Quality : Stage.Features,
                Stage.Quality => CheckLeads(),
                Stage.Waves => Waves.Step() ? Stage.Network : Stage.Waves,
                Stage.Network => Network.Step() ? Stage.Findings : Stage.Network,
                Stage.Findings => Judge(),
                Stage.Levels => HandLevels(),
                Stage.Publishing => Publish(),
                _ => Stage.Resting,
            };
            return _stage != Stage.Resting;
        }

        private void BeginRound(int frame)
        {
            _stage = Stage.Collecting;
            _roundFrame = frame;
            Collector.Restart(frame);
            Intervals.Clear();
        }

        // Each stage does one slice, and gives the stage of the next.
        private Stage Smooth()
        {
            if (!Collector.Median.Finish())
            {
                return Stage.Smoothing;
            }

            _features.Start();
            return Stage.Features;
        }

        private Stage CheckLeads()
        {
            _poorLeads = LeadQuality.PoorLeads(Collector.Median, _features);
            Waves.Start(Intervals.MeanRrMs, _poorLeads);
            Network.Start();
            return Stage.Waves;
        }

        private Stage Judge()
        {
            for (int score = 0; score < TwelveLeadReading.ScoreCount; score++)
            {
                _analyzer.Triage.Reading.Scores[score] = Network.Score(Network.LogOdds[score]);
            }

            _findings.Judge();
            _analyzer.St.OnQtAcrossLeads(IsConducted() ? Waves.QtMs : StMonitor.UnknownMs, Waves.QrsMs, Intervals.MeanRrMs);
            return Stage.Levels;
        }

        private Stage HandLevels()
        {
            _analyzer.St.OnLevelsAcrossLeads(Waves.StMicrovolts, IsConducted() ? ~_poorLeads : 0);
            return Stage.Publishing;
        }

        /// <summary>The network's word on pacing counts only where it is trusted.</summary>
        private bool IsPaced() => (_findings.Findings & FindingMask.Paced) != 0 && _poorLeads == 0;

        private bool IsConducted() => !IsPaced() && !Collector.IsVentricular;

        private Stage Publish()
        {
            if (_analyzer.Frame - _roundFrame > StaleFrames)
            {
                return Stage.Resting;
            }

            TwelveLeadReading reading = _analyzer.Triage.Reading;
            int findings = _findings.Findings & ~FindingMask.Paced;
            bool trusted = _poorLeads == 0 && (findings & FindingMask.LimbReversal) == 0;
            if (_poorLeads != 0)
            {
                // A bundle branch block shows in most leads, and the good ones can confirm its width.
                findings &= Waves.QrsMs >= BlockQrsMs ? FindingMask.Lbbb | FindingMask.Rbbb : 0;
            }
            else if (!trusted)
            {
                findings = FindingMask.LimbReversal;
            }

            if (IsPaced())
            {
                findings = (findings & ~HiddenByPacing) | FindingMask.Paced;
            }

            // ST elevation rests on the criteria alone, so it stands where the network does not, and nothing but altered activation excuses it.
            bool explained = (findings & FindingMask.AlteredActivation) != 0 || (Collector.IsVentricular && Waves.QrsMs >= TriageRule.WideQrsMs);
            reading.SetWaves(Waves.PrMs, Waves.QrsMs, (findings & FindingMask.LimbReversal) == 0 ? Waves.AxisDegrees : TwelveLeadReading.UnknownAxis);
            reading.SetMargins(trusted, _findings.AbnormalMargin, _findings.AfMargin, trusted && _findings.MayBeInjury);
            reading.Publish(findings, explained ? 0 : Waves.Walls, _poorLeads, Collector.Median.Beats < LeastBeats);
            _analyzer.Triage.OnReading();
            return Stage.Resting;
        }
    }
}
