namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>What the monitor holds the heart to be doing. Only <see cref="RhythmTransitions"/> changes it.</summary>
    internal enum RhythmState
    {
        /// <summary>There is no signal, or only noise, and the last rhythm seen was not deadly.</summary>
        Blind = 0,

        /// <summary>Beats are coming, but the patient's normal one has not been recognised among them yet.</summary>
        Learning = 1,

        /// <summary>Beats are coming, and the normal one is known. They may still be too slow, too fast or ectopic.</summary>
        Organised = 2,

        // The deadly states stand last.
        Vt = 3,
        Vf = 4,
        Asystole = 5,
    }
}
