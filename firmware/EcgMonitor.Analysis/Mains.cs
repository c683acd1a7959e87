namespace EcgMonitor.Analysis
{
    /// <summary>The mains frequency to reject.</summary>
    public enum Mains
    {
        /// <summary>Both 50 Hz and 60 Hz, at the price of a little more smoothing.</summary>
        Either = 0,

        /// <summary>50 Hz.</summary>
        Hz50 = 50,

        /// <summary>60 Hz.</summary>
        Hz60 = 60,
    }
}
