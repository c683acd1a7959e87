using EcgMonitor.Records;

namespace EcgMonitor.Tests.Records;

public class DatabaseTests
{
    [DataFact]
    public void A_record_in_format_212_gives_microvolts_and_its_beat_labels()
    {
        MemoryEcg ecg = EcgFiles.Load(Repo.Data("mitdb/100"));
        IReadOnlyList<Annotation> labels = AnnotationFile.Read(Repo.Data("mitdb/100.atr"));

        Assert.Equal(("100", 360.0, 650_000), (ecg.Name, ecg.SampleRateHz, ecg.Length));
        Assert.Equal(["MLII", "V5"], ecg.LeadNames);
        Assert.Equal(-145, ecg.Leads[0][0], 0.01);
        Assert.Equal(-65, ecg.Leads[1][0], 0.01);
        Assert.Equal(new Annotation(18, AnnotationCode.Rhythm, Aux: "(N"), labels[0]);
        Assert.Equal(2273, labels.Count(label => AnnotationCode.IsBeat(label.Code)));
    }

    [DataTheory]
    [InlineData("ecgiddb", 142, 1)]
    [InlineData("ludb", 100, 12)]
    [InlineData("ptb-xl", 145, 12)]
    [InlineData("qtdb", 19, 2)]
    [InlineData("challenge-2015", 377, 2)]
    public void Every_record_of_a_database_opens_with_all_its_leads(string database, int records, int leads)
    {
        IReadOnlyList<string> paths = EcgFiles.Expand(Repo.Data(database));

        Assert.Equal(records, paths.Count);
        Assert.All(paths, path =>
        {
            using IEcgSource source = EcgFiles.Open(path);
            Assert.Equal(leads, source.LeadNames.Count);
            Assert.Equal(source.Length, MemoryEcg.ReadAll(source).Length);
            Assert.All(source.Warnings, warning => Assert.StartsWith("Gaps in", warning));
        });
    }
}
