using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Interpretation;

namespace EcgMonitor.SelfCheck
{
    /// <summary>The whole analysis and the alarms with no hardware, fed a second at a time.</summary>
    internal sealed class Bench
    {
        public readonly IntegerEcg Ecg = new();
        public readonly Digest Digest = new();
        public readonly Analyzer Analyzer;
        public readonly AlarmSystem Alarms;
        public readonly BenchBoard Board;

        /// <summary>Counts by <see cref="BeatKind"/>.</summary>
        public readonly int[] Beats = new int[(int)BeatKind.Unknown + 1];

        /// <summary>Every condition that has been active.</summary>
        public int ConditionsSeen;

        private readonly byte[] _second = new byte[Timing.FramesPerSecond * FrameHistory.BytesPerFrame];

        public Bench()
        {
            var limits = new AlarmLimits();
            Analyzer = new Analyzer(Mains.Either, limits, 0);
            Board = new BenchBoard(Analyzer, Digest);
            Alarms = new AlarmSystem(Board, Analyzer, new DeviceHealth(), limits);
            Analyzer.SetInterpreter(new Interpreter(Analyzer));
            Analyzer.SetFittedLeads(Board.FittedLeads);
            Analyzer.SetUsableLeads(Board.FittedLeads);
        }

        public void Play(Pattern pattern, int seconds)
        {
            Ecg.Pattern = pattern;
            for (int second = 0; second < seconds; second++)
            {
                MakeSecond();
                AnalyseSecond();
            }
        }

        public void MakeSecond()
        {
            for (int at = 0; at < _second.Length; at += FrameHistory.BytesPerFrame)
            {
                Ecg.Next(_second, at);
            }
        }

        public void AnalyseSecond()
        {
            Analyzer analyzer = Analyzer;
            byte[] second = _second;
            for (int at = 0; at < Timing.FramesPerSecond * FrameHistory.BytesPerFrame; at += FrameHistory.BytesPerFrame)
            {
                if (analyzer.Add(second, at))
                {
                    Take(analyzer.Beat);
                }

                if ((analyzer.Frame & (MonitorLoop.FramesPerTick - 1)) == 1)
                {
                    Alarms.Tick(testMode: false);
                    ConditionsSeen |= Alarms.Active;
                    Digest.Add(Alarms.Active);
                }
            }
        }

        private void Take(Beat beat)
        {
            Alarms.OnBeat(beat);
            Beats[(int)beat.Kind]++;
            Digest.Add(beat.Frame);
            Digest.Add((int)beat.Kind);
            Digest.Add(beat.RrFrames);
            Digest.Add(beat.WidthMs);
            Digest.Add(beat.AmplitudeMicrovolts);
            Digest.Add(beat.NoisePercent);
        }
    }
}
