using CsCheck;
using EcgMonitor.Esp32;

namespace EcgMonitor.Tests.Board;

public class EdgeForecastTests
{
    [Fact]
    public void The_true_edge_stays_within_the_forecast_as_the_period_drifts_and_the_timer_wraps() =>
        Gen.Select(Gen.Double[3925, 4075], Gen.Double[-0.0005, 0.0005], Gen.Int, Gen.Int).Sample(
            (period, driftPerFrame, start, seed) =>
            {
                var random = new Random(seed);
                var forecast = new EdgeForecast();
                double edge = start;
                for (int frame = 0; frame < 6000; frame++)
                {
                    int at = unchecked((int)(long)Math.Floor(edge));
                    Assert.True(frame == 0 || (at - forecast.Earliest >= 0 && forecast.Latest - at >= 0), $"Frame {frame} came outside the forecast.");
                    if (forecast.FramesUntilWatch <= 0)
                    {
                        forecast.See(at - random.Next(250), at + 1 + random.Next(250));
                    }

                    forecast.Advance(1);
                    edge += period + (frame * driftPerFrame);
                }

                Assert.InRange(forecast.LongestPeriod - forecast.ShortestPeriod, 5, 7);
            },
            seed: "0000000000001",
            iter: 50);
}
