using EcgMonitor.Analysis;

namespace EcgMonitor.SelfCheck
{
    /// <summary>An eight-lead ECG made with integers alone, so that it is the same on every machine.</summary>
    internal sealed class IntegerEcg
    {
        /// <summary>Frames from a beat's start to its R wave.</summary>
        public const int QrsFrame = 50;

        private const int SinusRrFrames = 200;
        private const int CouplingFrames = 130;
        private const int VtRrFrames = 80;
        private const int EctopicEvery = 6;

        public Pattern Pattern;
        public int NoiseMicrovolts = 8;
        public int OffsetMicrovolts;
        public int StMicrovolts;

        /// <summary>The peak of a 50 Hz hum.</summary>
        public int HumMicrovolts;

        // Each lead's share of a beat in sixteenths, in the order of Lead.
        private readonly int[] _normalShare = { 14, 10, 16, -10, 8, 20, 18, -9 };
        private readonly int[] _ventricularShare = { 12, 8, 16, -16, -12, 6, 10, -14 };

        // A sine at a fifth of the frame rate, in 256ths.
        private readonly int[] _hum = { 0, 243, 150, -150, -243 };
        private int _frame;
        private int _random = 1;
        private int _beats;
        private int _age;
        private int _previousRrFrames = SinusRrFrames;
        private BeatKind _kind = BeatKind.Normal;
        private BeatKind _previousKind = BeatKind.Unknown;
        private int _waveAge;
        private int _waveHalfFrames;
        private int _waveMicrovolts = 1;

        /// <summary>Writes a sample as the chip would.</summary>
        public static void Encode(int microvolts, byte[] bytes, int at)
        {
            int code = (int)((long)microvolts * 16 * 4096 / FrameHistory.MicrovoltsPer16CodesQ12);
            bytes[at] = (byte)(code >> 16);
            bytes[at + 1] = (byte)(code >> 8);
            bytes[at + 2] = (byte)code;
        }

        /// <summary>Writes the next frame's eight samples.</summary>
        public void Next(byte[] bytes, int at)
        {
            Advance();
            int normal = Normal(_kind, _age) + Normal(_previousKind, _age + _previousRrFrames);
            int ventricular = Ventricular(_kind, _age) + Ventricular(_previousKind, _age + _previousRrFrames) + Fibrillation();
            int common = OffsetMicrovolts + (HumMicrovolts * _hum[_frame++ % _hum.Length] / 256);
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                int heart = ((normal * _normalShare[lead]) + (ventricular * _ventricularShare[lead])) / 16;
                Encode(heart + common + Random(NoiseMicrovolts), bytes, at + (lead * FrameHistory.BytesPerSample));
            }
        }

        /// <summary>A smooth hill: (1 - x²)² for x from -1 to 1.</summary>
        private static int Hill(int frames, int halfWidthFrames, int microvolts)
        {
            if (frames <= -halfWidthFrames || frames >= halfWidthFrames)
            {
                return 0;
            }

            int heightQ8 = 256 - (256 * frames * frames / (halfWidthFrames * halfWidthFrames));
            return microvolts * heightQ8 * heightQ8 / 65536;
        }

        private static int Ventricular(BeatKind kind, int age) =>
            kind == BeatKind.Ventricular ? Hill(age - QrsFrame, 22, -1700) + Hill(age - QrsFrame - 46, 34, 550) : 0;

        private int Normal(BeatKind kind, int age)
        {
            int t = age - QrsFrame;
            return kind != BeatKind.Normal ? 0
                : Hill(t + 36, 14, 120) + Hill(t + 7, 4, -80) + Hill(t, 9, 1200) + Hill(t - 8, 5, -240) + Hill(t - 30, 40, StMicrovolts) + Hill(t - 62, 30, 330);
        }

        /// <summary>Half waves of random height and length, about 5 Hz.</summary>
        private int Fibrillation()
        {
            if (Pattern != Pattern.Vf)
            {
                return 0;
            }

            if (++_waveAge >= _waveHalfFrames)
            {
                _waveAge = 0;
                _waveHalfFrames = 24 + Random(6);
                _waveMicrovolts = (_waveMicrovolts > 0 ? -1 : 1) * (600 + Random(250));
            }

            return 4 * _waveMicrovolts * _waveAge * (_waveHalfFrames - _waveAge) / (_waveHalfFrames * _waveHalfFrames);
        }

        /// <summary>Starts the next beat when it is due. Unknown stands for none.</summary>
        private void Advance()
        {
            BeatKind next = Pattern switch
            {
                Pattern.Vt => BeatKind.Ventricular,
                Pattern.Vf or Pattern.Asystole => BeatKind.Unknown,
                Pattern.Bigeminy when _kind == BeatKind.Normal => BeatKind.Ventricular,
                Pattern.Ectopy when _beats % EctopicEvery == 0 => BeatKind.Ventricular,
                _ => BeatKind.Normal,
            };
            int rrFrames = next == BeatKind.Ventricular
                ? _kind == BeatKind.Ventricular ? VtRrFrames : CouplingFrames
                : _kind == BeatKind.Ventricular ? (2 * SinusRrFrames) - CouplingFrames : SinusRrFrames;
            if (++_age >= rrFrames)
            {
                _previousRrFrames = _age;
                _previousKind = _kind;
                _kind = next;
                _age = 0;
                _beats++;
            }
        }

        /// <summary>From -size to size, by the linear congruence of the C standard's example.</summary>
        private int Random(int size)
        {
            _random = (_random * 1103515245) + 12345;
            return (_random >> 16) * size / 32768;
        }
    }
}
