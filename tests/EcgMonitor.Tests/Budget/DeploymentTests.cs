using System.Text.Json;

namespace EcgMonitor.Tests.Budget;

/// <summary>The manual's nanoff commands, carried out as nanoFirmwareFlasher baccab8 would on the ESP32_REV0 image of nf-interpreter a3e8139a1.</summary>
public class DeploymentTests
{
    // The image's partitions_nanoclr_4mb.csv, and the flasher's Esp32Firmware.cs.
    private const int DeploymentPartition = 0x1E0000;
    private const int FlasherDefaultAddress = 0x1B0000;

    private const string Update = "nanoff --update --target ESP32_REV0 --serialport COM5";

    private static readonly string[] Manual = [.. File.ReadLines(Path.Combine(Repo.Root, "docs", "device.md")).Where(line => line.StartsWith("nanoff ", StringComparison.Ordinal))];

    [Fact]
    public void The_manual_puts_the_monitor_where_the_runtime_looks_for_it() => Assert.Equal(DeploymentPartition, Flash(Manual).ImageAddress);

    [Fact]
    public void The_manual_turns_the_radio_off() => Assert.False(Flash(Manual).RadioOn);

    [Theory]
    [InlineData("nanoff --target ESP32_REV0 --serialport COM5 --deploy --image a.bin")]
    [InlineData("nanoff --update --target ESP32_REV0 --serialport COM5 --deploy --image a.bin --address 0x1E0000")]
    public void Other_commands_leave_a_board_that_loads_nothing_with_its_radio_on(string deploy) => Assert.Equal((FlasherDefaultAddress, true), Flash([Update, deploy]));

    private static (int? ImageAddress, bool RadioOn) Flash(string[] commands)
    {
        (int? imageAddress, bool radioOn) = (null, true);
        foreach (string[] words in commands.Select(command => command.Split(' ')))
        {
            string After(string flag) => words.SkipWhile(word => word != flag).Skip(1).FirstOrDefault();

            if (words.Contains("--deploy"))
            {
                // With --update, the flasher does not pass the address on.
                imageAddress = After("--address") is { } address && !words.Contains("--update") ? Convert.ToInt32(address, 16) : FlasherDefaultAddress;
            }

            if (After("--networkdeployment") is { } file)
            {
                using var settings = JsonDocument.Parse(File.ReadAllText(Path.Combine(Repo.Root, file)));
                JsonElement station = settings.RootElement.GetProperty("WirelessClient");
                Assert.NotEmpty(station.GetProperty("Ssid").GetString());
                radioOn = station.GetProperty("ConfigurationOption").GetString() != "Disable" || settings.RootElement.TryGetProperty("WirelessAccessPoint", out _);
            }
        }

        return (imageAddress, radioOn);
    }
}
