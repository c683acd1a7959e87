using System;
using EcgMonitor.Analysis;

namespace EcgMonitor.SelfCheck
{
    /// <summary>Tells whether this runtime gets the desktop's results, and the least that a unit of cost takes on it. It touches no pin.</summary>
    internal static class Program
    {
        public static void Main()
        {
            Console.WriteLine("EcgMonitor self-check: about a minute on an ESP32");
            var script = new Script();
            script.Run();
            foreach (string line in Report(script))
            {
                Console.WriteLine(line);
            }
        }

        public static string[] Report(Script script)
        {
            Bench bench = script.Bench;
            int nanosecondsPerFrame = (int)(script.Microseconds * 1000 / script.Frames);
            return new[]
            {
                $"beats: {bench.Beats[(int)BeatKind.Normal]} normal, {bench.Beats[(int)BeatKind.Ventricular]} ventricular",
                $"digest: {bench.Digest.Value}, " + (bench.Digest.Value == Expected.Digest ? "as on the desktop" : $"WRONG: the desktop has {Expected.Digest}"),
                $"us a frame: {Thousandths(nanosecondsPerFrame)}, for {Expected.UnitsPerFrame} units",
                $"us a unit: {Thousandths(nanosecondsPerFrame / Expected.UnitsPerFrame)}, at the least",
                "The whole monitor misses the flash cache far more often than this program, so a unit costs it more.",
                "The test of a board is the load that the running monitor reports over the link.",
            };
        }

        private static string Thousandths(int value) => $"{value / 1000}.{value / 100 % 10}{value / 10 % 10}{value % 10}";
    }
}
