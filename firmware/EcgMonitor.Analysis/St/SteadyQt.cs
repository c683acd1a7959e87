namespace EcgMonitor.Analysis.St
{
    /// <summary>The QT interval that is shown. One measurement that departs from it is ignored, and two must agree to replace it.</summary>
    internal sealed class SteadyQt
    {
        /// <summary>A corrected QT from this on is a finding. Chosen on PTB-XL: lower finds more of its long QTs, among ever more others.</summary>
        public const int LongMs = 480;

        /// <summary>Hodges: QTc = QT + 1.75 x (rate - 60) = QT + 105 x 1000 / RR - 105, which needs no root.</summary>
        private const int HodgesMs = 105;

        /// <summary>A choice: three points of the average. To take the wrong end of a T wave is an error of 80 ms or more.</summary>
        private const int AgreementMs = 24;

        /// <summary>What a QRS complex lasts beyond this is late conduction, not slow repolarisation.</summary>
        private const int NarrowQrsMs = 110;

        /// <summary>Above 120 a minute the P wave joins the T wave, and the correction is a fifth of the result.</summary>
        private const int ShortestRrMs = 500;

        /// <summary>Each is <see cref="StMonitor.UnknownMs"/> while measurements disagree.</summary>
        public int QtMs, QtcMs;

        /// <summary>The QTc less the excess of a wide QRS complex, by which a long QT is judged. Unknown also at a fast rate.</summary>
        public int JudgedMs;

        private int _lastQtcMs;
        private bool _lastAccepted;

        public static int Corrected(int qtMs, int rrMs) => qtMs == StMonitor.UnknownMs ? StMonitor.UnknownMs : qtMs + (HodgesMs * 1000 / rrMs) - HodgesMs;

        public static int Judged(int qtcMs, int qrsMs, int rrMs) =>
            qtcMs == StMonitor.UnknownMs || rrMs < ShortestRrMs ? StMonitor.UnknownMs : qtcMs - Integers.Max(qrsMs - NarrowQrsMs, 0);

        public void Clear() => Add(StMonitor.UnknownMs, 0, 0, true);

        /// <summary>Takes a measurement, known or not. <paramref name="afresh"/> says that those before it count for nothing.</summary>
        public void Add(int qtMs, int qrsMs, int rrMs, bool afresh)
        {
            int qtcMs = Corrected(qtMs, rrMs);
            bool accepted = afresh || Agree(qtcMs, QtcMs) || Agree(qtcMs, _lastQtcMs);
            if (accepted || !_lastAccepted)
            {
                QtMs = accepted ? qtMs : StMonitor.UnknownMs;
                QtcMs = accepted ? qtcMs : StMonitor.UnknownMs;
                JudgedMs = Judged(QtcMs, qrsMs, rrMs);
            }

            _lastQtcMs = qtcMs;
            _lastAccepted = accepted;
        }

        private static bool Agree(int oneMs, int otherMs) => oneMs != StMonitor.UnknownMs && Integers.Abs(oneMs - otherMs) <= AgreementMs;
    }
}
