using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.St;

namespace EcgMonitor.Tests.St;

public class RawBeatStoreTests
{
    private const int MaxDistance = 400;

    private readonly FrameHistory _history = new();
    private readonly CandidateQueue _candidates = new();
    private readonly RawBeatStore _store;

    // Time wraps within each test.
    private int _now = int.MaxValue - 300;

    public RawBeatStoreTests() => _store = new RawBeatStore(_history, new StBeatQueue(), _candidates);

    [Fact]
    public void Two_candidates_that_wait_beyond_the_history_keep_their_frames_and_a_third_is_refused()
    {
        int[] beats = [AddCandidate(50, distance: 10), AddCandidate(120, distance: KltVector.Unrelated), AddCandidate(190, distance: 10)];

        Play(460);

        Assert.False(_store.TryOpen(beats[2], _now));
        Assert.All(beats[..2], AssertHolds);
    }

    [Fact]
    public void Candidates_of_another_shape_take_no_room()
    {
        int other = AddCandidate(50, distance: MaxDistance);
        AddCandidate(120, distance: MaxDistance);
        int normal = AddCandidate(190, distance: 10);

        Play(460);

        Assert.False(_store.TryOpen(other, _now));
        AssertHolds(normal);
    }

    private int AddCandidate(int framesAhead, int distance)
    {
        Candidate candidate = _candidates.Add()!;
        (candidate.Frame, candidate.Distance) = (_now + framesAhead + LeadSignal.FilteredDelayFrames, distance);
        _candidates.MarkMeasured();
        return _now + framesAhead;
    }

    /// <summary>Each frame starts with the two low bytes of its time.</summary>
    private void Play(int frames)
    {
        int saveFrame = _now;
        for (int i = 0; i < frames; i++)
        {
            _history.Bytes[(_now & FrameHistory.Mask) * FrameHistory.BytesPerFrame] = (byte)_now;
            _history.Bytes[((_now & FrameHistory.Mask) * FrameHistory.BytesPerFrame) + 1] = (byte)(_now >> 8);
            _now++;
            if (i % Timing.BlockFrames == 0 && _now - saveFrame >= 0)
            {
                saveFrame = _store.SaveOldBeats(_now, MaxDistance);
            }
        }
    }

    private void AssertHolds(int qrsFrame)
    {
        Assert.True(_store.TryOpen(qrsFrame, _now));
        for (int frame = -42; frame <= 58; frame++)
        {
            Assert.Equal((short)(qrsFrame + frame), BitConverter.ToInt16(_store.Bytes, (_store.QrsIndex + frame) * FrameHistory.BytesPerFrame));
        }
    }
}
