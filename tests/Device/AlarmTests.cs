namespace EcgMonitor.DeviceTests
{
    using EcgMonitor.Analysis.Rhythm;
    using EcgMonitor.Device;
    using EcgMonitor.SelfCheck;
    using nanoFramework.TestFramework;

    [TestClass]
    public class AlarmTests
    {
        [TestMethod]
        public static void Vt_sounds_and_stays_latched_until_it_is_acknowledged()
        {
            Bench bench = Settled();
            int tones = bench.Board.Tones;
            bench.Play(Pattern.Vt, 8);

            Assert.AreEqual(ConditionMask.Vt, bench.Alarms.Active & ConditionMask.Vt);
            Assert.IsTrue(bench.Board.Tones > tones);
            Assert.IsTrue((bench.Board.LampsSeen & Lamps.AlarmHigh) != 0);

            bench.Play(Pattern.Sinus, 12);
            Assert.AreEqual(0, bench.Alarms.Active & ConditionMask.High);
            Assert.AreEqual(ConditionMask.Vt, bench.Alarms.Latched & ConditionMask.Vt);

            bench.Alarms.Acknowledge();
            Assert.AreEqual(0, bench.Alarms.Latched);
        }

        [TestMethod]
        public static void Fibrillation_alarms_within_ten_seconds() => AssertRaised(Pattern.Vf, 10, ConditionMask.Vf);

        [TestMethod]
        public static void Asystole_alarms_within_six_seconds() => AssertRaised(Pattern.Asystole, 6, ConditionMask.Asystole);

        [TestMethod]
        public static void Bigeminy_is_named() => AssertRaised(Pattern.Bigeminy, 12, ConditionMask.Bigeminy);

        private static void AssertRaised(Pattern pattern, int seconds, int condition)
        {
            Bench bench = Settled();
            bench.Play(pattern, seconds);

            Assert.AreEqual(condition, bench.Alarms.Active & condition);
        }

        private static Bench Settled()
        {
            var bench = new Bench();
            bench.Play(Pattern.Sinus, 20);
            Assert.AreEqual(0, bench.ConditionsSeen);
            return bench;
        }
    }
}
