using System.Buffers.Binary;
using System.IO.Hashing;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Link;

namespace EcgMonitor.Link;

/// <summary>A command for a device.</summary>
internal sealed record LinkCommand(CommandCode Code, params byte[] Arguments)
{
    public static LinkCommand Ping { get; } = new(CommandCode.Ping);

    public static LinkCommand PauseAudio { get; } = new(CommandCode.PauseAudio);

    public static LinkCommand ResumeAudio { get; } = new(CommandCode.ResumeAudio);

    public static LinkCommand Acknowledge { get; } = new(CommandCode.Acknowledge);

    public static LinkCommand Relearn { get; } = new(CommandCode.Relearn);

    /// <summary>The operator vouches for the last five beats as this patient's normal ones.</summary>
    public static LinkCommand ConfirmReferenceBeats { get; } = new(CommandCode.ConfirmReferenceBeats);

    public static LinkCommand NewPatient { get; } = new(CommandCode.NewPatient);

    public static LinkCommand Standby { get; } = new(CommandCode.Standby);

    public static LinkCommand EndStandby { get; } = new(CommandCode.EndStandby);

    public static LinkCommand DefaultLimits { get; } = new(CommandCode.DefaultLimits);

    /// <summary>The operator has seen the limits that the patient inherited, and wants them.</summary>
    public static LinkCommand KeepLimits { get; } = new(CommandCode.KeepLimits);

    public static LinkCommand StopTest { get; } = new(CommandCode.StopTest);

    /// <summary>The device checks the range. What does not fit the packet is sent as a value that it refuses, never wrapped into one that it takes.</summary>
    public static LinkCommand SetLimit(Limit limit, int value)
    {
        short fitted = short.CreateSaturating(value);
        return new(CommandCode.SetLimit, AlarmLimits.Exists(limit) ? (byte)limit : byte.MaxValue, (byte)fitted, (byte)(fitted >> 8));
    }

    /// <summary>Age 0 is the newest entry.</summary>
    public static LinkCommand ReadLog(int age) => new(CommandCode.ReadLog, byte.CreateSaturating(age));

    public static LinkCommand ResendEvents(int firstNumber) => new(CommandCode.ResendEvents, (byte)firstNumber);

    public static LinkCommand StartTest(int leads, int timeoutSeconds) => new(CommandCode.StartTest, (byte)leads, byte.CreateSaturating(timeoutSeconds));

    /// <summary>Whole frames as the chip gives them, status bytes included.</summary>
    public static LinkCommand Inject(ReadOnlySpan<byte> chipFrames) => new(CommandCode.Inject, chipFrames.ToArray());

    public byte[] Encode(int sequence)
    {
        byte[] packet = new byte[Packet.MinHostBytes + Arguments.Length];
        packet[0] = Packet.HostSync;
        packet[Packet.VersionAt] = Packet.Version;
        Packet.Put16(packet, Packet.LengthAt, packet.Length);
        Packet.Put16(packet, Packet.SequenceAt, sequence);
        packet[Packet.CommandAt] = (byte)Code;
        Arguments.CopyTo(packet, Packet.ArgumentsAt);
        BinaryPrimitives.WriteUInt32LittleEndian(packet.AsSpan(^Packet.CrcBytes), Crc32.HashToUInt32(packet.AsSpan(..^Packet.CrcBytes)));
        return packet;
    }
}

/// <summary>A device's answer, with its time and the number that its next event will have. Only a read of the log has an entry.</summary>
internal sealed record Answer(int Sequence, CommandResult Result, long Frame, int NextEvent, LogEntry? Entry = null)
{
    public bool Done => Result == CommandResult.Done;
}

/// <summary>A device did not answer, or could not go on. The message is one line for the user.</summary>
internal sealed class LinkException(string message, Exception? inner = null) : IOException(message, inner);
