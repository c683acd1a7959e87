namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>The limits that the operator can adjust, with their adult defaults. Each fits 16 signed bits.</summary>
    internal sealed class AlarmLimits
    {
        /// <summary>The number of <see cref="Limit"/> values.</summary>
        public const int Count = 12;

        public int HrLowBpm = 50;
        public int HrHighBpm = 120;
        public int ExtremeBradycardiaBpm = 40;
        public int ExtremeTachycardiaBpm = 140;
        public int AsystoleMs = 4000;
        public int PauseMs = 2000;
        public int VtBeats = 5;
        public int VtBpm = 100;
        public int PvcsPerMinute = 10;
        public int StHighMicrovolts = 200;
        public int StLowMicrovolts = -200;

        /// <summary>The least time between two sounds for single ventricular beats and couplets.</summary>
        public int EctopicSoundRepeatSeconds = 60;

        // In the order of Limit. No setting turns a high-priority alarm off, and asystole stays inside EC13's 10 s.
        private static readonly short[] Minimums = { 20, 60, 15, 80, 2500, 1500, 3, 80, 1, 50, -2000, 0 };
        private static readonly short[] Maximums = { 150, 280, 75, 280, 8000, 4000, 16, 200, 99, 2000, -50, 3600 };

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

        /// <summary>False, and nothing changes, if the limit is unknown, the value is out of range, or the low rate would reach the high one.</summary>
        public bool TrySet(Limit limit, int value)
        {
            bool crosses = (limit == Limit.HrLowBpm && value >= HrHighBpm) || (limit == Limit.HrHighBpm && value <= HrLowBpm);
            if (crosses || !InRange(limit, value))
            {
                return false;
            }

            Put(limit, value);
            return true;
        }

        /// <summary>Takes a whole set, in the order of <see cref="Limit"/>, or none of it.</summary>
        public bool TrySetAll(int[] values)
        {
            bool valid = values[(int)Limit.HrLowBpm] < values[(int)Limit.HrHighBpm];
            for (int id = 0; valid && id < Count; id++)
            {
                valid = InRange((Limit)id, values[id]);
            }

            for (int id = 0; valid && id < Count; id++)
            {
                Put((Limit)id, values[id]);
            }

            return valid;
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
