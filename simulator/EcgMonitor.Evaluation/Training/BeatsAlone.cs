using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Training;

/// <summary>
/// The firmware's filters and beat pipeline without the rest of the analyzer, for training. So a change to the rhythm,
/// ST or triage code, or to the order of their slices, leaves the fitted beat model as it is.
/// </summary>
internal sealed class BeatsAlone
{
    // Of the eight slices in two blocks, the filters take two and the rhythm about one.
    private static readonly int[] SlicesInTurn = [3, 2];

    private readonly LabelledSignal _signal;
    private readonly FrameHistory _history = new();
    private readonly Beat _beat = new();
    private readonly LeadFilters _filters;
    private readonly BeatPipeline _beats;
    private readonly Lead[] _leads;

    public BeatsAlone(LabelledSignal signal, BeatModel model)
    {
        _signal = signal;
        _leads = [.. new[] { Lead.II, Lead.V1 }.Take(signal.Leads.Length)];
        LeadSignal first = new(), second = new();
        first.Assign(_leads[0]);
        second.Assign(_leads.Length > 1 ? _leads[1] : Lead.None);
        _filters = new LeadFilters(_history, first, second, Mains.Either);
        _beats = new BeatPipeline(first, second, _beat, check: null);
        _beats.UseModel(model);
        _beats.NewPatient(0);
    }

    public CandidateQueue Queue => _beats.Queue;

    /// <summary>The frames of the beats that are labelled. The reference stands in for the rhythm monitor in saying when the heart fibrillates.</summary>
    public IEnumerable<int> Play()
    {
        var edges = new Queue<Annotation>(_signal.Reference.Where(mark => mark.Code is AnnotationCode.VfStart or AnnotationCode.VfEnd));
        byte[] frame = new byte[FrameHistory.BytesPerFrame];
        for (int i = 0; i < _signal.Frames; i++)
        {
            Store(i, frame);
            if (i == 0 || i % Timing.BlockFrames != 0)
            {
                continue;
            }

            while (edges.TryPeek(out Annotation edge) && edge.Sample <= i)
            {
                _beats.SetRhythm(edges.Dequeue().Code == AnnotationCode.VfStart ? RhythmState.Vf : RhythmState.Organised);
            }

            _filters.Run(i - Timing.BlockFrames);
            _beats.Add(i - Timing.BlockFrames);
            for (int slice = SlicesInTurn[i / Timing.BlockFrames % SlicesInTurn.Length]; slice > 0 && (_beats.Busy || _beats.HasNewBeat); slice--)
            {
                if (_beats.HasNewBeat)
                {
                    _beats.AcknowledgeBeat();
                    yield return _beat.Frame;
                }
                else
                {
                    _beats.Step();
                }
            }
        }
    }

    // A gap repeats the sample before it.
    private void Store(int index, byte[] frame)
    {
        for (int lead = 0; lead < _leads.Length; lead++)
        {
            if (float.IsFinite(_signal.Leads[lead][index]))
            {
                FrameHistory.Encode((int)_signal.Leads[lead][index], frame, _leads[lead]);
            }
        }

        frame.CopyTo(_history.Bytes, (index & FrameHistory.Mask) * FrameHistory.BytesPerFrame);
    }
}
