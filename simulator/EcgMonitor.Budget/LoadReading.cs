using System.Diagnostics;
using EcgMonitor.Link;
using EcgMonitor.Link.Ports;

namespace EcgMonitor.Budget;

/// <summary>What a running device said of its load while someone listened, and the frames that it lost meanwhile.</summary>
internal sealed record LoadReading(DeviceLoad Load, long LostFrames)
{
    private const int PollMs = 100;

    public IReadOnlyList<string> Breaches() => Load.Breaches(LostFrames);

    /// <summary>Listens for <paramref name="duration"/>, and for up to <paramref name="patience"/> in all if no load has come by then.</summary>
    /// <exception cref="LinkException">The device is silent, or does not measure its load.</exception>
    public static LoadReading Take(Func<ILinkPort> open, TimeSpan duration, TimeSpan patience, CancellationToken stop = default)
    {
        // A port that is wrong from the start fails at once.
        ILinkPort? opened = open();
        using var client = new LinkClient(() => Interlocked.Exchange(ref opened, null) ?? open(), _ => { });
        client.Send(LinkCommand.Ping);
        LoadReading? reading = null;
        HealthCounters? last = null;
        for (var listened = Stopwatch.StartNew(); listened.Elapsed < (reading is null ? patience : duration) && !stop.WaitHandle.WaitOne(PollMs);)
        {
            if (!client.Connection.Connected)
            {
                throw new LinkException(client.Connection.Detail);
            }

            if (client.State is { TestMode: false, Health: { MeanLoadPercent: > 0 } health })
            {
                reading = Add(reading, health, unchecked((uint)(health.LostFrames - (last ?? health).LostFrames)));
                last = health;
            }
        }

        return reading ?? throw new LinkException("The device reports no load. It must be an ESP32 with this firmware that has run for 8 s, and not in a test.");
    }

    private static LoadReading Add(LoadReading? before, HealthCounters health, long lostFrames) => new(
        new DeviceLoad(
            Math.Max(health.MeanLoadPercent, before?.Load.MeanPercent ?? 0),
            Math.Max(health.PeakLoadPercent, before?.Load.PeakPercent ?? 0),
            Math.Min(health.FreeHeapBytes, before?.Load.FreeHeapBytes ?? int.MaxValue)),
        lostFrames + (before?.LostFrames ?? 0));
}
