using EcgMonitor.Analysis;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Link;

/// <summary>
/// Something that a device has said. Times are frames of 4 ms since the first packet. They never wrap, and the
/// samples' times never go back, not even when the device restarts.
/// </summary>
internal abstract record LinkMessage;

/// <summary>One to four frames of eight leads, unfiltered. Frames that were lost are left out.</summary>
internal sealed record SamplesMessage(long Frame, int[] Codes) : LinkMessage
{
    public const double MicrovoltsPerCode = FrameHistory.MicrovoltsPer16CodesQ12 / (16.0 * 4096);

    public int Frames => Codes.Length / FrameHistory.Leads;

    public int Code(int index, Lead lead) => Codes[(index * FrameHistory.Leads) + (int)lead];

    public float Microvolts(int index, Lead lead) => (float)(Code(index, lead) * MicrovoltsPerCode);
}

/// <summary>A beat or an alarm change. The device numbers them together, modulo 256.</summary>
internal abstract record EventMessage(int Number, long Frame) : LinkMessage;

/// <summary>A beat. It arrives up to 2 s after the samples at its <paramref name="Frame"/>.</summary>
internal sealed record BeatMessage(int Number, long Frame, BeatKind Kind, int RrMs, int WidthMs, int AmplitudeMicrovolts, int NoisePercent, bool Learning)
    : EventMessage(Number, Frame);

/// <summary>From <paramref name="Frame"/> on, the conditions of this mask are active.</summary>
internal sealed record AlarmChangeMessage(int Number, long Frame, int Active) : EventMessage(Number, Frame);

/// <summary>All that is known of the device, after one more part of it has arrived.</summary>
internal sealed record StateMessage(long Frame, DeviceState State) : LinkMessage;

/// <summary>Packets have begun to arrive, or have stopped. <paramref name="Detail"/> is a sentence for the user.</summary>
internal sealed record ConnectionMessage(bool Connected, string Detail) : LinkMessage;

/// <summary>The device's clock jumped: it has restarted, or it is another device.</summary>
internal sealed record RestartMessage(long Frame) : LinkMessage;

/// <summary>An entry of the device's event log. <see cref="AlarmEvent"/> says what <paramref name="Value"/> means.</summary>
internal sealed record LogEntry(int Number, long Frame, AlarmEvent Kind, int Value);
