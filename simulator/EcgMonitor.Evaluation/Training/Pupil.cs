using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Training;

/// <summary>
/// Plays a lesson into the firmware's analysis and keeps each question that it puts to the forests, with the right answer.
/// The answers given are those of an earlier fit, so that the next fit meets the states that mistakes lead to; with no fit they are the right ones.
/// </summary>
internal sealed class Pupil : BeatModel
{
    private const int MatchFrames = 150 / Timing.MsPerFrame;
    private const int SureScore = 5 * ScoreScale;

    private readonly Lesson _lesson;
    private readonly KltBasis _basis;
    private readonly BeatModel? _fit;
    private readonly Analyzer _analyzer = new(Mains.Either, new AlarmLimits(), 0);
    private readonly Annotation[] _beats;
    private readonly long[] _beatFrames;
    private readonly List<(int Frame, int[] Features)> _candidates = [];
    private readonly List<(int Frame, int[] Features)> _accepted = [];

    public Pupil(Lesson lesson, KltBasis basis, BeatModel? fit)
    {
        _lesson = lesson;
        _basis = basis;
        _fit = fit;
        _beats = [.. lesson.Beats];
        _beatFrames = [.. _beats.Select(beat => beat.Sample)];
        _analyzer.Beats.Model = this;
        Play();
    }

    /// <summary>The beats that were reported.</summary>
    public List<(int Frame, BeatKind Kind)> Found { get; } = [];

    public IEnumerable<Example> QrsExamples => QrsCases.Select(item => item.Example);

    public IEnumerable<Example> VentricularExamples => VentricularCases.Select(item => item.Example);

    public IEnumerable<(int Frame, Example Example)> QrsCases
    {
        get
        {
            // Each reference beat belongs to the nearest thing that was, or could have been, reported.
            var owners = _candidates.Select(candidate => candidate.Frame).Concat(Found.Select(beat => beat.Frame))
                .GroupBy(NearestBeat).Where(group => group.Key >= 0)
                .Select(group => group.MinBy(frame => Math.Abs(frame - _beatFrames[group.Key]))).ToHashSet();
            return Scored(_candidates).Where(_ => _lesson.MarksBeats)
                .Select(candidate => (candidate.Frame, new Example(candidate.Features, owners.Contains(candidate.Frame), _lesson.Weight, _lesson.Patient)));
        }
    }

    public IEnumerable<(int Frame, Example Example)> VentricularCases =>
        from beat in Scored(_accepted)
        let truth = ClassAt(beat.Frame)
        where _lesson.Typed && (truth == BeatClass.V || (_lesson.MarksBeats && truth is not (BeatClass.F or BeatClass.Q)))
        select (beat.Frame, new Example(beat.Features, truth == BeatClass.V, _lesson.Weight, _lesson.Patient));

    private int CandidateFrame => _analyzer.Beats.Queue.At(0).Frame - Analysis.Filters.LeadSignal.FilteredDelayFrames;

    public override void Project(int[] samples, int start, int[] coefficients) => _basis.Project(samples, start, coefficients);

    public override int QrsScore(int part, int[] features)
    {
        if (part == 0)
        {
            _candidates.Add((CandidateFrame, [.. features]));
        }

        return _fit?.QrsScore(part, features) ?? Taught(part, NearestBeat(CandidateFrame) >= 0);
    }

    public override int VentricularScore(int part, int[] features)
    {
        if (part == 0)
        {
            _accepted.Add((CandidateFrame, [.. features]));
        }

        return _fit?.VentricularScore(part, features) ?? Taught(part, ClassAt(CandidateFrame) == BeatClass.V);
    }

    private static int Taught(int part, bool answer) => part != 0 ? 0 : answer ? SureScore : -SureScore;

    private void Play()
    {
        Lead[] places = [Lead.II, Lead.V1];
        byte[] frame = new byte[FrameHistory.BytesPerFrame];
        _analyzer.SetUsableLeads(places.Take(_lesson.Leads.Length).Sum(place => 1 << (int)place));
        for (int i = 0; i < _lesson.Frames; i++)
        {
            for (int lead = 0; lead < _lesson.Leads.Length; lead++)
            {
                if (float.IsFinite(_lesson.Leads[lead][i]))
                {
                    FrameHistory.Encode((int)_lesson.Leads[lead][i], frame, places[lead]);
                }
            }

            if (_analyzer.Add(frame, 0))
            {
                Found.Add((_analyzer.Beat.Frame, _analyzer.Beat.Kind));
            }
        }
    }

    private int NearestBeat(int frame)
    {
        int after = Array.BinarySearch(_beatFrames, frame);
        after = after < 0 ? ~after : after;
        int nearest = after == _beatFrames.Length || (after > 0 && frame - _beatFrames[after - 1] < _beatFrames[after] - frame) ? after - 1 : after;
        return nearest >= 0 && Math.Abs(_beatFrames[nearest] - frame) <= MatchFrames ? nearest : -1;
    }

    private BeatClass ClassAt(int frame)
    {
        if (!_lesson.MarksBeats)
        {
            string? rhythm = _lesson.Reference.LastOrDefault(mark => mark.Sample <= frame && mark.Aux is not null).Aux;
            return rhythm?.TrimEnd('\0') == "(VT" ? BeatClass.V : BeatClass.O;
        }

        int nearest = NearestBeat(frame);
        return nearest < 0 ? BeatClass.O : BeatCodes.ClassOf(_beats[nearest].Code) ?? BeatClass.O;
    }

    // Nothing is right or wrong inside fibrillation, where the reference marks no beats.
    private IEnumerable<(int Frame, int[] Features)> Scored(List<(int Frame, int[] Features)> cases)
    {
        Annotation[] edges = [.. _lesson.Reference.Where(mark => mark.Code is AnnotationCode.VfStart or AnnotationCode.VfEnd)];
        return cases.Where(item => edges.LastOrDefault(edge => edge.Sample <= item.Frame).Code != AnnotationCode.VfStart);
    }
}
