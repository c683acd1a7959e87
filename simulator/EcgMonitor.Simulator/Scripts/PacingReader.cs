namespace EcgMonitor.Simulator;

/// <summary>Reads the <c>pacing</c> of a rhythm in a scenario file.</summary>
internal static class PacingReader
{
    private const double MostMicrovolts = 700_000;

    public static Pacing Read(Fields fields)
    {
        var usual = new Pacing();
        Chambers chambers = fields["chambers"] is null ? usual.Chambers : fields.Name<Chambers>("chambers", "a kind of pacing");
        Capture capture = fields["capture"] is null ? usual.Capture : fields.Name<Capture>("capture", "a kind of capture");
        if (capture == Capture.Atrial && chambers != Chambers.Dual)
        {
            throw fields.Error("\"capture\": \"atrial\" needs \"chambers\": \"dual\". With one chamber it is \"full\" or \"none\".", fields["capture"]);
        }

        string[] ofDual = chambers == Chambers.Dual ? ["av_ms"] : [];
        string[] ofCapture = chambers != Chambers.Atrial && capture == Capture.Full ? ["miss_every"] : [];
        fields.Allow(["chambers", "bpm", "capture", "demand", .. ofDual, .. ofCapture, "uv", "ms", "tail_ms", "overshoot_uv", "recorded_hz"]);
        if (fields["overshoot_uv"] is { } overshoot && fields["tail_ms"] is null)
        {
            throw fields.Error("\"overshoot_uv\" needs \"tail_ms\", the time constant of its decay.", overshoot);
        }

        return new Pacing(chambers, fields.Number("bpm", 20, 180) ?? usual.Bpm)
        {
            Capture = capture,
            Demand = fields["demand"] is null || fields.Flag("demand"),
            AvMs = fields.Number("av_ms", 50, 300) ?? usual.AvMs,
            MissEvery = fields.Count("miss_every", 2, 1000),
            Pulse = new PacePulse(fields.Number("uv", -MostMicrovolts, MostMicrovolts) ?? usual.Pulse.Microvolts, fields.Number("ms", 0.1, 2) ?? usual.Pulse.Ms)
            {
                TailMs = fields.Number("tail_ms", 4, 100),
                OvershootMicrovolts = fields.Number("overshoot_uv", 0, 20_000),
                RecordedHz = fields.Number("recorded_hz", 20, 150),
            },
        };
    }
}
