using EcgMonitor.Analysis.Beats;

namespace EcgMonitor.Analysis.Triage
{
    /// <summary>The twelve-lead interpretation, which has an assembly and a heap of its own. It writes the triage's <see cref="TwelveLeadReading"/>.</summary>
    internal interface IInterpreter
    {
        /// <summary>There is work for <see cref="Step"/>.</summary>
        bool Busy { get; }

        /// <summary>Drops all beats and findings, and begins to collect anew.</summary>
        void Restart(int frame);

        void OnBeat(Beat beat);

        /// <summary>A short slice that cannot wait. Call it only while it is not <see cref="Busy"/>. Gives the frames after which it is due again.</summary>
        int Watch(int frame);

        /// <summary>One slice of work. True if there is more.</summary>
        bool Step();
    }
}
