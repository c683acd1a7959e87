namespace EcgMonitor.Analysis
{
    /// <summary>Why a verdict is not normal. A value is the reason's bit in a reason mask, which fits 16 bits.</summary>
    public enum TriageReason
    {
        /// <summary>The beats do not look like a healthy person's.</summary>
        Shape = 0,

        /// <summary>The rate is under the low rate limit, which is 50 beats a minute by default.</summary>
        SlowRate = 1,

        /// <summary>The rate is over 100 beats a minute.</summary>
        FastRate = 2,

        /// <summary>The QRS complex is too small.</summary>
        LowVoltage = 3,

        /// <summary>There are ectopic beats.</summary>
        Ectopy = 4,

        /// <summary>A rhythm alarm is active, or was within the seconds that the verdict covers.</summary>
        RhythmAlarm = 5,

        /// <summary>The ST segment is elevated.</summary>
        StElevation = 6,

        /// <summary>The ST segment is depressed.</summary>
        StDepression = 7,

        /// <summary>The QRS complex is wide.</summary>
        WideQrs = 8,

        /// <summary>No lead is usable.</summary>
        NoSignal = 9,

        /// <summary>Noise hides the beats.</summary>
        Noise = 10,

        /// <summary>Too few beats were found to judge.</summary>
        TooFewBeats = 11,

        /// <summary>Something was recognised that has no reason of its own here, such as an infarct or a block.</summary>
        Finding = 12,

        /// <summary>One of the eight leads of a twelve-lead ECG is off, flat or too noisy to read.</summary>
        PoorLead = 13,

        /// <summary>The electrodes of the two arms look swapped.</summary>
        LimbReversal = 14,
    }
}
