using System.CommandLine;
using EcgMonitor.Evaluation.Beats;
using EcgMonitor.Records;

namespace EcgMonitor.Cli.Beats;

/// <summary>The argument and flags that <c>evaluate beats</c> and <c>evaluate noise</c> share.</summary>
internal sealed class BeatFlags
{
    private readonly Argument<string> _folder = new("DIR") { Description = "A folder of WFDB records with reference labels." };
    private readonly Option<string?> _records = new("--records") { Description = "Only these records of the folder, separated by commas." };
    private readonly Option<string> _annotator = new("--reference") { Description = "The extension of the reference files.", DefaultValueFactory = _ => "atr" };
    private readonly Option<bool> _singleLead = new("--single-lead") { Description = "Give the firmware the first lead only." };
    private readonly Option<double> _from = new("--from") { Description = "The second at which scoring starts.", DefaultValueFactory = _ => BeatComparison.LearningSeconds };
    private readonly Option<string?> _plots = new("--plots") { Description = "A folder for pictures of each record's worst stretches." };
    private readonly Option<int> _worst = new("--worst") { Description = "Stretches in a picture.", DefaultValueFactory = _ => 4 };
    private readonly Option<bool> _json = InputFlags.JsonFlag();
    private readonly InputFlags _input;

    public BeatFlags(Command command)
    {
        command.Add(_folder);
        foreach (Option option in new Option[] { _records, _annotator, _singleLead, _from, _plots, _worst, _json })
        {
            command.Add(option);
        }

        _input = new InputFlags(command);
    }

    public string Folder(ParseResult parsed) => parsed.GetRequiredValue(_folder);

    public IReadOnlyList<string> Records(ParseResult parsed, IReadOnlyList<string>? otherwise = null) => BeatEvaluation.Records(
        Folder(parsed), parsed.GetValue(_records)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? otherwise);

    public bool Json(ParseResult parsed) => parsed.GetValue(_json);

    public string? Plots(ParseResult parsed) => parsed.GetValue(_plots);

    public int Worst(ParseResult parsed) => parsed.GetValue(_worst) is > 0 and var count ? count : throw new InputException("--worst must be 1 or more.");

    public BeatEvaluation Evaluation(ParseResult parsed) => new()
    {
        Input = _input.Input(parsed),
        Mains = _input.Mains(parsed),
        Annotator = parsed.GetRequiredValue(_annotator),
        SingleLead = parsed.GetValue(_singleLead),
        StartSeconds = parsed.GetValue(_from) is >= 0 and < int.MaxValue and var seconds ? seconds : throw new InputException("--from must be a number of seconds, 0 or more."),
    };
}
