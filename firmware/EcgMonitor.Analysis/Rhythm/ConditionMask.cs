namespace EcgMonitor.Analysis.Rhythm
{
    /// <summary>Sets of conditions as bits of an int, and the priority of each.</summary>
    internal static class ConditionMask
    {
        public const int Asystole = 1 << (int)Condition.Asystole;
        public const int Vf = 1 << (int)Condition.Vf;
        public const int Vt = 1 << (int)Condition.Vt;
        public const int ExtremeBradycardia = 1 << (int)Condition.ExtremeBradycardia;
        public const int ExtremeTachycardia = 1 << (int)Condition.ExtremeTachycardia;
        public const int HrLow = 1 << (int)Condition.HrLow;
        public const int HrHigh = 1 << (int)Condition.HrHigh;
        public const int Pause = 1 << (int)Condition.Pause;
        public const int Pvc = 1 << (int)Condition.Pvc;
        public const int PvcRate = 1 << (int)Condition.PvcRate;
        public const int Couplet = 1 << (int)Condition.Couplet;
        public const int Run = 1 << (int)Condition.Run;
        public const int Bigeminy = 1 << (int)Condition.Bigeminy;
        public const int Trigeminy = 1 << (int)Condition.Trigeminy;
        public const int ROnT = 1 << (int)Condition.ROnT;
        public const int Irregular = 1 << (int)Condition.Irregular;
        public const int StHigh = 1 << (int)Condition.StHigh;
        public const int StLow = 1 << (int)Condition.StLow;
        public const int LeadOff = 1 << (int)Condition.LeadOff;
        public const int Noise = 1 << (int)Condition.Noise;
        public const int FramesLost = 1 << (int)Condition.FramesLost;
        public const int FrontEndFault = 1 << (int)Condition.FrontEndFault;
        public const int EcgLost = 1 << (int)Condition.EcgLost;
        public const int Af = 1 << (int)Condition.Af;
        public const int Svt = 1 << (int)Condition.Svt;
        public const int LongQt = 1 << (int)Condition.LongQt;

        public const int All = (LongQt << 1) - 1;
        public const int Technical = LeadOff | Noise | FramesLost | FrontEndFault | EcgLost;

        /// <summary>The rhythms of cardiac arrest.</summary>
        public const int Deadly = Asystole | Vf | Vt;

        /// <summary>One or two ventricular beats, which many patients have all day.</summary>
        public const int Ectopic = Pvc | Couplet;

        /// <summary>Rhythms that can last for days, and need no action while they do.</summary>
        public const int Chronic = Irregular | Af;

        /// <summary>The five life-threatening alarms of the PhysioNet/CinC Challenge 2015, and a pacemaker that fails a patient who may depend on it.</summary>
        public const int High = Deadly | ExtremeBradycardia | ExtremeTachycardia;

        /// <summary>These need no action, and none of them stops the monitoring.</summary>
        public const int Low = Ectopic | FramesLost;

        /// <summary>The technical conditions that can blind the monitor are here, so that their sound repeats often.</summary>
        public const int Medium = All & ~High & ~Low;

        public static int Of(Condition condition) => 1 << (int)condition;

        public static int Of(Priority priority) => priority switch
        {
            Priority.High => High,
            Priority.Medium => Medium,
            Priority.Low => Low,
            _ => 0,
        };

        public static Priority HighestPriority(int conditions)
        {
            if ((conditions & High) != 0)
            {
                return Priority.High;
            }

            if ((conditions & Medium) != 0)
            {
                return Priority.Medium;
            }

            return conditions == 0 ? Priority.None : Priority.Low;
        }

        public static Priority PriorityOf(Condition condition) => HighestPriority(Of(condition));
    }
}
