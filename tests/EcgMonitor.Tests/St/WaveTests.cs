using EcgMonitor.Analysis.Filters;
using EcgMonitor.Analysis.St;
using EcgMonitor.Simulator;

namespace EcgMonitor.Tests.St;

public class WaveTests
{
    [Theory]
    [InlineData(75, 80, 360, 300)]
    [InlineData(50, 100, 440, 300)]
    [InlineData(110, 90, 310, 300)]
    [InlineData(70, 160, 460, 300)]
    [InlineData(75, 96, 380, -300)]
    [InlineData(60, 96, 600, 300)]
    public void QRS_width_QT_and_QTc_are_those_drawn(int bpm, int qrsMs, int qtMs, int tMicrovolts)
    {
        Measurements measured = Measure(new DrawnEcg(20) { Bpm = bpm, QrsMs = qrsMs, QtMs = qtMs, TMicrovolts = tMicrovolts });

        // The mains filter rounds the drawn corners off, which widens the complex.
        Assert.InRange(Assert.NotNull(measured.QrsMs), qrsMs - 5, qrsMs + 20);
        Assert.Equal(qtMs, Assert.NotNull(measured.QtMs), 20.0);
        Assert.Equal(measured.QtMs.Value + (1.75 * (bpm - 60)), Assert.NotNull(measured.QtcMs), 2.0);
    }

    [Fact]
    public void A_flat_T_wave_gives_no_QT()
    {
        Measurements measured = Measure(new DrawnEcg(20) { TMicrovolts = 0 });

        Assert.NotNull(measured.QrsMs);
        Assert.Null(measured.QtMs);
    }

    [Fact]
    public void The_matched_filter_finds_a_misplaced_beat_whatever_the_offset_and_drift()
    {
        static int Qrs(int frame) => (int)(1000 * Math.Exp(-Math.Pow(frame / 5.0, 2)));
        var random = new Random(6);
        var average = new AverageBeat(new LeadSignal());
        for (int point = 0; point < AverageBeat.Points; point++)
        {
            average.Q4[point] = Qrs((point - AverageBeat.QrsPoint) * AverageBeat.FramesPerPoint) << AverageBeat.FractionBits;
        }

        for (int error = -QrsMatchedFilter.MaxShiftFrames; error <= QrsMatchedFilter.MaxShiftFrames; error++)
        {
            (int offset, int drift) = (random.Next(-300_000, 300_000), random.Next(-20, 20));
            for (int frame = 0; frame < average.Head.Length; frame++)
            {
                average.Head[frame] = offset + (drift * frame) + random.Next(-20, 20) + Qrs(frame - AverageBeat.QrsIndex - error);
            }

            var filter = new QrsMatchedFilter();
            filter.Match(average);

            Assert.Equal(error, filter.FindShiftFrames(average.Head));
        }
    }

    private static Measurements Measure(DrawnEcg ecg) => TriageRun.Of(ecg.Draw().Open()).Measurements;
}
