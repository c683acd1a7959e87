namespace EcgMonitor.Device.Alarms
{
    /// <summary>The kinds of entry in the <see cref="EventLog"/>, and what the entry's value means. The link uses these numbers: only append.</summary>
    internal enum AlarmEvent
    {
        /// <summary>The value is 1 if stored limits were restored, 0 if the defaults hold.</summary>
        PowerUp = 0,

        /// <summary>The value is a mask of the conditions that began.</summary>
        Raised = 1,

        /// <summary>The value is a mask of the conditions that ended.</summary>
        Ended = 2,

        /// <summary>The value is a mask of the conditions that sounded for the first time.</summary>
        Sounded = 3,

        /// <summary>The value is a mask of the conditions that were active or latched.</summary>
        Acknowledged = 4,
        AudioPaused = 5,
        AudioResumed = 6,

        /// <summary>The value has the limit's number in its high half and the new setting, signed, in its low half.</summary>
        LimitSet = 7,
        NewPatient = 8,
        SettingsSaved = 9,
        SettingsNotSaved = 10,
        StandbyWaiting = 11,
        StandbyOn = 12,

        /// <summary>The value is a <see cref="StandbyEnd"/>.</summary>
        StandbyEnded = 13,

        /// <summary>The value is a mask of the electrodes that came off after lead-off was acknowledged.</summary>
        FurtherElectrodeOff = 14,
        DefaultLimits = 15,
        LimitsKept = 16,
    }
}
