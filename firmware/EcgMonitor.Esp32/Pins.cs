namespace EcgMonitor.Esp32
{
    /// <summary>
    /// GPIO numbers on an ESP32-WROOM-32E. Every free pin is taken: 0, 1 and 3 are for flashing, and 6 to 11 are the flash.
    /// A test compares these names and numbers with the netlist and the wiring table in hardware/.
    /// </summary>
    internal static class Pins
    {
        // VSPI's own pins, which bypass the GPIO matrix. GPIO 5 is pulled up at reset, so the chip starts deselected.
        public const int AdsSclk = 18;
        public const int AdsDout = 19;
        public const int AdsDin = 23;
        public const int AdsCs = 5;
        public const int AdsDrdy = 4;
        public const int AdsReset = 21;

        // A WROVER module has its PSRAM on these two.
        public const int LinkRx = 16;
        public const int LinkTx = 17;

        public const int Watchdog = 22;
        public const int Sounder = 25;

        // High lights a lamp. 2, 12 and 15 are strapping pins, and a lamp to ground straps them harmlessly.
        public const int LampAlarmHigh = 26;
        public const int LampAlarmMedium = 27;
        public const int LampAlarmLow = 32;
        public const int LampTriageNormal = 33;
        public const int LampTriageAbnormal = 13;
        public const int LampTriageUnreadable = 14;
        public const int LampEctopic = 2;
        public const int LampAudioPaused = 15;
        public const int LampTestMode = 12;

        // Input-only pins, which need pull-ups on the board. Low is pressed, or fitted.
        public const int ButtonAudioPause = 34;
        public const int ButtonAcknowledge = 36;
        public const int ButtonNewPatient = 39;
        public const int TestJumper = 35;
    }
}
