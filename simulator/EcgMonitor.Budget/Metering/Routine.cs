namespace EcgMonitor.Budget.Metering;

/// <summary>The parts of the firmware that the breakdown tells apart, in the order of the signal's way.</summary>
internal enum Stage
{
    /// <summary>The loop, DRDY, the SPI transfer and the checks of a frame.</summary>
    Acquisition,

    /// <summary>The history, the choice of leads and the sharing out of slices.</summary>
    Analyzer,
    Filters,
    Beats,
    Rhythm,
    St,
    Triage,
    Alarms,
    Link,
}

internal enum Role
{
    Work,

    /// <summary>It waits for a frame, so each library call under it is a <see cref="Poll"/>.</summary>
    Wait,

    /// <summary>A library call that waits for a frame. When it comes round again in one pass, all since the last time was idle.</summary>
    Poll,

    /// <summary>The library call that fetches a frame in the ESP32's steady loop. That pass ends where the next wait begins.</summary>
    Fetch,

    /// <summary>Its return ends a pass.</summary>
    Pass,
}

/// <summary>A method of the firmware, or one place where it calls a library.</summary>
/// <param name="Name">As in <c>Analyzer.Add</c>.</param>
/// <param name="Stage">The stage that it belongs to, unless it works for a caller.</param>
/// <param name="Role">What it means for the counting.</param>
/// <param name="Price">What a library call costs; null for our own code and for a call with no known price.</param>
internal sealed record Routine(string Name, Stage Stage, Role Role = Role.Work, LibraryPrice? Price = null)
{
    public static Role RoleOf(string name) => name switch
    {
        "MonitorLoop.RunPass" => Role.Pass,
        "DataReady.WatchEdge" => Role.Wait,
        _ => name.EndsWith(".WaitForFrame", StringComparison.Ordinal) ? Role.Wait : Role.Work,
    };

    public static Role RoleOfLibraryCall(string caller, string callee) => (caller, callee) switch
    {
        ("FrameLoop.RunByTimer", "HighResTimer.GetCurrent") => Role.Poll,
        ("FrameLoop.RunByTimer", "SpiDevice.TransferFullDuplex") => Role.Fetch,
        _ => Role.Work,
    };

    public static Stage StageOf(string space) => space.Split('.') switch
    {
        ["EcgMonitor", _, "Settings"] => Stage.Alarms,
        ["EcgMonitor", _, var part, ..] when Enum.TryParse(part, out Stage stage) => stage,
        ["EcgMonitor", "Interpretation"] => Stage.Triage,
        ["EcgMonitor", "Analysis", ..] => Stage.Analyzer,
        _ => Stage.Acquisition,
    };

    /// <summary>A stage pays for all that it calls: the link for its UART, triage for reading the history.</summary>
    public Stage StageUnder(Stage caller) => caller > Stage.Analyzer || caller > Stage ? caller : Stage;
}
