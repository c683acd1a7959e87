using System.Device.Gpio;
using Ads1298;
using EcgMonitor.Analysis;
using EcgMonitor.Device.Acquisition;
using nanoFramework.Hardware.Esp32;

namespace EcgMonitor.Esp32
{
    /// <summary>Waits for the falling edges of DRDY, and counts those that the loop came too late for.</summary>
    /// <remarks>
    /// The timer is cheap to read, the pin costs four times as much, and the hardware pulse counter twenty times.
    /// So frames are timed by the <see cref="EdgeForecast"/>, an edge is watched on the pin now and then to renew it,
    /// and the counter settles matters when the forecast has grown too wide or an edge fails to come.
    /// </remarks>
    internal sealed class DataReady
    {
        // Two looks at the pin bracket an edge within 0.5 ms at 1.2 us a unit. A much wider bracket had a collection in it.
        private const int WidestBracketMicroseconds = 1200;

        // With a wider forecast and the fetch, a frame would have to be given up for a lateness of only a third of the period.
        private const int WidestForecastMicroseconds = 1800;

        // From the end of WaitForFrame to the RDATA command, some 500 units at 1.6 us. No edge may come in that time.
        private const int FetchMicroseconds = 800;

        // The pin is watched for about one look before and after the forecast.
        private const int WatchMarginMicroseconds = 300;

        // The native code takes the filter in nanoseconds. DRDY is high for at least 1,900 of them.
        private const int CounterFilterNanoseconds = 500;

        // The hardware counts to this, and an interrupt adds it to the total. A read that races with the interrupt is off by as much.
        private const int CounterModulus = 0x7FFF;

        // More frames than the timer can hand out while no edges come: the forecast widens by at least 5 us with each.
        private const int MaxFramesAhead = 1024;

        public readonly EdgeForecast Forecast = new();
        public readonly LoadMeter Load = new();
        public EdgeState Edge = EdgeState.Unknown;

        private readonly GpioController _gpio;
        private readonly IAds1298Bus _bus;
        private readonly GpioPulseCounter _counter;
        private readonly byte[] _noCommand = new byte[1];
        private readonly byte[] _noReply = new byte[1];
        private int _missingSinceMicroseconds;

        // The edge that was seen, counted from the next to be handed out, and the times that it came between.
        private int _seenFramesAhead;
        private int _seenEarliest;
        private int _seenLatest;

        // What the counter reads when every edge has been handed out.
        private int _handedOut;

        public DataReady(GpioController gpio, IAds1298Bus bus)
        {
            _gpio = gpio;
            _bus = bus;

            // The pin comes first, since the counter reserves it.
            gpio.OpenPin(Pins.AdsDrdy, PinMode.Input);
            _counter = new GpioPulseCounter(Pins.AdsDrdy) { FilterPulses = CounterFilterNanoseconds, Polarity = GpioPulsePolarity.Falling };
            _counter.Start();
        }

        /// <summary>How many frames may be taken by <see cref="Forecast"/> alone.</summary>
        public int FramesByTimer => Edge == EdgeState.Forecast ? Forecast.FramesWithin(WidestForecastMicroseconds) : 0;

        /// <summary>Returns the edges since the last one that was handed out, or 0 after 10 ms without one.</summary>
        public int WaitForFrame()
        {
            if (Edge == EdgeState.Forecast && Forecast.FramesUntilWatch <= 0)
            {
                int waited = WatchEdge(0);
                HandOut(0);
                Load.BeginPass(Load.PassStart + waited);
            }

            int now = Clock.Microseconds();
            Load.EndPass(now);
            int edges = Edge switch
            {
                EdgeState.Forecast => CountByTimer(now),
                EdgeState.Missing => WaitForCounter(_missingSinceMicroseconds),
                _ => WaitForCounter(now),
            };
            Load.BeginPass(Clock.Microseconds());
            return edges;
        }

        /// <summary>These edges have been dealt with.</summary>
        public void HandOut(int edges)
        {
            _handedOut += edges;
            if (Edge != EdgeState.Seen)
            {
                Forecast.Advance(edges);
                return;
            }

            Forecast.Advance(_seenFramesAhead);
            Forecast.See(_seenEarliest, _seenLatest);
            Forecast.Advance(edges - _seenFramesAhead);
            Edge = EdgeState.Forecast;
        }

        /// <summary>Watches an edge on the pin, if it has yet to come, and sets <see cref="Edge"/>. Returns the microseconds spent waiting.</summary>
        /// <param name="framesAhead">The edges before it that have been dealt with, but not yet handed out.</param>
        public int WatchEdge(int framesAhead)
        {
            EdgeForecast forecast = Forecast;
            int latest = forecast.Latest + (framesAhead * forecast.LongestPeriod);
            int start = (int)HighResTimer.GetCurrent();
            if (latest - start <= 0 || latest - start > 2 * EdgeForecast.LongestPeriodMicroseconds)
            {
                return 0;
            }

            int earliest = forecast.Earliest + (framesAhead * forecast.ShortestPeriod);
            int now = start;
            if (earliest - start > WatchMarginMicroseconds)
            {
                now = Clock.WaitUntil(earliest - WatchMarginMicroseconds);
            }

            // A pin that is low at the first look tells nothing new.
            int highAt = now - WidestBracketMicroseconds;
            while ((bool)_gpio.Read(Pins.AdsDrdy))
            {
                if (now - latest >= WatchMarginMicroseconds)
                {
                    // After a late start the edge may have come, and a register read have cleared it.
                    if (start - earliest < 0)
                    {
                        Edge = EdgeState.Missing;
                        _missingSinceMicroseconds = start;
                    }

                    return now - start;
                }

                highAt = now;
                now = (int)HighResTimer.GetCurrent();
            }

            now = (int)HighResTimer.GetCurrent();
            if (now - highAt < WidestBracketMicroseconds)
            {
                Edge = EdgeState.Seen;
                _seenFramesAhead = framesAhead;
                _seenEarliest = highAt;
                _seenLatest = now;
            }

            return now - start;
        }

        private int CountByTimer(int now)
        {
            EdgeForecast forecast = Forecast;
            int missed = (now - forecast.Latest) / forecast.LongestPeriod;
            if (missed < -1)
            {
                // So early, the timer has wrapped during a stall of over half an hour.
                return WaitForCounter(now);
            }

            missed = Integers.Max(missed, 0);
            int followingEarliest = forecast.Earliest + ((missed + 1) * forecast.ShortestPeriod);
            if (now + FetchMicroseconds - followingEarliest >= 0)
            {
                // Another edge may come before the fetch. Waiting for it keeps the count exact.
                missed++;
            }

            if (missed > forecast.FramesWithin(WidestForecastMicroseconds))
            {
                return WaitForCounter(now);
            }

            int latest = forecast.Latest + (missed * forecast.LongestPeriod);
            HandOut(missed + 1);
            if (latest - now > 0)
            {
                Clock.WaitUntil(latest);
            }

            return missed + 1;
        }

        // Gives up a frame that is waiting, since only a fresh edge tells when the edges come.
        private int WaitForCounter(int start)
        {
            int highAt = Clock.Microseconds();
            if (!(bool)_gpio.Read(Pins.AdsDrdy))
            {
                // Any clock edge takes DRDY high.
                _bus.Transfer(_noCommand, _noReply);
            }

            int now = Clock.Microseconds();
            while (now - start < FrontEnd.TimeoutMicroseconds)
            {
                bool high = (bool)_gpio.Read(Pins.AdsDrdy);
                int before = now;
                now = (int)HighResTimer.GetCurrent();
                if (high)
                {
                    highAt = before;
                    continue;
                }

                int edges = ReadNewEdges();
                if (edges > 0)
                {
                    HandOut(edges - 1);
                    Forecast.See(highAt, now);
                    HandOut(1);
                    Edge = EdgeState.Forecast;
                    return edges;
                }

                // The pin is stuck low, or edges that were handed out by the timer never came.
                now = Clock.WaitUntil(start + FrontEnd.TimeoutMicroseconds);
            }

            _handedOut = (int)_counter.Read().Count;
            Edge = EdgeState.Unknown;
            Forecast.Forget();
            return 0;
        }

        // The edges that the counter has and the loop has not been given. Negative if the timer has handed out too many.
        private int ReadNewEdges()
        {
            int count = (int)_counter.Read().Count;
            int difference = (count - _handedOut) % CounterModulus;
            int edges = ((difference + CounterModulus + MaxFramesAhead) % CounterModulus) - MaxFramesAhead;
            _handedOut = count - edges;
            return edges;
        }
    }
}
