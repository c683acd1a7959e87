using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcgMonitor.Simulator;

/// <summary>From electrode potentials to codes: the 12-lead wiring, WCT, input multiplexers, gain, reference and noise.</summary>
internal sealed class AnalogPath
{
    private const int FullScale = 0x7FFFFF;
    private const long ReferenceSettlingNanoseconds = 150 * VirtualClock.NanosecondsPerMs;

    /// <summary>What is left of a reference that is off. Any input then clips.</summary>
    private const float DeadReferenceFraction = 1e-6f;

    /// <summary>The temperature sensor at 25 C.</summary>
    private const float TemperatureMicrovolts = 145_300;

    private static readonly int[] Gains = [6, 1, 2, 3, 4, 8, 12, 6];

    /// <summary>How much of the old input a sinc^3 filter still shows, by conversions left until it has settled.</summary>
    private static readonly float[] UnsettledShare = [0, 1 / 48f, 0.5f, 47 / 48f];

    private readonly ChipOptions _options;
    private readonly RegisterFile _registers;
    private readonly LeadOffCircuit _leadOff;
    private readonly float _noiseScale;
    private Vector256<uint> _noiseState;
    private Vector256<float> _codesPerMicrovolt;
    private Vector256<float> _onElectrodes;
    private Vector256<float> _fixedMicrovolts;
    private Vector256<float> _testMicrovolts;
    private Vector256<float> _lastMicrovolts;
    private Vector256<float> _oldMicrovolts;

    /// <summary>The shares of IN1P, IN2P, IN3P and IN4P in the WCT.</summary>
    private Vector128<float> _wctShares;
    private float _wctRightArmShare;
    private float _wctFloatingMicrovolts;
    private long _testHalfPeriodNanoseconds;
    private long _referenceReadyNanoseconds = long.MaxValue;
    private int _unsettled;

    public AnalogPath(ChipOptions options, RegisterFile registers)
    {
        _options = options;
        _registers = registers;
        _leadOff = new LeadOffCircuit(options, registers);

        // The sum of two uniform 16-bit numbers has a standard deviation of 65536 / sqrt(6).
        _noiseScale = (float)(options.NoiseMicrovoltsRms * Math.Sqrt(6) / 65536);
        var seeds = new Random(options.NoiseSeed);
        for (int channel = 0; channel < Vector256<uint>.Count; channel++)
        {
            _noiseState = _noiseState.WithElement(channel, (uint)seeds.Next(1, int.MaxValue));
        }

        Configure(0, running: false);
    }

    /// <summary>Takes up the registers' values. If that changes the inputs of a running filter, it takes three conversions to settle.</summary>
    public void Configure(long nanoseconds, bool running)
    {
        var before = (_onElectrodes, _fixedMicrovolts, _testMicrovolts);
        bool referenceOn = _registers.Bit(RegisterFile.Config3, 7);
        _referenceReadyNanoseconds = referenceOn ? Math.Min(_referenceReadyNanoseconds, nanoseconds + ReferenceSettlingNanoseconds) : long.MaxValue;
        for (int channel = 0; channel < Vector256<float>.Count; channel++)
        {
            ConfigureChannel(channel);
        }

        int testFrequency = _registers[RegisterFile.Config2] & 3;
        bool testToggles = testFrequency != 3 && _testMicrovolts != Vector256<float>.Zero;
        _testHalfPeriodNanoseconds = testToggles ? _options.ClocksToNanoseconds(1 << (20 - testFrequency)) : 0;
        ConfigureWct();
        if (running && before != (_onElectrodes, _fixedMicrovolts, _testMicrovolts))
        {
            _unsettled = UnsettledShare.Length - 1;
            _oldMicrovolts = _lastMicrovolts;
        }
    }

    public void RestartFilter() => _unsettled = 0;

    /// <summary>Frames that nobody read still settle the filter.</summary>
    public void SkipConversions(long count) => _unsettled = (int)Math.Max(0, _unsettled - count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> Convert(long nanoseconds, ref ElectrodePotentials pins)
    {
        if ((pins.Loose | _leadOff.Open) != LooseElectrodes.None)
        {
            _leadOff.Apply(nanoseconds, ref pins);
        }

        float wct = Vector128.Sum(pins.Positive.GetLower() * _wctShares) + (pins.RightArm * _wctRightArmShare) + _wctFloatingMicrovolts;
        Vector256<float> limbChannels = Vector256.Create(0, -1, -1, 0, 0, 0, 0, 0).AsSingle();
        Vector256<float> negative = Vector256.ConditionalSelect(limbChannels, Vector256.Create(pins.RightArm), Vector256.Create(wct));
        bool testLow = _testHalfPeriodNanoseconds != 0 && ((nanoseconds / _testHalfPeriodNanoseconds) & 1) != 0;
        Vector256<float> microvolts = ((pins.Positive - negative) * _onElectrodes) + _fixedMicrovolts + (testLow ? -_testMicrovolts : _testMicrovolts);
        if (_unsettled > 0)
        {
            microvolts += (_oldMicrovolts - microvolts) * UnsettledShare[_unsettled--];
        }

        _lastMicrovolts = microvolts;
        Vector256<float> codes = (microvolts + Noise()) * _codesPerMicrovolt;
        if (nanoseconds < _referenceReadyNanoseconds)
        {
            codes /= Math.Max(DeadReferenceFraction, 1 - ((float)(_referenceReadyNanoseconds - nanoseconds) / ReferenceSettlingNanoseconds));
        }

        codes = Vector256.MinNative(Vector256.MaxNative(codes, Vector256.Create(-FullScale - 1f)), Vector256.Create((float)FullScale));
        return Vector256.ConvertToInt32Native(Vector256.Round(codes));
    }

    /// <summary>One xorshift generator for each channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> Noise()
    {
        Vector256<uint> state = _noiseState;
        state ^= state << 13;
        state ^= state >> 17;
        _noiseState = state ^= state << 5;
        Vector256<int> sum = (state.AsInt32() >> 16) + ((state.AsInt32() << 16) >> 16);
        return Vector256.ConvertToSingle(sum) * _noiseScale;
    }

    private void ConfigureChannel(int channel)
    {
        int setting = _registers[RegisterFile.Ch1Set + channel];
        int mux = setting & 7;
        float referenceMicrovolts = _registers.Bit(RegisterFile.Config3, 5) ? 4_000_000 : 2_400_000;
        float test = referenceMicrovolts / 2400 * (_registers.Bit(RegisterFile.Config2, 2) ? 2 : 1);
        float level = mux switch
        {
            3 => channel is 2 or 3 ? LeadOffCircuit.RailMicrovolts / 2 : LeadOffCircuit.RailMicrovolts,
            4 => TemperatureMicrovolts,
            _ => 0,
        };
        bool poweredDown = (setting & 0x80) != 0;
        _codesPerMicrovolt = _codesPerMicrovolt.WithElement(channel, poweredDown ? 0 : Gains[(setting >> 4) & 7] * (float)FullScale / referenceMicrovolts);
        _onElectrodes = _onElectrodes.WithElement(channel, mux == 0 ? 1 : 0);
        _fixedMicrovolts = _fixedMicrovolts.WithElement(channel, level + (float)_options.OffsetMicrovolts);
        _testMicrovolts = _testMicrovolts.WithElement(channel, mux == 5 && _registers.Bit(RegisterFile.Config2, 4) ? test : 0);
    }

    /// <summary>The WCT is the mean of its powered buffers. With none that reads an electrode it floats to a rail, and the chest channels clip.</summary>
    private void ConfigureWct()
    {
        int wct1 = _registers[RegisterFile.Wct1];
        int wct2 = _registers[RegisterFile.Wct2];
        Span<float> shares = stackalloc float[8];
        shares[wct1 & 7] += (wct1 >> 3) & 1;
        shares[(wct2 >> 3) & 7] += (wct2 >> 6) & 1;
        shares[wct2 & 7] += (wct2 >> 7) & 1;

        // Inputs in order: IN1P, IN1N, IN2P, IN2N, IN3P, IN3N, IN4P, IN4N. IN1N and IN4N are the WCT itself.
        Vector128<float> positive = Vector128.Create(shares[0], shares[2], shares[4], shares[6]);
        float rightArm = shares[3] + shares[5];
        float buffers = Vector128.Sum(positive) + rightArm;
        _wctShares = positive / Math.Max(1, buffers);
        _wctRightArmShare = rightArm / Math.Max(1, buffers);
        _wctFloatingMicrovolts = buffers == 0 ? -LeadOffCircuit.RailMicrovolts : 0;
    }
}
