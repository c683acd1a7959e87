namespace EcgMonitor.Simulator;

/// <summary>The board's two files in flash. Hand the same store to a new board to power the device up again.</summary>
internal sealed class VirtualStore
{
    public byte[][] Slots { get; } = [[], []];

    /// <summary>The longest append measured on an ESP32's littlefs.</summary>
    public int WriteStallMs { get; set; } = 170;

    /// <summary>Writes fail and change nothing.</summary>
    public bool FailWrites { get; set; }

    /// <summary>If set, the next write stops after this many bytes, and nothing more is written until the next power-up.</summary>
    public int? CutPowerAfterBytes { get; set; }

    public bool PowerIsCut { get; private set; }

    public int Writes { get; private set; }

    public void PowerUp() => PowerIsCut = false;

    public int Read(int slot, Span<byte> buffer)
    {
        int length = Math.Min(Slots[slot].Length, buffer.Length);
        Slots[slot].AsSpan(0, length).CopyTo(buffer);
        return length;
    }

    public bool Write(int slot, ReadOnlySpan<byte> data)
    {
        if (FailWrites || PowerIsCut)
        {
            return false;
        }

        Writes++;
        Slots[slot] = data[..Math.Min(data.Length, CutPowerAfterBytes ?? data.Length)].ToArray();
        PowerIsCut = CutPowerAfterBytes is not null;
        CutPowerAfterBytes = null;
        return !PowerIsCut;
    }
}
