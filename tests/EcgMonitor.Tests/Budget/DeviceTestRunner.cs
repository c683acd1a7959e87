using System.Reflection;
using TestMethodAttribute = nanoFramework.TestFramework.TestMethodAttribute;

namespace EcgMonitor.Tests.Budget;

/// <summary>Runs the device tests of tests/Device on the desktop, as nanoFramework's launcher does on a board.</summary>
public class DeviceTestRunner
{
    private static readonly Dictionary<string, MethodInfo> Methods = typeof(DeviceTestRunner).Assembly.GetTypes()
        .Where(type => type.IsDefined(typeof(nanoFramework.TestFramework.TestClassAttribute)))
        .SelectMany(type => type.GetMethods()).Where(method => method.IsDefined(typeof(TestMethodAttribute)))
        .ToDictionary(method => $"{method.DeclaringType!.Name}.{method.Name}");

    public static TheoryData<string> Tests => [.. Methods.Keys];

    [Theory]
    [MemberData(nameof(Tests))]
    public void Passes_on_the_desktop(string test) => Assert.Null(Record.Exception(Methods[test].CreateDelegate<Action>()));

    [Fact]
    public void A_false_assertion_fails_a_device_test()
    {
        Assert.Throws<InvalidOperationException>(() => nanoFramework.TestFramework.Assert.AreEqual(1, 2));
        Assert.Throws<InvalidOperationException>(() => nanoFramework.TestFramework.Assert.IsFalse(true));
    }
}
