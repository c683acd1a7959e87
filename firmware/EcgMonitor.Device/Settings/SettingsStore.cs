using System;
using EcgMonitor.Analysis.Rhythm;
using EcgMonitor.Device.Link;

namespace EcgMonitor.Device.Settings
{
    /// <summary>
    /// Keeps the limits in two files that are written in turn, so that a power cut can spoil only the one that is not in use.
    /// A file is "EL", the version, a wrapping sequence byte, each limit in 16 bits, and a CRC-32 of all that. Numbers are little-endian.
    /// </summary>
    internal sealed class SettingsStore
    {
        public const int Version = 1;

        /// <summary>A write waits until the operator has made no change for this long: chosen as longer than the gap between two presses.</summary>
        public const int SettleMs = 2000;

        /// <summary>The longest time that has been reported for a write to the ESP32's file system.</summary>
        public const int StallMs = 170;

        /// <summary>A write stalls the loop and wears the flash. This far apart, writes take under 2 % of the time.</summary>
        public const int SpacingMs = 10_000;

        /// <summary>There is a change to write. A field, because it is read in every tick.</summary>
        public bool Unsaved;

        /// <summary>Each failed write may stall the loop too, so a broken store is not tried for ever.</summary>
        private const int Attempts = 3;
        private const int Slots = 2;
        private const int MicrosecondsPerMs = 1000;

        private const int VersionAt = 2;
        private const int SequenceAt = 3;
        private const int LimitsAt = 4;
        private const int LimitBytes = 2;
        private const int CrcAt = LimitsAt + (LimitBytes * AlarmLimits.Count);
        private const int FileBytes = CrcAt + Packet.CrcBytes;

        /// <summary>Set in the difference of two sequence bytes if the first is the older.</summary>
        private const int SequenceSignBit = 0x80;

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
            for (int slot = 0; slot < Slots; slot++)
            {
                if (!Read(slot))
                {
                    continue;
                }

                bool superseded = found && ((_file[SequenceAt] - _sequence) & SequenceSignBit) != 0;
                if (!superseded && _limits.TrySetAll(_values))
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
            if (!Unsaved)
            {
                _unsavedMs = 0;
            }

            _settleLeftMs = SettleMs;
            _attemptsLeft = Attempts;
            Unsaved = true;
        }

        /// <summary>Call in each tick while <see cref="Unsaved"/>.</summary>
        public void Age(int elapsedMs)
        {
            _settleLeftMs -= elapsedMs;
            _unsavedMs += elapsedMs;
        }

        /// <summary>Changes that never stop are still written, once in <see cref="SpacingMs"/>.</summary>
        public bool IsDue()
        {
            if (_unsavedMs >= SpacingMs)
            {
                return true;
            }

            if (_settleLeftMs > 0)
            {
                return false;
            }

            // An old stamp may have wrapped and look recent. The write then comes by the first rule.
            int sinceWriteMs = (_board.Microseconds() - _writtenAtMicroseconds) / MicrosecondsPerMs;
            bool justWritten = _written && sinceWriteMs >= 0 && sinceWriteMs < SpacingMs;
            return !justWritten;
        }

        /// <summary>Writes the older file. False if that failed; it is then tried again, a few times.</summary>
        public bool Save()
        {
            int olderSlot = (_newestSlot + 1) % Slots;
            Encode(_sequence + 1);
            bool saved = _board.WriteStore(olderSlot, _file);
            if (saved)
            {
                _newestSlot = olderSlot;
                _sequence = _file[SequenceAt];
                _attemptsLeft = 0;
            }
            else
            {
                _attemptsLeft--;
            }

            _written = true;
            _writtenAtMicroseconds = _board.Microseconds();
            _unsavedMs = 0;
            Unsaved = _attemptsLeft > 0;
            return saved;
        }

        /// <summary>Reads a file and its values. False if it is not a sound file of this version.</summary>
        private bool Read(int slot)
        {
            byte[] file = _file;
            int length = _board.ReadStore(slot, file);
            if (length != FileBytes || file[0] != 'E' || file[1] != 'L' || file[VersionAt] != Version)
            {
                return false;
            }

            for (int id = 0; id < AlarmLimits.Count; id++)
            {
                _values[id] = Packet.Signed16(file, LimitsAt + (LimitBytes * id));
            }

            return _board.Crc32(file, 0, CrcAt) == BitConverter.ToInt32(file, CrcAt);
        }

        private void Encode(int sequence)
        {
            byte[] file = _file;
            file[0] = (byte)'E';
            file[1] = (byte)'L';
            file[VersionAt] = Version;
            file[SequenceAt] = (byte)sequence;
            for (int id = 0; id < AlarmLimits.Count; id++)
            {
                Packet.Put16(file, LimitsAt + (LimitBytes * id), _limits.Get((Limit)id));
            }

            Packet.Put32(file, CrcAt, _board.Crc32(file, 0, CrcAt));
        }
    }
}
