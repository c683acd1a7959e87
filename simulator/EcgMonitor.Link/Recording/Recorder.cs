using System.Collections.Concurrent;
using System.Diagnostics;
using EcgMonitor.Records;

namespace EcgMonitor.Link.Recording;

/// <summary>Records a device's messages on a thread of its own. No disk, slow or full, holds up or stops the monitoring.</summary>
internal sealed class Recorder : IDisposable
{
    /// <summary>Twenty minutes of messages, in about 20 MB.</summary>
    private const int MaxWaitingMessages = 100_000;

    /// <summary>Ten seconds of messages. The device names its leads every three.</summary>
    private const int MaxMessagesBeforeSetup = 800;

    private const int AllLeads = 0xFF;

    /// <summary>A kill loses nothing that was written. This bounds what a power cut loses.</summary>
    private static readonly TimeSpan SyncEvery = TimeSpan.FromSeconds(2);

    private readonly BlockingCollection<LinkMessage> _waiting = new(MaxWaitingMessages);
    private readonly Stream _stream;
    private readonly string _path;
    private readonly Action<string> _warn;
    private readonly TimeProvider _clock;
    private readonly Thread _thread;
    private RecordingWriter? _writer;
    private volatile string? _fault;
    private volatile bool _stopped;
    private bool _disposed;

    /// <summary>Records to a stream, which it then owns. A path that ends in .bdf chooses BDF+.</summary>
    public Recorder(Stream stream, string path, Action<string> warn, TimeProvider clock)
    {
        (_stream, _path, _warn, _clock) = (stream, path, warn, clock);
        _thread = new Thread(Run) { Name = "Recorder", IsBackground = true };
        _thread.Start();
    }

    /// <summary>What has gone wrong with the recording, as a sentence for the screen, or null.</summary>
    public string? Fault => _fault;

    /// <summary>Starts a new file. <paramref name="warn"/> may be called on any thread.</summary>
    /// <exception cref="InputException">The file exists, or cannot be created.</exception>
    public static Recorder Create(string path, Action<string> warn)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"'{path}' is not a file name. Name the file to record to, such as night.edf.");
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            return new Recorder(new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0), path, warn, TimeProvider.System);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                Path.Exists(path) ? $"{path} exists, and a recording is never overwritten. Give another name." : $"{path}: cannot be written. {exception.Message}", exception);
        }
    }

    /// <summary>Takes any message of a <see cref="LinkClient"/>. It neither waits nor throws.</summary>
    public void Add(LinkMessage message)
    {
        lock (_waiting)
        {
            if (!_disposed && !_stopped && !_waiting.TryAdd(message) && _fault is null)
            {
                Report($"The disk is too slow, so {_path} has gaps. Monitoring goes on.");
            }
        }
    }

    /// <summary>Writes what is waiting and closes the file. If no signal ever came, no file is left.</summary>
    public void Dispose()
    {
        lock (_waiting)
        {
            if (_disposed)
            {
                return;
            }

            _disposed = true;
        }

        _waiting.CompleteAdding();
        _thread.Join();
        _waiting.Dispose();
    }

    private void Run()
    {
        try
        {
            using (_stream)
            {
                RecordOrCutBack();
            }

            if (_writer is null && _stream is FileStream file)
            {
                File.Delete(file.Name);
            }
        }
        catch (Exception exception) when (IsDiskFault(exception))
        {
            Stop(exception);
        }
    }

    private void RecordOrCutBack()
    {
        try
        {
            Record();
        }
        catch (Exception exception) when (IsDiskFault(exception))
        {
            Stop(exception);

            // Strict readers refuse a file that ends in part of a data record.
            if (_writer is { } writer)
            {
                _stream.SetLength(_stream.Length - ((_stream.Length - writer.HeaderBytes) % writer.RecordBytes));
            }
        }
    }

    private void Record()
    {
        if (Begin() is not { } writer)
        {
            return;
        }

        var sinceSync = Stopwatch.StartNew();
        foreach (LinkMessage message in _waiting.GetConsumingEnumerable())
        {
            writer.Add(message);
            if (sinceSync.Elapsed > SyncEvery)
            {
                (_stream as FileStream)?.Flush(flushToDisk: true);
                sinceSync.Restart();
            }
        }

        writer.Finish();
        (_stream as FileStream)?.Flush(flushToDisk: true);
    }

    /// <summary>The header names the leads, so messages are held from the first samples until the device has told which it has.</summary>
    private RecordingWriter? Begin()
    {
        var held = new List<LinkMessage>();
        DateTime start = default;
        int leads = 0;
        foreach (LinkMessage message in _waiting.GetConsumingEnumerable().SkipWhile(message => message is not SamplesMessage))
        {
            start = held.Count == 0 ? _clock.GetLocalNow().DateTime : start;
            held.Add(message);
            leads = message is StateMessage { State: { TestMode: false, Setup: { } setup } } ? setup.FittedLeads : 0;
            if (leads != 0 || held.Count == MaxMessagesBeforeSetup)
            {
                break;
            }
        }

        if (held is [SamplesMessage first, ..])
        {
            _writer = new RecordingWriter(_stream, leads == 0 ? AllLeads : leads, first.Frame, start, raw: _path.EndsWith(".bdf", StringComparison.OrdinalIgnoreCase));
            held.ForEach(_writer.Add);
        }

        return _writer;
    }

    /// <summary>.NET reports a file that has reached its file system's limit as an argument out of range.</summary>
    private static bool IsDiskFault(Exception exception) => exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    private void Stop(Exception cause)
    {
        if (!_stopped)
        {
            _stopped = true;
            string reason = cause is ArgumentOutOfRangeException ? "the file is as large as the disk allows" : cause.Message.Split(" : '")[0].TrimEnd('.');
            Report($"The recording to {_path} has stopped ({reason}). What it holds is safe, and monitoring goes on.");
        }
    }

    private void Report(string fault)
    {
        _fault = fault;
        _warn(fault);
    }
}
