namespace EcgMonitor.Device.Link
{
    /// <summary>What the report in a device's packet holds.</summary>
    internal enum ReportType
    {
        None = 0,
        Answer = 1,

        // Events, each sent once and numbered.
        Beat = 2,
        AlarmChange = 3,

        // State, sent again and again.
        Alarms = 4,
        Vitals = 5,
        Triage = 6,
        St = 7,
        Health = 8,
        Limits = 9,
        Setup = 10,
        Interpretation = 11,
    }
}
