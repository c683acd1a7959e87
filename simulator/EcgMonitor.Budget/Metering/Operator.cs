using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Link;
using EcgMonitor.Simulator;

namespace EcgMonitor.Budget.Metering;

/// <summary>Presses every button and sends every command in turn, round and round. No limit is changed, so nothing is written to flash.</summary>
internal sealed class Operator
{
    // 425 frames. That and the number of steps are odd, so each step meets every place in the round of chores.
    private const double StepSeconds = 1.7;
    private const double LongPressSeconds = 1.5;
    private const double StandbyPressSeconds = 4;

    private readonly VirtualBoard _board;
    private readonly Action[] _steps;
    private int _step;

    public Operator(VirtualBoard board, AlarmLimits limits)
    {
        _board = board;
        _steps =
        [
            () => Send(LinkCommand.NewPatient),
            () => board.Press(Button.NewPatient, LongPressSeconds),
            () => Send(LinkCommand.Ping),
            () => board.Press(Button.AudioPause),
            () => Send(LinkCommand.ResumeAudio),
            () => Send(LinkCommand.PauseAudio),
            () => board.Press(Button.AudioPause),
            () => Send(LinkCommand.ReadLog(3)),
            () => Send(LinkCommand.ResendEvents(0)),
            () => Send(LinkCommand.SetLimit(Limit.VtBpm, limits.Get(Limit.VtBpm))),
            () => Send(LinkCommand.StartTest(leads: 0, timeoutSeconds: 0)),
            () => board.Press(Button.Acknowledge),
            () => Send(LinkCommand.Acknowledge),
            () => Send(LinkCommand.ConfirmReferenceBeats),
            () => Send(LinkCommand.Relearn),
            () => Send(LinkCommand.Standby),
            () => Send(LinkCommand.EndStandby),
            () => board.Press(Button.AudioPause, StandbyPressSeconds),
            () => Send(LinkCommand.DefaultLimits),
            () => Send(LinkCommand.KeepLimits),
            () => Send(LinkCommand.EndStandby),
        ];
    }

    public void AfterPass()
    {
        if (_board.Seconds >= (_step + 1) * StepSeconds)
        {
            _steps[_step % _steps.Length]();
            _step++;
        }
    }

    private void Send(LinkCommand command) => _board.Uart.Deliver(command.Encode(sequence: _step));
}
