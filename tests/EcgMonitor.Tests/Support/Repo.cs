namespace EcgMonitor.Tests;

/// <summary>Where the sources and the public ECG databases are.</summary>
internal static class Repo
{
    public static string Root { get; } = FindRoot();

    public static bool InCi { get; } = Environment.GetEnvironmentVariable("CI") == "true";

    /// <summary>A path under the folder that ECGMON_DATA names, or else under ../shared/data.</summary>
    public static string Data(string path = "") =>
        Path.GetFullPath(Path.Combine(Environment.GetEnvironmentVariable("ECGMON_DATA") ?? Path.Combine(Root, "..", "shared", "data"), path));

    /// <summary>Why a test that needs the databases is skipped, or null. CI skips nothing.</summary>
    public static string? SkipWithoutData =>
        InCi || Directory.Exists(Data()) ? null : "Needs the PhysioNet databases: set ECGMON_DATA to their folder.";

    /// <summary>The full path of a program on PATH, or null.</summary>
    public static string? FindProgram(string name) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EcgMonitor.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
