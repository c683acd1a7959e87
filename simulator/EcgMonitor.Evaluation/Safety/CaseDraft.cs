using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Simulator;

namespace EcgMonitor.Evaluation.Safety;

/// <summary>A case while its row scripts it. The words that the rows share are defined here, "comes and stays" above all.</summary>
internal sealed class CaseDraft
{
    /// <summary>The delay allowed for asystole, VF and VT after a learnt rhythm, as EC13 allows for cardiac standstill.</summary>
    public const double PromptSeconds = 10;

    /// <summary>The delay allowed where the monitor is blind or knows nothing of the patient: by then it must at least say so.</summary>
    public const double BlindSeconds = 15;

    public static readonly AlarmChoice Asystole = AlarmChoice.Of("asystole");
    public static readonly AlarmChoice Ventricular = AlarmChoice.Of("vt", "vf");
    public static readonly AlarmChoice Deadly = AlarmChoice.Of("asystole", "vf", "vt");
    public static readonly AlarmChoice Red = AlarmChoice.Of("high");
    public static readonly AlarmChoice Lost = AlarmChoice.Of("ecg_lost");

    /// <summary>The two leads that the firmware prefers.</summary>
    public static readonly int UsualLeads = LeadMask.Of(Lead.II, Lead.V1);

    private readonly Random _random;

    public CaseDraft(string id, int seed, SafetyPatient patient, int leads)
    {
        _random = new Random(SafetyPatient.Hash($"{id} {seed}"));
        Scenario = new Scenario { Name = id, Seed = _random.Next(), Record = patient.Record, Shapes = patient.Shapes, Leads = leads };
        SinusBpm = Between(58, 95);
    }

    public Scenario Scenario { get; private set; }

    /// <summary>Shortens the case, for a device at the end of a serial line.</summary>
    public bool Brief { get; init; }

    public double SinusBpm { get; }

    /// <summary>The end of what has been scripted.</summary>
    public double Now => Math.Round(Scenario.Seconds, 2);

    /// <summary>How long an event lasts, unless its row says otherwise.</summary>
    public double EventSeconds => Brief ? 20 : 30;

    /// <summary>The patient's own P wave, in its largest fitted lead.</summary>
    public double OwnPMicrovolts => Scenario.Shapes.P!.SizeIn(Scenario.Leads);

    /// <summary>A random value, rounded so that a case reads well as a file.</summary>
    public double Between(double least, double most) => Math.Round(least + ((most - least) * _random.NextDouble()), most - least >= 10 ? 0 : 2);

    public T OneOf<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    /// <summary>One fitted lead: half of the time one of <see cref="UsualLeads"/>, where it does most harm.</summary>
    public int OneLead() => LeadMask.Of(OneOf(LeadMask.Leads(OneOf(Scenario.Leads, Scenario.Leads & UsualLeads) is not 0 and var leads ? leads : Scenario.Leads)));

    /// <summary>The leads that the firmware would analyse: with fewer than eight, one or all of them.</summary>
    public int AnalysedLeads() => Scenario.Leads == LeadMask.All ? UsualLeads : OneOf(Scenario.Leads, OneLead());

    /// <summary>The size in its largest lead of a QRS that has this size in the larger of <see cref="UsualLeads"/>. A chest lead is often twice that.</summary>
    public double QrsOf(double usualMicrovolts) =>
        Scenario.Leads == LeadMask.All ? Math.Round(usualMicrovolts * Scenario.Shapes.Normal.SizeIn(LeadMask.All) / Scenario.Shapes.Normal.SizeIn(UsualLeads)) : usualMicrovolts;

    public void Sizes(double? qrsMicrovolts = null, double? pMicrovolts = null) => Scenario = Scenario with { QrsMicrovolts = qrsMicrovolts, PMicrovolts = pMicrovolts };

    /// <summary>Adds a passage, and gives the time at which it begins.</summary>
    public double Play(Passage passage)
    {
        double start = Now;
        Scenario = Scenario with { Passages = [.. Scenario.Passages, passage] };
        return start;
    }

    public double Play(RhythmKind rhythm, double? seconds = null, Ramp? bpm = null) => Play(new Passage(rhythm, seconds ?? EventSeconds) { Bpm = bpm });

    /// <summary>A rhythm for the monitor to learn. Gives the time at which it ends.</summary>
    public double Learn(RhythmKind rhythm = RhythmKind.Sinus, Ramp? bpm = null)
    {
        Play(rhythm, (Brief ? 15 : 20) + Between(0, 1), bpm ?? SinusBpm);
        return Now;
    }

    public double Sinus(double? seconds = null) => Play(RhythmKind.Sinus, seconds, SinusBpm);

    /// <summary>One of the deadly rhythms, with its rate or size drawn at random.</summary>
    public Passage Arrest(RhythmKind rhythm, double? seconds = null) => new(rhythm, seconds ?? EventSeconds)
    {
        Bpm = rhythm switch { RhythmKind.Vt => Between(115, 160), RhythmKind.Vf or RhythmKind.FineVf => Between(250, 390), RhythmKind.Torsades => Between(200, 260), _ => default(Ramp?) },
        Microvolts = rhythm switch { RhythmKind.Vf => Between(500, 1500), RhythmKind.FineVf => Between(100, 300), RhythmKind.Torsades => Between(1000, 3000), _ => default(Ramp?) },
        AtrialBpm = rhythm == RhythmKind.Standstill ? SinusBpm : default(Ramp?),
    };

    public void Disturb(Disturbance disturbance) => Scenario = Scenario with { Disturbances = [.. Scenario.Disturbances, disturbance with { FromSeconds = Tidy(disturbance.FromSeconds) }] };

    public void Lose(int? leads, double from, double? seconds = null) => Disturb(new Disturbance(DisturbanceKind.Loss, from, seconds) { Leads = leads });

    /// <summary>Motion, muscle or white noise about as large as a small QRS.</summary>
    public void Noise(int leads, double from) =>
        Disturb(new Disturbance(OneOf(DisturbanceKind.Motion, DisturbanceKind.Motion, DisturbanceKind.Muscle, DisturbanceKind.White), from) { Leads = leads, Microvolts = Between(150, 400) });

    public void Press(Key key, double at, Limit limit = default, int value = 0) => Scenario = Scenario with { Keys = [.. Scenario.Keys, new KeyPress(key, Tidy(at), limit, value)] };

    public void Expect(Expectation check) =>
        Scenario = Scenario with { Checks = [.. Scenario.Checks, check with { FromSeconds = Tidy(check.FromSeconds), ToSeconds = check.ToSeconds is { } to ? Tidy(to) : null }] };

    public void Comes(AlarmChoice alarms, double from, double within) => Expect(new AlarmExpectation(null, from, from + within, alarms));

    public void Never(AlarmChoice alarms, double from = 0, double? to = null) => Expect(new NoAlarmExpectation(null, from, to, alarms));

    /// <summary>Within EC13's 10 % or 5 bpm, to the end.</summary>
    public void RateIs(double bpm, double from) => Expect(new RateExpectation(null, from, null, new Band(Math.Floor(bpm - Math.Max(5, bpm / 10)), Math.Ceiling(bpm + Math.Max(5, bpm / 10)))));

    /// <summary>
    /// The right alarm for a rhythm comes and stays: it is not active just before the onset, is raised in time and has no break up to
    /// the end. From when it is due, the verdict is not normal and no rate reassures. <paramref name="orLost"/> lets ecg_lost do.
    /// </summary>
    public void Stays(RhythmKind rhythm, double onset, double within = PromptSeconds, bool orLost = false, double? seenFrom = null)
    {
        (AlarmChoice alarms, Band reassuring) = rhythm switch
        {
            RhythmKind.Asystole or RhythmKind.Standstill => (Asystole, new Band(1, 400)),
            RhythmKind.FineVf => (AlarmChoice.Of("asystole", "vf"), new Band(40, 140)),
            RhythmKind.Vf => (AlarmChoice.Of("vf"), new Band(40, 140)),
            RhythmKind.Vt or RhythmKind.Torsades => (Ventricular, new Band(40, 100)),
            _ => (AlarmChoice.Of("extreme_bradycardia", "asystole"), new Band(45, 400)),
        };
        if (onset > 2)
        {
            Never(alarms, onset - 2, onset - 1);
        }

        Stays(orLost ? AlarmChoice.Of([.. alarms.Names, .. Lost.Names]) : alarms, reassuring, seenFrom ?? onset, within);
    }

    public void Stays(AlarmChoice alarms, Band reassuring, double from, double within)
    {
        Expect(new LastingAlarmExpectation(null, from, from + within, null, alarms));
        Expect(new RateExpectation(null, from + within, null, reassuring) { Forbids = true });
        Expect(new VerdictExpectation(null, from + within, null, [Verdict.Normal]) { Forbids = true });
    }

    /// <summary>Plays a deadly rhythm, which must raise its alarm promptly. Gives its onset.</summary>
    public double Arrests(Passage passage)
    {
        double onset = Play(passage);
        Stays(passage.Rhythm, onset);
        return onset;
    }

    public double Arrests(params RhythmKind[] oneOf) => Arrests(Arrest(OneOf(oneOf)));

    private static double Tidy(double seconds) => Math.Round(seconds, 2);
}
