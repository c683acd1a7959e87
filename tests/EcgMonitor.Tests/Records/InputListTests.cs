using EcgMonitor.Records;

namespace EcgMonitor.Tests.Records;

public class InputListTests : FileTest
{
    [Fact]
    public void A_folder_gives_its_ECG_files_and_not_its_papers()
    {
        SaveRecord("b", Wave(10));
        string[] others = [Save("a.edf", EdfTests.Sample()), Save("c.CSV", "broken"), Save("d.txt", CsvTests.Table("", "{1}"))];
        Array.ForEach(["notes.txt", "labels.csv", "b.atr", "._a.edf", "below/e.csv"], name => Save(name, "text"));

        Assert.Equal([others[0], PathOf("b"), others[1], others[2]], EcgFiles.Expand(Folder));
    }

    [Fact]
    public void RECORDS_files_set_the_order_also_in_subfolders()
    {
        Array.ForEach(["z", "unlisted", "p1/a", "p2/a", "p2/b"], name => SaveRecord(name, Wave(10)));
        Save("RECORDS", "\ufeffz\r\n\r\np2/\r\np1/a\r\n.\r\n");
        Save("p2/RECORDS", "b\na\n");

        Assert.Equal(["z", "p2/b", "p2/a", "p1/a"], EcgFiles.Expand(Folder).Select(path => Path.GetRelativePath(Folder, path).Replace('\\', '/')));
    }

    [Fact]
    public void Two_inputs_of_one_name_get_different_names()
    {
        string[] paths = [SaveRecord("p1/a", Wave(10)), SaveRecord("p2/A", Wave(10)), Save("p1/a.csv", "1"), PathOf("p1/a.hea"), PathOf("p1/a"), Save("a-2.csv", "1")];

        Assert.Equal(["a", "p2-A", "a-csv", "a-hea", "a-3", "a-2"], InputList.Expand(paths).Select(input => input.Name));
    }

    [Fact]
    public void An_empty_folder_fails_in_its_turn()
    {
        IReadOnlyList<Input> inputs = InputList.Expand([Directory.CreateDirectory(PathOf("empty")).FullName, SaveRecord("r.v2", Wave(10))]);

        Assert.Contains("holds no WFDB", Assert.Throws<InputException>(() => inputs[0].Open()).Message);
        using IEcgSource source = inputs[1].Open();
        Assert.Equal("r.v2", source.Name);
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        string path = Save("out.txt", "old");

        Assert.Throws<IOException>(() => AtomicFile.WriteText(path, writer =>
        {
            writer.Write(new string('x', 1 << 20));
            throw new IOException("The disk is full.");
        }));

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }
}
