using System;
using EcgMonitor.Analysis;

namespace EcgMonitor.SelfCheck
{
    /// <summary>Plays a fixed story through the bench, digests every result and times the analysis.</summary>
    internal sealed class Script
    {
        private const int TicksPerMicrosecond = 10;

        public readonly Bench Bench = new();
        public int Frames;

        private long _ticks;

        /// <summary>Making the signal and digesting the readings are left out.</summary>
        public long Microseconds => _ticks / TicksPerMicrosecond;

        public void Run()
        {
            IntegerEcg ecg = Bench.Ecg;
            ecg.OffsetMicrovolts = -150_000;
            ecg.HumMicrovolts = 200;
            Play(Pattern.Sinus, 25);
            Play(Pattern.Ectopy, 15);
            Play(Pattern.Bigeminy, 10);
            Play(Pattern.Sinus, 5);
            Play(Pattern.Vt, 10);
            Play(Pattern.Sinus, 10);
            Bench.Alarms.Acknowledge();

            ecg.NoiseMicrovolts = 2500;
            Play(Pattern.Sinus, 15);
            ecg.NoiseMicrovolts = 8;

            // Two frames are lost, lead II comes off, and the ST segment rises.
            Bench.Analyzer.Skip(2);
            Bench.Analyzer.SetUsableLeads(Bench.Board.FittedLeads & ~(1 << (int)Lead.II));
            ecg.StMicrovolts = 400;
            Play(Pattern.Sinus, 30);
            Play(Pattern.Vf, 12);
            Play(Pattern.Asystole, 10);
        }

        private void Play(Pattern pattern, int seconds)
        {
            Bench.Ecg.Pattern = pattern;
            for (int second = 0; second < seconds; second++)
            {
                Bench.MakeSecond();
                long start = DateTime.UtcNow.Ticks;
                Bench.AnalyseSecond();
                _ticks += DateTime.UtcNow.Ticks - start;
                Frames += Timing.FramesPerSecond;
                DigestReadings(Bench.Analyzer, Bench.Digest);
            }
        }

        private static void DigestReadings(Analyzer analyzer, Digest digest)
        {
            digest.Add(analyzer.First.Filtered);
            digest.Add(analyzer.Second.Filtered);
            digest.Add(analyzer.Rhythm.HeartRateBpm);
            digest.Add(analyzer.Rhythm.PvcsPerMinute);
            digest.Add((int)analyzer.Triage.Verdict);
            digest.Add(analyzer.Triage.Reasons);
            digest.Add(analyzer.St.LevelMicrovolts);
            digest.Add(analyzer.St.SlopeMicrovoltsPerSecond);
            digest.Add(analyzer.St.QrsMs);
            digest.Add(analyzer.St.QtcMs);
        }
    }
}
