namespace EcgMonitor.Tests.Budget;

/// <summary>The assemblies that were compiled against nanoFramework's mscorlib.</summary>
internal static class DeviceBuild
{
    public static readonly string[] Names = ["Ads1298", "EcgMonitor.Analysis", "EcgMonitor.Interpretation", "EcgMonitor.Device", "EcgMonitor.Esp32", "EcgMonitor.SelfCheck", "NFUnitTest"];

    public static TheoryData<string> Assemblies => [.. Names];

    public static string PathOf(string assembly)
    {
        var tests = new DirectoryInfo(AppContext.BaseDirectory);
        return Path.Combine(tests.Parent!.Parent!.FullName, assembly + ".Check", tests.Name, assembly + ".dll");
    }
}
