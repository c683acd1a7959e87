namespace EcgMonitor.Records.Signals;

/// <summary>A signal as its file describes it. <paramref name="Unit"/> is null where the file states none.</summary>
internal sealed record SignalInfo(string Name, string? Unit)
{
    /// <summary>What the format implies where no unit is stated.</summary>
    public string? DefaultUnit { get; init; }

    /// <summary>An amplifier channel with nothing connected to it.</summary>
    public bool Idle { get; init; }
}

/// <summary>How the selected signals come: in frames, each with <paramref name="SamplesPerFrame"/> samples of each signal.</summary>
internal sealed record Timebase(double? FrameRateHz, long? Frames, IReadOnlyList<int> SamplesPerFrame)
{
    /// <summary>The rate was worked out and not stated, so the user's word overrules it.</summary>
    public bool RateInferred { get; init; }
}

/// <summary>The signals of a file, ECG or not, each at its own rate and in its own unit.</summary>
internal interface ISignalFile : IDisposable
{
    IReadOnlyList<SignalInfo> Signals { get; }

    IReadOnlyList<string> Warnings { get; }

    bool TellsRate => true;

    /// <summary>Names the signals to read, by their place in <see cref="Signals"/>. Called once, before <see cref="Read"/>.</summary>
    Timebase Select(IReadOnlyList<int> signals);

    /// <summary>
    /// Reads up to <paramref name="frames"/> frames into one buffer for each selected signal, with NaN where
    /// there is no value. Returns the frames read, 0 at the end.
    /// </summary>
    int Read(float[][] buffers, int frames);
}
