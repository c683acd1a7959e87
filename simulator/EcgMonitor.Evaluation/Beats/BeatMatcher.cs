using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Beats;

/// <summary>Pairs test beats with reference beats, one to one, in one walk through both lists.</summary>
internal sealed class BeatMatcher(IReadOnlyList<Annotation> reference, IReadOnlyList<Annotation> test, TestPeriod period)
{
    private readonly BeatCursor _reference = new(reference, period.Window);
    private readonly BeatCursor _test = new(test, period.Window);
    private readonly List<BeatPair> _pairs = [];

    public List<BeatPair> Match()
    {
        PassLearningPeriod();
        while (Math.Min(_reference.Current.Sample, _test.Current.Sample) <= period.End)
        {
            bool testFirst = _test.Current.Sample < _reference.Current.Sample;
            if (testFirst ? BelongTogether(_test, _reference) : BelongTogether(_reference, _test))
            {
                TakeBoth();
            }
            else if (testFirst)
            {
                TakeExtra();
            }
            else
            {
                TakeMissed();
            }
        }

        return _pairs;
    }

    private static long Apart(BeatCursor.Entry one, BeatCursor.Entry other) => Math.Abs(one.Sample - other.Sample);

    /// <summary>The later beat is in the window, and the earlier one's successor has no better claim to it.</summary>
    private bool BelongTogether(BeatCursor earlier, BeatCursor later)
    {
        long gap = Apart(earlier.Current, later.Current);
        long rival = Apart(earlier.Next, later.Current);
        return gap <= period.Window && (gap < rival || Apart(earlier.Next, later.Next) < rival);
    }

    private void PassLearningPeriod()
    {
        do
        {
            _reference.Advance();
        }
        while (_reference.Current.Sample < period.Start);

        do
        {
            _test.Advance();
        }
        while (_test.Next.Sample < period.Start);

        // The last test beat of the learning period may belong to the first scored reference beat.
        long gap = Apart(_test.Current, _reference.Current);
        if (gap <= period.Window && gap < Apart(_test.Next, _reference.Current))
        {
            TakeBoth();
            return;
        }

        // The first scored test beat may belong to a reference beat of the learning period.
        _test.Advance();
        if (_test.Current.Sample - period.Start <= period.Window && Apart(_test.Next, _reference.Current) < Apart(_test.Current, _reference.Current))
        {
            _test.Advance();
        }
    }

    private void TakeBoth()
    {
        Add(new BeatPair(_reference.Current.Sample, _reference.Current.Class, _test.Current.Class, _reference.Current.Index, _test.Current.Index));
        _reference.Advance();
        _test.Advance();
    }

    private void TakeExtra()
    {
        (long sample, BeatClass beatClass, int index) = _test.Current;
        if (!_reference.InFibrillation(sample))
        {
            Add(new BeatPair(sample, _reference.AbsenceAt(sample), beatClass, -1, index));
        }

        _test.Advance();
    }

    private void TakeMissed()
    {
        (long sample, BeatClass beatClass, int index) = _reference.Current;
        Add(new BeatPair(sample, beatClass, _test.AbsenceAt(sample), index, -1));
        _reference.Advance();
    }

    private void Add(BeatPair pair)
    {
        if (!(pair.Missed && pair.Extra))
        {
            _pairs.Add(pair);
        }
    }
}
