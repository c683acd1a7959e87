using System.Diagnostics;
using System.Xml.Linq;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Link;
using EcgMonitor.Link.Hil;
using EcgMonitor.Link.Ports;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EcgMonitor.Tests.Link;

/// <summary>System.IO.Ports on both ends of a pair of pseudo-terminals, with the device in another process.</summary>
public sealed class PseudoTerminalTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private Process _cable;
    private Process _device;

    private string HostPort => _folder.File("host");

    public void Dispose()
    {
        Kill(ref _device);
        Kill(ref _cable);
        _folder.Dispose();
    }

    [ProgramFact("socat")]
    public void A_test_survives_dropped_bytes_and_a_pulled_cable()
    {
        PlugIn();
        PowerUp(AppContext.BaseDirectory);
        int opened = 0;
        bool pulled = false;
        ILinkPort Open()
        {
            var port = new LossyPort(SerialLinkPort.Open(HostPort), readOneIn: 1000, writeOneIn: 10_000);
            opened++;
            return port;
        }

        void PullOnce(double seconds)
        {
            if (seconds > 14 && !pulled)
            {
                pulled = true;
                Kill(ref _cable);
                Thread.Sleep(500);
                PlugIn();
            }
        }

        HilResult result = HilRun.Run(HilTests.ShortRun(), Open, HilTests.Patient with { OnProgress = PullOnce });

        Assert.Empty(result.Mismatches);
        Assert.Contains(result.Device.Alarms, alarm => alarm.Kind == EcgMonitor.Analysis.Condition.Vt);
        Assert.True(opened >= 2 && result.RepeatedCommands > 5 && result.LostPackets > 5);
    }

    [ProgramFact("socat")]
    public void A_port_closes_although_a_write_was_pending_when_the_cable_was_pulled()
    {
        PlugIn();
        ILinkPort port = SerialLinkPort.Open(HostPort);

        // Nobody reads the other end, so this stays pending.
        port.Write(new byte[1 << 20]);
        Kill(ref _cable);
        var closing = new Thread(port.Dispose) { IsBackground = true };
        closing.Start();

        Patiently.WaitUntil(() => !closing.IsAlive);
    }

    [ProgramFact("socat")]
    public void A_client_notices_a_device_that_dies_and_finds_it_when_it_is_back()
    {
        PlugIn();
        PowerUp(AppContext.BaseDirectory, speed: 30);
        int restarts = 0;
        long frame = 0;
        using var client = new LinkClient(() => SerialLinkPort.Open(HostPort), message =>
        {
            restarts += message is RestartMessage ? 1 : 0;
            frame = message is SamplesMessage samples ? samples.Frame : frame;
        });
        Patiently.WaitUntil(() => frame > 15_000 && client.State.Vitals is not null);

        Kill(ref _device);
        Patiently.WaitUntil(() => !client.Connection.Connected);
        int before = restarts;
        Assert.Null(client.State.Vitals);
        PowerUp(AppContext.BaseDirectory);

        Patiently.WaitUntil(() => restarts > before && client.State.Vitals is not null);
    }

    [ProgramFact("socat")]
    public void A_firmware_with_a_planted_fault_fails()
    {
        PlugIn();
        PowerUp(BuildThatForgetsVt());

        var run = Ecgmon.Run("hil", "--scenario", "vt", "--port", HostPort, "--timeout", "30", "--expect", Path.Combine(Repo.Root, "docs", "examples", "vt.json"));

        Assert.Equal((1, ""), (run.ExitCode, run.Error));
        Assert.Contains("pass  the beats of the in-process run", run.Output);
        Assert.Contains("the device has nothing; expected the alarm vt", run.Output);
        Assert.Contains("FAIL  alarm vt or vf", run.Output);
    }

    [ProgramFact("socat")]
    public void The_safety_suite_fails_a_planted_fault_in_the_case_that_it_touches()
    {
        int Run(string port) => Ecgmon.Run("hil", "--suite", "safety", "--only", "vf,quiet_svt", "--port", port, "--timeout", "30", "--junit", _folder.File("junit.xml")).ExitCode;

        PlugIn();
        PowerUp(BuildThatForgetsVt());

        Assert.Equal((0, 1), (Run("virtual"), Run(HostPort)));
        XElement[] failures = [.. XElement.Load(_folder.File("junit.xml")).Descendants("failure")];
        Assert.All(failures, failure => Assert.Equal("hil.vf", failure.Parent.Attribute("classname").Value));
        Assert.Contains(failures, failure => failure.Parent.Attribute("name").Value.StartsWith("alarm vf, which stays", StringComparison.Ordinal) && failure.Value == "It never came.");
    }

    /// <summary>A copy of the program whose alarm system masks two bits out of the rhythm's conditions.</summary>
    private string BuildThatForgetsVt()
    {
        const string Firmware = "EcgMonitor.Device.dll";
        string copy = Directory.CreateDirectory(_folder.File("faulty")).FullName;
        foreach (string entry in Directory.EnumerateFileSystemEntries(AppContext.BaseDirectory).Where(entry => Path.GetFileName(entry) != Firmware))
        {
            // The program's own files must be real ones, or the runtime would follow the link back.
            string to = Path.Combine(copy, Path.GetFileName(entry));
            _ = Path.GetFileName(entry).StartsWith("ecgmon.", StringComparison.Ordinal) ? new FileInfo(entry).CopyTo(to) : File.CreateSymbolicLink(to, entry);
        }

        using var resolver = new DefaultAssemblyResolver();
        resolver.AddSearchDirectory(AppContext.BaseDirectory);
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, Firmware), new ReaderParameters { AssemblyResolver = resolver });
        MethodBody tick = module.GetType("EcgMonitor.Device.Alarms.AlarmSystem").Methods.Single(method => method.Name == "Tick").Body;
        Instruction load = tick.Instructions.First(instruction => instruction.Operand is FieldReference { Name: "Conditions", DeclaringType.Name: nameof(RhythmMonitor) });
        tick.GetILProcessor().InsertAfter(load, Instruction.Create(OpCodes.And));
        tick.GetILProcessor().InsertAfter(load, Instruction.Create(OpCodes.Ldc_I4, ~(ConditionMask.Vt | ConditionMask.Vf)));
        module.Write(Path.Combine(copy, Firmware));
        return copy;
    }

    private void PlugIn()
    {
        string[] ends = [HostPort, _folder.File("device")];
        Array.ForEach(ends, File.Delete);
        _cable = Process.Start("socat", ends.Select(end => $"pty,raw,echo=0,link={end}"));
        Patiently.WaitUntil(() => ends.All(File.Exists));
    }

    private void PowerUp(string build, int speed = 1)
    {
        string[] args = [Path.Combine(build, "ecgmon.dll"), "virtual-device", "--port", _folder.File("device"), "--jumper", "--speed", $"{speed}"];
        _device = Process.Start(new ProcessStartInfo("dotnet", args) { RedirectStandardError = true });
        Assert.StartsWith("A virtual device is on", _device.StandardError.ReadLine());
    }

    private static void Kill(ref Process process)
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }
}
