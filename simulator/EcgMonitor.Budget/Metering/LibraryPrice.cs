using Mono.Cecil;

namespace EcgMonitor.Budget.Metering;

/// <summary>What a call of a nanoFramework library costs, from the call to its return, and the garbage that it leaves. Wire time comes on top.</summary>
internal sealed record LibraryPrice(int Units, int GarbageBytes = 0)
{
    private const int PinValueBytes = 24;
    private const int PulseCountBytes = 36;
    private const int SpanBytes = 48;

    /// <summary>For start-up, where costs do not count. In the loop, a call with no price fails the budget.</summary>
    public static LibraryPrice Unknown { get; } = new(100);

    public int Steps => Units * InstructionCosts.StepsPerUnit;

    public static LibraryPrice? Of(MethodReference method) => (Il.Name(method), method.Parameters.Count) switch
    {
        // Counted on the interpreter, as the instructions were. Up to a kilobyte, the length adds 3 units at most.
        ("Array.Copy", 5) => new(24),
        ("Array.Copy", 3) => new(41),
        ("Array.Clear", _) => new(22),
        ("BitConverter.ToInt16" or "BitConverter.ToInt32" or "BitConverter.ToInt64", _) => new(20),
        ("SpanByte..ctor", 1) => new(62, SpanBytes),
        ("SpanByte..ctor", 3) => new(88, SpanBytes),
        ("SpanByte.op_Implicit", _) => new(78, SpanBytes),
        ("Object..ctor", _) => new(15),

        // The library's managed code, priced by its instructions, plus 20 units for each native call and an estimate of the driver under it.
        ("HighResTimer.GetCurrent", _) => new(37),
        ("PinValue.op_Implicit" or "PinValue.op_Explicit", _) => new(55, PinValueBytes),
        ("GpioController.Read", _) => new(90, PinValueBytes),
        ("GpioController.Write", _) => new(145, 2 * PinValueBytes),
        ("Crc32.HashToUInt32", _) => new(75, SpanBytes),
        ("SerialPort.get_BytesToRead", _) => new(25),
        ("SerialPort.Read" or "SerialPort.Write", _) => new(60),
        ("PwmChannel.Stop", _) => new(60),
        ("PwmChannel.Start" or "PwmChannel.set_Frequency", _) => new(150),

        // The call alone. The collection that it runs is a pause.
        ("GC.Run", _) => new(37),

        // 16 of these units stand for ESP-IDF's 10 us for a polled transaction, which is as long as 8 at the planned speed.
        ("SpiDevice.TransferFullDuplex", _) => new(150, 2 * SpanBytes),

        // It looks its result's type up by name, at 2 units for each of some 300 types that are loaded before it.
        ("GpioPulseCounter.Read", _) => new(700, PulseCountBytes),
        _ => null,
    };
}
