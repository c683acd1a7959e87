using System.Reflection;

namespace EcgMonitor.Cli;

/// <summary>Finds commands and trainers, so that adding one takes a single file.</summary>
internal static class Implementations
{
    public static IEnumerable<T> Of<T>(Assembly assembly) => assembly.GetTypes()
        .Where(type => type is { IsClass: true, IsAbstract: false } && type.IsAssignableTo(typeof(T)))
        .OrderBy(type => type.Name, StringComparer.Ordinal)
        .Select(type => (T)Activator.CreateInstance(type)!);
}
