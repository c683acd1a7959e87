using EcgMonitor.Link.Protocol;

namespace EcgMonitor.Tests.Link;

public class TimelineTests
{
    private readonly SetClock _clock = new();

    [Theory]
    [InlineData(3750, 16004, true, 15004)]
    [InlineData(60000, 40, false, 15004)]
    [InlineData(9, 900_000_000, false, 15004)]
    public void After_a_minutes_silence_time_goes_on_whether_the_device_ran_restarted_or_was_swapped(int sequence, int frame, bool continues, long expected)
    {
        var timeline = new Timeline(_clock);
        timeline.Advance(0, 1000, 4);
        _clock.Seconds = 60;

        Assert.Equal(continues, timeline.Advance(sequence, frame, 4));
        Assert.Equal(expected, timeline.Convert(frame));
        Assert.Equal(continues ? 3749 : 0, timeline.LostPackets);
    }

    [Fact]
    public void Time_does_not_wrap_in_a_year()
    {
        var timeline = new Timeline(_clock);
        const long Day = 250L * 86400;

        Assert.All(Enumerable.Range(0, 366), day => Assert.True(timeline.Advance(day, (int)(day * Day), 4)));

        Assert.Equal(365 * Day, timeline.Convert(unchecked((int)(365 * Day))));
    }

    private sealed class SetClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
