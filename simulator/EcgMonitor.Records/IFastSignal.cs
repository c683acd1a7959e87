using System.Runtime.Intrinsics;

namespace EcgMonitor.Records;

/// <summary>A point of a signal that runs straight from each point to the next, with a value for each of the chip's channels.</summary>
internal readonly record struct Corner(double Seconds, Vector256<float> Microvolts);

/// <summary>An input that knows its voltage between its samples, where that changes too fast for them.</summary>
internal interface IFastSignal
{
    /// <summary>Short stretches of the signal, in order. They are voltages: whether a circuit answers them is for its thresholds to say.</summary>
    IEnumerable<Corner[]> FastStretches { get; }
}
