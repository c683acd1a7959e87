using EcgMonitor.Analysis;
using EcgMonitor.Analysis.Beats;
using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.Leads;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.Alarms;

/// <summary>The definitions, on scripted beats over silent leads. The frame count wraps ten seconds in.</summary>
public class RhythmTests
{
    private readonly AlarmLimits _limits = new();
    private readonly LeadSignal _first = new() { Lead = Lead.II, SteadyBlocks = 64 };
    private readonly LeadSignal _second = new() { Lead = Lead.V1, SteadyBlocks = 64 };
    private readonly CandidateQueue _waiting = new();
    private readonly RhythmMonitor _rhythm;
    private readonly Random _random = new(5);
    private int _now = int.MaxValue - 2500;
    private int _lastBeat;
    private int _seen;

    /// <summary>The size of the noise on the second lead.</summary>
    private int _noiseMicrovolts;

    public RhythmTests()
    {
        var history = new FrameHistory();
        var normal = new NormalBeats(history);
        _rhythm = new RhythmMonitor(_first, _second, new LeadSurvey(history, normal), normal, _waiting, _limits, _now);
        _lastBeat = _now;
        Beats(new string('N', 14), 800);
    }

    private string Seen => string.Join(' ', ConditionNames.In(_seen).Select(kind => kind.Name()));

    [Theory]
    [InlineData("NSNNSSN", "")]
    [InlineData("NVNN", "pvc")]
    [InlineData("NVVN", "couplet")]
    [InlineData("NVVVN", "run")]
    [InlineData("NVVVVVVVN", "run")]
    [InlineData("NVNVNN", "pvc")]
    [InlineData("NVNVNVN", "bigeminy pvc")]
    [InlineData("NNVNNVNNN", "pvc")]
    [InlineData("NNVNNVNNVN", "trigeminy pvc")]
    [InlineData("VNNNVNNNVNNNVNNNVNNNVNNNVNNNVNNNVNNNVNNN", "pvc")]
    [InlineData("VNNNVNNNVNNNVNNNVNNNVNNNVNNNVNNNVNNNVNNNVNNN", "pvc_rate pvc")]
    public void Ventricular_beats_make_their_patterns(string beats, string expected)
    {
        Beats(beats, 800);
        Assert.Equal(expected, Seen);

        Beats(new string('N', 120), 800);
        Assert.Equal((0, 0), (_rhythm.Conditions, _rhythm.PvcsPerMinute));
    }

    [Theory]
    [InlineData("VVVV", 400, false)]
    [InlineData("VVVVV", 596, true)]
    [InlineData("VVVVVVVV", 600, false)]
    [InlineData("VVNVVV", 400, false)]
    [InlineData("VQVQV", 400, true)]
    [InlineData("VQQQV", 400, false)]
    [InlineData("AAAAA", 400, false)]
    [InlineData("AAAAAA", 400, true)]
    [InlineData("AAAAAAAA", 520, false)]
    [InlineData("AAAAAAAAA", 520, true)]
    [InlineData("AAAAAAAAAAAAAAAA", 620, false)]
    public void Vt_is_five_ventricular_beats_or_a_few_more_abnormal_ones_above_100_bpm(string beats, int rrMs, bool expected)
    {
        Beats(beats, rrMs);

        Assert.Equal(expected, (_seen & ConditionMask.Vt) != 0);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(16)]
    public void The_length_of_vt_is_adjustable(int beats)
    {
        _limits.VtBeats = beats;
        Beats(new string('V', beats - 1), 500);
        Assert.Equal(0, _seen & ConditionMask.Vt);

        Beats("V", 500);
        Assert.NotEqual(0, _seen & ConditionMask.Vt);
    }

    [Theory]
    [InlineData(2, 400, 1000, true)]
    [InlineData(1, 400, 1000, false)]
    [InlineData(2, 800, 1000, false)]
    [InlineData(2, 400, 300, false)]
    public void Complexes_that_await_their_label_complete_vt_if_they_keep_pace_and_size(int count, int rrMs, int height, bool expected)
    {
        _waiting.Add().First.Height = 1000;
        Beats("VVV", 400);
        _waiting.Clear();
        for (int i = 1; i <= count; i++)
        {
            Candidate next = _waiting.Add();
            (next.Frame, next.First.Height) = (_lastBeat + LeadSignal.FilteredDelayFrames + (i * rrMs / Timing.MsPerFrame), height);
        }

        Pass(1000);
        Assert.Equal(expected, (_seen & ConditionMask.Vt) != 0);
    }

    [Theory]
    [InlineData(300, 1300, "r_on_t pvc")]
    [InlineData(300, 500, "pvc")]
    [InlineData(400, 1200, "pvc")]
    public void R_on_t_is_an_early_ventricular_beat_with_a_pause(int couplingMs, int pauseMs, string expected)
    {
        Beats("V", couplingMs);
        Beats("N", pauseMs);

        Assert.Equal(expected, Seen);
    }

    [Theory]
    [InlineData(1200, 50, "")]
    [InlineData(500, 120, "")]
    [InlineData(1224, 49, "hr_low")]
    [InlineData(496, 121, "hr_high")]
    [InlineData(1500, 40, "hr_low")]
    [InlineData(1540, 39, "extreme_bradycardia hr_low")]
    [InlineData(428, 140, "hr_high svt")]
    [InlineData(420, 143, "extreme_tachycardia hr_high svt")]
    public void A_rate_must_pass_its_limit(int rrMs, int bpm, string expected)
    {
        Beats(new string('N', 30), rrMs);
        Assert.Equal((bpm, expected), (_rhythm.HeartRateBpm, Seen));

        Beats(new string('N', 20), 800);
        Assert.Equal((75, 0), (_rhythm.HeartRateBpm, _rhythm.Conditions));
    }

    [Fact]
    public void A_rate_that_hovers_at_its_limit_is_one_alarm()
    {
        Beats(new string('N', 30), 490);
        for (int swing = 0; swing < 10; swing++)
        {
            Beats(new string('N', 20), swing % 2 == 0 ? 504 : 492);
            Assert.Equal(ConditionMask.HrHigh, _rhythm.Conditions);
        }
    }

    [Theory]
    [InlineData(1990, 0, "")]
    [InlineData(2000, 0, "pause")]
    [InlineData(3000, 0, "pause")]
    [InlineData(3000, 1000, "")]
    [InlineData(6000, 0, "asystole")]
    [InlineData(6000, 1000, "")]
    public void A_pause_or_an_asystole_needs_every_lead_to_be_quiet(int gapMs, int noiseMicrovolts, string expected)
    {
        _noiseMicrovolts = noiseMicrovolts;
        Beats("N", gapMs);
        _noiseMicrovolts = 0;
        Beats("NNNN", 800);

        Assert.Equal(expected, Seen);
    }

    [Theory]
    [InlineData(2500)]
    [InlineData(4000)]
    [InlineData(8000)]
    public void Asystole_comes_within_half_a_second_of_its_limit_and_lasts(int limitMs)
    {
        _limits.AsystoleMs = limitMs;
        Pass(limitMs - 40);
        Assert.Equal("", Seen);

        Pass(500);
        Assert.Equal(("asystole", 0), (Seen, _rhythm.HeartRateBpm));
        Pass(1_200_000);
        Assert.Equal(ConditionMask.Asystole, _rhythm.Conditions);
    }

    [Fact]
    public void Asystole_is_found_although_frames_keep_getting_lost()
    {
        for (int gap = 0; gap < 10; gap++)
        {
            Pass(500);
            _rhythm.OnNoSignal(_now += 43);
        }

        Assert.Equal("asystole", Seen);
    }

    [Fact]
    public void Without_a_signal_the_rate_is_unknown_and_there_is_no_asystole()
    {
        for (int block = 0; block < 1000; block++)
        {
            _rhythm.OnNoSignal(_now += Timing.BlockFrames);
        }

        Pass(3500);
        Assert.Equal(("ecg_lost", RhythmMonitor.UnknownRate), (Seen, _rhythm.HeartRateBpm));
    }

    [Fact]
    public void Noise_without_beats_blanks_the_rate_and_then_alarms()
    {
        _noiseMicrovolts = 1000;
        Pass(10_000);
        Assert.Equal(("", RhythmMonitor.UnknownRate), (Seen, _rhythm.HeartRateBpm));
        Pass(10_000);
        Assert.Equal("noise ecg_lost", Seen);

        (_noiseMicrovolts, _lastBeat) = (0, _now);
        Beats(new string('N', 14), 800);
        Assert.Equal((0, 75), (_rhythm.Conditions, _rhythm.HeartRateBpm));
    }

    [Fact]
    public void An_irregular_rhythm_is_raised_once_and_alternating_intervals_are_regular()
    {
        for (int pair = 0; pair < 50; pair++)
        {
            Beats("S", 600);
            Beats("N", 1000);
        }

        Assert.Equal("", Seen);
        for (int beat = 0; beat < 1000; beat++)
        {
            Beats("N", beat % 200 > 150 ? 800 : _random.Next(550, 1100));
            Assert.True(beat < 60 || (_rhythm.Conditions & ~ConditionMask.Af) == ConditionMask.Irregular);
        }

        Beats(new string('N', 150), 800);
        Assert.Equal(0, _rhythm.Conditions);
    }

    [Fact]
    public void The_logarithm_is_right_to_within_5_in_256() =>
        Assert.All(
            Enumerable.Range(0, 5000).Concat(Enumerable.Range(0, 5000).Select(_ => _random.Next() >> _random.Next(20))),
            value => Assert.InRange(VfScore.Log2Q8(value) - (256 * Math.Log2(value + 1.0)), -5, 5));

    /// <summary>Q is a beat of a strange shape that was not labelled V, and A one of an abnormal shape that repeats and was labelled N.</summary>
    private void Beats(string kinds, int rrMs)
    {
        foreach (char kind in kinds)
        {
            int rr = rrMs / Timing.MsPerFrame;
            while (_lastBeat + rr - _now > 0)
            {
                Block();
            }

            var beat = new Beat
            {
                Frame = _lastBeat += rr,
                RrFrames = rr,
                Kind = (BeatKind)"NSVQ".IndexOf(kind == 'A' ? 'N' : kind),
                AmplitudeMicrovolts = 1000,
                DistanceToNormal = kind is 'V' or 'Q' or 'A' ? 800 : 10,
                DistanceToLast = kind == 'Q' ? 800 : 0,
                QrsScore = 6 * BeatModel.ScoreScale,
            };
            _rhythm.OnBeat(beat);
            _rhythm.CountBeat(beat);
            _seen |= _rhythm.Conditions;
        }
    }

    private void Pass(int ms)
    {
        for (int end = _now + (ms / Timing.MsPerFrame); end - _now > 0;)
        {
            Block();
        }
    }

    private void Block()
    {
        for (int frame = 0; frame < Timing.BlockFrames; frame++, _now++)
        {
            int spike = _random.Next(20) == 0 ? _random.Next(-_noiseMicrovolts, _noiseMicrovolts) : 0;
            _second.Filtered[_now & LeadSignal.Mask] = _second.Wide[_now & LeadSignal.Mask] = (3 * spike) + _random.Next(-_noiseMicrovolts / 4, _noiseMicrovolts / 4);
        }

        _rhythm.OnBlock(_now, _lastBeat);
        for (int slice = 0; slice < 3 && _rhythm.Busy; slice++)
        {
            _rhythm.Step();
        }

        _seen |= _rhythm.Conditions;
    }
}
