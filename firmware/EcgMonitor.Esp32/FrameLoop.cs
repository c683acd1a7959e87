using System;
using System.Device.Spi;
using Ads1298;
using EcgMonitor.Analysis;
using EcgMonitor.Device;
using nanoFramework.Hardware.Esp32;

namespace EcgMonitor.Esp32
{
    /// <summary>
    /// Runs the monitor's passes on the ESP32, and tells it its load and free heap. While the chip converts and the loop keeps up,
    /// the steps of a pass are taken from here, timed by the forecast alone, for half the cost. All else is left to <see cref="MonitorLoop.RunPass"/>.
    /// </summary>
    internal sealed class FrameLoop
    {
        // A watch waits for a pass with room for it, but only until the forecast is this wide: some 50 frames more.
        private const int UrgentSpreadMicroseconds = 1200;

        // A collection that starts this long before a frame is due delays that frame less than one in its pass could.
        private const int CollectionLeadMicroseconds = 900;

        // No wait for a frame is as long as 2^13 us.
        private const int LongestWaitBits = 13;

        // The bits of a lateness of 512 us or more, or a negative one. The last pass was then held up, perhaps before its transfer.
        private const int LateBits = ~511;

        // Up to a frame and a half late, the chip holds this frame or the next. Taking either keeps time true, and the chores in
        // their places: if it was the next, that one comes twice as the loop catches up, and the repeat is counted as the loss.
        private const int LatestFetchMicroseconds = 6000;

        private readonly Esp32Board _board;
        private readonly MonitorLoop _loop;
        private readonly SpiDevice _spi;
        private readonly DataReady _dataReady;
        private readonly EdgeForecast _forecast;
        private readonly LoadMeter _load;
        private bool _measuringLoad;
        private bool _heapDue;
        private bool _lastFetchLate;
        private int _freeHeapBytes;

        /// <summary>Make this last and before the chip starts: it compacts the heap, and measures what is left.</summary>
        public FrameLoop(Esp32Board board, MonitorLoop loop)
        {
            _board = board;
            _loop = loop;
            _spi = board.Spi;
            _dataReady = board.DataReady;
            _forecast = _dataReady.Forecast;
            _load = _dataReady.Load;
            MeasureHeap(compact: true);
        }

        /// <summary>Runs passes up to the first that is unusual, and no more than <paramref name="maxPasses"/>.</summary>
        public void Run(int maxPasses)
        {
            if (!_measuringLoad)
            {
                _measuringLoad = true;
                _load.BeginPass(Clock.Microseconds());
                _load.BeginWindow();
            }

            bool passLeft = true;
            if (_loop.IsSteady && _dataReady.FramesByTimer > 0)
            {
                passLeft = RunByTimer(maxPasses) == PassStep.Wait;
            }

            if (passLeft)
            {
                _loop.RunPass();
                ReportLoadIfDue();

                // Injected frames come as fast as they are taken, which says nothing of the load.
                _measuringLoad = !_loop.Link.Injecting;
            }
        }

        private void ReportLoadIfDue()
        {
            if (_load.WindowIsFull)
            {
                _loop.ReportLoad(_load.MeanPercent, _load.PeakPercent);
                _load.BeginWindow();
                _heapDue = true;
            }
        }

        private bool MayStartNewPatient(int frame) => (frame & (MonitorLoop.FramesPerTick - 1)) == MonitorLoop.AlarmPhase && _board.NewPatientIsHeld;

        // Only a collection tells the free heap, so now and then one takes the place of a watch. Returns the microseconds spent waiting.
        private int WatchOrMeasureHeap(int framesAhead, int dueMicroseconds)
        {
            if (_heapDue && dueMicroseconds - Clock.Microseconds() > CollectionLeadMicroseconds)
            {
                _heapDue = false;
                MeasureHeap(compact: false);
                return 0;
            }

            return _dataReady.WatchEdge(framesAhead);
        }

        private void MeasureHeap(bool compact)
        {
            // On nanoCLR a cast leaves the value unsigned, and only a store in a signed field makes it signed.
            _freeHeapBytes = (int)nanoFramework.Runtime.Native.GC.Run(compact);
            _loop.ReportFreeHeap(_freeHeapBytes);
        }

        // This runs for each frame, so all that it needs is in locals, the only place where a span can be kept.
        // Returns the step at which it stopped. At the wait, the next pass is still to be made.
        private PassStep RunByTimer(int maxPasses)
        {
            // The first four locals are the cheapest to load. Due and late are in microseconds, and frame is the analyzer's time.
            int due = 0;
            int late;
            int lateAtFirstLook;
            int frame = _loop.Analyzer.Frame;

            MonitorLoop loop = _loop;
            Analyzer analyzer = loop.Analyzer;
            SpiDevice spi = _spi;
            byte[] bytes = loop.RawFrame;

            // A review brings the forecast and the load meter up to date. From the check on, an edge is due to be watched.
            int endFrame = frame + maxPasses;
            int reviewedFrame = frame;
            int reviewFrame = frame;
            int checkFrame = frame;
            int urgentFrame = frame;

            // All bits after a late fetch, so that the next frame is compared with it too.
            int lateBits = _lastFetchLate ? -1 : LateBits;

            // In microseconds.
            int period = 0;
            int passStart = _load.PassStart;
            int busy = 0;
            int longestPass = 0;

            PassStep step = PassStep.Wait;
            Exception? failure = null;
            try
            {
                var request = new SpanByte(loop.FrameRequest);
                var reply = new SpanByte(bytes);
                while (true)
                {
                    if (frame == checkFrame)
                    {
                        if (frame == reviewFrame)
                        {
                            if (frame == endFrame)
                            {
                                break;
                            }

                            step = PassStep.Wait;

                            // A pass has no room for both the review of many frames and a watch.
                            int leastFramesToWatch = frame == reviewedFrame ? 0 : 1;
                            _dataReady.HandOut(frame - reviewedFrame);
                            _load.AddPasses(busy, longestPass, passStart);
                            reviewedFrame = frame;
                            busy = 0;
                            longestPass = 0;
                            ReportLoadIfDue();
                            int frames = Integers.Min(_dataReady.FramesByTimer, endFrame - frame);
                            if (frames <= 0)
                            {
                                break;
                            }

                            EdgeForecast forecast = _forecast;
                            due = forecast.Latest;
                            period = forecast.LongestPeriod;
                            reviewFrame = frame + frames;
                            checkFrame = frame + Integers.Clamp(forecast.FramesUntilWatch, leastFramesToWatch, frames);
                            urgentFrame = frame + forecast.FramesWithin(UrgentSpreadMicroseconds);
                        }

                        if (frame == checkFrame)
                        {
                            checkFrame++;
                            if (frame - urgentFrame >= 0 || (loop.NextPassIsLight && !MayStartNewPatient(frame + 1)))
                            {
                                step = PassStep.Wait;
                                passStart += WatchOrMeasureHeap(frame - reviewedFrame, due);
                                if (_dataReady.Edge == EdgeState.Missing)
                                {
                                    break;
                                }

                                // The sums wait until the frame has been fetched.
                                if (_dataReady.Edge == EdgeState.Seen)
                                {
                                    reviewFrame = checkFrame;
                                }
                            }
                        }
                    }

                    // Spins while the frame is less than 8 ms away. Further means that the timer has wrapped, which counts as very late.
                    lateAtFirstLook = int.MaxValue;
                    do
                    {
                        late = (int)HighResTimer.GetCurrent() - due;
                        if (late < lateAtFirstLook)
                        {
                            lateAtFirstLook = late;
                        }
                    }
                    while (~late >> LongestWaitBits == 0);

                    step = PassStep.Fetch;
                    if ((late & lateBits) == 0)
                    {
                        spi.TransferFullDuplex(request, reply);
                    }
                    else if (late >= 0 && late < LatestFetchMicroseconds)
                    {
                        spi.TransferFullDuplex(request, reply);
                        loop.CountRepeatedFrame();
                        lateBits = (late & LateBits) != 0 ? -1 : LateBits;
                    }
                    else
                    {
                        step = PassStep.Wait;
                        break;
                    }

                    int lastPass = due + lateAtFirstLook - passStart;
                    busy += lastPass;
                    if (lastPass > longestPass)
                    {
                        longestPass = lastPass;
                    }

                    passStart = due + late;
                    due += period;
                    if (((bytes[MonitorLoop.RawFrameOffset] >> 4) ^ Ads1298Driver.StatusNibble) != 0)
                    {
                        step = PassStep.StatusCheck;
                        break;
                    }

                    step = PassStep.Analysis;
                    if (analyzer.Add(bytes, Ads1298Driver.SamplesOffset))
                    {
                        loop.AnnounceBeat();
                    }

                    frame++;
                    step = PassStep.Chore;
                    if ((frame & 1) != 0 && !loop.RunChore(frame))
                    {
                        break;
                    }
                }
            }
            catch (Exception exception)
            {
                failure = exception;
            }

            _lastFetchLate = lateBits != LateBits;
            bool frameUnfinished = step != PassStep.Wait && step != PassStep.Chore;
            _dataReady.HandOut(frame - reviewedFrame + (frameUnfinished ? 1 : 0));
            _load.AddPasses(busy, longestPass, passStart);
            loop.EndSteadyPasses(frame, step, failure);
            return step;
        }
    }
}
