namespace EcgMonitor.Analysis.St
{
    /// <summary>ST is given for twelve leads: the eight of <see cref="Lead"/> in their places, then four that follow from I and II.</summary>
    internal static class StLead
    {
        public const int III = 8;
        public const int AVR = 9;
        public const int AVL = 10;
        public const int AVF = 11;
        public const int Count = 12;
    }
}
