using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Benchmarks;

/// <summary>The desktop cost of one 4 ms frame, stage by stage. Each stage includes those before it. 400 ns is 10,000 times real time.</summary>
public class FrameBenchmarks
{
    private const int Seconds = 600;
    private const int Frames = Seconds * 250;

    private readonly MemoryEcg _ecg;

    public FrameBenchmarks()
    {
        // Two leads at 360 Hz, like the MIT-BIH records.
        using var patient = new SyntheticPatient([new Scene(Seconds, HeartRhythm.Pvcs)], seed: 1, sampleRateHz: 360);
        MemoryEcg all = MemoryEcg.ReadAll(patient);
        _ecg = all with { LeadNames = ["II", "V1"], Leads = [all.Leads[1], all.Leads[6]] };
    }

    [Benchmark(OperationsPerInvoke = Frames)]
    public long Resampler()
    {
        var stream = new LeadStream(_ecg.Open());
        var frames = new Vector256<float>[256];
        byte[] missing = new byte[frames.Length];
        while (stream.Read(frames, missing) > 0)
        {
        }

        return stream.TotalFrames;
    }

    [Benchmark(OperationsPerInvoke = Frames)]
    public byte Emulator()
    {
        VirtualBoard board = new SimulatedMonitor(_ecg.Open()).Board;
        byte[] rdata = [0x12, .. new byte[27]];
        byte[] frame = new byte[rdata.Length];
        for (int i = 0; i < Frames; i++)
        {
            board.WaitForFrame();
            board.Chip.Transfer(rdata, frame);
        }

        return frame[^1];
    }

    [Benchmark(OperationsPerInvoke = Frames)]
    public int Firmware() => MonitorRun.Run(_ecg.Open()).Beats.Count;
}
