using System.Text.RegularExpressions;
using EcgMonitor.Analysis;
using EcgMonitor.Esp32;

namespace EcgMonitor.Tests.Hardware;

/// <summary>The firmware, the schematic and the bench wiring must tell one story.</summary>
public sealed class PinMapTests
{
    // Pins 1 to 64 of the TQFP, from section 6 of the data sheet.
    private const string Ads1298PinOut = """
        IN8N IN8P IN7N IN7P IN6N IN6P IN5N IN5P IN4N IN4P IN3N IN3P IN2N IN2P IN1N IN1P
        TESTP_PACE_OUT1 TESTN_PACE_OUT2 AVDD AVSS AVDD AVDD AVSS VREFP VREFN VCAP4 NC VCAP1 NC VCAP2 RESV1 AVSS
        DGND DIN PWDN RESET CLK START CS SCLK DAISY_IN GPIO1 DOUT GPIO2 GPIO3 GPIO4 DRDY DVDD
        DGND DVDD DGND CLKSEL AVSS1 AVDD1 VCAP3 AVDD AVSS AVSS AVDD RLDREF RLDINV RLDIN RLDOUT WCT
        """;

    // AdsSclk is ADS_SCLK in the hardware's files.
    private static readonly Dictionary<string, int> FirmwarePins = typeof(Pins).GetFields()
        .ToDictionary(field => Regex.Replace(field.Name, "(?<=.)[A-Z]", "_$0").ToUpperInvariant(), field => (int)field.GetValue(null));

    private static readonly string Wiring = File.ReadAllText(Netlist.PathOf("wiring.md"));

    [Fact]
    public void The_schematic_has_each_signal_on_the_firmwares_gpio()
    {
        static int Gpio(string function) => function switch
        {
            "SENSOR_VP" => 36,
            "SENSOR_VN" => 39,
            _ => int.Parse(function.AsSpan(2), provider: null),
        };

        Assert.Equal(
            FirmwarePins,
            Netlist.PinsOf("ESP32-WROOM-32E").Where(pin => FirmwarePins.ContainsKey(pin.Net)).ToDictionary(pin => pin.Net, pin => Gpio(pin.Function)));
    }

    [Fact]
    public void The_wiring_table_and_its_picture_have_each_signal_on_the_firmwares_gpio()
    {
        static Dictionary<string, int> Read(string text, string pattern) =>
            Regex.Matches(text, pattern).ToDictionary(match => match.Groups["name"].Value, match => int.Parse(match.Groups["gpio"].ValueSpan, provider: null));

        Assert.Equal(FirmwarePins, Read(Wiring, @"\| (?<name>[A-Z_]+) \| (?<gpio>\d+) \|"));
        Assert.Equal(FirmwarePins, Read(File.ReadAllText(Netlist.PathOf("pictures/wiring.svg")), @"""pin"">(?:(?<gpio>\d+) (?<name>\w+)|(?<name>\w+) (?<gpio>\d+))<"));
    }

    [Fact]
    public void The_pins_respect_the_esp32s_flash_strapping_and_input_only_pins()
    {
        Assert.Distinct(FirmwarePins.Values);
        Assert.DoesNotContain(FirmwarePins.Values, gpio => gpio is 0 or 1 or 3 or (>= 6 and <= 11));

        // An input-only pin has no pull-up of its own.
        Assert.All(FirmwarePins.Where(pin => pin.Value >= 34), pin =>
        {
            Assert.Matches("^BUTTON_|^TEST_JUMPER$", pin.Key);
            Assert.Equal([("10k", "+3V3")], Netlist.Across(pin.Key, 'R'));
        });

        // Nothing may pull 2 or 12 up at reset: 12 would switch the flash to 1.8 V.
        Assert.All(FirmwarePins.Where(pin => pin.Value is 2 or 12), pin => Assert.StartsWith("LAMP_", pin.Key, StringComparison.Ordinal));
    }

    [Fact]
    public void Each_lamp_lights_when_its_pin_is_high()
    {
        string[] lamps = [.. FirmwarePins.Keys.Where(name => name.StartsWith("LAMP_", StringComparison.Ordinal))];

        Assert.Equal(Enum.GetValues<Device.Lamps>().Length - 1, lamps.Length);
        Assert.All(lamps, lamp =>
        {
            Netlist.Pin anode = Netlist.On(Assert.Single(Netlist.Across(lamp, 'R')).Net).Single(pin => pin.Function == "A");
            Assert.Contains(Netlist.On("GND"), pin => pin.Part == anode.Part && pin.Function == "K");
        });
    }

    [Fact]
    public void The_ads1298_has_the_data_sheets_pin_out() =>
        Assert.Equal(Regex.Split(Ads1298PinOut, @"\s+"), Netlist.PinsOf("ADS1298").OrderBy(pin => pin.Number).Select(pin => pin.Function));

    [Theory]
    [InlineData("+3.3VA", "AVDD AVDD1 RLDIN")]
    [InlineData("+3V3", "CLKSEL DVDD PWDN")]
    [InlineData("GND", "AVSS AVSS1 DAISY_IN DGND GPIO1 GPIO2 GPIO3 GPIO4 RESV1 RLDREF START VREFN")]
    [InlineData("ADS_SCLK", "SCLK")]
    [InlineData("ADS_DIN", "DIN")]
    [InlineData("ADS_DOUT", "DOUT")]
    [InlineData("ADS_CS", "CS")]
    [InlineData("ADS_DRDY", "DRDY")]
    [InlineData("ADS_RESET", "RESET")]
    [InlineData("RLD_OUT", "RLDOUT")]
    [InlineData("WCT", "IN1N IN4N IN5N IN6N IN7N IN8N WCT")]
    public void The_ads1298_is_wired_as_the_driver_assumes(string net, string functions)
    {
        string[] expected = functions.Split(' ');

        Assert.All(Netlist.PinsOf("ADS1298"), pin => Assert.Equal(expected.Contains(pin.Function), pin.Net == net));
    }

    [Fact]
    public void Channels_carry_the_leads_in_the_firmwares_order()
    {
        Assert.All(Enumerable.Range(1, FrameHistory.Leads), channel =>
        {
            var lead = (Lead)(channel - 1);
            (string positive, string negative) = lead switch
            {
                Lead.I => ("LA", "RA"),
                Lead.II => ("LL", "RA"),
                _ => (lead.ToString(), "WCT"),
            };

            Assert.Equal((positive, negative), (SourceOf($"IN{channel}P"), SourceOf($"IN{channel}N")));
            Assert.Contains($"| {channel} | {lead} | {positive} | {negative} |", Wiring, StringComparison.Ordinal);
        });
    }

    /// <summary>Follows an input back through its two resistors to the cable's socket.</summary>
    private static string SourceOf(string function)
    {
        string net = Netlist.PinsOf("ADS1298").Single(pin => pin.Function == function).Net;
        return net == "WCT" ? net : Netlist.Across(Netlist.Across(net, 'R').Single().Net, 'R').Single(far => far.Net != net).Net;
    }
}
