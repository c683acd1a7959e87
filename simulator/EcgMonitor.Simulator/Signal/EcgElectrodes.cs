using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EcgMonitor.Analysis;

namespace EcgMonitor.Simulator;

/// <summary>Puts an ECG on the electrodes, so that the 12-lead wiring gives its leads back. After its end the last level holds.</summary>
internal sealed class EcgElectrodes : IElectrodes
{
    /// <summary>Beyond the chip's 400 mV, and short of its lead-off comparators.</summary>
    public const float OutOfRangeMicrovolts = 450_000;

    private const int BlockFrames = 256;
    private const int LimbLeads = (1 << (int)Lead.I) | (1 << (int)Lead.II);

    private readonly long _frameNanoseconds;
    private readonly Vector256<float>[] _frames = new Vector256<float>[BlockFrames];
    private readonly byte[] _missing = new byte[BlockFrames];
    private int _count;
    private int _at;
    private long _nextFrameAt = long.MaxValue;
    private long _origin;

    public EcgElectrodes(LeadStream stream, long frameNanoseconds)
    {
        Stream = stream;
        _frameNanoseconds = frameNanoseconds;
        _count = stream.Read(_frames, _missing);
    }

    public LeadStream Stream { get; }

    public LeadMap Map => Stream.Map;

    /// <summary>The clock's time at the last frame. It is known just before that time comes.</summary>
    public long LastFrameNanoseconds { get; private set; } = long.MaxValue;

    /// <summary>What reading the input threw. The firmware would take it for a bus fault, so it is kept here and the signal ends.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>
    /// A limb electrode is part of the WCT, so taking it off disturbs the chest leads. For a gap in a recording that would be
    /// unfair to them: while one has signal, the electrode stays on and its lead is driven out of range. Set this if it really came off.
    /// </summary>
    public bool LimbsComeOff { get; init; }

    public void Start(long originNanoseconds)
    {
        _origin = originNanoseconds;
        _nextFrameAt = originNanoseconds + (_frameNanoseconds / 2);
        NoteEnd();
    }

    /// <summary>Moves to the frame nearest to this time. The signal goes on whether or not the chip is converting.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Seek(long nanoseconds)
    {
        while (nanoseconds >= _nextFrameAt)
        {
            _nextFrameAt += _frameNanoseconds;
            if (++_at >= _count)
            {
                NextBlock();
            }
        }
    }

    public void Sample(long nanoseconds, out ElectrodePotentials potentials)
    {
        Seek(nanoseconds);
        Vector256<float> leads = _frames[_at];
        LooseElectrodes loose = _missing[_at] == 0 ? LooseElectrodes.None : TakeAway(_missing[_at], ref leads);

        // With the right arm at 0, the limb electrodes are I and II, and the WCT is a third of their sum.
        float wct = (leads[(int)Lead.I] + leads[(int)Lead.II]) * (1 / 3f);
        Vector256<float> chest = Vector256.Create(1f, 0, 0, 1, 1, 1, 1, 1);
        potentials = new ElectrodePotentials(leads + (chest * wct), 0, loose);
    }

    private LooseElectrodes TakeAway(int missingLeads, ref Vector256<float> leads)
    {
        var chest = (LooseElectrodes)(missingLeads & ~LimbLeads);
        int limbs = missingLeads & LimbLeads;
        if (LimbsComeOff || (Map.FittedLeads & ~missingLeads & ~LimbLeads) == 0)
        {
            return chest | (limbs == LimbLeads ? LooseElectrodes.RightArm : (LooseElectrodes)limbs);
        }

        for (int lead = (int)Lead.I; lead <= (int)Lead.II; lead++)
        {
            leads = (limbs & (1 << lead)) != 0 ? leads.WithElement(lead, OutOfRangeMicrovolts) : leads;
        }

        return chest;
    }

    private void NextBlock()
    {
        int read = 0;
        try
        {
            read = Stream.Read(_frames, _missing);
        }
        catch (Exception exception)
        {
            Failure = exception;
        }

        (_at, _count) = read > 0 ? (0, read) : (Math.Max(0, _count - 1), _count);
        _nextFrameAt = read > 0 ? _nextFrameAt : long.MaxValue;
        NoteEnd();
    }

    private void NoteEnd()
    {
        if (Stream.TotalFrames != long.MaxValue)
        {
            LastFrameNanoseconds = _origin + ((Stream.TotalFrames - 1) * _frameNanoseconds);
        }
    }
}
