using System.Reflection;
using System.Xml.Linq;
using EcgMonitor.Budget;
using EcgMonitor.Device;
using Mono.Cecil;

namespace EcgMonitor.Tests.Budget;

/// <summary>CI cannot build the .nfproj projects, so it compares them with what it can build.</summary>
public class DeviceProjectTests
{
    [Theory]
    [MemberData(nameof(DeviceBuild.Assemblies), MemberType = typeof(DeviceBuild))]
    public void The_project_lists_every_file_of_its_folders(string assembly)
    {
        string[] folders = assembly == "NFUnitTest" ? ["tests/Device", "firmware/EcgMonitor.SelfCheck/Bench"] : [$"firmware/{assembly}"];

        Generated.Hold(ProjectPath(assembly), "Label=\"Sources\"", "</ItemGroup>", folders.SelectMany(folder => SourcesIn(folder)
            .Select(file => $"    <Compile Include=\"../../{folder}/{file}\" Link=\"{file}\"".Replace('/', '\\') + " />")));
    }

    [Fact]
    public void Every_firmware_project_has_a_device_project_in_the_solution()
    {
        string solution = File.ReadAllText(Path.Combine(Repo.Root, "EcgMonitor.nfproj.sln"));
        IEnumerable<string> firmware = Directory.EnumerateFiles(Path.Combine(Repo.Root, "firmware"), "*.csproj", SearchOption.AllDirectories)
            .Select(file => Path.GetFileNameWithoutExtension(file));

        Assert.Equal(firmware.Append("NFUnitTest").Order(), DeviceBuild.Names.Order());
        Assert.All(DeviceBuild.Names, name => Assert.Contains($"\"{ProjectPath(name).Replace('/', '\\')}\", \"{Values(name, "ProjectGuid").Single()}\"", solution));
    }

    [Theory]
    [MemberData(nameof(DeviceBuild.Assemblies), MemberType = typeof(DeviceBuild))]
    public void References_and_packages_agree(string assembly)
    {
        IEnumerable<string> packages = XDocument.Load(Path.Combine(Repo.Root, "nanoframework", assembly, "packages.config")).Descendants("package")
            .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}");
        string[] referenced = [.. Values(assembly, "HintPath").Select(path => path.Split('\\')[^3]).Distinct()];
        using var compiled = ModuleDefinition.ReadModule(DeviceBuild.PathOf(assembly));
        IEnumerable<string> projects = Elements(assembly, "ProjectReference").Select(reference => reference.Attribute("Include")!.Value.Split('\\')[1]);

        Assert.Equal(packages.Order(), referenced.Order());
        Assert.Contains($"nanoFramework.CoreLibrary.{((AssemblyNameReference)compiled.TypeSystem.CoreLibrary).Version.ToString(3)}", referenced);
        Assert.Empty(compiled.AssemblyReferences.Select(reference => reference.Name).Intersect(DeviceBuild.Names).Except(projects));
    }

    [Fact]
    public void Each_declared_library_is_a_package_of_the_board_layer()
    {
        IEnumerable<string> declared = SourcesIn("nanoframework/Declarations").Select(file => Path.GetFileNameWithoutExtension(file)).Where(name => name.Contains('.'));

        Assert.NotEmpty(declared);
        Assert.All(declared, library => Assert.Contains(Values("EcgMonitor.Esp32", "HintPath"), path => path.EndsWith(library + ".dll", StringComparison.Ordinal)));
    }

    [Fact]
    public void Both_builds_have_one_version() =>
        Assert.Equal(typeof(MonitorLoop).Assembly.GetName().Version, AssemblyName.GetAssemblyName(DeviceBuild.PathOf("EcgMonitor.Device")).Version);

    [Fact]
    public void The_code_that_is_simulated_and_metered_is_the_code_of_the_device()
    {
        static IEnumerable<string> Code(string path)
        {
            using var module = ModuleDefinition.ReadModule(path);
            return
            [
                .. Il.Bodies(module).Where(method => method.DeclaringType.BaseType?.Name != nameof(Attribute))
                    .Select(method => $"{Il.Name(method)}: {string.Join(' ', method.Body.Instructions.Select(instruction => instruction.OpCode))}"),
            ];
        }

        Assert.All(BudgetRun.Firmware, assembly =>
            Assert.Empty(Code(DeviceBuild.PathOf(assembly)).Except(Code(Path.Combine(AppContext.BaseDirectory, assembly + ".dll")))));
    }

    private static string ProjectPath(string assembly) => $"nanoframework/{assembly}/{assembly}.nfproj";

    private static IEnumerable<XElement> Elements(string assembly, string name) =>
        XDocument.Load(Path.Combine(Repo.Root, ProjectPath(assembly))).Descendants().Where(element => element.Name.LocalName == name);

    private static IEnumerable<string> Values(string assembly, string name) => Elements(assembly, name).Select(element => element.Value);

    private static IEnumerable<string> SourcesIn(string folder) => Directory.EnumerateFiles(Path.Combine(Repo.Root, folder), "*.cs", SearchOption.AllDirectories)
        .Select(file => Path.GetRelativePath(Path.Combine(Repo.Root, folder), file).Replace('\\', '/')).Order(StringComparer.Ordinal);
}
