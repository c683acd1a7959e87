namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The limits that the operator can adjust, with their adult defaults. Each fits 16 signed bits.</summary>
    internal sealed class AlarmLimits
    {
        /// <summary>The number of <see cref="Limit"/> values.</summary>
        public const int Count = 12;

        // The defaults of the high-priority alarms are the definitions of the PhysioNet/CinC Challenge 2015.
        private const int DefaultExtremeBradycardiaBpm = 40;
        private const int DefaultExtremeTachycardiaBpm = 140;
        private const int DefaultAsystoleMs = 4000;
        private const int DefaultVtBeats = 5;
        private const int DefaultVtBpm = 100;

        // The others are round values that we chose for a resting adult. Narrower ones warn sooner and sound more often.
        private const int DefaultHrLowBpm = 50;
        private const int DefaultHrHighBpm = 120;
        private const int DefaultPauseMs = 2000;
        private const int DefaultPvcsPerMinute = 10;
        private const int DefaultStMicrovolts = 200;
        private const int DefaultEctopicSoundRepeatSeconds = 60;

        // Fields, because the analysis reads them for every block and beat.
        public int HrLowBpm;
        public int HrHighBpm;
        public int ExtremeBradycardiaBpm;
        public int ExtremeTachycardiaBpm;
        public int AsystoleMs;
        public int PauseMs;
        public int VtBeats;
        public int VtBpm;
        public int PvcsPerMinute;
        public int StHighMicrovolts;
        public int StLowMicrovolts;

        /// <summary>The least time between two sounds for single ventricular beats and couplets.</summary>
        public int EctopicSoundRepeatSeconds;

        // In the order of Limit. We chose the ranges so that no setting turns a high-priority alarm off,
        // and asystole stays inside EC13's 10 s.
        private static readonly short[] Minimums = { 20, 60, 15, 80, 2500, 1500, 3, 80, 1, 50, -2000, 0 };
        private static readonly short[] Maximums = { 150, 280, 75, 280, 8000, 4000, 16, 200, 99, 2000, -50, 3600 };

        public AlarmLimits() => RestoreDefaults();

        public static bool Exists(Limit limit) => limit >= 0 && (int)limit < Count;

        public static int Minimum(Limit limit) => Minimums[(int)limit];

        public static int Maximum(Limit limit) => Maximums[(int)limit];

        public static bool InRange(Limit limit, int value) => Exists(limit) && value >= Minimums[(int)limit] && value <= Maximums[(int)limit];

        /// <summary>The value of a limit, or 0 if there is no such limit.</summary>
        public int Get(Limit limit) => limit switch
        {
            Limit.HrLowBpm => HrLowBpm,
            Limit.HrHighBpm => HrHighBpm,
            Limit.ExtremeBradycardiaBpm => ExtremeBradycardiaBpm,
            Limit.ExtremeTachycardiaBpm => ExtremeTachycardiaBpm,
            Limit.AsystoleMs => AsystoleMs,
            Limit.PauseMs => PauseMs,
            Limit.VtBeats => VtBeats,
            Limit.VtBpm => VtBpm,
            Limit.PvcsPerMinute => PvcsPerMinute,
            Limit.StHighMicrovolts => StHighMicrovolts,
            Limit.StLowMicrovolts => StLowMicrovolts,
            Limit.EctopicSoundRepeatSeconds => EctopicSoundRepeatSeconds,
            _ => 0,
        };

        public bool AreDefault() =>
            HrLowBpm == DefaultHrLowBpm
            && HrHighBpm == DefaultHrHighBpm
            && ExtremeBradycardiaBpm == DefaultExtremeBradycardiaBpm
            && ExtremeTachycardiaBpm == DefaultExtremeTachycardiaBpm
            && AsystoleMs == DefaultAsystoleMs
            && PauseMs == DefaultPauseMs
            && VtBeats == DefaultVtBeats
            && VtBpm == DefaultVtBpm
            && PvcsPerMinute == DefaultPvcsPerMinute
            && StHighMicrovolts == DefaultStMicrovolts
            && StLowMicrovolts == -DefaultStMicrovolts
            && EctopicSoundRepeatSeconds == DefaultEctopicSoundRepeatSeconds;

        public void RestoreDefaults()
        {
            HrLowBpm = DefaultHrLowBpm;
            HrHighBpm = DefaultHrHighBpm;
            ExtremeBradycardiaBpm = DefaultExtremeBradycardiaBpm;
            ExtremeTachycardiaBpm = DefaultExtremeTachycardiaBpm;
            AsystoleMs = DefaultAsystoleMs;
            PauseMs = DefaultPauseMs;
            VtBeats = DefaultVtBeats;
            VtBpm = DefaultVtBpm;
            PvcsPerMinute = DefaultPvcsPerMinute;
            StHighMicrovolts = DefaultStMicrovolts;
            StLowMicrovolts = -DefaultStMicrovolts;
            EctopicSoundRepeatSeconds = DefaultEctopicSoundRepeatSeconds;
        }

        /// <summary>
        /// False, and nothing changes, if the limit is unknown, the value is out of range, the low rate would reach the high one,
        /// or an extreme limit would cross its ordinary one. An ordinary limit that passes its extreme one takes it along.
        /// </summary>
        public bool TrySet(Limit limit, int value)
        {
            bool crosses = limit switch
            {
                Limit.HrLowBpm => value >= HrHighBpm,
                Limit.HrHighBpm => value <= HrLowBpm,
                Limit.ExtremeBradycardiaBpm => value > HrLowBpm,
                Limit.ExtremeTachycardiaBpm => value < HrHighBpm,
                _ => false,
            };
            if (crosses || !InRange(limit, value))
            {
                return false;
            }

            Put(limit, value);

            // No further than they must go, so that the high-priority alarms stay as sensitive as they can.
            ExtremeBradycardiaBpm = Integers.Min(ExtremeBradycardiaBpm, HrLowBpm);
            ExtremeTachycardiaBpm = Integers.Max(ExtremeTachycardiaBpm, HrHighBpm);
            return true;
        }

        /// <summary>Takes a whole set, in the order of <see cref="Limit"/>, or none of it. Extreme limits may cross the ordinary ones in it.</summary>
        public bool TrySetAll(int[] values)
        {
            if (values[(int)Limit.HrLowBpm] >= values[(int)Limit.HrHighBpm])
            {
                return false;
            }

            for (int id = 0; id < Count; id++)
            {
                if (!InRange((Limit)id, values[id]))
                {
                    return false;
                }
            }

            for (int id = 0; id < Count; id++)
            {
                Put((Limit)id, values[id]);
            }

            Uncross();
            return true;
        }

        /// <summary>
        /// Version 1 settings files may hold crossed limits. The extreme ones stay and the ordinary ones move to them,
        /// so the high-priority alarms come at the same rates as before. The ranges keep the two extreme limits 5 bpm apart or more.
        /// </summary>
        private void Uncross()
        {
            if (HrLowBpm < ExtremeBradycardiaBpm)
            {
                HrLowBpm = ExtremeBradycardiaBpm;
                HrHighBpm = Integers.Max(HrHighBpm, HrLowBpm + 1);
            }

            if (HrHighBpm > ExtremeTachycardiaBpm)
            {
                HrHighBpm = ExtremeTachycardiaBpm;
                HrLowBpm = Integers.Min(HrLowBpm, HrHighBpm - 1);
            }
        }

        private void Put(Limit limit, int value)
        {
            switch (limit)
            {
                case Limit.HrLowBpm: HrLowBpm = value; break;
                case Limit.HrHighBpm: HrHighBpm = value; break;
                case Limit.ExtremeBradycardiaBpm: ExtremeBradycardiaBpm = value; break;
                case Limit.ExtremeTachycardiaBpm: ExtremeTachycardiaBpm = value; break;
                case Limit.AsystoleMs: AsystoleMs = value; break;
                case Limit.PauseMs: PauseMs = value; break;
                case Limit.VtBeats: VtBeats = value; break;
                case Limit.VtBpm: VtBpm = value; break;
                case Limit.PvcsPerMinute: PvcsPerMinute = value; break;
                case Limit.StHighMicrovolts: StHighMicrovolts = value; break;
                case Limit.StLowMicrovolts: StLowMicrovolts = value; break;
                case Limit.EctopicSoundRepeatSeconds: EctopicSoundRepeatSeconds = value; break;
            }
        }
    }
}
