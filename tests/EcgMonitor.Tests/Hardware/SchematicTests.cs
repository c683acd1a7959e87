using System.Security.Cryptography;
using System.Text.RegularExpressions;
using EcgMonitor.Records.Text;

namespace EcgMonitor.Tests.Hardware;

public sealed class SchematicTests
{
    [Fact]
    public void The_exports_are_those_of_todays_sheets_and_the_rules_check_passed()
    {
        IEnumerable<string> sums = Directory.GetFiles(Netlist.PathOf("kicad"), "*.kicad_sch")
            .Select(sheet => $"{Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(sheet)))}  {Path.GetFileName(sheet)}");

        Assert.True(sums.ToHashSet().SetEquals(File.ReadLines(Netlist.PathOf("kicad/exported.sha256"))), "A sheet has changed: run hardware/export.sh.");
        Assert.Contains("ERC messages: 0  Errors 0  Warnings 0", File.ReadAllText(Netlist.PathOf("kicad/erc.txt")), StringComparison.Ordinal);
    }

    [Fact]
    public void The_bill_of_materials_lists_every_part_once()
    {
        string[][] rows = [.. TextTable.Read(Netlist.PathOf("bom.csv")).Skip(1)];

        Assert.All(rows, row => Assert.Equal($"{row[0].Split(' ').Length}", row[1]));
        Assert.Equal(
            Netlist.Parts.ToDictionary(part => part.Key, part => part.Value.PartNumber),
            rows.SelectMany(row => row[0].Split(' ').Select(part => (part, row[4]))).ToDictionary());
    }

    [Fact]
    public void Only_the_isolator_joins_the_computers_side_to_the_patients()
    {
        string isolator = Netlist.PinsOf("ISO7762").First().Part;
        HashSet<string> nets = [.. Netlist.PinsOf("ISO7762").Where(pin => pin.Number <= 8).Select(pin => pin.Net)];
        HashSet<string> parts = [];
        for (int known = -1; known != parts.Count;)
        {
            known = parts.Count;
            parts.UnionWith(nets.SelectMany(Netlist.On).Select(pin => pin.Part).Where(part => part != isolator));
            nets.UnionWith(Netlist.Pins.Where(pin => parts.Contains(pin.Part)).Select(pin => pin.Net));
        }

        Assert.DoesNotContain(Netlist.PinsOf("ISO7762"), pin => pin.Number > 8 && nets.Contains(pin.Net));

        // No charger, power or USB socket on the patient's side.
        Assert.Equal(["ECG cable"], Netlist.Parts.Where(part => Regex.IsMatch(part.Key, @"^J\d") && !parts.Contains(part.Key)).Select(part => part.Value.Value));
    }

    [Theory]
    [InlineData("RA", "c_ra")]
    [InlineData("LA", "c_limb")]
    [InlineData("LL", "c_limb")]
    [InlineData("V1", "c_chest")]
    [InlineData("V2", "c_chest")]
    [InlineData("V3", "c_chest")]
    [InlineData("V4", "c_chest")]
    [InlineData("V5", "c_chest")]
    [InlineData("V6", "c_chest")]
    [InlineData("RL", null)]
    public void Each_electrode_has_the_circuit_that_is_simulated(string electrode, string? secondCapacitor)
    {
        string chipSide = secondCapacitor is null ? "RLD_OUT" : $"IN_{electrode}";
        (string outer, string clamp) = Assert.Single(Netlist.Across(electrode, 'R'));

        Assert.Equal(2, Netlist.On(electrode).Count());
        Assert.Equal([(Simulated("r_series"), chipSide)], Netlist.Across(clamp, 'R').Where(far => far.Net != electrode));
        Assert.Equal(Simulated("r_series"), outer);
        string diodes = Netlist.PinsOf("BAV199").Single(pin => pin.Net == clamp && pin.Number == 3).Part;
        Assert.Equal(["GND", "+3.3VA", clamp], Netlist.Pins.Where(pin => pin.Part == diodes).OrderBy(pin => pin.Number).Select(pin => pin.Net));
        if (secondCapacitor is not null)
        {
            Assert.Equal([(Simulated("c_first"), "GND")], Netlist.Across(clamp, 'C'));
            Assert.Equal([(Simulated(secondCapacitor), "GND")], Netlist.Across(chipSide, 'C'));
        }
    }

    [Fact]
    public void The_right_leg_drive_and_the_wilson_terminal_have_the_parts_that_are_simulated()
    {
        string summingNode = Netlist.PinsOf("ADS1298").Single(pin => pin.Function == "RLDINV").Net;

        Assert.Equal([(Simulated("r_rld"), "RLD_OUT")], Netlist.Across(summingNode, 'R'));
        Assert.Equal([(Simulated("c_rld"), "RLD_OUT")], Netlist.Across(summingNode, 'C'));
        Assert.Equal([(Simulated("c_wct"), "GND")], Netlist.Across("WCT", 'C'));
    }

    private static string Simulated(string parameter) =>
        Regex.Match(File.ReadAllText(Netlist.PathOf("spice/parts.inc")), $@"\b{parameter}=(\S+)").Groups[1].Value.Replace("meg", "M", StringComparison.Ordinal);
}
