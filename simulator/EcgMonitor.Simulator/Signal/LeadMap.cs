using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;
using EcgMonitor.Records;

namespace EcgMonitor.Simulator;

/// <summary>How a lead came by its channel.</summary>
internal enum RouteKind
{
    /// <summary>The file names this very lead.</summary>
    Named,

    /// <summary>Computed from two other limb leads.</summary>
    Derived,

    /// <summary>Another or an unnamed lead, put on a free channel.</summary>
    Borrowed,
}

/// <summary>One channel's signal: a column of the input, or a weighted sum of two.</summary>
internal readonly record struct LeadRoute(Lead Lead, RouteKind Kind, string Source, int Column, float Weight = 1, int OtherColumn = -1, float OtherWeight = 0);

/// <summary>Which of an ECG's leads goes onto which of the chip's channels.</summary>
internal sealed class LeadMap
{
    private static readonly Lead[] FreeChannelOrder = [Lead.II, Lead.V1, Lead.I, Lead.V5, Lead.V2, Lead.V3, Lead.V4, Lead.V6];

    /// <summary>Each limb lead as a weighted sum of I and II (Einthoven, Goldberger).</summary>
    private static readonly Dictionary<string, (float I, float II)> LimbLeads = new()
    {
        ["I"] = (1, 0),
        ["II"] = (0, 1),
        ["III"] = (-1, 1),
        ["aVR"] = (-0.5f, -0.5f),
        ["aVL"] = (1, -0.5f),
        ["aVF"] = (-0.5f, 1),
    };

    private readonly LeadRoute[] _routes;
    private readonly int _columns;

    public LeadMap(IReadOnlyList<string> leadNames, int channels = FrameHistory.Leads)
    {
        _columns = leadNames.Count;
        string?[] standard = [.. leadNames.Select(LeadName.Canonical)];
        int[] columns = [.. Enumerable.Range(0, _columns).Where(column => standard[column] is null || Array.IndexOf(standard, standard[column]) == column)];
        List<LeadRoute> routes = [];
        List<int> others = [];
        foreach (int column in columns)
        {
            if (Enum.TryParse(standard[column], out Lead lead) && (int)lead < channels)
            {
                routes.Add(new LeadRoute(lead, RouteKind.Named, leadNames[column], column));
            }
            else
            {
                others.Add(column);
            }
        }

        // Two limb leads give I and II, and then the other limb leads add nothing.
        int[] limbs = [.. columns.Where(column => LimbLeads.ContainsKey(standard[column] ?? "")).OrderBy(others.Contains)];
        if (limbs.Length >= 2)
        {
            routes.AddRange([.. Derive(leadNames, limbs[0], limbs[1]).Where(derived => routes.All(route => route.Lead != derived.Lead))]);
            others.RemoveAll(limbs.Contains);
        }

        Lead[] free = [.. FreeChannelOrder.Where(lead => (int)lead < channels && routes.All(route => route.Lead != lead))];
        routes.AddRange(free.Zip(others, (lead, column) => new LeadRoute(lead, RouteKind.Borrowed, leadNames[column], column)));
        _routes = [.. routes.OrderBy(route => Math.Max(route.Column, route.OtherColumn))];
        FittedLeads = _routes.Sum(route => 1 << (int)route.Lead);
    }

    /// <summary>In the order of the input's columns.</summary>
    public IReadOnlyList<LeadRoute> Routes => _routes;

    /// <summary>A mask of the channels that carry a lead.</summary>
    public int FittedLeads { get; }

    /// <summary>Turns rows of the input into rows of eight channels. Channels that are not fitted read 0.</summary>
    public void Apply(ReadOnlySpan<float> input, Span<Vector256<float>> rows)
    {
        rows.Clear();
        Span<float> output = MemoryMarshal.Cast<Vector256<float>, float>(rows);
        int columns = _columns;
        foreach (LeadRoute route in _routes)
        {
            for (int to = (int)route.Lead, from = 0; to < output.Length; to += FrameHistory.Leads, from += columns)
            {
                float value = input[from + route.Column];
                output[to] = route.OtherColumn < 0 ? value : (value * route.Weight) + (input[from + route.OtherColumn] * route.OtherWeight);
            }
        }
    }

    /// <summary>For example "MLII as II, V1".</summary>
    public static string Describe(IEnumerable<LeadRoute> routes) => string.Join(", ", routes.Select(route => route switch
    {
        { Kind: RouteKind.Derived } => $"{route.Lead} from {route.Source}",
        _ when route.Source.Equals(route.Lead.ToString(), StringComparison.OrdinalIgnoreCase) => route.Lead.ToString(),
        _ => $"{route.Source} as {route.Lead}",
    }));

    public override string ToString() => Describe(_routes);

    /// <summary>Solves two limb leads for I and II.</summary>
    private static LeadRoute[] Derive(IReadOnlyList<string> names, int first, int second)
    {
        (float I, float II) a = LimbLeads[LeadName.Canonical(names[first])!];
        (float I, float II) b = LimbLeads[LeadName.Canonical(names[second])!];
        float determinant = (a.I * b.II) - (a.II * b.I);
        string source = $"{names[first]} and {names[second]}";
        return
        [
            new LeadRoute(Lead.I, RouteKind.Derived, source, first, b.II / determinant, second, -a.II / determinant),
            new LeadRoute(Lead.II, RouteKind.Derived, source, first, -b.I / determinant, second, a.I / determinant),
        ];
    }
}
