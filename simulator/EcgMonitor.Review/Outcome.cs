using EcgMonitor.Evaluation;
using EcgMonitor.Records;

namespace EcgMonitor.Review;

/// <summary>What came of one input: a result or an error, and what the user should know of its file.</summary>
internal sealed record Outcome<T>(Input Input, T? Result, IReadOnlyList<string> Warnings, string? Error)
    where T : class
{
    /// <summary>The next step, for an input that has not failed yet.</summary>
    public Outcome<TNext> Then<TNext>(Func<T, TNext> step)
        where TNext : class => new(Input, Result is null ? null : step(Result), Warnings, Error);
}

internal static class Outcome
{
    /// <summary>Works on a part of each input, on all cores. One bad input does not stop the others.</summary>
    public static IReadOnlyList<Outcome<T>> OfEach<T>(
        IReadOnlyList<Input> inputs, InputOptions options, (double Start, double Length) seconds, Func<MemoryEcg, T> work, Action<double>? progress = null)
        where T : class
    {
        Outcome<T> One(Input input)
        {
            try
            {
                using IEcgSource source = input.Open(options);
                MemoryEcg ecg = ChannelRows.Excerpt(source, seconds.Start, seconds.Length) with { Name = input.Name };
                return new Outcome<T>(input, work(ecg), source.Warnings, null);
            }
            catch (InputException exception)
            {
                return new Outcome<T>(input, null, [], exception.Message);
            }
        }

        return Batch.Run(inputs, One, progress).Results;
    }
}
