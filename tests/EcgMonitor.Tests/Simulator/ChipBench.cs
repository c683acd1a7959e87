using System.Runtime.Intrinsics;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Simulator;

/// <summary>An emulated chip on a bench, driven with raw bytes and without the driver.</summary>
internal sealed class ChipBench : IElectrodes
{
    public const double CodesPerMicrovolt = 6 * 8_388_607 / 2_400_000.0;

    public ChipBench(ChipOptions options = null, bool awake = true)
    {
        Chip = new Ads1298Emulator(Clock, options ?? new ChipOptions { NoiseMicrovoltsRms = 0 }) { Electrodes = this };
        Chip.SetChipSelect(true);
        if (awake)
        {
            Wait(ms: 150);
            Command(0x11);
        }
    }

    public VirtualClock Clock { get; } = new();

    public Ads1298Emulator Chip { get; }

    /// <summary>V6, LA, LL, V2, V3, V4, V5, V1.</summary>
    public Vector256<float> Positive { get; set; }

    public float RightArm { get; set; }

    public static int[] Codes(ReadOnlySpan<byte> frame)
    {
        byte[] bytes = frame.ToArray();
        return [.. bytes.Chunk(3).Skip(1).Select(code => ((code[0] << 24) | (code[1] << 16) | (code[2] << 8)) >> 8)];
    }

    public void Sample(long nanoseconds, out ElectrodePotentials potentials) => potentials = new(Positive, RightArm, LooseElectrodes.None);

    public void Wait(double ms) => Clock.Advance(VirtualClock.ToNanoseconds(ms / 1000));

    public byte[] Send(params byte[] bytes)
    {
        byte[] reply = new byte[bytes.Length];
        Chip.Transfer(bytes, reply);
        return reply;
    }

    public void Command(byte opcode)
    {
        Send(opcode);
        Chip.DelayMicroseconds(10);
    }

    public void Write(int address, params byte[] values) => Send([(byte)(0x40 + address), (byte)(values.Length - 1), .. values]);

    public byte[] Read(int address, int count = 1) => Send([(byte)(0x20 + address), (byte)(count - 1), .. new byte[count]])[2..];

    /// <summary>The data sheet's set-up for 12 leads, converting.</summary>
    public ChipBench Started()
    {
        Write(0x03, 0xCC, 0x03);
        Write(0x0F, 0xFF, 0x02);
        Write(0x17, 0x02, 0x0B, 0xD4);
        Wait(ms: 150);
        Command(0x08);
        return this;
    }

    /// <summary>Waits for DRDY and reads with RDATA.</summary>
    public byte[] NextFrame()
    {
        Clock.AdvanceTo(Chip.NextConversionNanoseconds);
        return Send([0x12, .. new byte[3 + (3 * Chip.Options.Channels)]])[1..];
    }

    public double[] NextMicrovolts() => [.. Codes(NextFrame()).Select(code => Math.Round(code / CodesPerMicrovolt))];
}
