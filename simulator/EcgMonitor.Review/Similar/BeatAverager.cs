using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;
using Row = System.Runtime.Intrinsics.Vector256<float>;

namespace EcgMonitor.Review.Similar;

/// <summary>Makes the average beat of a 12-lead ECG from the beats that the firmware finds. Lengths are samples of 2 ms.</summary>
internal static class BeatAverager
{
    /// <summary>Of a longer recording, only the start is used.</summary>
    public const double LongestSeconds = 60;

    private const int Before = 200;
    private const int After = 330;
    private const int QrsHalfWidth = 40;

    /// <summary>How far the firmware's marks on two beats of one shape may differ.</summary>
    private const int MostShift = 20;

    /// <summary>The correlation of slopes above which two beats have one shape.</summary>
    private const float SameShape = 0.85f;

    /// <summary>In bigeminy the conducted beat is to win.</summary>
    private const double VentricularVote = 0.4;

    private const double WanderHz = 0.5;
    private const float FlatMicrovolts = 10;

    public static AverageBeat Of(MemoryEcg ecg, Mains mains = Mains.Either)
    {
        ChannelRows channels = EightLeads(ecg);
        return Of(ecg.Name, channels, MonitorRun.Run(ecg.Open(), new RunOptions { Mains = mains }).Beats);
    }

    public static AverageBeat Of(string name, ChannelRows channels, IReadOnlyList<FoundBeat> beats)
    {
        Mark[] marks = [.. beats.Select(beat => new Mark((int)Math.Round(beat.Seconds * AverageBeat.RateHz), beat.Kind)).Where(mark => IsWhole(channels, mark.Row))];
        if (marks.Length == 0 || beats.Count < 2)
        {
            throw new InputException($"{name}: too few beats with all leads were found to make an average beat.");
        }

        Row[] rows = RowFilters.HighPass(channels.Rows, WanderHz / AverageBeat.RateHz);
        int[] members = DominantShape(RowFilters.Slopes(rows), marks);
        Row[] mean = [.. Enumerable.Range(-Before, Before + After).Select(offset => members.Aggregate(Row.Zero, (sum, row) => sum + rows[row + offset]) / members.Length)];
        AverageBeat average = RateCorrection.Apply(mean, Before, HeartRateBpm(beats));

        string[] flat = [.. AverageBeat.Leads.Where(lead => mean.All(row => Math.Abs(row[(int)lead]) < FlatMicrovolts)).Select(lead => lead.ToString())];
        return flat.Length == 0 ? average : throw new InputException($"{name}: has no signal in {string.Join(", ", flat)}. The search needs all twelve leads.");
    }

    /// <summary>The ECG at the average beat's rate. Refuses one that lacks a lead.</summary>
    public static ChannelRows EightLeads(MemoryEcg ecg)
    {
        LeadRoute[] routes = [.. new LeadMap(ecg.LeadNames).Routes.Where(route => route.Kind != RouteKind.Borrowed)];
        Lead[] lacking = [.. AverageBeat.Leads.Except(routes.Select(route => route.Lead))];
        return lacking.Length == 0
            ? ChannelRows.Of(ecg, AverageBeat.RateHz)
            : throw new InputException($"{ecg.Name}: lacks {(lacking.Length == 1 ? "lead" : "leads")} {string.Join(", ", lacking)}. The search needs a 12-lead ECG.");
    }

    private static bool IsWhole(ChannelRows channels, int row) => row >= Before + MostShift && row + After + MostShift <= channels.Rows.Length
        && !channels.Missing.AsSpan(row - Before, Before + After).ContainsAnyExcept((byte)0);

    /// <summary>
    /// The mean rate, as QT follows the mean and not the last interval. An interval that hides a missed beat is left out.
    /// It is told by the upper quartile, for in bigeminy the median may be a coupling interval.
    /// </summary>
    private static double HeartRateBpm(IReadOnlyList<FoundBeat> beats)
    {
        double[] intervals = [.. beats.Zip(beats.Skip(1), (before, after) => after.Seconds - before.Seconds).Order()];
        return 60 / intervals.Where(interval => interval <= 1.8 * intervals[intervals.Length * 3 / 4]).Average();
    }

    /// <summary>The aligned places of the largest group of beats that are like one of them.</summary>
    private static int[] DominantShape(Row[] slopes, Mark[] marks) => [.. marks
        .Select(model => marks.Select(mark => Align(slopes, model.Row, mark)).Where(match => match.Likeness >= SameShape).ToArray())
        .MaxBy(group => group.Sum(match => match.Likeness * (match.Kind == BeatKind.Ventricular ? VentricularVote : 1)))!
        .Select(match => match.Row)];

    private static (int Row, BeatKind Kind, float Likeness) Align(Row[] slopes, int model, Mark mark)
    {
        ReadOnlySpan<float> Qrs(int row) => MemoryMarshal.Cast<Row, float>(slopes.AsSpan(row - QrsHalfWidth, 2 * QrsHalfWidth));
        return Enumerable.Range(mark.Row - MostShift, (2 * MostShift) + 1)
            .Select(row => (Row: row, mark.Kind, Likeness: TensorPrimitives.CosineSimilarity(Qrs(model), Qrs(row))))
            .MaxBy(match => match.Likeness);
    }

    private readonly record struct Mark(int Row, BeatKind Kind);
}
