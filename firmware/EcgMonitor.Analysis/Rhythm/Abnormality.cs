namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>
    /// How far a beat speaks for VT. A value is its weight in a run, of which five beats need 24: so three that are
    /// ventricular are enough, and else it takes six that are fast or nine that are steady. The weights are empirical.
    /// </summary>
    internal enum Abnormality
    {
        /// <summary>It ends the run.</summary>
        Normal = -1,

        /// <summary>Far from the normal shape, and no more is known. It goes on with a run, since beats in VT are the hardest to label.</summary>
        Strange = 0,

        /// <summary>An abnormal shape that repeats at a steady pace.</summary>
        Steady = 3,

        /// <summary>The same above 130 bpm, where a bundle branch block is less likely; or a wide tachycardia with no normal beat to compare with.</summary>
        Fast = 5,

        /// <summary>Labelled V, or a wave of a waveform like flutter.</summary>
        Ventricular = 8,
    }
}
