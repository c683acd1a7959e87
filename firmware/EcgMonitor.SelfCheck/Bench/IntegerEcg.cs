using EcgMonitor.Analysis;

namespace EcgMonitor.SelfCheck
{
    /// <summary>An eight-lead ECG made with integers alone, so that it is the same on every machine.</summary>
    internal sealed class IntegerEcg
    {
        /// <summary>Frames from a beat's start to its R wave.</summary>
        public const int QrsFrame = 50;

        // Sinus rhythm at 75 a minute, ectopic beats 520 ms after the beat before, and VT at 188 a minute.
        private const int SinusRrFrames = 200;
        private const int CouplingFrames = 130;
        private const int VtRrFrames = 80;
        private const int EctopicEvery = 6;

        // A half wave of fibrillation, and how far it varies either way.
        private const int VfHalfFrames = 24;
        private const int VfHalfSpreadFrames = 6;
        private const int VfMicrovolts = 600;
        private const int VfSpreadMicrovolts = 250;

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

        public Pattern Pattern { get; set; }

        /// <summary>The peak of a white noise. By default there is just enough to keep a lead from being flat.</summary>
        public int NoiseMicrovolts { get; set; } = 8;

        public int OffsetMicrovolts { get; set; }

        public int StMicrovolts { get; set; }

        /// <summary>The peak of a 50 Hz hum.</summary>
        public int HumMicrovolts { get; set; }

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
            int common = OffsetMicrovolts + (HumMicrovolts * _hum[_frame % _hum.Length] / 256);
            int noiseMicrovolts = NoiseMicrovolts;
            _frame++;
            for (int lead = 0; lead < FrameHistory.Leads; lead++)
            {
                int heart = ((normal * _normalShare[lead]) + (ventricular * _ventricularShare[lead])) / 16;
                Encode(heart + common + Random(noiseMicrovolts), bytes, at + (lead * FrameHistory.BytesPerSample));
            }
        }

        /// <summary>A smooth wave: (1 - x²)² for x from -1 to 1. The sizes and times that it is given below are drawn to look like an ECG.</summary>
        private static int Wave(int frames, int halfWidthFrames, int microvolts)
        {
            if (frames <= -halfWidthFrames || frames >= halfWidthFrames)
            {
                return 0;
            }

            int heightQ8 = 256 - (256 * frames * frames / (halfWidthFrames * halfWidthFrames));
            return microvolts * heightQ8 * heightQ8 / 65536;
        }

        private static int Ventricular(BeatKind kind, int age)
        {
            if (kind != BeatKind.Ventricular)
            {
                return 0;
            }

            int qrs = Wave(age - QrsFrame, 22, -1700);
            int tWave = Wave(age - QrsFrame - 46, 34, 550);
            return qrs + tWave;
        }

        private int Normal(BeatKind kind, int age)
        {
            if (kind != BeatKind.Normal)
            {
                return 0;
            }

            int t = age - QrsFrame;
            int pWave = Wave(t + 36, 14, 120);
            int qrs = Wave(t + 7, 4, -80) + Wave(t, 9, 1200) + Wave(t - 8, 5, -240);
            int st = Wave(t - 30, 40, StMicrovolts);
            int tWave = Wave(t - 62, 30, 330);
            return pWave + qrs + st + tWave;
        }

        /// <summary>Half waves of random height and length, about 5 Hz.</summary>
        private int Fibrillation()
        {
            if (Pattern != Pattern.Vf)
            {
                return 0;
            }

            _waveAge++;
            if (_waveAge >= _waveHalfFrames)
            {
                _waveAge = 0;
                _waveHalfFrames = VfHalfFrames + Random(VfHalfSpreadFrames);
                _waveMicrovolts = (_waveMicrovolts > 0 ? -1 : 1) * (VfMicrovolts + Random(VfSpreadMicrovolts));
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
            _age++;
            if (_age >= RrFramesBefore(next))
            {
                _previousRrFrames = _age;
                _previousKind = _kind;
                _kind = next;
                _age = 0;
                _beats++;
            }
        }

        /// <summary>A full compensatory pause follows a ventricular beat.</summary>
        private int RrFramesBefore(BeatKind next)
        {
            bool afterVentricular = _kind == BeatKind.Ventricular;
            if (next == BeatKind.Ventricular)
            {
                return afterVentricular ? VtRrFrames : CouplingFrames;
            }

            return afterVentricular ? (2 * SinusRrFrames) - CouplingFrames : SinusRrFrames;
        }

        /// <summary>From -size to size, by the linear congruence of the C standard's example.</summary>
        private int Random(int size)
        {
            _random = (_random * 1103515245) + 12345;
            return (_random >> 16) * size / 32768;
        }
    }
}
