using System.Device.Gpio;
using nanoFramework.Hardware.Esp32;

namespace EcgMonitor.Esp32
{
    /// <summary>
    /// Waits for DRDY, whose edges a hardware counter counts, so no missed frame goes unnoticed.
    /// </summary>
    /// <remarks>
    /// Reading the counter is slow and leaves garbage, and reading the timer is neither. So once an edge has been seen,
    /// the next few are taken on trust: each is known to come between two times, which the chip's ±2 % clock
    /// moves further apart with every frame. The counter is read when they are too far apart, or the loop comes too late.
    /// </remarks>
    internal sealed class DataReady
    {
        // 4 ms with the oscillator 2 % off, and a little more.
        private const int ShortestPeriodMicroseconds = 3910;
        private const int LongestPeriodMicroseconds = 4090;

        // The most that a frame waits for being taken on trust. It also means that a dead chip is noticed within 14 frames.
        private const int MaxDoubtMicroseconds = 2400;

        // A frame taken on trust must be fetched before the one after it can come.
        private const int FetchMicroseconds = 700;

        private const int TimeoutMicroseconds = 10_000;

        // The hardware counts to this, and an interrupt adds it to the total. A read that races with the interrupt is off by as much.
        private const int CounterModulus = 0x7FFF;

        // More than can be taken on trust.
        private const int MaxAhead = 32;

        private readonly GpioPulseCounter _counter = new(Pins.AdsDrdy);

        // What the counter reads when every edge has been handed out.
        private int _handedOut;

        // The next edge comes between these times.
        private int _earliest;
        private int _latest = MaxDoubtMicroseconds + 1;

        public DataReady()
        {
            // The native code takes nanoseconds. DRDY is high for at least 1,900 of them.
            _counter.FilterPulses = 500;
            _counter.Polarity = GpioPulsePolarity.Falling;
            _counter.Start();
        }

        /// <summary>Returns the edges since the last call, or 0 after 10 ms without one.</summary>
        public int Wait()
        {
            int now = (int)HighResTimer.GetCurrent();
            int earliest = _earliest;
            int latest = _latest;
            int late = now - earliest;
            if (latest - earliest > MaxDoubtMicroseconds || late > ShortestPeriodMicroseconds - FetchMicroseconds || late < -LongestPeriodMicroseconds)
            {
                return WaitForCounter(now);
            }

            _earliest = earliest + ShortestPeriodMicroseconds;
            _latest = latest + LongestPeriodMicroseconds;
            _handedOut++;
            while (now - latest < 0)
            {
                now = (int)HighResTimer.GetCurrent();
            }

            return 1;
        }

        private int WaitForCounter(int start)
        {
            int now = start;
            int late = now - _earliest;
            if (late > LongestPeriodMicroseconds || late < -LongestPeriodMicroseconds)
            {
                // Whenever the next edge came, the newest is no older than a period.
                _earliest = now - LongestPeriodMicroseconds;
            }
            else if (late < 0)
            {
                now = Clock.WaitUntil(_earliest);
            }

            while (true)
            {
                int count = (int)_counter.Read().Count;
                int before = now;
                now = (int)HighResTimer.GetCurrent();
                int edges = ((((count - _handedOut) % CounterModulus) + CounterModulus + MaxAhead) % CounterModulus) - MaxAhead;
                if (edges > 0)
                {
                    _handedOut = count;
                    _earliest += ShortestPeriodMicroseconds;
                    _latest = now + LongestPeriodMicroseconds;
                    return edges;
                }

                _earliest = before;
                if (now - start >= TimeoutMicroseconds)
                {
                    _handedOut = count;
                    _latest = before + MaxDoubtMicroseconds + 1;
                    return 0;
                }
            }
        }
    }
}
