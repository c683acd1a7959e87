using System;
using EcgMonitor.Analysis;

namespace EcgMonitor.SelfCheck
{
    /// <summary>Plays a fixed sequence of rhythms through the bench, digests every result and times the analysis.</summary>
    internal sealed class Script
    {
        public const int Seconds = 142;

        private const int TicksPerMicrosecond = 10;

        // Half the electrode offset that a monitor must stand, and hum and noise that the filters and the spike guards must work on.
        private const int OffsetMicrovolts = -150_000;
        private const int HumMicrovolts = 200;
        private const int QuietMicrovolts = 8;
        private const int LoudMicrovolts = 2500;
        private const int NoiseStartSecond = 75;
        private const int NoiseEndSecond = 90;

        /// <summary>Twice the default limit.</summary>
        private const int StMicrovolts = 400;

        public readonly Bench Bench = new();
        public int Frames;

        private long _ticks;

        /// <summary>Making the signal and digesting the readings are left out.</summary>
        public long Microseconds => _ticks / TicksPerMicrosecond;

        public void Run()
        {
            for (int second = 0; second < Seconds; second++)
            {
                PlaySecond();
            }
        }

        public void PlaySecond()
        {
            SetScene(Frames / Timing.FramesPerSecond, Bench.Ecg);
            Bench.MakeSecond();
            long start = DateTime.UtcNow.Ticks;
            Bench.AnalyseSecond();
            _ticks += DateTime.UtcNow.Ticks - start;
            Frames += Timing.FramesPerSecond;
            DigestReadings(Bench.Analyzer, Bench.Digest);
        }

        private static Pattern PatternAt(int second) => second switch
        {
            < 25 => Pattern.Sinus,
            < 40 => Pattern.Ectopy,
            < 50 => Pattern.Bigeminy,
            < 55 => Pattern.Sinus,
            < 65 => Pattern.Vt,
            < 120 => Pattern.Sinus,
            < 132 => Pattern.Vf,
            _ => Pattern.Asystole,
        };

        private static void DigestReadings(Analyzer analyzer, Digest digest)
        {
            digest.Add(analyzer.First.Filtered);
            digest.Add(analyzer.Second.Filtered);
            digest.Add(analyzer.Rhythm.HeartRateBpm);
            digest.Add(analyzer.Rhythm.PvcsPerMinute);
            digest.Add((int)analyzer.Triage.Verdict);
            digest.Add(analyzer.Triage.Reasons);
            digest.Add(analyzer.Triage.Findings);
            digest.Add(analyzer.Triage.Reading.Scores);
            digest.Add(analyzer.St.LevelMicrovolts);
            digest.Add(analyzer.St.SlopeMicrovoltsPerSecond);
            digest.Add(analyzer.St.QrsMs);
            digest.Add(analyzer.St.QtcMs);
        }

        private void SetScene(int second, IntegerEcg ecg)
        {
            ecg.Pattern = PatternAt(second);
            ecg.OffsetMicrovolts = OffsetMicrovolts;
            ecg.HumMicrovolts = HumMicrovolts;
            ecg.NoiseMicrovolts = second is >= NoiseStartSecond and < NoiseEndSecond ? LoudMicrovolts : QuietMicrovolts;
            if (second == NoiseEndSecond)
            {
                // The VT is acknowledged, two frames are lost, lead II comes off, and the ST segment rises.
                Bench.Alarms.Acknowledge();
                Bench.Analyzer.Skip(2);
                Bench.Analyzer.SetUsableLeads(Bench.Board.FittedLeads & ~(1 << (int)Lead.II));
                ecg.StMicrovolts = StMicrovolts;
            }
        }
    }
}
