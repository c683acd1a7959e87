namespace EcgMonitor.Device
{
    /// <summary>The steps of a pass of the loop, in their order.</summary>
    internal enum PassStep
    {
        Wait,
        Fetch,
        StatusCheck,
        Analysis,
        Chore,
    }
}
