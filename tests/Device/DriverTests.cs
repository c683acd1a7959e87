namespace EcgMonitor.DeviceTests
{
    // Inside the namespace, so that on the desktop this Assert comes before xUnit's.
    using Ads1298;
    using nanoFramework.TestFramework;

    [TestClass]
    public class DriverTests
    {
        private const int Ads1298Id = 0x92;

        [TestMethod]
        public static void Start_finds_the_part_and_passes_its_self_test()
        {
            var driver = new Ads1298Driver(new PaperChip(Ads1298Id), new Ads1298Settings());

            Assert.AreEqual((int)StartResult.Ok, (int)driver.Start());
            Assert.AreEqual(8, driver.Channels);
        }

        [TestMethod]
        public static void Start_reports_a_missing_chip_and_a_dead_channel()
        {
            Assert.AreEqual((int)StartResult.UnknownId, (int)new Ads1298Driver(new PaperChip(0xFF), new Ads1298Settings()).Start());
            Assert.AreEqual((int)StartResult.SelfTestFailed, (int)new Ads1298Driver(new PaperChip(Ads1298Id) { DeadChannel = 3 }, new Ads1298Settings()).Start());
        }

        [TestMethod]
        public static void Samples_keep_their_sign_up_to_full_scale()
        {
            var chip = new PaperChip(Ads1298Id);
            Ads1298Driver driver = Started(chip);
            int[] microvolts = { 0, 1, -1, 1000, -1000, 123_456, 399_999, -400_000 };
            microvolts.CopyTo(chip.Microvolts, 0);

            Assert.IsTrue(driver.ReadFrame());
            for (int channel = 0; channel < microvolts.Length; channel++)
            {
                Assert.AreEqual(microvolts[channel], driver.Microvolts(channel));
            }
        }

        [TestMethod]
        public static void The_status_word_gives_loose_electrodes_and_bad_frames()
        {
            var chip = new PaperChip(Ads1298Id);
            Ads1298Driver driver = Started(chip);

            chip.Status = 0xC81000;
            Assert.IsTrue(driver.ReadFrame());
            Assert.AreEqual(0x81, driver.ElectrodesOff);

            chip.Status = 0xFFFFFF;
            Assert.IsFalse(driver.ReadFrame());
        }

        [TestMethod]
        public static void A_register_that_changes_is_found()
        {
            var chip = new PaperChip(Ads1298Id);
            Ads1298Driver driver = Started(chip);
            Assert.IsTrue(RegistersHold(driver));

            chip.Registers[Register.Ch1Set + 4] ^= 0x10;
            Assert.IsFalse(RegistersHold(driver));
        }

        private static Ads1298Driver Started(PaperChip chip)
        {
            var driver = new Ads1298Driver(chip, new Ads1298Settings());
            Assert.AreEqual((int)StartResult.Ok, (int)driver.Start());
            return driver;
        }

        private static bool RegistersHold(Ads1298Driver driver)
        {
            bool hold = true;
            for (int call = 0; call < 10; call++)
            {
                hold &= driver.CheckRegisters();
            }

            return hold;
        }
    }
}
