using System.Device.Gpio;
using nanoFramework.Hardware.Esp32;

namespace EcgMonitor.Esp32
{
    /// <summary>Waits for the falling edges of DRDY, and counts those that the loop came too late for.</summary>
    /// <remarks>
    /// The timer is cheap to read, the pin costs four times as much, and the hardware pulse counter twenty times.
    /// So the next edge is always known to lie between two times, which the measured period carries forward:
    /// most frames are taken on trust from the timer, every 32nd edge is watched on the pin to narrow the two times again,
    /// and the counter settles matters when they have drifted too far apart or an edge fails to come.
    /// The board derives from this class, which saves a call in every frame.
    /// </remarks>
    internal abstract class DataReady
    {
        // 4 ms with the oscillator 2 % off, and a little more.
        private const int ShortestPeriodMicroseconds = 3910;
        private const int LongestPeriodMicroseconds = 4090;

        // The period is measured over at least this many frames, and may then drift by 0.1 % either way.
        private const int MeasuredFrames = 64;
        private const int DriftMicroseconds = 4;

        // A dead chip's last frame is repeated for this long, which is too short to pass for a frozen channel.
        private const int MaxTrustedFrames = 31;

        // How far apart the two times may be for trust, and for counting by the timer at all.
        private const int MaxTrustedDoubtMicroseconds = 1200;
        private const int MaxDoubtMicroseconds = 1800;

        // From here to the RDATA command, on a slow interpreter. No edge may come in that time.
        private const int FetchMicroseconds = 600;

        // The pin is watched for this long before and after the two times.
        private const int WatchMarginMicroseconds = 300;

        private const int TimeoutMicroseconds = 10_000;

        // The hardware counts to this, and an interrupt adds it to the total. A read that races with the interrupt is off by as much.
        private const int CounterModulus = 0x7FFF;

        // More than can be handed out by the timer while no edges come.
        private const int MaxAhead = 1024;

        protected readonly GpioController Gpio = new();

        private readonly GpioPulseCounter _counter;
        private int _shortest = ShortestPeriodMicroseconds;
        private int _longest = LongestPeriodMicroseconds;

        // The next edge comes between these times. While frames are taken on trust, only the second is kept up.
        private int _earliest;
        private int _latest;
        private bool _timesKnown;

        // The two times are still those of the last edge.
        private bool _edgeNoted;

        // What the counter reads when every edge has been handed out, not counting those on trust.
        private int _handedOut;
        private int _granted;

        // Frames are taken on trust until _latest has come to this.
        private int _trustEnd;
        private int _slackMicroseconds;

        // An earlier edge, to measure the period from.
        private int _markCount;
        private int _markEarliest;
        private int _markLatest;

        protected DataReady()
        {
            // The pin comes first, since the counter reserves it.
            Gpio.OpenPin(Pins.AdsDrdy, PinMode.Input);

            // The native code takes the filter in nanoseconds. DRDY is high for at least 1,900 of them.
            _counter = new GpioPulseCounter(Pins.AdsDrdy) { FilterPulses = 500, Polarity = GpioPulsePolarity.Falling };
            _counter.Start();
        }

        /// <summary>Returns the edges since the last call, or 0 after 10 ms without one.</summary>
        public int WaitForFrame()
        {
            int latest = _latest;
            if ((latest ^ _trustEnd) != 0)
            {
                int late;
                do
                {
                    late = (int)HighResTimer.GetCurrent() - latest;
                }
                while (~late >> 13 == 0);

                // Over 8 ms early means that the timer has wrapped, which counts as very late.
                if ((late & int.MaxValue) < _slackMicroseconds)
                {
                    _latest = latest + _longest;
                    return 1;
                }
            }

            return WaitWithoutTrust();
        }

        /// <summary>Sends a clock edge, which takes DRDY high.</summary>
        protected abstract void ClearDataReady();

        private int WaitWithoutTrust()
        {
            if (_edgeNoted)
            {
                _edgeNoted = false;
                SeeEdge(1, _earliest, _latest);
                return WaitForFrame();
            }

            int taken = _granted - ((_trustEnd - _latest) / _longest);
            _granted = 0;
            _trustEnd = _latest;
            _handedOut += taken;
            _earliest += taken * _shortest;
            int now = (int)HighResTimer.GetCurrent();
            int late = now - _latest;
            if (!_timesKnown || late < -2 * LongestPeriodMicroseconds)
            {
                return WaitForCounter(now);
            }

            return late < 0 ? WatchPin(now) : CountByTimer(now);
        }

        private int WatchPin(int start)
        {
            int now = Clock.WaitUntil(_earliest - WatchMarginMicroseconds);
            int highAt = now - MaxDoubtMicroseconds;
            while ((bool)Gpio.Read(Pins.AdsDrdy))
            {
                if (now - _latest >= WatchMarginMicroseconds)
                {
                    return WaitForCounter(start);
                }

                highAt = now;
                now = (int)HighResTimer.GetCurrent();
            }

            // A pin that was low at the first look, or a collection pause between two looks, tells nothing new.
            now = (int)HighResTimer.GetCurrent();
            return now - highAt < MaxTrustedDoubtMicroseconds ? NoteEdge(highAt, now) : CountByTimer(Clock.WaitUntil(_latest));
        }

        // Watching has made this pass dear enough, so the sums wait for the next.
        private int NoteEdge(int earliest, int latest)
        {
            _earliest = earliest;
            _trustEnd = _latest = latest;
            _edgeNoted = true;
            return 1;
        }

        private int CountByTimer(int now)
        {
            int missed = (now - _latest) / _longest;
            if (now + FetchMicroseconds - (_earliest + ((missed + 1) * _shortest)) >= 0)
            {
                // Another edge may come before the fetch. Waiting for it keeps the count exact.
                missed++;
            }

            int earliest = _earliest + (missed * _shortest);
            int latest = _latest + (missed * _longest);
            if (latest - earliest > MaxDoubtMicroseconds)
            {
                return WaitForCounter(now);
            }

            if (latest - now > 0)
            {
                Clock.WaitUntil(latest);
            }

            _earliest = earliest + _shortest;
            _trustEnd = _latest = latest + _longest;
            _handedOut += missed + 1;
            return missed + 1;
        }

        // Gives up a frame that is waiting, since only a fresh edge tells when the edges come.
        private int WaitForCounter(int start)
        {
            int highAt = (int)HighResTimer.GetCurrent();
            if (!(bool)Gpio.Read(Pins.AdsDrdy))
            {
                ClearDataReady();
            }

            for (int now = (int)HighResTimer.GetCurrent(); now - start < TimeoutMicroseconds;)
            {
                bool high = (bool)Gpio.Read(Pins.AdsDrdy);
                int before = now;
                now = (int)HighResTimer.GetCurrent();
                if (high)
                {
                    highAt = before;
                    continue;
                }

                int count = (int)_counter.Read().Count;
                int edges = ((((count - _handedOut) % CounterModulus) + CounterModulus + MaxAhead) % CounterModulus) - MaxAhead;
                if (edges > 0)
                {
                    _handedOut = count - edges;
                    return SeeEdge(edges, highAt, now);
                }

                // The pin is stuck low, or edges that were taken on trust never came.
                now = Clock.WaitUntil(start + TimeoutMicroseconds);
            }

            _handedOut = (int)_counter.Read().Count;
            _timesKnown = false;
            return 0;
        }

        private int SeeEdge(int edges, int earliest, int latest)
        {
            _handedOut += edges;
            int frames = _handedOut - _markCount;
            if (!_timesKnown || frames >= MeasuredFrames || frames <= 0)
            {
                MeasurePeriod(frames, earliest, latest);
            }

            _earliest = earliest + _shortest;
            _latest = latest + _longest;
            int growth = _longest - _shortest;
            int trusted = (MaxTrustedDoubtMicroseconds - (latest - earliest)) / growth;
            _granted = trusted < 0 ? 0 : trusted < MaxTrustedFrames ? trusted : MaxTrustedFrames;
            _trustEnd = _latest + (_granted * _longest);
            _slackMicroseconds = _shortest - FetchMicroseconds - (latest - earliest) - (_granted * growth);
            return edges;
        }

        private void MeasurePeriod(int frames, int earliest, int latest)
        {
            bool measured = _timesKnown && frames > 0;
            int shortest = measured ? ((earliest - _markLatest) / frames) - DriftMicroseconds : 0;
            int longest = measured ? ((latest - _markEarliest) / frames) + DriftMicroseconds + 1 : 0;
            bool sane = shortest < LongestPeriodMicroseconds && longest > ShortestPeriodMicroseconds;
            _shortest = sane && shortest > ShortestPeriodMicroseconds ? shortest : ShortestPeriodMicroseconds;
            _longest = sane && longest < LongestPeriodMicroseconds ? longest : LongestPeriodMicroseconds;
            _markCount = _handedOut;
            _markEarliest = earliest;
            _markLatest = latest;
            _timesKnown = true;
        }
    }
}
