namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The limits that the operator can adjust, with their adult defaults.</summary>
    internal sealed class AlarmLimits
    {
        public int HrLowBpm = 50;
        public int HrHighBpm = 120;
        public int StHighMicrovolts = 200;
        public int StLowMicrovolts = -200;
    }
}
