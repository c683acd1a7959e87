namespace EcgMonitor.Simulator;

/// <summary>The chip's 26 registers (data sheet SBAS459K, table 16).</summary>
internal sealed class RegisterFile
{
    public const int Id = 0x00;
    public const int Config1 = 0x01;
    public const int Config2 = 0x02;
    public const int Config3 = 0x03;
    public const int Loff = 0x04;
    public const int Ch1Set = 0x05;
    public const int RldSensP = 0x0D;
    public const int LoffSensP = 0x0F;
    public const int LoffSensN = 0x10;
    public const int LoffFlip = 0x11;
    public const int LoffStatP = 0x12;
    public const int LoffStatN = 0x13;
    public const int Gpio = 0x14;
    public const int Pace = 0x15;
    public const int Resp = 0x16;
    public const int Config4 = 0x17;
    public const int Wct1 = 0x18;
    public const int Wct2 = 0x19;
    public const int Count = 0x1A;

    private readonly byte[] _values = new byte[Count];
    private readonly ChipOptions _options;

    public RegisterFile(ChipOptions options)
    {
        _options = options;
        Reset();
    }

    public int this[int address] => _values[address];

    public bool Bit(int address, int bit) => ((_values[address] >> bit) & 1) != 0;

    public void Reset()
    {
        Array.Clear(_values);
        _values[Id] = (byte)(0x90 | ((_options.Channels - 4) / 2));
        _values[Config1] = 0x06;
        _values[Config2] = _options.Config2AfterReset;
        _values[Config3] = 0x40;
        _values[Gpio] = 0x0F;
    }

    /// <summary>Stores the bits that the host may change.</summary>
    public void Write(int address, int value)
    {
        int writable = address switch
        {
            Id or LoffStatP or LoffStatN => 0,
            Config3 => 0xFE,
            >= Ch1Set and < RldSensP => address - Ch1Set < _options.Channels ? 0xFF : 0,
            >= RldSensP and <= LoffFlip => (1 << _options.Channels) - 1,

            // The board grounds the GPIO pins, so an input reads 0.
            Gpio => 0x0F | ((~value & 0x0F) << 4),
            _ => 0xFF,
        };
        _values[address] = (byte)(address == Gpio ? value & writable : (_values[address] & ~writable) | (value & writable));
    }

    public void SetLeadOffStatus(int positive, int negative, bool rightLeg)
    {
        _values[LoffStatP] = (byte)positive;
        _values[LoffStatN] = (byte)negative;
        _values[Config3] = (byte)((_values[Config3] & 0xFE) | (rightLeg ? 1 : 0));
    }

    /// <summary>Whether the data sheet defines what this value does in this register.</summary>
    public static bool IsDefined(int address, int value) => address switch
    {
        Config1 => (value & 0x18) == 0 && (value & 7) != 7,
        Config2 => (value & 0x88) == 0 && (value & 3) != 2,
        Config3 => (value & 0x40) != 0,
        Loff => (value & 3) != 2,
        >= Ch1Set and < RldSensP => (value & 0x08) == 0 && (value & 0x70) != 0x70,
        Pace => (value & 0xE0) == 0,
        Resp => (value & 0xC0) == 0,
        Config4 => (value & 0x11) == 0,
        _ => address < Count,
    };
}
