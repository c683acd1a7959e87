using System.Runtime.Intrinsics;

namespace EcgMonitor.Simulator;

/// <summary>Electrodes that have come off. The first eight are the positive inputs of channels 1 to 8.</summary>
[Flags]
internal enum LooseElectrodes
{
    None = 0,
    V6 = 1,
    LeftArm = 2,
    LeftLeg = 4,
    V2 = 8,
    V3 = 16,
    V4 = 32,
    V5 = 64,
    V1 = 128,
    RightArm = 256,
    RightLeg = 512,
}

/// <summary>Potentials in microvolts from mid-supply. <paramref name="Positive"/> is V6, LA, LL, V2, V3, V4, V5, V1.</summary>
internal record struct ElectrodePotentials(Vector256<float> Positive, float RightArm, LooseElectrodes Loose);

/// <summary>What the patient cable brings to the chip.</summary>
internal interface IElectrodes
{
    /// <summary>The potentials at a time of the board's clock. Times never go back.</summary>
    void Sample(long nanoseconds, out ElectrodePotentials potentials);
}
