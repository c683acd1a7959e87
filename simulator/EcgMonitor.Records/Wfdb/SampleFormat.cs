using static System.Buffers.Binary.BinaryPrimitives;

namespace EcgMonitor.Records.Wfdb;

/// <summary>A way of storing samples: <paramref name="Samples"/> of them in each group of <paramref name="Bytes"/> bytes.</summary>
internal sealed record SampleFormat(int Number, int Bytes, int Samples, int Bits)
{
    /// <summary>Each byte is the step from the signal's last sample.</summary>
    public const int Differences = 8;

    private static readonly SampleFormat[] All =
    [
        new(Differences, 1, 1, 32), new(16, 2, 1, 16), new(24, 3, 1, 24), new(32, 4, 1, 32), new(61, 2, 1, 16),
        new(80, 1, 1, 8), new(160, 2, 1, 16), new(212, 3, 2, 12), new(310, 4, 3, 10), new(311, 4, 3, 10),
    ];

    /// <summary>The lowest value, which marks a sample as missing.</summary>
    public int Invalid => -1 << (Bits - 1);

    public static SampleFormat Find(string path, int number) => Array.Find(All, format => format.Number == number)
        ?? throw new InputException(number is 508 or 516 or 524
            ? $"{path}: format {number} is FLAC-compressed, which is not supported. Rewrite the record in format 16 or 24 with WFDB's xform."
            : $"{path}: {number} is not a WFDB signal format.");

    /// <summary>The whole samples in this many bytes. A file may end inside a group.</summary>
    public long SamplesIn(long bytes)
    {
        long rest = bytes % Bytes;
        return (bytes / Bytes * Samples) + (Samples == 1 || rest < 2 ? 0 : Number == 311 ? rest - 1 : 1);
    }

    /// <summary>Decodes whole groups.</summary>
    public void Decode(ReadOnlySpan<byte> bytes, Span<int> samples)
    {
        switch (Number)
        {
            case 16:
                for (int i = 0; i < bytes.Length / 2; i++)
                {
                    samples[i] = ReadInt16LittleEndian(bytes[(2 * i)..]);
                }

                break;
            case 212:
                for (int at = 0, i = 0; at < bytes.Length; at += 3, i += 2)
                {
                    int high = bytes[at + 1];
                    samples[i] = Signed(bytes[at] | (high << 8), 12);
                    samples[i + 1] = Signed(bytes[at + 2] | (high >> 4 << 8), 12);
                }

                break;
            default:
                for (int at = 0, i = 0; at < bytes.Length; at += Bytes, i += Samples)
                {
                    DecodeGroup(bytes[at..], samples[i..]);
                }

                break;
        }
    }

    private static int Signed(int value, int bits) => value << (32 - bits) >> (32 - bits);

    private void DecodeGroup(ReadOnlySpan<byte> bytes, Span<int> samples)
    {
        if (Samples == 1)
        {
            samples[0] = Number switch
            {
                Differences => (sbyte)bytes[0],
                24 => Signed(ReadUInt16LittleEndian(bytes) | (bytes[2] << 16), 24),
                61 => ReadInt16BigEndian(bytes),
                80 => bytes[0] + sbyte.MinValue,
                160 => ReadUInt16LittleEndian(bytes) + short.MinValue,
                _ => ReadInt32LittleEndian(bytes),
            };
            return;
        }

        // 311 packs its three samples in order; 310 splits the third over the top of both 16-bit halves.
        int word = ReadInt32LittleEndian(bytes);
        bool inOrder = Number == 311;
        samples[0] = Signed(inOrder ? word : word >> 1, 10);
        samples[1] = Signed(inOrder ? word >> 10 : word >> 17, 10);
        samples[2] = Signed(inOrder ? word >> 20 : ((word >> 11) & 0x1F) | (word >> 27 << 5), 10);
    }
}
