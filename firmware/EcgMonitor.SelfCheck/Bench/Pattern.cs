namespace EcgMonitor.SelfCheck
{
    /// <summary>The rhythms of the <see cref="IntegerEcg"/>.</summary>
    internal enum Pattern
    {
        Sinus,

        /// <summary>Every sixth beat is ventricular.</summary>
        Ectopy,
        Bigeminy,
        Vt,
        Vf,
        Asystole,
    }
}
