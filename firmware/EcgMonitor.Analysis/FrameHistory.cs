namespace EcgMonitor.Analysis
{
    /// <summary>The last second of all eight leads, unfiltered and undecoded: a lead costs nothing until it is read.</summary>
    internal sealed class FrameHistory
    {
        public const int Leads = 8;
        public const int AllLeads = (1 << Leads) - 1;
        public const int BytesPerSample = 3;
        public const int BytesPerFrame = Leads * BytesPerSample;

        /// <summary>A power of two, so that the ring's index survives the wrap of time.</summary>
        public const int Frames = 256;
        public const int Mask = Frames - 1;

        /// <summary>Microvolts in 16 codes: 16 x 2.4 V / gain 6 / 2^23 is exactly 3125 / 4096.</summary>
        public const int MicrovoltsPer16CodesQ12 = 3125;

        // The chip's range at that reference and gain, and the codes at its ends.
        private const int FullScaleMicrovolts = 400_000;
        private const int LowestCode = -0x800000;
        private const int HighestCode = 0x7FFFFF;

        /// <summary>Frame <c>f</c> starts at <c>(f &amp; Mask) * BytesPerFrame</c>. Samples are 24-bit, big-endian, two's complement.</summary>
        public readonly byte[] Bytes = new byte[Frames * BytesPerFrame];

        /// <summary>Writes one lead of a frame as the chip would, clipping at its 400 mV.</summary>
        public static void Encode(int microvolts, byte[] frame, Lead lead)
        {
            int microvoltsQ12 = Integers.Clamp(microvolts, -FullScaleMicrovolts, FullScaleMicrovolts) << 12;

            // Decoding rounds down, so this rounds up. Below zero the division does that by itself.
            if (microvoltsQ12 > 0)
            {
                microvoltsQ12 += MicrovoltsPer16CodesQ12 - 1;
            }

            int code = Integers.Clamp(microvoltsQ12 / MicrovoltsPer16CodesQ12 * 16, LowestCode, HighestCode);
            int at = (int)lead * BytesPerSample;
            frame[at] = (byte)(code >> 16);
            frame[at + 1] = (byte)(code >> 8);
            frame[at + 2] = (byte)code;
        }

        public int Microvolts(int frame, Lead lead)
        {
            byte[] bytes = Bytes;
            int at = ((frame & Mask) * BytesPerFrame) + ((int)lead * BytesPerSample);
            int code = ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8)) >> 8;
            return ((code >> 4) * MicrovoltsPer16CodesQ12) >> 12;
        }
    }
}
