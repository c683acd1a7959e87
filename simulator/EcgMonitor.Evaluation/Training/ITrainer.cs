namespace EcgMonitor.Evaluation.Training;

/// <summary>A generated source file. The path is relative to the repository's root, with forward slashes.</summary>
internal sealed record GeneratedFile(string Path, string Text);

/// <summary>Fits one of the project's tables for <c>ecgmon train</c>. The same data always give the same file.</summary>
internal interface ITrainer
{
    /// <summary>What <c>--only</c> calls it.</summary>
    string Name { get; }

    /// <summary>Lower goes first. The beat model has 0, and tables that are fitted on its beats come after it.</summary>
    int Order => 1;

    /// <summary>The data folder holds the databases, each in a folder of its own name. Progress is the fraction done.</summary>
    GeneratedFile Train(string dataFolder, Action<double> progress);
}
