using EcgMonitor.Analysis;

namespace EcgMonitor.Link.Protocol;

/// <summary>Turns the device's wrapping clock into one that only goes forward, across silences and restarts.</summary>
internal sealed class Timeline(TimeProvider clock)
{
    /// <summary>The chip's oscillator is good to 2 %, and buffers can hold packets back for a while.</summary>
    private const double ClockMargin = 1.03;
    private const int BufferedFrames = 30 * Timing.FramesPerSecond;

    private bool _started;
    private int _deviceFrame;
    private int _sequence;
    private long _frame;
    private long _end;
    private long _arrival;

    /// <summary>Packets that were sent and never arrived, as far as 16 bits can tell.</summary>
    public long LostPackets { get; private set; }

    /// <summary>Takes a packet's header. False if the device's clock cannot be the one of the packet before.</summary>
    public bool Advance(int sequence, int deviceFrame, int frames)
    {
        long now = clock.GetTimestamp();
        bool continues = true;
        if (_started)
        {
            int lost = (sequence - _sequence - 1) & ushort.MaxValue;
            long frame = Convert(deviceFrame);
            long silentFrames = (long)(clock.GetElapsedTime(_arrival, now).TotalSeconds * Timing.FramesPerSecond);
            continues = frame >= _end && (lost == 0 || frame - _end <= (silentFrames * ClockMargin) + BufferedFrames);
            _frame = continues ? frame : _end + Math.Max(1, silentFrames);
            LostPackets += continues ? lost : 0;
        }

        (_started, _sequence, _deviceFrame, _end, _arrival) = (true, sequence, deviceFrame, _frame + frames, now);
        return continues;
    }

    /// <summary>A time of the device that lies within 99 days of its newest packet.</summary>
    public long Convert(int deviceFrame) => _frame + unchecked(deviceFrame - _deviceFrame);
}
