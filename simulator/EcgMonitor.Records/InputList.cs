namespace EcgMonitor.Records;

/// <summary>One input of a command. <paramref name="Name"/> is unique among them, so it can name output files.</summary>
internal sealed record Input(string Path, string Name, InputException? Fault = null)
{
    /// <summary>Opens it, or throws what was wrong with its folder, so that each input fails in its turn.</summary>
    public IEcgSource Open(InputOptions? options = null) => Fault is null ? EcgFiles.Open(Path, options) : throw Fault;
}

/// <summary>The inputs that a command line names, with folders expanded.</summary>
internal static class InputList
{
    /// <summary>The first input of a name keeps it. A later one is named after its folder too, or its extension, or a number.</summary>
    public static IReadOnlyList<Input> Expand(IEnumerable<string> paths)
    {
        Input[] inputs = [.. paths.SelectMany(ExpandOne)];

        // Some file systems ignore case.
        var taken = new HashSet<string>(inputs.Select(input => input.Name), StringComparer.OrdinalIgnoreCase);
        var first = new Dictionary<string, Input>(StringComparer.OrdinalIgnoreCase);
        return [.. inputs.Select(input => first.TryAdd(input.Name, input) ? input : input with { Name = OtherNames(input, first[input.Name]).First(taken.Add) })];
    }

    /// <summary>For a command that takes one ECG: the path itself, or the only record of a folder.</summary>
    public static string Single(string path) => EcgFiles.Expand(path) switch
    {
        [var only] => only,
        var records => throw new InputException($"{path}: a folder that holds {records.Count} records. Name one, such as {records[0]}."),
    };

    private static IEnumerable<Input> ExpandOne(string path)
    {
        try
        {
            return [.. EcgFiles.Expand(path).Select(file => new Input(file, EcgFiles.NameOf(file)))];
        }
        catch (Exception exception) when (exception is InputException or IOException or UnauthorizedAccessException)
        {
            return [new Input(path, EcgFiles.NameOf(path), exception as InputException ?? new InputException($"{path}: {exception.Message}", exception))];
        }
    }

    private static IEnumerable<string> OtherNames(Input input, Input first)
    {
        if (Folder(input) is [_, ..] folder && folder != Folder(first))
        {
            yield return $"{folder}-{input.Name}";
        }

        if (Path.GetExtension(input.Path) is [_, _, ..] extension && extension != Path.GetExtension(first.Path))
        {
            yield return $"{input.Name}-{extension[1..]}";
        }

        for (int number = 2; ; number++)
        {
            yield return $"{input.Name}-{number}";
        }
    }

    private static string? Folder(Input input) => Path.GetFileName(Path.GetDirectoryName(input.Path))?.Trim('.');
}
