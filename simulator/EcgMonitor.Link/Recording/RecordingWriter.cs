using EcgMonitor.Analysis;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Records.Edf;
using EcgMonitor.Simulator;

namespace EcgMonitor.Link.Recording;

/// <summary>Turns a device's messages into an EDF+ or BDF+ file, as docs/recording.md describes it.</summary>
internal sealed class RecordingWriter
{
    public const int Format = 1;

    /// <summary>The lowest corner that monitors use, which leaves the ST segment as it is.</summary>
    private const double HighPassHz = 0.05;
    private const double BaselineGain = 2 * Math.PI * HighPassHz / Timing.FramesPerSecond;

    /// <summary>Enough for a second of 300 bpm, with alarms and ten gaps.</summary>
    private const int AnnotationBytes = 480;

    /// <summary>Shorter gaps are named once a second at most, or a bad line would crowd the beats out.</summary>
    private const int LongGapFrames = Timing.FramesPerSecond / 10;

    /// <summary>A gap takes as much room as a signal, so one wrong time must not fill the disk.</summary>
    private const long MaxGapFrames = 24L * 60 * Timing.FramesPerMinute;

    private static readonly Lead[] StandardOrder = [Lead.I, Lead.II, Lead.V1, Lead.V2, Lead.V3, Lead.V4, Lead.V5, Lead.V6];

    private readonly EdfWriter _edf;
    private readonly Lead[] _leads;
    private readonly bool _filtered;
    private readonly double[] _baseline;
    private readonly float[] _row;
    private long _originFrame;
    private long _lastNamedGapRow = -Timing.FramesPerSecond;
    private int _usableLeads = -1;
    private int _active;
    private int? _patient;
    private bool _testMode;
    private bool _standby;

    /// <param name="firstFrame">The link's time of the first row.</param>
    /// <param name="raw">BDF+ has room for the electrodes' offset. EDF+ has not, and is high-pass filtered.</param>
    public RecordingWriter(Stream stream, int fittedLeads, long firstFrame, DateTime start, bool raw)
    {
        _leads = [.. StandardOrder.Where(lead => Has(fittedLeads, lead))];
        _filtered = !raw;
        _baseline = [.. _leads.Select(_ => double.NaN)];
        _row = new float[_leads.Length];
        _originFrame = firstFrame;
        var layout = new EdfLayout(Timing.FramesPerSecond, [.. _leads.Select(lead => lead.ToString())])
        {
            Bdf = raw,
            StepMicrovolts = raw ? 0.125 : 1,
            Prefilter = raw ? "" : FormattableString.Invariant($"HP:{HighPassHz}Hz"),
            Start = start,
            AnnotationBytes = AnnotationBytes,
        };
        _edf = new EdfWriter(stream, layout);
        HeaderBytes = layout.Header().Length;
        RecordBytes = ((layout.RowsPerRecord * _leads.Length) + layout.AnnotationSamples) * layout.SampleBytes;
        _edf.Annotate(0, $"EcgMonitor recording, format {Format}");
    }

    public int HeaderBytes { get; }

    public int RecordBytes { get; }

    public void Add(LinkMessage message)
    {
        switch (message)
        {
            case SamplesMessage samples:
                FillGap(samples.Frame);
                Write(samples);
                break;
            case StateMessage state:
                Follow(state.Frame, state.State);
                break;
            case BeatMessage beat when !_testMode && beat.Frame >= _originFrame:
                Annotate(beat.Frame, beat.Kind.Letter());
                break;
            case AlarmChangeMessage change when !_testMode:
                SetAlarms(change.Frame, change.Active);
                break;
            case RestartMessage restart:
                Annotate(restart.Frame, "Device restarted");
                _patient = null;
                break;
        }
    }

    public void Finish() => _edf.Finish();

    private static bool Has(int mask, Lead lead) => (mask & (1 << (int)lead)) != 0;

    private void Write(SamplesMessage samples)
    {
        for (int frame = 0; frame < samples.Frames; frame++)
        {
            for (int i = 0; i < _leads.Length; i++)
            {
                double value = Has(_usableLeads, _leads[i]) ? samples.Microvolts(frame, _leads[i]) : double.NaN;
                _baseline[i] = double.IsNaN(_baseline[i]) ? value : _baseline[i] + (BaselineGain * (value - _baseline[i]));
                _row[i] = (float)(_filtered ? value - _baseline[i] : value);
            }

            _edf.Write(_row);
        }
    }

    private void FillGap(long frame)
    {
        long missing = frame - _originFrame - _edf.Rows;
        if (missing <= 0)
        {
            return;
        }

        long rows = missing > MaxGapFrames ? Timing.FramesPerMinute : missing;
        if (rows >= LongGapFrames || _edf.Rows - _lastNamedGapRow >= Timing.FramesPerSecond)
        {
            _edf.Annotate(_edf.Seconds, rows == missing ? "Gap" : $"Gap of {missing / Timing.FramesPerSecond} s, shortened", (double)rows / Timing.FramesPerSecond);
            _lastNamedGapRow = _edf.Rows;
        }

        // The electrodes may have another offset after a long gap.
        if (rows >= Timing.FramesPerSecond)
        {
            Array.Fill(_baseline, double.NaN);
        }

        _edf.WriteGap(rows);
        _originFrame += missing - rows;
    }

    /// <summary>The state also tells of alarms that began before the recording did, or whose event was lost.</summary>
    private void Follow(long frame, DeviceState state)
    {
        if (state.TestMode && !_testMode)
        {
            SetAlarms(frame, 0);
            Annotate(frame, "Test mode: no patient is watched");
        }

        _testMode = state.TestMode;
        if (!_testMode && state.Alarms is { } alarms)
        {
            SetAlarms(frame, alarms.Active);
        }

        if (!_testMode && state.Vitals is { } vitals)
        {
            if (_patient is { } patient && patient != vitals.PatientNumber)
            {
                Annotate(frame, "New patient");
            }

            bool standby = vitals.Standby != StandbyState.Off;
            if (standby != _standby)
            {
                Annotate(frame, standby ? "Standby on" : "Standby off");
            }

            (_patient, _usableLeads, _standby) = (vitals.PatientNumber, vitals.UsableLeads, standby);
        }
    }

    /// <summary>Start and end are two annotations, so that an alarm is in the file even if its end never is.</summary>
    private void SetAlarms(long frame, int active)
    {
        if (active == _active)
        {
            return;
        }

        foreach (Condition changed in ConditionNames.In(active ^ _active))
        {
            Annotate(frame, $"Alarm {((active & (1 << (int)changed)) != 0 ? "on" : "off")}: {changed.Name()}");
        }

        _active = active;
    }

    private void Annotate(long frame, string text) => _edf.Annotate((double)Math.Max(0, frame - _originFrame) / Timing.FramesPerSecond, text);
}
