using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;
using EcgMonitor.Analysis;
using EcgMonitor.Budget.Metering;
using EcgMonitor.Records;

namespace EcgMonitor.Budget;

/// <summary>Plays an ECG through the whole ESP32 firmware at the speed of the device, and counts what it costs.</summary>
/// <remarks>
/// The woven firmware has the names of the plain one, so it lives in a load context of its own, with second copies
/// of the simulator and of this assembly. Their types are not ours, which is why request and report cross as JSON.
/// </remarks>
internal static class BudgetRun
{
    public static readonly string[] Firmware = ["Ads1298", "EcgMonitor.Analysis", "EcgMonitor.Interpretation", "EcgMonitor.Device", "EcgMonitor.Esp32"];

    private static readonly Lazy<(Assembly Copy, object Code)> Inside = new(Open);
    private static readonly Lock OneAtATime = new();

    /// <summary>With an operator, every button is pressed and every command sent meanwhile.</summary>
    public static BudgetReport Run(IEcgSource source, DeviceSpeed? speed = null, Mains mains = Mains.Either, bool withOperator = false) =>
        RunInside<BudgetReport>(typeof(MeteredRun), source, new MeteredRun.Request(speed ?? new DeviceSpeed(), mains, withOperator));

    /// <summary>Switches a board on, and watches its panel for a few seconds.</summary>
    public static PanelRecord PowerOn(IEcgSource source, DeviceSpeed speed) =>
        RunInside<PanelRecord>(typeof(MeteredPowerOn), source, new MeteredRun.Request(speed, Mains.Either));

    private static T RunInside<T>(Type runner, IEcgSource source, MeteredRun.Request request)
    {
        lock (OneAtATime)
        {
            (Assembly copy, object code) = Inside.Value;
            var run = copy.GetType(runner.FullName!)!.GetMethod(nameof(MeteredRun.Run))!.CreateDelegate<Func<IEcgSource, string, string>>(code);
            return JsonSerializer.Deserialize<T>(run(source, JsonSerializer.Serialize(request)))!;
        }
    }

    private static (Assembly Copy, object Code) Open()
    {
        var context = new Sandbox();
        Assembly copy = context.LoadFromAssemblyName(typeof(BudgetRun).Assembly.GetName());
        return (copy, Activator.CreateInstance(copy.GetType(typeof(WovenCode).FullName!)!, context, AppContext.BaseDirectory, Firmware)!);
    }

    /// <summary>Has its own copy of each of our assemblies but the one whose types cross the border.</summary>
    private sealed class Sandbox : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) => assemblyName.Name switch
        {
            var name when Firmware.Contains(name) => throw new InvalidOperationException($"{name} was needed before it was woven."),
            "EcgMonitor.Records" => null,
            { } name when name.StartsWith("EcgMonitor.", StringComparison.Ordinal) => LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, name + ".dll")),
            _ => null,
        };
    }
}
