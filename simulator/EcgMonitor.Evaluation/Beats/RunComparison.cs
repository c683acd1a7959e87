using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Beats;

/// <summary>Ventricular runs: couplets, short runs of 3 to 5 beats, and long runs of 6 or more.</summary>
internal readonly record struct RunCounts(Detection Couplets, Detection ShortRuns, Detection LongRuns)
{
    public static RunCounts Sum(IEnumerable<RunCounts> records) =>
        records.Aggregate(default(RunCounts), (a, b) => new(a.Couplets + b.Couplets, a.ShortRuns + b.ShortRuns, a.LongRuns + b.LongRuns));
}

/// <summary>The EC57 run-by-run comparison: each run of one list against the longest run that the other has at that time.</summary>
internal static class RunComparison
{
    /// <summary>Runs are counted up to this length, and fibrillation counts as much.</summary>
    private const int Longest = 6;

    private enum Mark
    {
        Other,
        Ventricular,
        OtherBeat,
        Unreadable,
        VfStart,
        VfEnd,
        AfStart,
        AfEnd,
    }

    public static RunCounts Count(IReadOnlyList<Annotation> reference, IReadOnlyList<Annotation> test, TestPeriod period)
    {
        Event[] testEvents = Events(test);
        List<(int Length, int Other)> real = Lengths(Events(reference), testEvents, period);

        // A shutdown that ends the reference is still in force when rxr starts its second pass.
        IReadOnlyList<Annotation> reread = reference is [.., var last] && BeatCodes.StartsShutdown(last) ? [last with { Sample = 0 }, .. reference] : reference;
        List<(int Length, int Other)> reported = Lengths(testEvents, Events(reread), period);

        Detection Kind(int shortest, int longest)
        {
            int Runs(List<(int Length, int Other)> runs, bool hit) =>
                runs.Count(run => run.Length >= shortest && run.Length <= longest && (run.Other >= shortest) == hit);
            return new Detection(Runs(real, true), Runs(real, false), Runs(reported, true), Runs(reported, false));
        }

        return new RunCounts(Kind(2, 2), Kind(3, Longest - 1), Kind(Longest, Longest));
    }

    private static List<(int Length, int Other)> Lengths(Event[] events, Event[] otherEvents, TestPeriod period)
    {
        var other = new RunFinder(otherEvents);
        return [.. Runs(events, period).Select(run => (run.Length, other.LongestBetween(run.Start - period.Window, run.End + period.Window)))];
    }

    private static IEnumerable<Run> Runs(Event[] events, TestPeriod period)
    {
        bool fibrillating = events.LastOrDefault(e => e.Sample < period.Start && e.Mark is Mark.VfStart or Mark.VfEnd or Mark.AfEnd).Mark == Mark.VfStart;
        var run = fibrillating ? new Run(Longest, period.Start, period.Start) : default;
        foreach ((long sample, Mark mark) in events.SkipWhile(e => e.Sample < period.Start))
        {
            if (sample > period.End)
            {
                yield break;
            }

            if (run.Length > 0 && mark is Mark.OtherBeat or Mark.Unreadable)
            {
                yield return run;
                run = run with { Length = 0 };
            }

            // As in rxr, fibrillation that grows out of a run lengthens its time but not its count.
            run = (mark, run.Length) switch
            {
                (Mark.Ventricular, 0) => new Run(1, sample, sample),
                (Mark.Ventricular, _) => run with { Length = Math.Min(Longest, run.Length + 1), End = sample },
                (Mark.VfStart, 0) => run with { Length = Longest, Start = sample },
                (Mark.VfEnd, > 0) => run with { End = sample },
                _ => run,
            };
        }

        if (run.Length > 0)
        {
            yield return run;
        }
    }

    /// <summary>What each annotation means for runs. Only a change of state is marked.</summary>
    private static Event[] Events(IReadOnlyList<Annotation> annotations)
    {
        bool unreadable = false;
        Mark rhythm = Mark.Other;

        Mark Enter(Mark next)
        {
            Mark before = rhythm;
            rhythm = next;
            return next == before ? Mark.Other : next != Mark.Other ? next : before == Mark.VfStart ? Mark.VfEnd : Mark.AfEnd;
        }

        Mark Quality(bool shutdown)
        {
            bool starts = shutdown && !unreadable;
            unreadable = shutdown;
            return starts ? Mark.Unreadable : Mark.Other;
        }

        return [.. annotations.Select(annotation => new Event(annotation.Sample, annotation switch
        {
            _ when BeatCodes.ClassOf(annotation.Code) is { } beat => beat is BeatClass.V or BeatClass.F ? Mark.Ventricular : Mark.OtherBeat,
            { Code: AnnotationCode.Noise } => Quality(BeatCodes.StartsShutdown(annotation)),
            { Code: AnnotationCode.VfStart } => Enter(Mark.VfStart),
            { Code: AnnotationCode.VfEnd } when rhythm == Mark.VfStart => Enter(Mark.Other),
            { Code: AnnotationCode.Rhythm, Aux: { Length: > 0 } name } => Enter(RhythmNamed(name)),
            _ => Mark.Other,
        }))];
    }

    private static Mark RhythmNamed(string name) =>
        name.StartsWith("(VF", StringComparison.Ordinal) ? Mark.VfStart : name.StartsWith("(AF", StringComparison.Ordinal) ? Mark.AfStart : Mark.Other;

    private readonly record struct Event(long Sample, Mark Mark);

    private readonly record struct Run(int Length, long Start, long End);

    /// <summary>Answers for windows that come in order of time. A beat counts for one window only.</summary>
    private sealed class RunFinder(Event[] events)
    {
        private int _next;
        private long _fibrillationEnd = long.MinValue;

        public int LongestBetween(long start, long end)
        {
            while (_fibrillationEnd <= start && _next < events.Length && events[_next].Sample < start)
            {
                Take();
            }

            if (_fibrillationEnd > start)
            {
                return Longest;
            }

            int longest = 0;
            for (int length = 0; _next < events.Length && events[_next].Sample <= end;)
            {
                Mark mark = Take();
                if (mark == Mark.VfStart)
                {
                    return Longest;
                }

                length = mark == Mark.Ventricular ? length + 1 : mark is Mark.OtherBeat or Mark.Unreadable or Mark.AfStart ? 0 : length;
                longest = Math.Max(longest, length);
            }

            return Math.Min(Longest, longest);
        }

        /// <summary>Takes one event, or a whole episode of fibrillation.</summary>
        private Mark Take()
        {
            Mark mark = events[_next++].Mark;
            if (mark == Mark.VfStart)
            {
                int last = Array.FindIndex(events, _next, e => e.Mark is Mark.VfEnd or Mark.AfStart or Mark.Unreadable);
                (_fibrillationEnd, _next) = last < 0 ? (long.MaxValue, events.Length) : (events[last].Sample, last + 1);
            }

            return mark;
        }
    }
}
