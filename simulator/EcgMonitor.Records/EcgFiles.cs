#pragma warning disable CA1822, CS0649 // SKELETON
namespace EcgMonitor.Records;

/// <summary>What the user says of a file that says too little.</summary>
internal sealed record InputOptions(double? SampleRateHz = null, string? Unit = null, IReadOnlyList<string>? Leads = null);

/// <summary>Finds and opens ECG files of any supported format.</summary>
internal static class EcgFiles
{
    /// <summary>The records in a folder, in order, or the path itself if it is no folder.</summary>
    public static IReadOnlyList<string> Expand(string path) => throw new NotImplementedException();

    public static IEcgSource Open(string path, InputOptions? options = null) => throw new NotImplementedException();

    public static MemoryEcg Load(string path, InputOptions? options = null) => throw new NotImplementedException();
}

internal static class AnnotationFile
{
    public static IReadOnlyList<Annotation> Read(string path) => throw new NotImplementedException();

    public static void Write(Stream stream, IEnumerable<Annotation> annotations) => throw new NotImplementedException();
}
