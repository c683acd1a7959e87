using CsCheck;
using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Tests.Alarms;

/// <summary>Random stories of conditions, electrode faults and key presses. Each rule is checked in every tick, mostly at the pins.</summary>
public class PanelPropertyTests
{
    private const int Stories = 150;

    /// <summary>A burst that is playing may end first.</summary>
    private const int PromptMs = 1500;
    private const int MediumRepeatMs = 17_000;

    private static readonly Action<Panel, int>[] Moves =
    [
        (panel, _) => panel.Alarms.PauseAudio(),
        (panel, _) => panel.Alarms.ResumeAudio(),
        (panel, _) => panel.Alarms.Acknowledge(),
        (panel, _) => panel.Alarms.Acknowledge(),
        (panel, _) => panel.Alarms.TryStandby(),
        (panel, _) => panel.Alarms.TryStandby(),
        (panel, _) => panel.Alarms.EndStandby(),
        (panel, _) => panel.Alarms.NewPatient(),
        (panel, n) => panel.Alarms.SetLimit((Limit)(n % 4), n % 300),
        (panel, n) => panel.Down.SymmetricExceptWith([(Button)(n % 3)]),
        (panel, n) => panel.Conditions = (panel.Conditions & ~ConditionMask.High) | (n % 2 << (n % 5)),
        (panel, n) => panel.Conditions ^= (1 << (5 + (n % 16))) & ~ConditionMask.LeadOff,
        (panel, _) => panel.Conditions ^= ConditionMask.EcgLost,
        (panel, n) => panel.Conditions = (panel.Conditions & ~ConditionMask.FrontEndFault) | (n % 5 == 0 ? ConditionMask.FrontEndFault : 0),
        (panel, n) => panel.Verdict = n % 4 == 0 ? Verdict.Abnormal : Verdict.Normal,
        (panel, _) => Rewire(panel, 0xFF, 0),
        (panel, _) => Rewire(panel, 0, Panel.AllElectrodes),
        (panel, n) => Rewire(panel, 0xFF & ~(panel.ElectrodesOff ^ (1 << (n % 8))), (panel.ElectrodesOff ^ (1 << (n % 8))) & 0xFF),
        (panel, n) => Rewire(panel, 0, n % 2),
    ];

    private static readonly Gen<(int Move, int Number, int Ticks)[]> Story =
        Gen.Select(Gen.Int[0, Moves.Length - 1], Gen.Int[0, 9999], Gen.OneOf(Gen.Int[0, 4], Gen.Int[0, 150], Gen.Int[0, 150], Gen.Int[0, 5000])).Array[40];

    [Fact]
    public void A_connected_patients_high_priority_alarm_is_never_silent_for_longer_than_the_pause()
    {
        int longestMs = 0;
        Play(panel =>
        {
            int excusedMs = panel.NowMs;
            return () =>
            {
                longestMs = Math.Max(longestMs, panel.NowMs - excusedMs);
                if (panel.Tone == Sounder.HighHertz || (panel.Conditions & ConditionMask.High) == 0 || IsDisconnected(panel))
                {
                    excusedMs = panel.NowMs;
                }

                Assert.InRange(longestMs, 0, AlarmAudio.PauseMs);
            };
        });

        Assert.True(longestMs > AlarmAudio.PauseMs - 5000);
    }

    [Fact]
    public void Standby_is_silent_and_outlasts_the_pause_only_while_no_patient_is_connected()
    {
        int ticksOn = 0;
        Play(panel =>
        {
            int toneBefore = 0;
            bool onBefore = false;
            return () =>
            {
                bool on = panel.Alarms.Standby == StandbyState.On;
                ticksOn += on ? 1 : 0;
                Assert.True(!on || IsDisconnected(panel));
                Assert.False(on && onBefore && toneBefore == 0 && panel.Tone != 0);
                Assert.True(panel.Alarms.Standby != StandbyState.Waiting || panel.Alarms.AudioPauseLeftMs > 0);
                (toneBefore, onBefore) = (panel.Tone, on);
            };
        });

        Assert.True(ticksOn > 10_000);
    }

    [Fact]
    public void A_lost_ecg_sounds_at_once_and_within_a_minute_of_each_acknowledgement()
    {
        int recalls = 0;
        Play(panel =>
        {
            (bool lostBefore, bool acknowledged, int deadlineMs, int logRead) = (false, false, 0, 0);
            return () =>
            {
                bool lost = (panel.Conditions & ConditionMask.EcgLost) != 0;
                bool standby = panel.Alarms.Standby != StandbyState.Off;
                List<AlarmEvent> news = ReadLog(panel, ref logRead);
                bool raised = lost && !lostBefore;
                if (raised)
                {
                    (deadlineMs, acknowledged) = (panel.NowMs + MediumOrHighMs(panel), false);
                    Assert.True(standby || panel.Alarms.AudioPauseLeftMs == 0);
                }
                else if (news.Contains(AlarmEvent.Acknowledged))
                {
                    (deadlineMs, acknowledged) = (panel.NowMs + 60_000, true);
                }

                if (panel.Tone >= Sounder.MediumHertz || news.Contains(AlarmEvent.NewPatient))
                {
                    recalls += lost && acknowledged && deadlineMs - panel.NowMs < 3000 ? 1 : 0;
                    deadlineMs = Math.Max(deadlineMs, panel.NowMs + MediumRepeatMs);
                }

                if (standby || panel.Alarms.AudioPauseLeftMs != 0)
                {
                    deadlineMs = Math.Max(deadlineMs, panel.NowMs + PromptMs);
                }

                Assert.True(!lost || panel.NowMs <= deadlineMs);
                lostBefore = lost;
            };
        });

        Assert.True(recalls > 5);
    }

    [Fact]
    public void No_acknowledgement_covers_an_electrode_that_comes_off_after_it()
    {
        int cases = 0;
        Play(panel =>
        {
            (int offBefore, int logRead, bool coveredBefore) = (0, 0, false);
            return () =>
            {
                bool covered = (panel.Alarms.Acknowledged & ConditionMask.LeadOff) != 0;
                bool answered = ReadLog(panel, ref logRead).Contains(AlarmEvent.Acknowledged);
                if (coveredBefore && !answered && (panel.ElectrodesOff & ~offBefore) != 0)
                {
                    cases++;
                    Assert.False(covered);
                }

                (offBefore, coveredBefore) = (panel.ElectrodesOff, covered);
            };
        });

        Assert.True(cases > 20);
    }

    [Fact]
    public void The_green_lamp_never_lights_beside_a_high_priority_alarm()
    {
        int withheldTicks = 0;
        Play(panel =>
        {
            int alarmTicks = 0;
            return () =>
            {
                bool green = panel.Lit.HasFlag(Lamps.TriageNormal);
                alarmTicks = ((panel.Conditions | panel.Alarms.Latched) & ConditionMask.High) != 0 ? alarmTicks + 1 : 0;
                withheldTicks += alarmTicks > 0 && panel.Verdict == Verdict.Normal ? 1 : 0;
                Assert.False(green && panel.Lit.HasFlag(Lamps.AlarmHigh));

                // One pin is served in a tick, and the tone goes first.
                Assert.False(green && alarmTicks > 8);
                Assert.False(alarmTicks > 0 && panel.Alarms.Verdict == Verdict.Normal);
            };
        });

        Assert.True(withheldTicks > 10_000);
    }

    [Fact]
    public void A_tick_serves_one_pin_and_the_rate_limits_stay_in_order() => Play(panel =>
    {
        int pinCalls = panel.PinCalls;
        return () =>
        {
            Assert.InRange(panel.PinCalls - pinCalls, 0, 1);
            pinCalls = panel.PinCalls;
            SettingsTests.AssertInOrder(panel.Limits);
        };
    });

    /// <summary>A high-priority alarm that is up keeps the sounder, and pauses for 2.9 s between bursts.</summary>
    private static int MediumOrHighMs(Panel panel) => panel.Alarms.Showing == Priority.High ? 3200 : PromptMs;

    private static bool IsDisconnected(Panel panel) =>
        (panel.ElectrodesOff & 0xFF) == 0xFF && (panel.Conditions & ConditionMask.FrontEndFault) == 0;

    private static void Rewire(Panel panel, int usableLeads, int electrodesOff)
    {
        panel.Wire(usableLeads, electrodesOff);
        panel.Conditions = (panel.Conditions & ~ConditionMask.LeadOff) | (usableLeads == 0xFF ? 0 : ConditionMask.LeadOff);
    }

    private static List<AlarmEvent> ReadLog(Panel panel, ref int read)
    {
        List<AlarmEvent> kinds = [];
        for (; read != panel.Alarms.Log.Next; read++)
        {
            kinds.Add((AlarmEvent)panel.Alarms.Log.Kinds[read & EventLog.Mask]);
        }

        return kinds;
    }

    /// <summary><paramref name="watch"/> makes the check that follows each tick of a story.</summary>
    private static void Play(Func<Panel, Action> watch)
    {
        for (uint seed = 1; seed <= Stories; seed++)
        {
            var panel = Panel.Ready(clockErrorPercent: (int)(seed % 5) - 2);
            panel.Connect();
            Action check = watch(panel);
            foreach (var (move, number, ticks) in Story.Generate(new PCG(seed, seed), null, out _))
            {
                Moves[move](panel, number);
                for (int tick = 0; tick < ticks; tick++)
                {
                    panel.Tick();
                    if (Record.Exception(check) is { } failure)
                    {
                        Assert.Fail($"Story {seed}, at {panel.NowMs} ms, after {string.Join(' ', panel.Events().TakeLast(6))}: {failure}");
                    }
                }
            }
        }
    }
}
