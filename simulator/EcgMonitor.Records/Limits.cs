namespace EcgMonitor.Records;

/// <summary>The largest files that the readers accept. Each limit is well above real files.</summary>
internal static class Limits
{
    public const int Signals = 1024;
    public const int Leads = 256;
    public const double MinRateHz = 50;
    public const double MaxRateHz = 100_000;
    public const int HeaderBytes = 4 << 20;
    public const int LineLength = 64 << 10;

    /// <summary>Of all signals together, in a WFDB frame.</summary>
    public const int SamplesPerFrame = 1 << 16;

    /// <summary>Of all signals together, in an EDF data record.</summary>
    public const int SamplesPerRecord = 1 << 23;

    public const int Days = 366;

    /// <summary>A few bytes can claim any gap, and a gap takes time to play.</summary>
    public const int GapDays = 7;

    /// <summary>Of all leads together, for the few jobs that cannot stream.</summary>
    public const int SamplesInMemory = 1 << 26;

    public static void CheckRate(string path, double rateHz) => Require(
        rateHz is >= MinRateHz and <= MaxRateHz, path, $"a rate of {rateHz:G6} Hz is outside the limits for an ECG, {MinRateHz} to {MaxRateHz:N0} Hz");

    public static void CheckSignals(string path, long count) => Require(count <= Signals, path, $"{count:N0} signals; the limit is {Signals:N0}");

    public static void CheckLeads(string path, int count) => Require(count <= Leads, path, $"{count:N0} leads; the limit is {Leads}. Choose some with --leads");

    public static void CheckFrame(string path, long samples) =>
        Require(samples <= SamplesPerFrame, path, $"{samples:N0} samples in one frame; the limit is {SamplesPerFrame:N0}");

    public static void CheckRecord(string path, long samples) =>
        Require(samples <= SamplesPerRecord, path, $"{samples:N0} samples in one data record; the limit is {SamplesPerRecord:N0}");

    public static void CheckSeconds(string path, double seconds) =>
        Require(seconds <= Days * TimeSpan.SecondsPerDay, path, $"the recording lasts longer than the limit of {Days} days");

    /// <summary>Checks the length of all of a file's gaps so far.</summary>
    public static void CheckGaps(string path, double seconds) =>
        Require(seconds <= GapDays * TimeSpan.SecondsPerDay, path, $"its gaps add up to more than the limit of {GapDays} days. Correct its times, or split it");

    public static void CheckInMemory(string path, long samples) =>
        Require(samples <= SamplesInMemory, path, $"too long for this command, which holds up to {SamplesInMemory:N0} samples in memory");

    private static void Require(bool within, string path, string otherwise)
    {
        if (!within)
        {
            throw new InputException($"{path}: {otherwise}.");
        }
    }
}
