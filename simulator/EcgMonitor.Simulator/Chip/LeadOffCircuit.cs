using System.Runtime.Intrinsics;

namespace EcgMonitor.Simulator;

/// <summary>Open inputs drifting to their rails, and the comparators that flag them.</summary>
internal sealed class LeadOffCircuit(ChipOptions options, RegisterFile registers)
{
    /// <summary>Half of the 3.3 V analogue supply.</summary>
    public const float RailMicrovolts = 1_650_000;

    private const int RightArm = 8;

    /// <summary>The right arm is the negative input of channels 2 and 3.</summary>
    private const int RightArmChannels = 0b110;

    /// <summary>The data sheet's input bias current, which moves an open pin that has no current source.</summary>
    private const double LeakageNanoamps = 0.2;

    /// <summary>A pull resistor of 10 Mohm across half the supply.</summary>
    private const double ResistorNanoamps = 165;

    private static readonly float[] ThresholdPercent = [95, 92.5f, 90, 87.5f, 85, 80, 75, 70];

    private readonly long[] _openSince = new long[RightArm + 1];

    public LooseElectrodes Open { get; private set; }

    /// <summary>Moves the open pins and sets the status registers.</summary>
    public void Apply(long nanoseconds, ref ElectrodePotentials pins)
    {
        int positive = 0;
        int negative = 0;
        for (int electrode = 0; electrode <= RightArm; electrode++)
        {
            var bit = (LooseElectrodes)(1 << electrode);
            _openSince[electrode] = (Open & bit) == 0 ? nanoseconds : _openSince[electrode];
            if ((pins.Loose & bit) == 0)
            {
                continue;
            }

            int channels = electrode == RightArm ? RightArmChannels : 1 << electrode;
            int sensed = SensedChannels(electrode == RightArm ? RegisterFile.LoffSensN : RegisterFile.LoffSensP) & channels;
            float drift = DriftMicrovolts(nanoseconds - _openSince[electrode], sensed != 0);
            int flagged = Trips(drift) ? sensed : 0;
            drift = (registers[RegisterFile.LoffFlip] & channels) != 0 ? -drift : drift;
            if (electrode == RightArm)
            {
                pins.RightArm = -drift;
                negative = flagged;
            }
            else
            {
                pins.Positive = pins.Positive.WithElement(electrode, drift);
                positive |= flagged;
            }
        }

        Open = pins.Loose;
        registers.SetLeadOffStatus(positive, negative, (Open & LooseElectrodes.RightLeg) != 0 && registers.Bit(RegisterFile.Config3, 1));
    }

    private int SensedChannels(int register) => (registers[RegisterFile.Loff] & 3) == 3 ? registers[register] : 0;

    private float DriftMicrovolts(long openNanoseconds, bool pulled)
    {
        int loff = registers[RegisterFile.Loff];
        double nanoamps = !pulled ? LeakageNanoamps : registers.Bit(RegisterFile.Loff, 4) ? ResistorNanoamps : 6 * (1 + ((loff >> 2) & 3));
        return (float)Math.Min(RailMicrovolts, nanoamps * (openNanoseconds + 1) / options.InputNanofarads / 1000);
    }

    private bool Trips(float driftMicrovolts) => registers.Bit(RegisterFile.Config4, 1)
        && driftMicrovolts > (ThresholdPercent[registers[RegisterFile.Loff] >> 5] - 50) / 50 * RailMicrovolts;
}
