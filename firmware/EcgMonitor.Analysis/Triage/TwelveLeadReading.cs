namespace EcgMonitor.Analysis.Triage
{
    /// <summary>What the newest median beat of all eight leads showed. Its values mean nothing unless it <see cref="IsValid"/>.</summary>
    internal sealed class TwelveLeadReading
    {
        public const int ScoreCount = 5;

        /// <summary>A score of 1.</summary>
        public const int FullScore = 10_000;

        /// <summary>Outside the range of -180 to 180.</summary>
        public const int UnknownAxis = 999;

        /// <summary>Log-odds are in these parts.</summary>
        public const int LogOddsScale = 256;

        /// <summary>By <see cref="Score"/>: how likely each is, up to <see cref="FullScore"/>.</summary>
        public readonly int[] Scores = new int[ScoreCount];

        public bool IsValid;

        /// <summary>A <see cref="FindingMask"/>. Atrial fibrillation is not in it, since the intervals have a say in that.</summary>
        public int Findings;

        /// <summary>The walls with ST elevation, as a mask.</summary>
        public int Walls;

        /// <summary>A mask of the leads that were too noisy or flat to read.</summary>
        public int PoorLeads;

        /// <summary>Its noise is unknown, which is not enough for a normal verdict.</summary>
        public bool IsOneBeat;

        /// <summary>The network saw good leads in their right places. If not, its margins mean nothing.</summary>
        public bool IsTrusted;

        /// <summary>The network's log-odds above their thresholds.</summary>
        public int AbnormalMargin, AfMargin;

        /// <summary>Acute injury is too likely to let an abnormal ECG wait.</summary>
        public bool MayBeInjury;

        /// <summary>Measured across the leads; 0 where unknown. The QT goes to the ST monitor, which steadies it.</summary>
        public int PrMs, QrsMs;
        public int AxisDegrees = UnknownAxis;

        public void Withdraw() => IsValid = false;

        public void SetWaves(int prMs, int qrsMs, int axisDegrees)
        {
            PrMs = prMs;
            QrsMs = qrsMs;
            AxisDegrees = axisDegrees;
        }

        public void SetMargins(bool isTrusted, int abnormalMargin, int afMargin, bool mayBeInjury)
        {
            IsTrusted = isTrusted;
            AbnormalMargin = abnormalMargin;
            AfMargin = afMargin;
            MayBeInjury = mayBeInjury;
        }

        /// <summary>Call in the slice that sets the rest.</summary>
        public void Publish(int findings, int walls, int poorLeads, bool isOneBeat)
        {
            IsOneBeat = isOneBeat;
            Findings = findings;
            Walls = walls;
            PoorLeads = poorLeads;
            IsValid = true;
        }
    }
}
