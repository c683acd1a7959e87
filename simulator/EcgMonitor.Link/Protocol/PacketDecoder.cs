using System.Buffers.Binary;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Analysis.St;
using EcgMonitor.Analysis.Triage;
using EcgMonitor.Device.Alarms;
using EcgMonitor.Device.Link;

namespace EcgMonitor.Link.Protocol;

/// <summary>Turns packets into messages. Whatever a packet holds, the messages hold only values that their types name.</summary>
internal sealed class PacketDecoder(Action<LinkMessage> onMessage, Action<Answer> onAnswer, TimeProvider clock)
{
    private readonly Timeline _timeline = new(clock);

    public DeviceState State { get; private set; } = DeviceState.Unknown;

    public long LostPackets => _timeline.LostPackets;

    /// <summary>Whether this is a packet of our version, with whole frames.</summary>
    public static bool Understands(ReadOnlySpan<byte> packet) =>
        packet[Packet.VersionAt] == Packet.Version
        && packet.Length - Packet.SamplesAt - Packet.CrcBytes is >= 0 and int sampleBytes
        && sampleBytes % FrameHistory.BytesPerFrame == 0;

    /// <summary>For when the device is silent: what it said last must not pass for current.</summary>
    public void Forget() => State = DeviceState.Unknown;

    /// <summary>Takes a packet that <see cref="Understands"/> accepts.</summary>
    public void Decode(ReadOnlySpan<byte> packet)
    {
        ReadOnlySpan<byte> samples = packet[Packet.SamplesAt..^Packet.CrcBytes];
        int deviceFrame = I32(packet, Packet.FrameAt);
        bool continues = _timeline.Advance(U16(packet, Packet.SequenceAt), deviceFrame, samples.Length / FrameHistory.BytesPerFrame);
        long frame = _timeline.Convert(deviceFrame);
        if (!continues)
        {
            Forget();
            onMessage(new RestartMessage(frame));
        }

        bool testMode = (packet[Packet.FlagsAt] & Packet.TestModeFlag) != 0;
        if (testMode != State.TestMode)
        {
            Publish(frame, DeviceState.Unknown with { TestMode = testMode, Limits = State.Limits });
        }

        if (!samples.IsEmpty)
        {
            onMessage(new SamplesMessage(frame, Codes(samples)));
        }

        DecodeReport((ReportType)packet[Packet.ReportTypeAt], packet.Slice(Packet.ReportAt, Packet.ReportBytes), frame);
    }

    private void DecodeReport(ReportType type, ReadOnlySpan<byte> report, long frame)
    {
        switch (type)
        {
            case ReportType.Answer:
                var entry = new LogEntry(U16(report, 4), _timeline.Convert(I32(report, 8)), (AlarmEvent)report[6], I32(report, 12));
                onAnswer(new Answer(U16(report, 0), (CommandResult)report[2], frame, report[3], entry));
                break;
            case ReportType.Beat:
                onMessage(new BeatMessage(
                    report[0], _timeline.Convert(I32(report, 1)), Named((BeatKind)report[5], BeatKind.Unknown),
                    U16(report, 8) * Timing.MsPerFrame, U16(report, 10), I32(report, 12), report[7], report[6] != 0));
                break;
            case ReportType.AlarmChange:
                onMessage(new AlarmChangeMessage(report[0], _timeline.Convert(I32(report, 1)), Conditions(report, 8)));
                break;
            default:
                if (WithReport(State, type, report) is { } state)
                {
                    Publish(frame, state);
                }

                break;
        }
    }

    private void Publish(long frame, DeviceState state)
    {
        State = state;
        onMessage(new StateMessage(frame, state));
    }

    /// <summary>Null for a report that this version does not know, which a newer firmware may send.</summary>
    private static DeviceState? WithReport(DeviceState state, ReportType type, ReadOnlySpan<byte> report) => type switch
    {
        ReportType.Alarms => state with
        {
            Alarms = new AlarmState(
                Conditions(report, 0), Conditions(report, 4), Conditions(report, 8),
                Named((Priority)report[12], Priority.High), Named((Priority)report[13], Priority.High), U16(report, 14)),
        },
        ReportType.Vitals => state with
        {
            Vitals = new Vitals(
                I16(report, 0) is >= 0 and int bpm ? bpm : null, U16(report, 2), U16(report, 4), report[6],
                Named((Lead)report[7], Lead.None), Named((Lead)report[8], Lead.None), report[9] != 0, report[10])
            {
                Standby = Named((StandbyState)report[11], StandbyState.On),
                NormalConfirmed = report[12] != 0,
                LimitsInherited = report[13] != 0,
            },
        },
        ReportType.Triage => state with
        {
            Triage = new TriageState(Named((Verdict)report[10], Verdict.Unreadable), I32(report, 0), Ms(report, 4), Ms(report, 6), Ms(report, 8))
            {
                Urgency = Named((Urgency)report[11], Urgency.Emergency),
                Findings = U16(report, 12),
                Walls = report[14],
                PoorLeads = report[15],
            },
        },
        ReportType.Interpretation => state with { Interpretation = Interpretation(report) },
        ReportType.Health => state with
        {
            Health = new HealthCounters((uint)I32(report, 0), (uint)I32(report, 4), U16(report, 8), U16(report, 10))
            {
                MeanLoadPercent = report[12],
                PeakLoadPercent = report[13],
                FreeHeapBytes = U16(report, 14) * StateReports.HeapStepBytes,
            },
        },
        ReportType.Setup => state with { Setup = new DeviceSetup(report[0], Named((Mains)report[1], Mains.Either), U16(report, 2)) },
        ReportType.Limits => WithLimits(state, report),
        ReportType.St => WithSt(state, report),
        _ => null,
    };

    private static InterpretationReport Interpretation(ReadOnlySpan<byte> report)
    {
        var state = (InterpretationState)report[0];
        if (state != InterpretationState.Current)
        {
            return new InterpretationReport(state == InterpretationState.LeftOut, Ms(report, 2), null, null);
        }

        double[] scores = new double[TwelveLeadReading.ScoreCount];
        for (int i = 0; i < scores.Length; i++)
        {
            scores[i] = Math.Min(1, (double)U16(report, 6 + (2 * i)) / TwelveLeadReading.FullScore);
        }

        return new InterpretationReport(false, Ms(report, 2), I16(report, 4) is >= -180 and <= 180 and int axis ? axis : null, scores);
    }

    private static DeviceState WithLimits(DeviceState state, ReadOnlySpan<byte> report)
    {
        int?[] limits = [.. state.Limits];
        for (int i = 0; i < StateReports.LimitsPerReport && report[0] + i < limits.Length; i++)
        {
            limits[report[0] + i] = I16(report, 2 + (2 * i));
        }

        return state with { Limits = [.. limits] };
    }

    private static DeviceState WithSt(DeviceState state, ReadOnlySpan<byte> report)
    {
        StReading?[] leads = [.. state.St];
        for (int i = 0; i < StateReports.StLeadsPerReport && report[0] + i < leads.Length; i++)
        {
            leads[report[0] + i] = ((report[1] >> i) & 1) != 0 ? new StReading(I16(report, 2 + (4 * i)), I16(report, 4 + (4 * i))) : null;
        }

        return state with { St = [.. leads] };
    }

    private static int[] Codes(ReadOnlySpan<byte> samples)
    {
        int[] codes = new int[samples.Length / FrameHistory.BytesPerSample];
        for (int i = 0, at = 0; i < codes.Length; i++, at += FrameHistory.BytesPerSample)
        {
            codes[i] = ((samples[at] << 24) | (samples[at + 1] << 16) | (samples[at + 2] << 8)) >> 8;
        }

        return codes;
    }

    private static T Named<T>(T value, T otherwise)
        where T : struct, Enum => Enum.IsDefined(value) ? value : otherwise;

    private static int? Ms(ReadOnlySpan<byte> bytes, int at) => U16(bytes, at) is not StMonitor.UnknownMs and int ms ? ms : null;

    private static int Conditions(ReadOnlySpan<byte> bytes, int at) => I32(bytes, at) & ConditionMask.All;

    private static int U16(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);

    private static int I16(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt16LittleEndian(bytes[at..]);

    private static int I32(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);
}
