using System.Runtime.Loader;
using EcgMonitor.Budget;
using EcgMonitor.Budget.Metering;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Budget;

[Collection(nameof(Probe))]
public class MeterTests
{
    private static readonly WovenCode Samples = new(new AssemblyLoadContext("samples"), Path.GetDirectoryName(DeviceBuild.PathOf("NanoSamples"))!, ["NanoSamples"]);

    private readonly VirtualClock _clock = new();
    private readonly Meter _meter = Samples.StartMeter();
    private readonly object _costs;

    public MeterTests()
    {
        _costs = Activator.CreateInstance(Samples.Assemblies[0].GetType("NanoSamples.Costs")!)!;
        _meter.Time = new DeviceTime(_clock, new DeviceSpeed { MicrosecondsPerUnit = 2, CollectionPauseMs = 500 });
        _meter.EndStartUp();
    }

    // The real interpreter's machine instructions for the same calls, counted by callgrind.
    [Theory]
    [InlineData("MultiplyAccumulate", 69_265)]
    [InlineData("Decode", 100_265)]
    [InlineData("Call", 251_222)]
    public void The_meter_is_within_3_percent_of_the_real_interpreter(string sample, int steps)
    {
        Pass(sample, 100);

        Assert.InRange(_meter.Accounts.MeanUnits * InstructionCosts.StepsPerUnit / steps, 0.97, 1.03);
    }

    [Fact]
    public void Cost_passes_on_the_clock()
    {
        Pass("Call", 100);

        Assert.Equal(2 * _meter.Accounts.MeanUnits, _clock.Nanoseconds / 1000.0, tolerance: 1);
    }

    [Fact]
    public void The_breakdown_adds_up_and_keeps_the_worst_pass()
    {
        Pass("Call", 10);
        Pass("Call", 50);
        Pass("Decode", 10);

        Accounts accounts = _meter.Accounts;
        var methods = accounts.Methods().ToDictionary(method => method.Name);
        Assert.Equal(accounts.MeanUnits, methods.Values.Sum(method => method.OwnUnits), tolerance: 0.3);
        Assert.Equal(accounts.WorstUnits, methods["Costs.Call"].MostInOneCall);
        Assert.Equal(20, methods["Costs.Clamp"].CallsPerFrame);
        Assert.Equal(50 * 24, methods["Array.Copy"].WorstPassUnits);
        Assert.Equal(0, methods["Costs.Decode"].WorstPassUnits);
    }

    [Fact]
    public void Polling_takes_time_but_only_one_poll_counts_as_work()
    {
        Pass("WaitForFrame", 1);
        (int once, long nanoseconds) = (_meter.Accounts.WorstUnits, _clock.Nanoseconds);
        Pass("WaitForFrame", 100);

        Assert.Equal(once, _meter.Accounts.WorstUnits);
        Assert.True(_clock.Nanoseconds > 90 * nanoseconds);
    }

    [Fact]
    public void The_heap_is_counted_in_blocks_of_12_bytes() => Assert.Equal(420 + 48, _meter.Heap["Costs..ctor"]);

    [Fact]
    public void Arrays_and_string_literals_count_as_allocations_and_their_garbage_stops_the_clock()
    {
        Pass("Allocate", 500);

        Assert.Equal(1000, _meter.Allocations["Costs.Allocate"]);
        Assert.Equal(["String.get_Length"], _meter.Unpriced);
        Assert.Equal(1, _meter.Time!.Collections);
        Assert.InRange(_clock.Seconds, 0.5, 0.7);
    }

    [Fact]
    public void After_an_exception_the_work_is_booked_to_the_right_method()
    {
        Pass("Survive", 10);

        var methods = _meter.Accounts.Methods().ToDictionary(method => method.Name);
        Assert.Equal(methods["Costs.MultiplyAccumulate"].OwnUnits, methods["Costs.MultiplyAccumulate"].MeanUnits);
        Assert.Equal(_meter.Accounts.MeanUnits, methods["Costs.Survive"].MeanUnits);
    }

    [Fact]
    public void A_stage_pays_for_what_it_calls()
    {
        Stage Under(Stage caller, string space) => new Routine("", Routine.StageOf(space)).StageUnder(caller);

        Assert.Equal(Stage.Link, Under(Stage.Link, "EcgMonitor.Esp32"));
        Assert.Equal(Stage.Triage, Under(Stage.Triage, "EcgMonitor.Analysis.Beats"));
        Assert.Equal(Stage.Filters, Under(Stage.Analyzer, "EcgMonitor.Analysis.Filters"));
        Assert.Equal(Stage.Acquisition, Under(Stage.Acquisition, "EcgMonitor.Device.Acquisition"));
    }

    private void Pass(string sample, int times)
    {
        _costs.GetType().GetMethod(sample)!.Invoke(_costs, [times]);
        _meter.EndPass();
    }
}
