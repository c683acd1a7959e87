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

        public const int Limbs = (1 << (int)Lead.I) | (1 << (int)Lead.II);
        private const int Derived = (1 << III) | (1 << AVR) | (1 << AVL) | (1 << AVF);

        /// <summary>A mask of measured leads, with the four that follow if it has both I and II.</summary>
        public static int WithDerived(int leads) => (leads & Limbs) == Limbs ? leads | Derived : leads;
    }
}
