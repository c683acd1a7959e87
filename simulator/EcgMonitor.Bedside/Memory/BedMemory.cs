using EcgMonitor.Link;

namespace EcgMonitor.Bedside.Memory;

/// <summary>How far a browser has read.</summary>
internal record struct Cursor(long Frame, long Beats);

/// <summary>What a browser has not seen yet.</summary>
internal sealed record News(Stretch Signal, long Frame, DeviceState State, ConnectionMessage Connection, long Patient, long HistoryVersion);

/// <summary>
/// All that the link has told of the patient, in a fixed amount of memory. Browsers copy from it when they are ready,
/// so nothing is queued for them and none can hold the link up.
/// </summary>
internal sealed class BedMemory
{
    private readonly Lock _lock = new();
    private readonly RecentSignal _signal = new();
    private readonly Trends _trends = new();
    private readonly AlarmHistory _history;
    private DeviceState _state = DeviceState.Unknown;
    private ConnectionMessage _connection = new(false, "Waiting for the device.");
    private long _frame;
    private long _patient;
    private int? _patientNumber;
    private AlarmState? _lastAlarms;

    public BedMemory() => _history = new AlarmHistory(_signal);

    public void Add(LinkMessage message)
    {
        lock (_lock)
        {
            switch (message)
            {
                case SamplesMessage samples:
                    _history.KeepStrips(samples.Frame);
                    _signal.Add(samples);
                    break;
                case BeatMessage beat when !_state.TestMode:
                    _signal.Add(beat);
                    break;
                case AlarmChangeMessage change when !_state.TestMode:
                    _history.Note(change.Frame, change.Active);
                    break;
                case StateMessage report:
                    Take(report);
                    break;
                case ConnectionMessage connection:
                    _connection = connection;
                    _state = connection.Connected ? _state : DeviceState.Unknown;
                    break;
                case RestartMessage:
                    // A restart does not change the patient, whatever number the device gives them now.
                    (_state, _patientNumber) = (DeviceState.Unknown, null);
                    break;
            }
        }
    }

    /// <summary>A reader that is more than half a minute behind loses the older part.</summary>
    public News Read(ref Cursor cursor)
    {
        lock (_lock)
        {
            var news = new News(_signal.Since(cursor.Frame, cursor.Beats), Math.Max(_frame, _signal.End), _state, _connection, _patient, _history.Version);
            cursor = new Cursor(_signal.End, _signal.BeatCount);
            return news;
        }
    }

    public TrendPoint[] Trend(int seconds, int stLead) => Locked(() => _trends.Last(seconds, stLead));

    public PastAlarm[] PastAlarms() => Locked(_history.List);

    public Stretch? Strip(long id) => Locked(() => _history.Strip(id));

    private void Take(StateMessage report)
    {
        (_state, _frame) = (report.State, report.Frame);
        if (_state.Vitals is { } vitals)
        {
            NotePatient(vitals.PatientNumber);
        }

        _history.KeepStrips(report.Frame);
        if (_state.TestMode)
        {
            // A test's findings are not the patient's.
            _history.Note(report.Frame, 0);
        }
        else if (_state.Alarms is { } alarms)
        {
            _trends.Add(report.Frame, _state);
            NoteAlarms(report.Frame, alarms);
        }
    }

    private void NotePatient(int number)
    {
        if (number != (_patientNumber ?? number))
        {
            _signal.Clear();
            _trends.Clear();
            _history.Clear();
            _patient++;
        }

        _patientNumber = number;
    }

    /// <summary>Changes come as events. A fresh report makes up for a lost one, and tells what was active before we came.</summary>
    private void NoteAlarms(long frame, AlarmState alarms)
    {
        if (!ReferenceEquals(alarms, _lastAlarms))
        {
            _history.Note(frame, alarms.Active);
            _lastAlarms = alarms;
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_lock)
        {
            return read();
        }
    }
}
