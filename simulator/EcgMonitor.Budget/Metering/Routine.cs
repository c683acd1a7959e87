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

/// <summary>A method of the firmware, or one place where it calls a library.</summary>
/// <param name="Name">As in <c>Analyzer.Add</c>.</param>
/// <param name="Stage">The stage that it belongs to, unless it works for a caller.</param>
/// <param name="Waits">It polls for a frame, so what it does over again is idle time.</param>
/// <param name="Price">What a library call costs; null for our own code and for a call with no known price.</param>
internal sealed record Routine(string Name, Stage Stage, bool Waits = false, LibraryPrice? Price = null)
{
    public static Stage StageOf(string space) => space.Split('.') switch
    {
        ["EcgMonitor", _, "Settings"] => Stage.Alarms,
        ["EcgMonitor", _, var part, ..] when Enum.TryParse(part, out Stage stage) => stage,
        ["EcgMonitor", "Analysis", ..] => Stage.Analyzer,
        _ => Stage.Acquisition,
    };

    /// <summary>A stage pays for all that it calls: the link for its UART, triage for reading the history.</summary>
    public Stage StageUnder(Stage caller) => caller > Stage.Analyzer || caller > Stage ? caller : Stage;
}
