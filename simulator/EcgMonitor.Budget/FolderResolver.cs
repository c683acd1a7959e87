using Mono.Cecil;

namespace EcgMonitor.Budget;

/// <summary>Looks in one folder before all else, so that nanoFramework's mscorlib is not taken for the desktop's.</summary>
internal sealed class FolderResolver(string folder) : DefaultAssemblyResolver
{
    public override AssemblyDefinition Resolve(AssemblyNameReference name, ReaderParameters parameters)
    {
        string path = Path.Combine(folder, name.Name + ".dll");
        return File.Exists(path)
            ? AssemblyDefinition.ReadAssembly(path, new ReaderParameters { AssemblyResolver = this, InMemory = true })
            : base.Resolve(name, parameters);
    }
}
