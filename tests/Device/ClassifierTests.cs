namespace EcgMonitor.DeviceTests
{
    using EcgMonitor.Analysis;
    using EcgMonitor.SelfCheck;
    using nanoFramework.TestFramework;

    [TestClass]
    public class ClassifierTests
    {
        [TestMethod]
        public static void Every_beat_of_a_sinus_rhythm_is_normal()
        {
            var bench = new Bench();
            bench.Play(Pattern.Sinus, 8);
            int before = bench.Beats[(int)BeatKind.Normal];
            bench.Play(Pattern.Sinus, 16);

            Assert.AreEqual(20, bench.Beats[(int)BeatKind.Normal] - before);
            Assert.AreEqual(0, bench.Beats[(int)BeatKind.Ventricular]);
            Assert.AreEqual(75, bench.Analyzer.Rhythm.HeartRateBpm);
        }

        [TestMethod]
        public static void Each_wide_early_beat_is_ventricular()
        {
            var bench = new Bench();
            bench.Play(Pattern.Sinus, 20);
            bench.Play(Pattern.Ectopy, 24);
            bench.Play(Pattern.Sinus, 3);

            Assert.AreEqual(5, bench.Beats[(int)BeatKind.Ventricular]);
            Assert.AreEqual(0, bench.Beats[(int)BeatKind.Unknown]);
        }
    }
}
