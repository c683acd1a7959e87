namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Names one of the <see cref="AlarmLimits"/>. The link and the settings file use these numbers: only append.</summary>
    internal enum Limit
    {
        HrLowBpm = 0,
        HrHighBpm = 1,
        ExtremeBradycardiaBpm = 2,
        ExtremeTachycardiaBpm = 3,
        AsystoleMs = 4,
        PauseMs = 5,
        VtBeats = 6,
        VtBpm = 7,
        PvcsPerMinute = 8,
        StHighMicrovolts = 9,
        StLowMicrovolts = 10,
        EctopicSoundRepeatSeconds = 11,
    }
}
