using System;

namespace Ads1298.Sample
{
    /// <summary>Returns once DRDY has fallen.</summary>
    internal delegate void WaitForDataReady();

    /// <summary>Records lead II at 500 samples a second, with the driver's public API alone.</summary>
    internal static class LeadRecorder
    {
        private const int LeadII = 2;

        public static int[] RecordMicrovolts(IAds1298Bus bus, WaitForDataReady wait, int samples)
        {
            var chip = new Ads1298Driver(bus, new Ads1298Settings { DataRate = DataRate.Sps500 });
            StartResult result = chip.Start();
            if (result != StartResult.Ok)
            {
                throw new InvalidOperationException("The ADS1298 did not start: result " + (int)result);
            }

            int[] microvolts = new int[samples];
            int last = 0;
            for (int i = 0; i < samples; i++)
            {
                wait();

                // A bad frame repeats the sample before it, so that time stays true.
                if (chip.ReadFrame())
                {
                    last = chip.Microvolts(LeadII);
                }

                microvolts[i] = last;
            }

            chip.Stop();
            return microvolts;
        }
    }
}
