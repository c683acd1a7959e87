namespace EcgMonitor.Records.Signals;

/// <summary>A signal as its file describes it. <paramref name="Unit"/> is null where the file gives none.</summary>
internal sealed record SignalInfo(string Name, string? Unit, int SamplesPerFrame = 1);

/// <summary>The signals of a file, ECG or not, each at its own rate and in its own unit.</summary>
internal interface ISignalFile : IDisposable
{
    IReadOnlyList<SignalInfo> Signals { get; }

    /// <summary>Frames a second, or null where the file does not tell.</summary>
    double? FrameRateHz { get; }

    long? Frames { get; }

    IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Reads up to <paramref name="frames"/> frames into one buffer a signal, NaN where there is no value, and returns
    /// how many, 0 at the end. A signal whose buffer is null is not wanted, and that is the same in every call.
    /// </summary>
    int Read(float[]?[] buffers, int frames);
}
