using EcgMonitor.Evaluation.Training;

namespace EcgMonitor.Evaluation.Alarms;

/// <summary>Writes the weights of the VF score for <c>ecgmon train</c>.</summary>
internal sealed class VfTrainer : ITrainer
{
    public string Name => "vf";

    /// <summary>Before the beats: it needs only the filters, and beats are not learnt during VF.</summary>
    public int Order => -1;

    public GeneratedFile Train(string dataFolder, Action<double> progress) => new(
        "firmware/EcgMonitor.Analysis/Rhythm/VfTable.g.cs",
        $$"""
        // Written by `ecgmon train --only vf`; do not edit. Fitted to PhysioNet's cudb (Nolle et al. 1986), vfdb (Greenwald 1986),
        // mitdb (Moody and Mark 2001), svdb (Greenwald 1990), challenge-2015 (Clifford et al. 2015) and noise records (Moody et al. 1984).
        namespace EcgMonitor.Analysis.Rhythm
        {
            /// <summary>The fitted weights of <see cref="VfScore"/>.</summary>
            internal static class VfTable
            {
                public static readonly short[] Weights = { {{string.Join(", ", VfTraining.Load(dataFolder, progress).Fit())}} };
            }
        }

        """);
}
