using System.Collections.Concurrent;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation;

/// <summary>The results of work on many inputs, in their order, and a line for each input that could not be used.</summary>
internal sealed record Batch<T>(IReadOnlyList<T> Results, IReadOnlyList<string> Errors);

internal static class Batch
{
    /// <summary>Works on all cores. One bad input does not stop the others. <paramref name="progress"/> hears the fraction done.</summary>
    public static Batch<T> Run<TInput, T>(IReadOnlyList<TInput> inputs, Func<TInput, T> work, Action<double>? progress = null)
    {
        var outcomes = new (T? Result, string? Error)[inputs.Count];
        int done = 0;
        var oneByOne = Partitioner.Create(Enumerable.Range(0, inputs.Count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
        {
            try
            {
                outcomes[index].Result = work(inputs[index]);
            }
            catch (InputException exception)
            {
                outcomes[index].Error = exception.Message;
            }

            progress?.Invoke((double)Interlocked.Increment(ref done) / inputs.Count);
        });

        return new Batch<T>([.. outcomes.Where(o => o.Error is null).Select(o => o.Result!)], [.. outcomes.Select(o => o.Error).OfType<string>().Distinct()]);
    }
}
