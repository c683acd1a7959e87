using EcgMonitor.Analysis;
using EcgMonitor.Bedside.Memory;
using EcgMonitor.Link;
using EcgMonitor.Link.Ports;
using EcgMonitor.Link.Virtual;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Bedside;

/// <summary>Where the signal comes from.</summary>
internal enum SourceKind
{
    Device,
    Record,
    Simulated,
}

/// <summary>One device, real or virtual, and what its link has told.</summary>
internal sealed class Bed : IDisposable
{
    public const double SlowestSpeed = 0.1;
    public const double FastestSpeed = 1000;

    private readonly IEcgSource? _source;

    private Bed(string name, Func<ILinkPort> open, Action<LinkMessage>? listener, IEcgSource? source = null, VirtualDevice? device = null)
    {
        Name = name;
        _source = source;
        Device = device;
        Client = new LinkClient(open, message =>
        {
            Memory.Add(message);
            listener?.Invoke(message);
        });
    }

    public string Name { get; }

    public BedMemory Memory { get; } = new();

    public LinkClient Client { get; }

    /// <summary>Null for a real device. The screen sets its speed and learns when its input has ended, and nothing else.</summary>
    public VirtualDevice? Device { get; }

    public SyntheticPatient? Patient => _source as SyntheticPatient;

    public SourceKind Kind => _source switch { null => SourceKind.Device, SyntheticPatient => SourceKind.Simulated, _ => SourceKind.Record };

    /// <summary>Which of a record's leads is on which channel.</summary>
    public string Channels => Kind == SourceKind.Record ? new LeadMap(_source!.LeadNames).ToString() : "";

    /// <summary>Tells how the recording is going, if there is one.</summary>
    public Func<RecordingState>? Recording { get; set; }

    /// <summary>Why no more data will come, or null.</summary>
    public string? EndOfInput => Device?.Finished is { IsCompleted: true } end ? end.Exception?.InnerException?.Message ?? "The record has ended." : null;

    /// <summary>Watches whatever answers on a port. <paramref name="listener"/> hears every message of the link too.</summary>
    public static Bed OnPort(string name, Func<ILinkPort> open, Action<LinkMessage>? listener = null) => new(name, open, listener);

    /// <summary>Watches a virtual device that is fed this ECG. The bed disposes of it.</summary>
    public static Bed Playing(IEcgSource source, double speed = 1, Mains mains = Mains.Either, Action<LinkMessage>? listener = null)
    {
        var device = new VirtualDevice(source, speed, new RunOptions { Mains = mains });
        return new Bed(source.Name, device.Connect, listener, source, device);
    }

    public void Dispose()
    {
        Client.Dispose();
        Device?.Dispose();
        _source?.Dispose();
    }
}

/// <summary>A recording, with a sentence if it has failed.</summary>
internal sealed record RecordingState(string? Fault);
