namespace EcgMonitor.Analysis.Triage
{
    /// <summary>Sets of findings as bits of an int, and how urgent each is.</summary>
    internal static class FindingMask
    {
        public const int StElevation = 1 << (int)Finding.StElevation;
        public const int Infarct = 1 << (int)Finding.Infarct;
        public const int StTChange = 1 << (int)Finding.StTChange;
        public const int Af = 1 << (int)Finding.Af;
        public const int AvBlock1 = 1 << (int)Finding.AvBlock1;
        public const int AvBlockHigh = 1 << (int)Finding.AvBlockHigh;
        public const int Lbbb = 1 << (int)Finding.Lbbb;
        public const int Rbbb = 1 << (int)Finding.Rbbb;
        public const int PreExcitation = 1 << (int)Finding.PreExcitation;
        public const int Hypertrophy = 1 << (int)Finding.Hypertrophy;
        public const int LongQt = 1 << (int)Finding.LongQt;
        public const int Paced = 1 << (int)Finding.Paced;
        public const int LimbReversal = 1 << (int)Finding.LimbReversal;
        public const int AcuteInjury = 1 << (int)Finding.AcuteInjury;

        public const int Emergency = StElevation | AvBlockHigh;

        /// <summary>Left bundle branch block is here because it hides an infarct, and the device cannot know that it is old.</summary>
        public const int Urgent = AcuteInjury | Af | Lbbb | LongQt;

        /// <summary>The ventricles are not activated in the usual order, so the QRS and the ST segment say little else.</summary>
        public const int AlteredActivation = Lbbb | Paced | PreExcitation;
    }
}
