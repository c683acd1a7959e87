using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace EcgMonitor.Budget.Metering;

/// <summary>Woven copies of some assemblies, loaded in place of the plain ones.</summary>
internal sealed class WovenCode
{
    private readonly Weaver _weaver;
    private readonly Dictionary<string, int> _staticHeap;

    public WovenCode(AssemblyLoadContext context, string folder, IReadOnlyList<string> names)
    {
        _weaver = new Weaver(folder, names);
        Assemblies = [.. names.Select(name => context.LoadFromStream(_weaver.Weave(name)))];

        // nanoCLR runs every static initialiser at start-up, and keeps what they allocate.
        Probe.Meter = new Meter(_weaver.Routines, new Dictionary<string, int> { ["static fields"] = _weaver.StaticBytes });
        foreach (Type type in Assemblies.SelectMany(assembly => assembly.GetTypes()))
        {
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        }

        _staticHeap = Probe.Meter.Heap;
    }

    public IReadOnlyList<Assembly> Assemblies { get; }

    /// <summary>Points the code at a new meter. It has one at a time.</summary>
    public Meter StartMeter() => Probe.Meter = new Meter(_weaver.Routines, _staticHeap);
}
