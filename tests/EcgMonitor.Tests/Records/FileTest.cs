using System.Text;
using EcgMonitor.Records;

namespace EcgMonitor.Tests.Records;

/// <summary>A test that writes files into a folder of its own and reads them as a user's.</summary>
public abstract class FileTest : IDisposable
{
    private readonly TempFolder _folder = new();

    protected string Folder => _folder.Path;

    public void Dispose()
    {
        _folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>A signal with a QRS-sized spike and both signs, in whole microvolts.</summary>
    protected static float[] Wave(int samples, int shift = 0) =>
        [.. Enumerable.Range(shift, samples).Select(i => (float)Math.Round((200 * Math.Sin(i / 7.0)) + (i % 90 == 5 ? 1100 : 0)))];

    protected static void AssertClose(IEnumerable<float> expected, IEnumerable<float> actual, float tolerance = 0.01f) =>
        Assert.Equal(expected, actual, (a, b) => float.IsNaN(a) ? float.IsNaN(b) : Math.Abs(a - b) <= tolerance);

    protected string PathOf(string name) => _folder.File(name);

    protected string Save(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    /// <summary>Saves NAME.hea and NAME.dat: lead II in format 16, at 250 Hz and 1 uV a step.</summary>
    protected string SaveRecord(string name, float[] microvolts)
    {
        string own = Path.GetFileName(name);
        Save($"{name}.dat", Format16(microvolts));
        Save($"{name}.hea", $"{own} 1 250 {microvolts.Length}\n{own}.dat 16 1000/mV 16 0 0 {(short)microvolts.Sum()} 0 II\n");
        return PathOf(name);
    }

    protected static byte[] Format16(IEnumerable<float> samples) => [.. samples.SelectMany(sample => BitConverter.GetBytes((short)sample))];

    private protected static (MemoryEcg Ecg, string Warnings, string Summary) Read(string path, InputOptions options = null)
    {
        using IEcgSource source = EcgFiles.Open(path, options);
        return (MemoryEcg.ReadAll(source), string.Join('\n', source.Warnings), source.Describe());
    }

    private protected static string Refusal(string path, InputOptions options = null)
    {
        string message = Assert.Throws<InputException>(() => Read(path, options)).Message;
        Assert.DoesNotContain(message, char.IsControl);
        return message;
    }
}
