namespace EcgMonitor.Tests.Filters;

public class FilterBlockTests
{
    [Fact]
    public void The_unrolled_block_is_what_its_generator_writes() =>
        Generated.Hold("firmware/EcgMonitor.Analysis/Filters/LeadFilters.Block.g.cs", "        {", "return true;", FilterBlockSource.Lines());
}
