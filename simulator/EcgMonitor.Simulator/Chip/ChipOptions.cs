namespace EcgMonitor.Simulator;

/// <summary>Which part is soldered in, and how it is wired.</summary>
internal sealed record ChipOptions
{
    /// <summary>4, 6 or 8: an ADS1294, ADS1296 or ADS1298.</summary>
    public int Channels { get; init; } = 8;

    /// <summary>How fast the oscillator runs; the data sheet allows -2 to 2.</summary>
    public double ClockErrorPercent { get; init; }

    /// <summary>The data sheet's figure for gain 6 at 250 samples a second.</summary>
    public double NoiseMicrovoltsRms { get; init; } = 0.5;

    public int NoiseSeed { get; init; } = 1;

    /// <summary>Added to every channel; the data sheet's typical figure is 500 either way.</summary>
    public double OffsetMicrovolts { get; init; }

    public int SpiHertz { get; init; } = 2_000_000;

    /// <summary>What the lead-off current must charge before an open input reaches its rail.</summary>
    public double InputNanofarads { get; init; } = 1;

    /// <summary>The data sheet says 0x40, and one user has read 0x00.</summary>
    public byte Config2AfterReset { get; init; } = 0x40;

    /// <summary>Copies a frame's bytes at once where nothing else can happen meanwhile. Turned off only to prove that it changes no byte.</summary>
    public bool BulkReads { get; init; } = true;

    /// <summary>A number of master-clock periods (tCLK, nominally 2.048 MHz) in nanoseconds.</summary>
    public long ClocksToNanoseconds(long clocks) => (long)Math.Round(clocks * 1e9 / (2_048_000 * (1 + (ClockErrorPercent / 100))));
}
