namespace EcgMonitor.Device.Link
{
    /// <summary>Whether a report has the scores and the axis, and if not, why.</summary>
    internal enum InterpretationState
    {
        /// <summary>Fewer than eight leads are readable, it is too early, or the scores are withheld.</summary>
        None = 0,
        Current = 1,

        /// <summary>The board has too little heap, and never will have them.</summary>
        LeftOut = 2,
    }
}
