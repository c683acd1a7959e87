using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Scripting;

public sealed class RecordShapesTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("Trigeminy")]
    [InlineData("Bigeminy")]
    public void The_waves_of_a_known_patient_come_back_from_its_record(string rhythm)
    {
        PatientShapes shapes = ShapesOf(new Passage(Enum.Parse<RhythmKind>(rhythm), 12));

        Assert.All([(PatientShapes.Drawn.P, shapes.P), (PatientShapes.Drawn.Normal, shapes.Normal), (PatientShapes.Drawn.Ventricular, shapes.Ventricular)], pair =>
        {
            Assert.All(LeadMask.Leads(LeadMask.All), lead => Assert.Equal(pair.Item1.Sizes[(int)lead], pair.Item2.Sizes[(int)lead], 15 + (0.1 * pair.Item1.Sizes[(int)lead])));
            Assert.Equal(pair.Item1.BodySeconds, pair.Item2.BodySeconds, 0.04);
            Assert.Equal(pair.Item1.Seconds, pair.Item2.Seconds, 0.06);
            Assert.Equal((Vector256<float>.Zero, Vector256<float>.Zero), (pair.Item2.Rows[0], pair.Item2.Rows[^1]));
        });
    }

    [Fact]
    public void What_a_record_lacks_is_drawn_and_said_so()
    {
        PatientShapes shapes = ShapesOf(new Passage(RhythmKind.Af, 30));

        Assert.Equal((null, null), (shapes.P, shapes.Ventricular));
        Assert.Empty(new ScriptedPatient(new Scenario { Shapes = shapes, Passages = [new(RhythmKind.Svt, 5)] }).Warnings);
        Assert.Equal(2, new ScriptedPatient(new Scenario { Shapes = shapes, Passages = [new(RhythmKind.Bigeminy, 5)] }).Warnings.Count);
    }

    [Theory]
    [InlineData("Asystole", 20)]
    [InlineData("Sinus", 1)]
    [InlineData("Sinus", 0.004)]
    public void A_record_without_repeating_beats_is_refused(string rhythm, double seconds) =>
        Assert.Contains("do not hold 3 beats that are alike", Assert.Throws<InputException>(() => ShapesOf(new Passage(Enum.Parse<RhythmKind>(rhythm), seconds))).Message);

    [DataFact]
    public void Widths_and_PR_intervals_agree_with_the_cardiologists_of_LUDB()
    {
        List<(double Qrs, double Pr)> errorsMs = [];
        foreach (string record in EcgFiles.Expand(Repo.Data("ludb")))
        {
            IReadOnlyList<Annotation> marks = AnnotationFile.Read($"{record}.ii");
            int[] beats = [.. Enumerable.Range(4, Math.Max(0, marks.Count - 5)).Where(at => marks[at].Code == AnnotationCode.Normal && marks[at - 3].Code == AnnotationCode.PWave)];
            if (beats.Length > 2 && RecordShapes.TryRead(record) is { P: not null } shapes)
            {
                double Ms(int from, int to) => Traces.Median(beats.Select(at => 2.0 * (marks[at + to].Sample - marks[at + from].Sample)));
                errorsMs.Add(((1000 * shapes.Normal.BodySeconds) - Ms(-1, 1), (1000 * shapes.PrSeconds) - Ms(-4, -1)));
            }
        }

        // The cut P wave has a margin before it, so its interval is the longer.
        Assert.InRange(errorsMs.Count, 70, 100);
        Assert.InRange(errorsMs.Count(error => Math.Abs(error.Qrs) <= 30 && error.Pr is >= -10 and <= 70), 0.85 * errorsMs.Count, errorsMs.Count);
    }

    [DataFact]
    public void Annotations_choose_the_beats_of_a_Holter_record()
    {
        PatientShapes shapes = RecordShapes.Read(Repo.Data("mitdb/119"));

        Assert.Equal(LeadMask.Of(Lead.II, Lead.V1), shapes.Leads);
        Assert.InRange(shapes.Normal.BodySeconds, 0.06, 0.11);
        Assert.InRange(shapes.Ventricular.BodySeconds, 0.12, 0.2);
        Assert.Null(RecordShapes.Read(Repo.Data("mitdb/115")).Ventricular);
    }

    private PatientShapes ShapesOf(Passage passage)
    {
        ScenarioWriter.WriteRecord(new Scenario { Passages = [passage] }, _folder.File("r"));
        return RecordShapes.Read(_folder.File("r"));
    }
}
