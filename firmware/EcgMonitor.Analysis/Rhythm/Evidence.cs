namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>All that can change the <see cref="RhythmState"/>. The passing of time and a change of lead are not among it.</summary>
    internal enum Evidence
    {
        /// <summary>Over a second without a usable lead, or six in which the beats cannot be read.</summary>
        Unreadable = 0,

        /// <summary>The operator asks for the normal beat to be learnt afresh.</summary>
        Relearn = 1,

        /// <summary>An interval between two readable beats, while the normal shape is not known.</summary>
        Beat = 2,

        /// <summary>The same, with the normal shape known.</summary>
        KnownBeat = 3,

        /// <summary>Clear beats in a row that are no ventricular tachycardia: see <see cref="RecoveryDetector"/>.</summary>
        Recovery = 4,

        /// <summary>A fast run of ventricular complexes: see <see cref="VtDetector"/>.</summary>
        VentricularRun = 5,

        /// <summary>The same, steady in pace and shape as fibrillation is not.</summary>
        OrderlyRun = 6,

        /// <summary>The waveform of fibrillation or flutter, which orderly beats do not explain: see <see cref="VfDetector"/>.</summary>
        Fibrillation = 7,

        /// <summary>No QRS complex on quiet leads: see <see cref="AsystoleDetector"/>.</summary>
        Silence = 8,
    }
}
