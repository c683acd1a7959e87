namespace EcgMonitor.Analysis
{
    /// <summary>What can raise an alarm. A value is the condition's bit in a condition mask.</summary>
    public enum Condition
    {
        /// <summary>No beat on any usable lead.</summary>
        Asystole = 0,

        /// <summary>Ventricular fibrillation or flutter.</summary>
        Vf = 1,

        /// <summary>Ventricular tachycardia.</summary>
        Vt = 2,

        /// <summary>A rate below the extreme limit.</summary>
        ExtremeBradycardia = 3,

        /// <summary>A rate above the extreme limit.</summary>
        ExtremeTachycardia = 4,

        /// <summary>A rate below the low limit.</summary>
        HrLow = 5,

        /// <summary>A rate above the high limit.</summary>
        HrHigh = 6,

        /// <summary>A long interval between two beats.</summary>
        Pause = 7,

        /// <summary>A single ventricular beat.</summary>
        Pvc = 8,

        /// <summary>Too many ventricular beats in a minute.</summary>
        PvcRate = 9,

        /// <summary>Two ventricular beats in a row.</summary>
        Couplet = 10,

        /// <summary>Three or more ventricular beats in a row.</summary>
        Run = 11,

        /// <summary>Every second beat is ventricular.</summary>
        Bigeminy = 12,

        /// <summary>Every third beat is ventricular.</summary>
        Trigeminy = 13,

        /// <summary>A ventricular beat on the T wave of the beat before.</summary>
        ROnT = 14,

        /// <summary>An irregular rhythm.</summary>
        Irregular = 15,

        /// <summary>ST elevation.</summary>
        StHigh = 16,

        /// <summary>ST depression.</summary>
        StLow = 17,

        /// <summary>An electrode is off.</summary>
        LeadOff = 18,

        /// <summary>Noise hides the rhythm.</summary>
        Noise = 19,

        /// <summary>The loop missed frames.</summary>
        FramesLost = 20,

        /// <summary>The front end gives no trustworthy data.</summary>
        FrontEndFault = 21,

        /// <summary>The rhythm has not been judged for too long, whatever the cause: the patient is not watched.</summary>
        EcgLost = 22,

        /// <summary>Atrial fibrillation. <see cref="Irregular"/> holds beside it.</summary>
        Af = 23,

        /// <summary>A narrow tachycardia that began suddenly.</summary>
        Svt = 24,

        /// <summary>A long QT interval for the rate.</summary>
        LongQt = 25,
    }
}
