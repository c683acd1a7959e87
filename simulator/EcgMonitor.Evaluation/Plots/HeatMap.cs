using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;

namespace EcgMonitor.Evaluation.Plots;

/// <summary>A colour scale, which turns a grid of values from 0 to 1 into a PNG picture.</summary>
internal sealed class HeatMap(params int[] colourStops)
{
    private const int Shades = 256;

    /// <summary>From dark to light, so that it reads in grey too.</summary>
    public static HeatMap Rising { get; } = new(0x14113a, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725);

    /// <summary>The same colour at both ends, for angles.</summary>
    public static HeatMap Cyclic { get; } = new(0x2f1436, 0x5b78b8, 0xf0ecef, 0xb85c4e, 0x2f1436);

    /// <summary>The picture of the rows, the first at the top.</summary>
    public byte[] Png(IReadOnlyList<double[]> rows)
    {
        using var pixels = new MemoryStream();
        using (var deflate = new ZLibStream(pixels, CompressionLevel.Optimal, leaveOpen: true))
        {
            foreach (double[] row in rows)
            {
                const byte NoFilter = 0;
                deflate.Write([NoFilter, .. row.Select(value => (byte)Math.Round(Math.Clamp(value, 0, 1) * (Shades - 1)))]);
            }
        }

        byte[] header = [.. BigEndian((uint)rows[0].Length), .. BigEndian((uint)rows.Count), 8, 3, 0, 0, 0]; // 8 bits of palette index
        byte[] palette = [.. Enumerable.Range(0, Shades).SelectMany(Colour)];
        return [0x89, .. "PNG\r\n\x1a\n"u8, .. Chunk("IHDR", header), .. Chunk("PLTE", palette), .. Chunk("IDAT", pixels.ToArray()), .. Chunk("IEND", [])];
    }

    private static byte[] Chunk(string type, byte[] data)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(type), .. data];
        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }

    private byte[] Colour(int shade)
    {
        double at = (double)shade / (Shades - 1) * (colourStops.Length - 1);
        int stop = Math.Min((int)at, colourStops.Length - 2);
        byte Part(int shift) => (byte)Math.Round(double.Lerp((colourStops[stop] >> shift) & 0xFF, (colourStops[stop + 1] >> shift) & 0xFF, at - stop));
        return [Part(16), Part(8), Part(0)];
    }
}
