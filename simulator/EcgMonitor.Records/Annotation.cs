namespace EcgMonitor.Records;

/// <summary>One entry of an MIT-format annotation file. <paramref name="Code"/> is WFDB's annotation code.</summary>
internal readonly record struct Annotation(long Sample, int Code, int Subtype = 0, int Channel = 0, int Number = 0, string? Aux = null);
