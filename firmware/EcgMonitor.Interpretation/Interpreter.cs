using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Triage;

namespace EcgMonitor.Interpretation
{
    /// <summary>Reads all twelve leads: it collects a median beat for 8 s, interprets it in the next two, and rests until the next round.</summary>
    internal sealed class Interpreter : IInterpreter
    {
        /// <summary>What it may allocate. A board that has less to spare leaves it out.</summary>
        public const int HeapBytes = 12 * 1024;

        /// <summary>Leaves time to interpret a strip of 10 s before it ends.</summary>
        private const int CollectFrames = 8 * Timing.FramesPerSecond;

        /// <summary>For the frame budget.</summary>
        private const int RoundFrames = 15 * Timing.FramesPerSecond;

        /// <summary>One beat says nothing of the noise.</summary>
        private const int LeastBeats = 2;

        public readonly BeatCollector Collector;
        public readonly IntervalStatistics Intervals = new();

        private readonly TwelveLeadReading _reading;
        private Stage _stage;
        private int _roundFrame;

        public Interpreter(Analyzer analyzer)
        {
            Collector = new BeatCollector(analyzer);
            _reading = analyzer.Triage.Reading;
        }

        private enum Stage
        {
            Collecting,
            Resting,
            Smoothing,
        }

        /// <summary>The median beat is finished, and stays until the next round.</summary>
        public bool HasMedian => _stage != Stage.Collecting && _stage != Stage.Smoothing;

        public bool Busy => _stage == Stage.Collecting ? Collector.Busy : _stage != Stage.Resting;

        public void Restart(int frame)
        {
            _stage = Stage.Collecting;
            _roundFrame = frame;
            Collector.Restart(frame);
            Intervals.Clear();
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
                Restart(frame);
                return 0;
            }

            if (_stage == Stage.Resting)
            {
                return RoundFrames - ageFrames;
            }

            if (ageFrames >= CollectFrames && Collector.Median.Beats >= LeastBeats)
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
            switch (_stage)
            {
                case Stage.Collecting:
                    Collector.Step();
                    return Collector.Busy;
                case Stage.Smoothing:
                    if (Collector.Median.Finish())
                    {
                        _stage = Stage.Resting;
                    }

                    break;
            }

            return _stage != Stage.Resting;
        }
    }
}
