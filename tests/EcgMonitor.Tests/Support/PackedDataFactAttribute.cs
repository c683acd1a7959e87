namespace EcgMonitor.Tests;

/// <summary>A test that needs one of the databases that are kept packed, such as ptb-xl-100.</summary>
internal sealed class PackedDataFactAttribute : FactAttribute
{
    public PackedDataFactAttribute(string database)
    {
        Database = database;
        Skip = Repo.InCi || Directory.Exists(Repo.Data(database)) ? null : $"Needs {database}: run the data folder's 'unpack DEST', and set ECGMON_DATA to DEST.";
    }

    public string Database { get; }
}
