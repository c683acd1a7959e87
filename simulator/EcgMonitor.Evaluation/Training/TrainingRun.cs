using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;

namespace EcgMonitor.Evaluation.Training;

/// <summary>
/// Plays a signal into the firmware's beat pipeline and keeps the features of each call of the forests, with the true label.
/// The scores returned are those of an earlier fit, so that the next fit meets the states that mistakes lead to; with no fit they follow the labels.
/// </summary>
internal sealed class TrainingRun : BeatModel
{
    // The window in which the beat comparison matches two beats.
    private const int MatchFrames = 150 / Timing.MsPerFrame;

    // Odds of 150 to 1, which stand for a true label. Empirical.
    private const int TruthScore = 5 * ScoreScale;

    // Altered signals say less about what a ventricular beat is than about what a beat is. Empirical.
    private const float VariedVentricularWeight = 0.6f;

    // Where only the rhythm is labelled, a tall complex that repeats, at under 270 bpm, is taken for a beat of the tachycardia.
    // Empirical: looser labels T waves and artefacts as beats.
    private const int TachycardiaHeightPercent = 50;
    private const int TachycardiaShortestRrMs = 220;
    private const int TachycardiaDistance = 150;

    private readonly LabelledSignal _signal;
    private readonly KltBasis _basis;
    private readonly BeatModel? _fit;
    private readonly BeatsAlone _firmware;
    private readonly Annotation[] _beats;
    private readonly long[] _beatFrames;
    private readonly List<(int Frame, int[] Features)> _candidates = [];
    private readonly List<(int Frame, int[] Features)> _accepted = [];
    private readonly List<int> _reported = [];
    private int _firstPart;

    public TrainingRun(LabelledSignal signal, KltBasis basis, BeatModel? fit)
    {
        _signal = signal;
        _basis = basis;
        _fit = fit;
        _beats = [.. signal.Beats];
        _beatFrames = [.. _beats.Select(beat => beat.Sample)];
        _firmware = new BeatsAlone(signal, this);
        _reported.AddRange(_firmware.Play());
    }

    public IEnumerable<Example> QrsExamples
    {
        get
        {
            // Each reference beat belongs to the nearest thing that was, or could have been, reported.
            var owners = _candidates.Select(candidate => candidate.Frame).Concat(_reported)
                .GroupBy(NearestBeat).Where(group => group.Key >= 0)
                .Select(group => group.MinBy(frame => Math.Abs(frame - _beatFrames[group.Key]))).ToHashSet();
            return Scored(_candidates).Where(candidate => _signal.MarksBeats || IsTachycardiaBeat(candidate.Frame, candidate.Features))
                .Select(candidate => new Example(candidate.Features, !_signal.MarksBeats || owners.Contains(candidate.Frame), _signal.Weight));
        }
    }

    public IEnumerable<Example> VentricularExamples =>
        from beat in Scored(_accepted)
        let truth = ClassAt(beat.Frame)
        where _signal.Typed && (truth == BeatClass.V || (_signal.MarksBeats && truth is not (BeatClass.F or BeatClass.Q)))
        select new Example(beat.Features, truth == BeatClass.V, _signal.Weight < 1 ? VariedVentricularWeight * _signal.Weight : 1);

    private int CandidateFrame => _firmware.Queue.At(0).Frame - Analysis.Filters.LeadSignal.FilteredDelayFrames;

    public override void Project(int[] samples, int start, int[] coefficients) => _basis.Project(samples, start, coefficients);

    public override int QrsScore(int part, int[] features)
    {
        // Every candidate is measured in full, so that all of the forest learns from all of them.
        if (part == 0)
        {
            _firstPart = _fit?.QrsScore(0, features) ?? 0;
            return 0;
        }

        _candidates.Add((CandidateFrame, [.. features]));
        if (_fit is null)
        {
            return ScoreOfTruth(NearestBeat(CandidateFrame) >= 0);
        }

        return _firstPart < LowestScreenScore ? _firstPart : _firstPart + _fit.QrsScore(part, features);
    }

    public override int VentricularScore(int[] features)
    {
        _accepted.Add((CandidateFrame, [.. features]));
        return _fit?.VentricularScore(features) ?? ScoreOfTruth(ClassAt(CandidateFrame) == BeatClass.V);
    }

    private static int ScoreOfTruth(bool truth) => truth ? TruthScore : -TruthScore;

    private bool IsTachycardiaBeat(int frame, int[] features) => ClassAt(frame) == BeatClass.V
        && features[(int)Feature.Height] > TachycardiaHeightPercent
        && features[(int)Feature.RrMs] > TachycardiaShortestRrMs && features[(int)Feature.NextMs] > TachycardiaShortestRrMs
        && features[(int)Feature.NextDistance] is > 0 and < TachycardiaDistance;

    private int NearestBeat(int frame)
    {
        int after = Array.BinarySearch(_beatFrames, frame);
        after = after < 0 ? ~after : after;
        int nearest = after == _beatFrames.Length || (after > 0 && frame - _beatFrames[after - 1] < _beatFrames[after] - frame) ? after - 1 : after;
        return nearest >= 0 && Math.Abs(_beatFrames[nearest] - frame) <= MatchFrames ? nearest : -1;
    }

    private BeatClass ClassAt(int frame)
    {
        if (!_signal.MarksBeats)
        {
            string? rhythm = _signal.Reference.LastOrDefault(mark => mark.Sample <= frame && mark.Aux is not null).Aux;
            return rhythm?.TrimEnd('\0') == "(VT" ? BeatClass.V : BeatClass.O;
        }

        int nearest = NearestBeat(frame);
        return nearest < 0 ? BeatClass.O : BeatCodes.ClassOf(_beats[nearest].Code) ?? BeatClass.O;
    }

    // Nothing is right or wrong inside fibrillation, where the reference marks no beats.
    private IEnumerable<(int Frame, int[] Features)> Scored(List<(int Frame, int[] Features)> cases)
    {
        Annotation[] edges = [.. _signal.Reference.Where(mark => mark.Code is AnnotationCode.VfStart or AnnotationCode.VfEnd)];
        return cases.Where(item => edges.LastOrDefault(edge => edge.Sample <= item.Frame).Code != AnnotationCode.VfStart);
    }
}
