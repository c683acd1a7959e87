using System;

namespace EcgMonitor.Analysis.St
{
    /// <summary>Block copies, which cost the interpreter no more than one sample.</summary>
    internal static class Rings
    {
        /// <summary>Copies <paramref name="count"/> elements out of a ring, round its end if need be.</summary>
        public static void Copy(Array ring, int ringLength, int start, Array copy, int copyAt, int count)
        {
            int straight = ringLength - start;
            if (straight >= count)
            {
                Array.Copy(ring, start, copy, copyAt, count);
                return;
            }

            Array.Copy(ring, start, copy, copyAt, straight);
            Array.Copy(ring, 0, copy, copyAt + straight, count - straight);
        }
    }
}
