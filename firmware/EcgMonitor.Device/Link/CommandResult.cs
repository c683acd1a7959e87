namespace EcgMonitor.Device.Link
{
    /// <summary>The device's answer to a command. Only <see cref="Done"/> has had an effect.</summary>
    internal enum CommandResult
    {
        Done = 0,

        /// <summary>An unknown command, or arguments of the wrong length.</summary>
        NotUnderstood = 1,
        OutOfRange = 2,

        /// <summary>The test jumper is not fitted.</summary>
        NoJumper = 3,

        /// <summary>A test is running and the command needs none, or the reverse.</summary>
        WrongMode = 4,
        WrongVersion = 5,

        /// <summary>An extreme limit would cross its ordinary one.</summary>
        LimitsCross = 6,

        /// <summary>Nothing is learnt or confirmed as normal during asystole, VF or VT.</summary>
        DeadlyRhythm = 7,

        /// <summary>A connected patient's high-priority alarm has been silent for as long as it may be.</summary>
        MustSound = 8,
    }
}
