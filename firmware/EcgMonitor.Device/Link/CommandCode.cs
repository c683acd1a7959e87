namespace EcgMonitor.Device.Link
{
    /// <summary>What a computer can ask of the device.</summary>
    internal enum CommandCode
    {
        Ping = 1,
        PauseAudio = 2,
        ResumeAudio = 3,
        Acknowledge = 4,
        Relearn = 5,
        ConfirmReferenceBeats = 6,
        NewPatient = 7,
        SetLimit = 8,
        ReadLog = 9,
        ResendEvents = 10,
        Standby = 11,
        EndStandby = 12,
        DefaultLimits = 13,
        KeepLimits = 14,
        StartTest = 16,
        Inject = 17,
        StopTest = 18,
    }
}
