using System.CommandLine;
using EcgMonitor.Link.Ports;
using EcgMonitor.Link.Virtual;
using EcgMonitor.Records;
using EcgMonitor.Simulator;

namespace EcgMonitor.Cli.Link;

internal sealed class VirtualDeviceCommand : ICliCommand
{
    private readonly Argument<string?> _input = new("INPUT") { Description = "The patient's ECG. With none, a synthetic patient.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> _port = new("--port") { Description = "The serial port or pseudo-terminal to appear on.", HelpName = "P", Required = true };
    private readonly Option<bool> _jumper = new("--jumper") { Description = "Fit the test jumper, which 'ecgmon hil' needs." };
    private readonly Option<double> _speed = new("--speed") { Description = "Times real time.", DefaultValueFactory = _ => 1 };
    private readonly Option<string?> _scenario = ScenarioFlag.Create();

    public Command Build(Terminal terminal)
    {
        var command = new Command("virtual-device", "Be a device on a serial port, for other programs to talk to.\nExample: ecgmon virtual-device --port /tmp/device --jumper")
        {
            _input, _port, _jumper, _scenario, _speed,
        };
        var flags = new InputFlags(command);
        command.SetAction((parsed, stop) => Task.Factory.StartNew(
            () => Serve(terminal, parsed, flags, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        return command;
    }

    private int Serve(Terminal terminal, ParseResult parsed, InputFlags flags, CancellationToken stop)
    {
        using IEcgSource patient = (parsed.GetValue(_input), parsed.GetValue(_scenario)) switch
        {
            (null, null) => VirtualDevice.WellPatient(),
            (null, { } scenario) => new SyntheticPatient(Scenarios.ByName[scenario]) { Endless = true },
            ({ } path, null) => EcgFiles.Open(InputList.Single(path), flags.Input(parsed)),
            _ => throw ScenarioFlag.BesideAnInput(),
        };
        var options = new RunOptions { Mains = flags.Mains(parsed), OnBoard = board => board.InjectionAllowed = parsed.GetValue(_jumper) };
        using var device = new VirtualDevice(patient, parsed.GetValue(_speed), options);
        string port = parsed.GetValue(_port)!;
        PortServer.Run(device, () => SerialLinkPort.Open(port), () => terminal.Error.WriteLine($"A virtual device is on {Terminal.Printable(port)}. Ctrl+C ends it."), stop);
        patient.Warnings.ToList().ForEach(terminal.Warn);
        return ExitCode.Done;
    }
}
