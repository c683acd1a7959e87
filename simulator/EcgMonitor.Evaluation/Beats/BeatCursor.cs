using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Beats;

/// <summary>Walks the beats of an annotation list, one beat ahead, and notes the fibrillation and shutdowns that it passes.</summary>
internal sealed class BeatCursor(IReadOnlyList<Annotation> annotations, long windowSamples)
{
    private static readonly Entry PastTheEnd = new(long.MaxValue, BeatClass.O, -1);

    private readonly RecentStretches _fibrillation = new();
    private readonly RecentStretches _shutdown = new();
    private int _unread;

    public Entry Current { get; private set; } = new(0, BeatClass.O, -1);

    public Entry Next { get; private set; } = new(0, BeatClass.O, -1);

    public void Advance()
    {
        Current = Next;
        Next = ReadBeat();
    }

    public bool InFibrillation(long sample) => _fibrillation.Cover(sample);

    /// <summary>The class that stands in for a beat which this list lacks.</summary>
    public BeatClass AbsenceAt(long sample) => _shutdown.Cover(sample) ? BeatClass.X : BeatClass.O;

    private Entry ReadBeat()
    {
        while (_unread < annotations.Count)
        {
            Annotation annotation = annotations[_unread++];

            // A flutter wave takes part in the matching, but a beat found there is a false one.
            if ((annotation.Code == AnnotationCode.FlutterWave ? BeatClass.O : BeatCodes.ClassOf(annotation.Code)) is { } beatClass)
            {
                return new Entry(annotation.Sample, beatClass, _unread - 1);
            }

            if (BeatCodes.StartsShutdown(annotation))
            {
                PassShutdown(annotation.Sample);
            }
            else if (annotation.Code == AnnotationCode.VfStart)
            {
                PassFibrillation(annotation.Sample);
            }
        }

        return PastTheEnd;
    }

    private void PassShutdown(long start)
    {
        if (_unread == annotations.Count)
        {
            _shutdown.Add(start, long.MaxValue);
            return;
        }

        Annotation after = annotations[_unread];
        if (after.Code == AnnotationCode.Noise && !BeatCodes.StartsShutdown(after))
        {
            _shutdown.Add(start, after.Sample);
            return;
        }

        // The AHA database's way: one mark in the middle stands for the whole gap between its neighbours.
        long end = after.Sample - windowSamples;
        long before = Math.Max(_fibrillation.LastEnd ?? 0, Current.Sample);
        _shutdown.Add(Math.Min(before + windowSamples, end), end);
    }

    private void PassFibrillation(long start)
    {
        while (_unread < annotations.Count)
        {
            Annotation annotation = annotations[_unread++];
            if (annotation.Code == AnnotationCode.VfEnd)
            {
                _fibrillation.Add(start, annotation.Sample);
                return;
            }
        }

        // bxb lets an episode run to the end of the record only if it is the first; a later one covers nothing.
        _fibrillation.Add(start, _fibrillation.LastEnd ?? long.MaxValue);
    }

    /// <summary>A beat, with its place in the annotation list or -1.</summary>
    internal readonly record struct Entry(long Sample, BeatClass Class, int Index);

    /// <summary>The last two stretches of a kind. bxb remembers no more, and the counts must equal its counts.</summary>
    private sealed class RecentStretches
    {
        private (long Start, long End)? _last;
        private (long Start, long End)? _previous;

        public long? LastEnd => _last?.End;

        public void Add(long start, long end) => (_previous, _last) = (_last, (start, end));

        public bool Cover(long sample) => (_last?.Start <= sample && sample <= _last?.End) || (_previous?.Start <= sample && sample <= _previous?.End);
    }
}
