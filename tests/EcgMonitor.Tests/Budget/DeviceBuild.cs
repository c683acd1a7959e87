namespace EcgMonitor.Tests.Budget;

/// <summary>The assemblies that were compiled against nanoFramework's mscorlib.</summary>
internal static class DeviceBuild
{
    public static TheoryData<string> Assemblies => ["Ads1298", "EcgMonitor.Analysis", "EcgMonitor.Device", "EcgMonitor.SelfCheck", "NFUnitTest"];

    public static string PathOf(string assembly)
    {
        var tests = new DirectoryInfo(AppContext.BaseDirectory);
        return Path.Combine(tests.Parent!.Parent!.FullName, assembly + ".Check", tests.Name, assembly + ".dll");
    }
}
