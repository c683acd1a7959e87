namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The transition table, which docs/rhythm.md shows. The only way from a deadly state to a better one is <see cref="Evidence.Recovery"/>.</summary>
    internal static class RhythmTransitions
    {
        private const int Columns = (int)RhythmState.Asystole + 1;

        private const byte Blind = (byte)RhythmState.Blind;
        private const byte Learning = (byte)RhythmState.Learning;
        private const byte Organised = (byte)RhythmState.Organised;
        private const byte Vt = (byte)RhythmState.Vt;
        private const byte Vf = (byte)RhythmState.Vf;
        private const byte Asystole = (byte)RhythmState.Asystole;

        /// <summary>A row for each <see cref="Evidence"/>, and in it the next state for each <see cref="RhythmState"/>.</summary>
        private static readonly byte[] Table =
        {
            Blind, Blind, Blind, Vt, Vf, Asystole, // Unreadable
            Blind, Learning, Learning, Vt, Vf, Asystole, // Relearn
            Learning, Learning, Learning, Vt, Vf, Asystole, // Beat
            Organised, Organised, Organised, Vt, Vf, Asystole, // KnownBeat
            Learning, Learning, Organised, Learning, Learning, Learning, // Recovery
            Vt, Vt, Vt, Vt, Vf, Asystole, // VentricularRun
            Vt, Vt, Vt, Vt, Vt, Vt, // OrderlyRun
            Vf, Vf, Vf, Vf, Vf, Vf, // Fibrillation
            Asystole, Asystole, Asystole, Asystole, Asystole, Asystole, // Silence
        };

        public static RhythmState Next(RhythmState state, Evidence evidence) => (RhythmState)Table[((int)evidence * Columns) + (int)state];
    }
}
