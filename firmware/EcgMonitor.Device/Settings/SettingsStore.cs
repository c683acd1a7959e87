using EcgMonitor.Analysis.Rhythm;

namespace EcgMonitor.Device.Settings
{
    /// <summary>
    /// Keeps the limits in two files that are written in turn, so that a power cut can spoil only the one that is not in use.
    /// A file is "EL", the version, a wrapping sequence byte, each limit in 16 bits, and a CRC-32 of all that. Numbers are little-endian.
    /// </summary>
    internal sealed class SettingsStore
    {
        public const int Version = 1;

        /// <summary>A write waits until the operator has stopped turning the knob.</summary>
        public const int SettleMs = 2000;

        /// <summary>A write stalls the loop and wears the flash, so two are at least this far apart.</summary>
        public const int SpacingMs = 10_000;

        private const int Attempts = 3;
        private const int VersionAt = 2;
        private const int SequenceAt = 3;
        private const int LimitsAt = 4;
        private const int CrcAt = LimitsAt + (2 * AlarmLimits.Count);
        private const int FileBytes = CrcAt + 4;

        /// <summary>There is a change to write.</summary>
        public bool Unsaved;

        private readonly IBoard _board;
        private readonly AlarmLimits _limits;
        private readonly byte[] _file = new byte[FileBytes];
        private readonly int[] _values = new int[AlarmLimits.Count];
        private int _newestSlot = 1;
        private int _sequence;
        private int _attemptsLeft;
        private int _settleLeftMs;
        private int _unsavedMs;
        private bool _written;
        private int _writtenAtMicroseconds;

        public SettingsStore(IBoard board, AlarmLimits limits)
        {
            _board = board;
            _limits = limits;
        }

        /// <summary>Takes the limits of the newest sound file. False if there is none.</summary>
        public bool Load()
        {
            bool found = false;
            for (int slot = 0; slot < 2; slot++)
            {
                if (Read(slot) && (!found || IsNewer(_file[SequenceAt])) && _limits.TrySetAll(_values))
                {
                    found = true;
                    _newestSlot = slot;
                    _sequence = _file[SequenceAt];
                }
            }

            return found;
        }

        public void OnChange()
        {
            _unsavedMs = Unsaved ? _unsavedMs : 0;
            _settleLeftMs = SettleMs;
            _attemptsLeft = Attempts;
            Unsaved = true;
        }

        /// <summary>Moves on in time. Changes that never stop are still written, once in <see cref="SpacingMs"/>.</summary>
        public bool IsDue(int elapsedMs)
        {
            _settleLeftMs -= elapsedMs;
            _unsavedMs += elapsedMs;
            if (_unsavedMs >= SpacingMs)
            {
                return true;
            }

            // An old stamp may have wrapped and look recent. The write then comes by the rule above.
            int sinceWriteMs = (_board.Microseconds() - _writtenAtMicroseconds) / 1000;
            return _settleLeftMs <= 0 && (!_written || sinceWriteMs < 0 || sinceWriteMs >= SpacingMs);
        }

        /// <summary>Writes the older file. False if that failed; it is then tried again, a few times.</summary>
        public bool Save()
        {
            Encode(_sequence + 1);
            bool saved = _board.WriteStore(1 - _newestSlot, _file);
            if (saved)
            {
                _newestSlot = 1 - _newestSlot;
                _sequence = _file[SequenceAt];
            }

            _written = true;
            _writtenAtMicroseconds = _board.Microseconds();
            _unsavedMs = 0;
            Unsaved = !saved && --_attemptsLeft > 0;
            return saved;
        }

        private bool IsNewer(int sequence) => ((sequence - _sequence) & 0x80) == 0;

        private bool Read(int slot)
        {
            byte[] file = _file;
            if (_board.ReadStore(slot, file) != FileBytes || file[0] != 'E' || file[1] != 'L' || file[VersionAt] != Version)
            {
                return false;
            }

            for (int id = 0; id < AlarmLimits.Count; id++)
            {
                _values[id] = GetInt16(LimitsAt + (2 * id));
            }

            return _board.Crc32(file, 0, CrcAt) == ((GetInt16(CrcAt) & 0xFFFF) | (GetInt16(CrcAt + 2) << 16));
        }

        private void Encode(int sequence)
        {
            _file[0] = (byte)'E';
            _file[1] = (byte)'L';
            _file[VersionAt] = Version;
            _file[SequenceAt] = (byte)sequence;
            for (int id = 0; id < AlarmLimits.Count; id++)
            {
                PutInt16(LimitsAt + (2 * id), _limits.Get((Limit)id));
            }

            int crc = _board.Crc32(_file, 0, CrcAt);
            PutInt16(CrcAt, crc);
            PutInt16(CrcAt + 2, crc >> 16);
        }

        private int GetInt16(int at) => ((_file[at + 1] << 24) | (_file[at] << 16)) >> 16;

        private void PutInt16(int at, int value)
        {
            _file[at] = (byte)value;
            _file[at + 1] = (byte)(value >> 8);
        }
    }
}
