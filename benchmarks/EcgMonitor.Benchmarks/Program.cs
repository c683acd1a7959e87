using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace EcgMonitor.Benchmarks;

/// <summary>A measurement of a whole process or a long run, which BenchmarkDotNet does not suit. Found by reflection.</summary>
internal interface IMeasurement
{
    /// <summary>The first argument that runs it.</summary>
    string Name { get; }

    /// <summary>Prints its figures. False if they miss the target.</summary>
    Task<bool> RunAsync(string[] args);
}

internal static class Program
{
    public static async Task<int> Main(string[] args)
    {
        IMeasurement[] measurements = [.. typeof(Program).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IMeasurement))).Select(type => (IMeasurement)Activator.CreateInstance(type)!)];
        if (args.Length == 0)
        {
            Console.Error.WriteLine($"Give one of {string.Join(", ", measurements.Select(m => m.Name).Order())}, or BenchmarkDotNet's flags, such as --filter '*'.");
            return 2;
        }

        if (measurements.FirstOrDefault(m => m.Name == args[0]) is { } measurement)
        {
            return await measurement.RunAsync(args[1..]) ? 0 : 1;
        }

        // In process, so that no second copy of the solution has to be built.
        IConfig config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)).AddDiagnoser(MemoryDiagnoser.Default);
        return BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config).Any(summary => summary.HasCriticalValidationErrors) ? 1 : 0;
    }
}
