using System.Text;
using EcgMonitor.Records;

namespace EcgMonitor.Tests.Records;

public class LimitTests : FileTest
{
    private const long LittleMemoryBytes = 32 << 20;

    [Theory]
    [InlineData("r 2000000000 250\n", "signals; the limit is 1,024")]
    [InlineData("r/2000000000 1 250\na 1\n", "announces 2000000000 segments")]
    [InlineData("r 1 1e9\nr.dat 16\n", "outside the limits")]
    [InlineData("r 1 250\nr.dat 16x9000000000\n", "too large")]
    [InlineData("r 1 1\nr.dat 16x60000\n", "holds no samples")]
    [InlineData("r 2 0.001\nr.dat 16x8000000\nr.dat 16x8000000\n", "samples in one frame")]
    [InlineData("r 1 250\nr.dat 16+99999999999\n", "holds no samples")]
    [InlineData("r/3 1 250\na 100\n~ 2000000000\na 100\n", "gaps add up")]
    [InlineData("r/1 1 250\na 2000000000\n", "gaps add up")]
    [InlineData("r/1 1 250\na 99999999999999\n", "longer than the limit")]
    [InlineData("r/2 1 0.001\nlayout 0\na 1\n", "samples in one frame")]
    public void A_header_that_claims_too_much_is_refused_in_little_memory(string header, string cause)
    {
        Save("r.dat", Format16(Wave(100)));
        Save("layout.hea", "layout 1 0.001 0\n~ 0x8000000 200 16 0 0 0 0 II");
        SaveRecord("a", Wave(100));

        AssertRefusedInLittleMemory(Save("r.hea", header), cause);
    }

    [Fact]
    public void A_length_that_the_file_does_not_hold_costs_no_memory()
    {
        Save("r.dat", Format16(Wave(100)));
        string path = Save("r.hea", "r 1 250 999999999999\nr.dat 16:8000000\n");

        Assert.InRange(Allocated(() => Assert.Equal(100, EcgFiles.Load(path).Length)), 0, LittleMemoryBytes);
    }

    [Fact]
    public void Endless_lines_and_headers_are_refused_in_little_memory()
    {
        string endless = new('1', 40 << 20);
        AssertRefusedInLittleMemory(Save("a.csv", endless), "line is longer than the limit");
        AssertRefusedInLittleMemory(Save("b.csv", CsvTests.Table("time,II (mV)\n", "{0},{1}", rows: 3000) + endless), "line is longer than the limit");
        AssertRefusedInLittleMemory(Save("c.hea", endless), "too large for a header");
        AssertRefusedInLittleMemory(Save("d.csv", string.Concat(Enumerable.Repeat(string.Join(',', new int[20_000]) + "\n", 100))), "signals; the limit is 1,024");
    }

    [Theory]
    [InlineData(252, "9999", "signals; the limit is 1,024")]
    [InlineData(252, "1000", "cut short inside its header")]
    [InlineData(256 + (4 * 216) + 8, "99999999", "samples in one data record")]
    [InlineData(256 + (4 * 216) + 8, "8000000 ", "no whole data record")]
    public void An_EDF_header_that_claims_too_much_is_refused_in_little_memory(int offset, string field, string cause)
    {
        byte[] bytes = EdfTests.Sample();
        Encoding.ASCII.GetBytes(field).CopyTo(bytes, offset);

        AssertRefusedInLittleMemory(Save("a.edf", bytes), cause);
    }

    [Theory]
    [InlineData("a.hea")]
    [InlineData("a.edf")]
    [InlineData("a.csv")]
    public void Reading_ten_times_as_much_takes_no_more_memory(string name)
    {
        long Cost(int rows)
        {
            Assert.Equal(0, Ecgmon.Run("convert", SaveRecord("r", Wave(rows)), PathOf(name)).ExitCode);
            using IEcgSource source = EcgFiles.Open(PathOf(name));
            long read = 0;
            long bytes = Allocated(() => source.ReadBlocks(block => read += block.Length));
            Assert.Equal(rows, read);
            return bytes;
        }

        long few = Cost(20_000);

        Assert.InRange(Cost(200_000), 0, few + (64 << 10));
    }

    private static long Allocated(Action action)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static void AssertRefusedInLittleMemory(string path, string cause) =>
        Assert.InRange(Allocated(() => Assert.Contains(cause, Refusal(path))), 0, LittleMemoryBytes);
}
