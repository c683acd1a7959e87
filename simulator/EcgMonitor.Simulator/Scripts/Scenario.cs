namespace EcgMonitor.Simulator;

/// <summary>What a patient, the electrodes and an operator do, and what the monitor must make of it. A scenario file holds one.</summary>
internal sealed record Scenario
{
    public string Name { get; init; } = "scenario";

    public int Seed { get; init; } = 1;

    /// <summary>The record that <see cref="Shapes"/> came from, if any.</summary>
    public string? Record { get; init; }

    public PatientShapes Shapes { get; init; } = PatientShapes.Drawn;

    /// <summary>A mask of the leads that are fitted.</summary>
    public int Leads { get; init; } = LeadMask.All;

    /// <summary>Scales all beats so that the normal QRS has this size, peak to peak, in its largest fitted lead.</summary>
    public double? QrsMicrovolts { get; init; }

    /// <summary>The P wave's size, likewise.</summary>
    public double? PMicrovolts { get; init; }

    /// <summary>The rhythms, one after another. Without any, the scenario holds only checks, for a signal from elsewhere.</summary>
    public IReadOnlyList<Passage> Passages { get; init; } = [];

    public IReadOnlyList<Disturbance> Disturbances { get; init; } = [];

    public IReadOnlyList<KeyPress> Keys { get; init; } = [];

    public IReadOnlyList<Expectation> Checks { get; init; } = [];

    public double Seconds => Passages.Sum(passage => passage.Seconds);
}
