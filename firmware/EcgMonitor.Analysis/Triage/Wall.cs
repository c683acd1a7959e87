using EcgMonitor.Analysis.St;

namespace EcgMonitor.Analysis.Triage
{
    /// <summary>The walls of the left ventricle, as bits of a mask.</summary>
    internal static class Wall
    {
        public const int Anterior = 1;
        public const int Lateral = 2;
        public const int Inferior = 4;

        private const int V1 = (int)Lead.V1, V2 = (int)Lead.V2, V3 = (int)Lead.V3, V4 = (int)Lead.V4, V5 = (int)Lead.V5, V6 = (int)Lead.V6;

        /// <summary>The walls that two contiguous leads of a mask by <see cref="StLead"/> face.</summary>
        public static int FacedBy(int leads)
        {
            if (leads == 0)
            {
                return 0;
            }

            bool anterior = Both(leads, V1, V2) || Both(leads, V2, V3) || Both(leads, V3, V4) || Both(leads, V4, V5);
            bool lateral = Both(leads, V5, V6) || Both(leads, (int)Lead.I, StLead.AVL);
            bool inferior = Both(leads, (int)Lead.II, StLead.AVF) || Both(leads, StLead.III, StLead.AVF);
            return (anterior ? Anterior : 0) | (lateral ? Lateral : 0) | (inferior ? Inferior : 0);
        }

        private static bool Both(int leads, int one, int other) => ((leads >> one) & (leads >> other) & 1) != 0;
    }
}
