namespace EcgMonitor.Budget.Metering;

/// <summary>Steps that a routine spent itself or, with <paramref name="WholeCall"/>, those of a finished call and all that it called.</summary>
internal readonly record struct Booking(int Routine, Stage Stage, long Steps, bool WholeCall);

/// <summary>A stage's units: in the mean pass, in its own dearest pass, and in the dearest pass of the whole firmware.</summary>
internal sealed record StageCost(Stage Stage, double MeanUnits, int MostUnits, int WorstPassUnits);

/// <summary>A method's units. <paramref name="OwnUnits"/> leaves out what it calls, and is a mean a pass as <paramref name="MeanUnits"/> is.</summary>
internal sealed record MethodCost(string Name, double CallsPerFrame, double OwnUnits, double MeanUnits, int MostInOneCall, int WorstPassUnits);

/// <summary>Sums the bookings of all passes.</summary>
internal sealed class Accounts(IReadOnlyList<Routine> routines)
{
    private static readonly Stage[] AllStages = Enum.GetValues<Stage>();

    private readonly Sums[] _routines = new Sums[routines.Count];
    private readonly Sums[] _stages = new Sums[AllStages.Length];
    private readonly long[] _passByStage = new long[AllStages.Length];
    private Booking[] _worstPass = [];
    private long _worstSteps;

    public long Passes { get; private set; }

    public long LastPassSteps { get; private set; }

    public double MeanUnits => Mean(_stages.Sum(stage => stage.Own));

    public int WorstUnits => Units(_worstSteps);

    /// <summary>True if it is the dearest pass so far.</summary>
    public bool AddPass(ReadOnlySpan<Booking> pass)
    {
        Array.Clear(_passByStage);
        foreach (Booking booking in pass)
        {
            if (booking.WholeCall)
            {
                _routines[booking.Routine].AddCall(booking.Steps);
            }
            else
            {
                _routines[booking.Routine].Own += booking.Steps;
                _passByStage[(int)booking.Stage] += booking.Steps;
            }
        }

        long steps = 0;
        for (int stage = 0; stage < _stages.Length; stage++)
        {
            steps += _passByStage[stage];
            _stages[stage].Own += _passByStage[stage];
            _stages[stage].AddCall(_passByStage[stage]);
        }

        Passes++;
        LastPassSteps = steps;
        if (steps <= _worstSteps)
        {
            return false;
        }

        (_worstSteps, _worstPass) = (steps, pass.ToArray());
        return true;
    }

    public IReadOnlyList<StageCost> Stages() =>
    [
        .. AllStages.Select(stage => new StageCost(
            stage,
            Mean(_stages[(int)stage].Own),
            Units(_stages[(int)stage].Most),
            Units(_worstPass.Where(booking => !booking.WholeCall && booking.Stage == stage).Sum(booking => booking.Steps)))),
    ];

    /// <summary>The dearest first. Overloads, and the places that call one library method, are taken together.</summary>
    public IReadOnlyList<MethodCost> Methods() =>
    [
        .. Enumerable.Range(0, routines.Count).Where(routine => _routines[routine].Calls > 0)
            .GroupBy(routine => routines[routine].Name, routine => _routines[routine])
            .Select(sums => new MethodCost(
                sums.Key,
                Math.Round(sums.Sum(sum => sum.Calls) / (double)Passes, 4),
                Mean(sums.Sum(sum => sum.Own)),
                Mean(sums.Sum(sum => sum.Whole)),
                Units(sums.Max(sum => sum.Most)),
                Units(_worstPass.Where(booking => !booking.WholeCall && routines[booking.Routine].Name == sums.Key).Sum(booking => booking.Steps))))
            .OrderByDescending(method => method.MeanUnits).ThenBy(method => method.Name, StringComparer.Ordinal),
    ];

    private static int Units(long steps) => (int)Math.Round(steps / (double)InstructionCosts.StepsPerUnit);

    private double Mean(long steps) => Math.Round(steps / (double)InstructionCosts.StepsPerUnit / Math.Max(Passes, 1), 1);

    private struct Sums
    {
        public long Own;
        public long Whole;
        public long Most;
        public long Calls;

        public void AddCall(long steps)
        {
            Calls++;
            Whole += steps;
            Most = Math.Max(Most, steps);
        }
    }
}
