using System.IO.Hashing;
using EcgMonitor.Device.Link;

namespace EcgMonitor.Link.Protocol;

/// <summary>Finds a device's packets in a stream of bytes. Damage costs only the packets that it touches.</summary>
internal sealed class PacketParser(PacketParser.Handler onPacket)
{
    private readonly byte[] _buffer = new byte[16 * Packet.MaxDeviceBytes];
    private int _count;

    /// <summary>Takes a packet of any version whose checksum is right. The bytes are valid during the call.</summary>
    public delegate void Handler(ReadOnlySpan<byte> packet);

    /// <summary>Bytes that were part of no packet.</summary>
    public long DiscardedBytes { get; private set; }

    public void Feed(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int taken = Math.Min(bytes.Length, _buffer.Length - _count);
            bytes[..taken].CopyTo(_buffer.AsSpan(_count));
            bytes = bytes[taken..];
            ReadOnlySpan<byte> rest = Parse(_buffer.AsSpan(0, _count + taken));
            rest.CopyTo(_buffer);
            _count = rest.Length;
        }
    }

    /// <summary>Returns the bytes that may yet begin a packet.</summary>
    private ReadOnlySpan<byte> Parse(ReadOnlySpan<byte> bytes)
    {
        while (bytes.Length >= Packet.HeaderBytes)
        {
            int length = bytes[Packet.LengthAt] | (bytes[Packet.LengthAt + 1] << 8);
            bool plausible = bytes[0] == Packet.DeviceSync && length is >= Packet.HeaderBytes + Packet.CrcBytes and <= Packet.MaxDeviceBytes;
            if (plausible && bytes.Length < length)
            {
                break;
            }

            if (plausible && Crc32.HashToUInt32(bytes[..length]) == Packet.CrcResidue)
            {
                onPacket(bytes[..length]);
                bytes = bytes[length..];
            }
            else
            {
                DiscardedBytes++;
                bytes = bytes[1..];
            }
        }

        return bytes;
    }
}
