using System.Runtime.InteropServices;

namespace EcgMonitor.Budget.Metering;

/// <summary>Follows woven code through its calls, books what it spends, and lets that cost pass on the device's clock.</summary>
internal sealed class Meter(IReadOnlyList<Routine> routines, IReadOnlyDictionary<string, int> heap)
{
    private const int NotWaiting = int.MaxValue;

    private readonly Routine[] _routines = [.. routines];
    private readonly List<Call> _calls = [];
    private readonly List<Booking> _pass = [];
    private readonly List<Poll> _polls = [];
    private int _waitDepth = NotWaiting;
    private bool _fetched;
    private long _busySteps;
    private bool _started;

    /// <summary>Null for code that needs no clock.</summary>
    public DeviceTime? Time { get; set; }

    /// <summary>Called when the firmware has finished a pass of its loop. What it calls of the firmware costs nothing.</summary>
    public Action? OnPassEnd { get; set; }

    public Accounts Accounts { get; } = new(routines);

    /// <summary>The bytes that each routine allocated up to the end of start-up, what has become garbage included.</summary>
    public Dictionary<string, int> Heap { get; } = new(heap);

    public int HeapBytes => Heap.Values.Sum();

    /// <summary>How often each routine allocated after start-up.</summary>
    public Dictionary<string, long> Allocations { get; } = [];

    /// <summary>The library calls after start-up that have no price of their own.</summary>
    public SortedSet<string> Unpriced { get; } = new(StringComparer.Ordinal);

    public void EndStartUp()
    {
        _started = true;
        _pass.Clear();
        Time?.StartCollecting(HeapBytes);
    }

    /// <summary>True if it was the dearest pass so far.</summary>
    public bool EndPass()
    {
        Time?.CatchUp();

        // A call that outlasts the pass is booked once in each.
        foreach (ref Call call in CollectionsMarshal.AsSpan(_calls))
        {
            _pass.Add(new Booking(call.Routine, call.Stage, _busySteps - call.StartSteps, WholeCall: true));
            call = call with { StartSteps = _busySteps };
        }

        bool worst = Accounts.AddPass(CollectionsMarshal.AsSpan(_pass));
        _pass.Clear();
        _polls.Clear();
        return worst;
    }

    public void Spend(long steps)
    {
        Time?.Spend(steps);
        Book(steps);
    }

    public void Enter(int routine)
    {
        Routine entered = _routines[routine];
        EndFetchedPassBefore(entered);
        _calls.Add(new Call(routine, entered.StageUnder(_calls.Count == 0 ? Stage.Acquisition : _calls[^1].Stage), _busySteps));
        if (entered.Role == Role.Wait && _waitDepth == NotWaiting)
        {
            _waitDepth = _calls.Count;
        }

        _fetched |= entered.Role == Role.Fetch;
    }

    public void Leave()
    {
        Call call = _calls[^1];
        _pass.Add(new Booking(call.Routine, call.Stage, _busySteps - call.StartSteps, WholeCall: true));
        _calls.RemoveAt(_calls.Count - 1);
        while (_polls.Count > 0 && _polls[^1].Depth > _calls.Count)
        {
            _polls.RemoveAt(_polls.Count - 1);
        }

        if (_calls.Count < _waitDepth)
        {
            _waitDepth = NotWaiting;
        }

        if (_routines[call.Routine].Role == Role.Pass)
        {
            Probe.Unmetered(OnPassEnd);
        }
    }

    public void UnwindTo(int routine)
    {
        while (_calls[^1].Routine != routine)
        {
            Leave();
        }
    }

    public void EnterLibrary(int routine)
    {
        EndFetchedPassBefore(_routines[routine]);
        if (_waitDepth != NotWaiting || _routines[routine].Role == Role.Poll)
        {
            ForgetIdlePolling(routine);
        }

        Enter(routine);
        LibraryPrice price = _routines[routine].Price ?? NoteUnpriced(routine);
        Spend(price.Steps);
        Litter(price.GarbageBytes);
        Time?.CatchUp();
    }

    public void LeaveLibrary()
    {
        Book(Time?.TakeWireSteps() ?? 0);
        Leave();
    }

    public void Allocate(int bytes)
    {
        string routine = _routines[_calls[^1].Routine].Name;
        if (!_started)
        {
            if (Time?.FreeBytes(HeapBytes + bytes) < 0)
            {
                throw new InsufficientMemoryException("The device's heap is full.");
            }

            Heap[routine] = Heap.GetValueOrDefault(routine) + bytes;
            return;
        }

        Allocations[routine] = Allocations.GetValueOrDefault(routine) + 1;
        Litter(bytes);
    }

    public void Litter(int bytes) => Time?.Litter(bytes);

    private void EndFetchedPassBefore(Routine next)
    {
        if (_fetched && next.Role is Role.Wait or Role.Poll or Role.Pass)
        {
            _fetched = false;
            Probe.Unmetered(OnPassEnd);
        }
    }

    private void Book(long steps)
    {
        if (steps != 0)
        {
            _busySteps += steps;
            _pass.Add(new Booking(_calls[^1].Routine, _calls[^1].Stage, steps, WholeCall: false));
        }
    }

    /// <summary>When a loop in a wait comes back to a call that it has made before, all since then was idle. Its time has passed all the same.</summary>
    private void ForgetIdlePolling(int routine)
    {
        for (int i = 0; i < _polls.Count; i++)
        {
            Poll earlier = _polls[i];
            if (earlier.Routine == routine)
            {
                CollectionsMarshal.SetCount(_pass, earlier.Bookings);
                CollectionsMarshal.SetCount(_polls, i + 1);
                _busySteps = earlier.BusySteps;
                return;
            }
        }

        _polls.Add(new Poll(routine, _calls.Count, _pass.Count, _busySteps));
    }

    private LibraryPrice NoteUnpriced(int routine)
    {
        if (_started)
        {
            Unpriced.Add(_routines[routine].Name);
        }

        return LibraryPrice.Unknown;
    }

    private readonly record struct Call(int Routine, Stage Stage, long StartSteps);

    private readonly record struct Poll(int Routine, int Depth, int Bookings, long BusySteps);
}
