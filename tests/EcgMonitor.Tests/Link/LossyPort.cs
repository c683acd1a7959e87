using EcgMonitor.Link.Ports;

namespace EcgMonitor.Tests.Link;

/// <summary>A line that drops one byte in so many, at random.</summary>
internal sealed class LossyPort(ILinkPort port, int readOneIn, int writeOneIn) : ILinkPort
{
    private readonly Random _reads = new(1);
    private readonly Random _writes = new(2);

    public int Read(byte[] buffer) => Drop(buffer.AsSpan(0, port.Read(buffer)), _reads, readOneIn);

    public void Write(ReadOnlySpan<byte> bytes)
    {
        byte[] kept = bytes.ToArray();
        port.Write(kept.AsSpan(0, Drop(kept, _writes, writeOneIn)));
    }

    public void Dispose() => port.Dispose();

    private static int Drop(Span<byte> bytes, Random random, int oneIn)
    {
        int kept = 0;
        foreach (byte value in bytes)
        {
            if (random.Next(oneIn) != 0)
            {
                bytes[kept++] = value;
            }
        }

        return kept;
    }
}
