using System;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;

namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// Finds atrial fibrillation from the intervals and the P wave of the analysed leads. The score says how the recent beats look.
    /// The condition follows from the score's sum over time, so a plain case raises it sooner than a doubtful one.
    /// </summary>
    internal sealed class AfDetector
    {
        /// <summary>The score while there are too few intervals, and the lowest that there is.</summary>
        public const int NoScore = -8 * AfScore.One;

        /// <summary>The least energy that counts as a wave, in square microvolts.</summary>
        public const int FloorEnergy = 8;

        /// <summary>Changes of the interval before there is a score: what a 10 s strip holds at 45 a minute.</summary>
        private const int FewestChanges = 4;

        /// <summary>The leads are read and the score is renewed at most this often, which holds the cost at high rates.</summary>
        private const int ScoreEveryFrames = 600 / Timing.MsPerFrame;

        /// <summary>The rings hold a beat's P wave until it is this old, with a block or two to spare.</summary>
        private const int OldestBeatFrames = LeadSignal.Frames - PWaveMeter.FramesBefore - (3 * Timing.BlockFrames);

        // The evidence is the score's excess over a neutral one, times the seconds for which it held. All by trial on the design shares
        // of challenge-2017 and afdb. A lower start finds more AF in a short strip, and alarms in more sinus rhythms.
        // More evidence to use up joins the episodes of one patient into one alarm, and makes it outlast them.
        private const int HighestScore = 6 * AfScore.One;
        private const int StartScore = -AfScore.One / 2;
        private const int EndScore = -2 * AfScore.One;
        private const int StartEvidence = 6 * AfScore.One;
        private const int EvidenceAtStart = 30 * AfScore.One;
        private const int MostEvidence = 60 * AfScore.One;

        /// <summary>Above this, noise is all alike.</summary>
        private const int MostNoisePercent = 40;

        // These bring the features to like sizes, and so their weights.
        private const int LikenessGain = 4 * AfFeature.One;
        private const int NoiseGain = AfFeature.One / 8;
        private const int FloorDistance = 3;

        /// <summary>By <see cref="AfFeature"/>.</summary>
        public readonly int[] Features = new int[AfFeature.Count];

        /// <summary>The log-odds of AF, times <see cref="AfScore.One"/>.</summary>
        public int Score;

        /// <summary>The af bit with the irregular bit, or 0.</summary>
        public int Conditions;

        private readonly AfIntervals _intervals = new();
        private readonly PWaveMeter _first, _second;

        /// <summary>The beat in hand. It does not change while there is work, since the rhythm's slices come before the beats'.</summary>
        private Beat? _beat;
        private Job _job;
        private int _waveformBeats, _unscoredFrames, _leftOutInARow, _evidence;

        public AfDetector(LeadSignal first, LeadSignal second)
        {
            _first = new PWaveMeter(first);
            _second = new PWaveMeter(second);
            Reset();
        }

        private enum Job
        {
            None,
            Forget,
            Intervals,
            FirstLead,
            SecondLead,
            Score,
        }

        /// <summary>The <see cref="Features"/> rest on enough intervals, and are the patient's present ones.</summary>
        public bool HasScore => _intervals.Count >= FewestChanges && _leftOutInARow < AfFeature.MeanBeats;

        /// <summary>The finding for a strip, which needs no more than the beats of 10 s.</summary>
        public bool Found => Score >= AfTable.FindingScore || Conditions != 0;

        /// <summary>Withdraws the findings. The rest is forgotten with the next beat, since the callers have no time to spare.</summary>
        public void Reset()
        {
            Score = NoScore;
            Conditions = 0;
            _job = Job.None;
            _leftOutInARow = AfFeature.MeanBeats;
        }

        /// <summary>There is a new beat. Call <see cref="Step"/> until it is done.</summary>
        public void OnBeat(Beat beat)
        {
            _beat = beat;
            _job = _leftOutInARow < AfFeature.MeanBeats ? Job.Intervals : Job.Forget;
        }

        /// <summary>One slice of work; the filters have reached <paramref name="now"/>. True while there is more.</summary>
        public bool Step(int now)
        {
            Beat beat = _beat!;
            switch (_job)
            {
                case Job.Forget:
                    Forget();
                    _job = Job.Intervals;
                    break;
                case Job.Intervals:
                    _job = AddInterval(beat, now);
                    break;
                case Job.FirstLead:
                    _first.Add(beat.Frame, beat.RrFrames);
                    _job = Job.SecondLead;
                    break;
                case Job.SecondLead:
                    _second.Add(beat.Frame, beat.RrFrames);
                    AddWaveform(beat);
                    _job = Job.Score;
                    break;
                case Job.Score:
                    Weigh();
                    _job = Job.None;
                    break;
            }

            return _job != Job.None;
        }

        /// <summary>Also when a whole mean's worth of beats in a row said nothing of the atria, as in a ventricular rhythm.</summary>
        private void Forget()
        {
            Score = NoScore;
            Conditions = 0;
            Array.Clear(Features, 0, AfFeature.Count);
            _intervals.Reset();
            _first.Reset();
            _second.Reset();
            _waveformBeats = 0;
            _unscoredFrames = 0;
            _leftOutInARow = 0;
            _evidence = 0;
        }

        private Job AddInterval(Beat beat, int now)
        {
            bool counts = _intervals.Add(beat.Kind < BeatKind.Ventricular, beat.RrFrames, Features);
            if (!counts)
            {
                _leftOutInARow++;
                return Job.None;
            }

            _leftOutInARow = 0;
            _unscoredFrames += beat.RrFrames;
            if (_unscoredFrames < ScoreEveryFrames)
            {
                return Job.None;
            }

            return now - beat.Frame <= OldestBeatFrames ? Job.FirstLead : Job.Score;
        }

        private void AddWaveform(Beat beat)
        {
            PWaveMeter first = _first, second = _second;
            if (!first.Compared && !second.Compared)
            {
                return;
            }

            if (_waveformBeats < AfFeature.MeanBeats)
            {
                _waveformBeats++;
            }

            int[] features = Features;
            int beats = _waveformBeats;
            int likeness = 2 * LikenessGain * (first.Product + second.Product) / (first.Energy + first.TemplateEnergy + second.Energy + second.TemplateEnergy + FloorEnergy);
            int energy = AfFeature.Log(Integers.Max(first.TemplateEnergy, second.TemplateEnergy) + FloorEnergy);
            int noise = NoiseGain * Integers.Min(beat.NoisePercent, MostNoisePercent);
            int shapeChange = AfFeature.Log(beat.DistanceToLast + FloorDistance);
            features[AfFeature.WaveformSeen] = AfFeature.One;
            features[AfFeature.PWaveLikeness] += (likeness - features[AfFeature.PWaveLikeness]) / beats;
            features[AfFeature.PWaveEnergy] += (energy - features[AfFeature.PWaveEnergy]) / beats;
            features[AfFeature.Noise] += (noise - features[AfFeature.Noise]) / beats;
            features[AfFeature.ShapeChange] += (shapeChange - features[AfFeature.ShapeChange]) / beats;
        }

        private void Weigh()
        {
            int frames = _unscoredFrames;
            _unscoredFrames = 0;
            if (!HasScore)
            {
                return;
            }

            Score = Integers.Clamp(AfScore.Of(Features, AfTable.Weights), NoScore, HighestScore);
            int excess = Score - (Conditions == 0 ? StartScore : EndScore);
            _evidence = Integers.Clamp(_evidence + (excess * frames / Timing.FramesPerSecond), 0, MostEvidence);
            if (_evidence == 0)
            {
                Conditions = 0;
            }
            else if (Conditions == 0 && _evidence >= StartEvidence)
            {
                Conditions = ConditionMask.Af | ConditionMask.Irregular;
                _evidence = EvidenceAtStart;
            }
        }
    }
}
