namespace EcgMonitor.Tests;

/// <summary>A test that needs the public ECG databases.</summary>
internal sealed class DataFactAttribute : FactAttribute
{
    public DataFactAttribute() => Skip = Repo.SkipWithoutData;
}

/// <summary>A theory that needs the public ECG databases.</summary>
internal sealed class DataTheoryAttribute : TheoryAttribute
{
    public DataTheoryAttribute() => Skip = Repo.SkipWithoutData;
}

/// <summary>A test that needs another program on PATH.</summary>
internal sealed class ProgramFactAttribute : FactAttribute
{
    public ProgramFactAttribute(string program)
    {
        Program = program;
        Skip = Repo.InCi || Repo.FindProgram(program) is not null ? null : $"Needs {program} on PATH.";
    }

    public string Program { get; }
}
