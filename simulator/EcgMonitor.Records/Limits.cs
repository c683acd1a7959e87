namespace EcgMonitor.Records;

/// <summary>The largest files that the readers accept. Each limit is well above real files.</summary>
internal static class Limits
{
    public const int Signals = 1024;
    public const double MinRateHz = 50;
    public const double MaxRateHz = 100_000;
    public const int HeaderBytes = 4 << 20;
    public const int LineLength = 64 << 10;

    /// <summary>Of all signals together, in a WFDB frame or an EDF data record.</summary>
    public const int SamplesPerFrame = 1 << 22;

    public const int Days = 366;

    public static void CheckRate(string path, double rateHz)
    {
        if (rateHz is not (>= MinRateHz and <= MaxRateHz))
        {
            throw new InputException($"{path}: a rate of {rateHz:G6} Hz is outside the {MinRateHz} to {MaxRateHz:N0} Hz that an ECG can have. If it is wrong, give --fs.");
        }
    }

    public static void CheckSignals(string path, long count)
    {
        if (count > Signals)
        {
            throw new InputException($"{path}: {count:N0} signals; the limit is {Signals:N0}.");
        }
    }

    public static void CheckSeconds(string path, double seconds)
    {
        if (seconds > Days * TimeSpan.SecondsPerDay)
        {
            throw new InputException($"{path}: the recording lasts longer than the limit of {Days} days.");
        }
    }
}
