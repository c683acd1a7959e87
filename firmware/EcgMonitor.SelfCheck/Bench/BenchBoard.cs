using System;
using Ads1298;
using EcgMonitor.Analysis;
using EcgMonitor.Device;

namespace EcgMonitor.SelfCheck
{
    /// <summary>A front panel in memory, whose clock is the count of frames. The alarms need no more of a board.</summary>
    internal sealed class BenchBoard : IBoard
    {
        private readonly Analyzer _analyzer;
        private readonly Digest _digest;

        public BenchBoard(Analyzer analyzer, Digest digest)
        {
            _analyzer = analyzer;
            _digest = digest;
        }

        /// <summary>Every lamp that has been lit.</summary>
        public Lamps LampsSeen { get; private set; }

        public int Tones { get; private set; }

        public IAds1298Bus FrontEnd => throw new NotSupportedException();

        public int FittedLeads => (1 << FrameHistory.Leads) - 1;

        public bool InjectionAllowed => false;

        public int Microseconds() => _analyzer.Frame * Timing.MsPerFrame * 1000;

        public void SetLamps(Lamps lamps)
        {
            LampsSeen |= lamps;
            _digest.Add(_analyzer.Frame + (int)lamps);
        }

        public void SetTone(int hertz)
        {
            if (hertz != 0)
            {
                Tones++;
            }

            _digest.Add(_analyzer.Frame + hertz);
        }

        public bool IsPressed(Button button) => false;

        public int ReadStore(int slot, byte[] buffer) => 0;

        public bool WriteStore(int slot, byte[] data) => false;

        public int WaitForFrame() => throw new NotSupportedException();

        public void FeedWatchdog() => throw new NotSupportedException();

        public int UartRead(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public void UartWrite(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public int Crc32(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
