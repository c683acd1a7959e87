namespace EcgMonitor.Budget.Metering;

/// <summary>
/// Lands collections where they hurt most, since those that garbage brings would seldom meet the dearest passes by chance.
/// A pass's backlog is its own time and what the passes before it ran over. Each pass whose backlog is the highest so far ends
/// a whole pause later than it would have, and so does one a second of those that come near it.
/// </summary>
internal sealed class WorstCasePauses(DeviceTime time, long frameNanoseconds)
{
    private const double NearShare = 0.9;
    private const int NearSpacingPasses = 250;

    private long _backlog;
    private long _backlogWithPauses;
    private long _highestBacklog;
    private long _pausedBefore = time.PausedNanoseconds;
    private int _passesSinceLanding;

    public void AfterPass(long steps)
    {
        long work = time.Nanoseconds(steps);
        _backlog = Overrun(_backlog) + work;
        _backlogWithPauses = Overrun(_backlogWithPauses) + work + (time.PausedNanoseconds - _pausedBefore);
        _passesSinceLanding++;
        if (_backlog > _highestBacklog || (_backlog > NearShare * _highestBacklog && _passesSinceLanding >= NearSpacingPasses))
        {
            _highestBacklog = Math.Max(_highestBacklog, _backlog);
            _passesSinceLanding = 0;

            // What is left of an earlier pause counts towards this one: the heap does not fill twice in a few frames.
            long pause = _backlog + time.PauseNanoseconds - _backlogWithPauses;
            if (pause > 0)
            {
                time.Collect(pause);
                _backlogWithPauses += pause;
            }
        }

        _pausedBefore = time.PausedNanoseconds;
    }

    // A loop that is more than a frame behind loses that frame, and is behind no more.
    private long Overrun(long backlog) => Math.Clamp(backlog - frameNanoseconds, 0, frameNanoseconds);
}
