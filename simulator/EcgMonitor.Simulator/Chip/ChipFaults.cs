namespace EcgMonitor.Simulator;

/// <summary>What is wrong with the DOUT line.</summary>
internal enum BusFault
{
    None,
    StuckLow,
    StuckHigh,

    /// <summary>Every bit arrives one clock late, so the status C00000 reads 600000.</summary>
    OneBitLate,
}

/// <summary>Faults that last until they are cleared. Those that strike once are methods of <see cref="Ads1298Emulator"/>.</summary>
internal sealed class ChipFaults
{
    /// <summary>The DRDY line is cut. Conversions go on.</summary>
    public bool NoDrdy { get; set; }

    public BusFault Bus { get; set; }

    /// <summary>A mask of channels that repeat their last code; bit 0 is channel 1.</summary>
    public int FrozenChannels { get; set; }

    /// <summary>Electrodes to pull off, whatever the signal says.</summary>
    public LooseElectrodes Loose { get; set; }

    /// <summary>This many of the coming transfers throw an <see cref="IOException"/>.</summary>
    public int TransfersToThrow { get; set; }
}

/// <summary>The driver broke a rule of the data sheet.</summary>
internal sealed class ChipViolationException(string message) : Exception(message);
