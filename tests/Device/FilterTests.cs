namespace EcgMonitor.DeviceTests
{
    using EcgMonitor.SelfCheck;
    using nanoFramework.TestFramework;

    [TestClass]
    public class FilterTests
    {
        [TestMethod]
        public static void An_electrode_offset_of_either_sign_and_mains_hum_are_removed()
        {
            for (int offset = -300_000; offset <= 300_000; offset += 600_000)
            {
                var bench = new Bench();
                bench.Ecg.OffsetMicrovolts = offset;
                bench.Ecg.HumMicrovolts = 1000;
                bench.Play(Pattern.Asystole, 6);

                int left = Peak(bench.Analyzer.First.Filtered);
                Assert.IsTrue(left < 20, $"{left} uV are left");
            }
        }

        [TestMethod]
        public static void The_QRS_complex_passes()
        {
            var bench = new Bench();
            bench.Play(Pattern.Sinus, 6);

            int peak = Peak(bench.Analyzer.First.Filtered);
            Assert.IsTrue(peak > 300 && peak < 1500, $"the peak is {peak} uV");
        }

        private static int Peak(int[] samples)
        {
            int peak = 0;
            foreach (int sample in samples)
            {
                int size = sample < 0 ? -sample : sample;
                peak = size > peak ? size : peak;
            }

            return peak;
        }
    }
}
