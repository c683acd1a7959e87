using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Alarms;

namespace EcgMonitor.Device.Settings
{
    /// <summary>Makes the operator's changes to the limits: each acts at once, is logged, and is stored soon after.</summary>
    internal sealed class LimitEditor
    {
        private readonly AlarmLimits _limits;
        private readonly SettingsStore _store;
        private readonly EventLog _log;

        public LimitEditor(AlarmLimits limits, SettingsStore store, EventLog log)
        {
            _limits = limits;
            _store = store;
            _log = log;
        }

        /// <summary>The limits are not the defaults, they were set before this patient came, and nobody has answered for them since.</summary>
        public bool Inherited { get; private set; }

        public void NewPatient() => Inherited = !_limits.AreDefault();

        /// <summary>False, and nothing changes, if the value is not allowed.</summary>
        public bool TrySet(Limit limit, int value)
        {
            AlarmLimits limits = _limits;
            int before = limits.Get(limit);
            int bradycardiaBefore = limits.ExtremeBradycardiaBpm;
            int tachycardiaBefore = limits.ExtremeTachycardiaBpm;
            if (!limits.TrySet(limit, value))
            {
                return false;
            }

            Inherited = false;
            if (value == before)
            {
                return true;
            }

            _log.AddLimit(limit, value);
            if (limit == Limit.HrLowBpm && limits.ExtremeBradycardiaBpm != bradycardiaBefore)
            {
                _log.AddLimit(Limit.ExtremeBradycardiaBpm, limits.ExtremeBradycardiaBpm);
            }

            if (limit == Limit.HrHighBpm && limits.ExtremeTachycardiaBpm != tachycardiaBefore)
            {
                _log.AddLimit(Limit.ExtremeTachycardiaBpm, limits.ExtremeTachycardiaBpm);
            }

            _store.OnChange();
            return true;
        }

        public void RestoreDefaults()
        {
            Inherited = false;
            _log.Add(AlarmEvent.DefaultLimits, 0);
            if (!_limits.AreDefault())
            {
                _limits.RestoreDefaults();
                _store.OnChange();
            }
        }

        public void Keep()
        {
            Inherited = false;
            _log.Add(AlarmEvent.LimitsKept, 0);
        }
    }
}
