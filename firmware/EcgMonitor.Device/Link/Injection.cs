using System;

namespace EcgMonitor.Device.Link
{
    /// <summary>A hardware-in-the-loop test: frames from the computer take the place of the chip's.</summary>
    internal sealed class Injection
    {
        /// <summary>The longest that a computer may ask the device to wait for it.</summary>
        public const int MaxTimeoutSeconds = 30;

        private const int MicrosecondsPerSecond = 1_000_000;

        private readonly IBoard _board;
        private readonly byte[] _command;
        private int _next;
        private int _end;
        private int _timeoutMicroseconds;
        private int _lastBlockMicroseconds;

        /// <summary>Frames are played straight from the command, so no other may be read until they are used up.</summary>
        public Injection(IBoard board, byte[] command)
        {
            _board = board;
            _command = command;
        }

        public bool Running { get; private set; }

        /// <summary>A mask of the leads that the injected signal has.</summary>
        public int Leads { get; private set; }

        public void Stop() => Running = false;

        public CommandResult Start(int leads, int timeoutSeconds)
        {
            if (!_board.InjectionAllowed)
            {
                return CommandResult.NoJumper;
            }

            if (Running)
            {
                return CommandResult.WrongMode;
            }

            if (leads == 0 || timeoutSeconds < 1 || timeoutSeconds > MaxTimeoutSeconds)
            {
                return CommandResult.OutOfRange;
            }

            Running = true;
            Leads = leads;
            _timeoutMicroseconds = timeoutSeconds * MicrosecondsPerSecond;
            _lastBlockMicroseconds = _board.Microseconds();
            return CommandResult.Done;
        }

        /// <summary>Takes the command's arguments as the next frames.</summary>
        public CommandResult Accept(int argumentBytes)
        {
            if (argumentBytes == 0 || argumentBytes % Packet.ChipFrameBytes != 0)
            {
                return CommandResult.NotUnderstood;
            }

            if (!_board.InjectionAllowed)
            {
                Running = false;
                return CommandResult.NoJumper;
            }

            if (!Running)
            {
                return CommandResult.WrongMode;
            }

            _next = Packet.ArgumentsAt;
            _end = Packet.ArgumentsAt + argumentBytes;
            _lastBlockMicroseconds = _board.Microseconds();
            return CommandResult.Done;
        }

        public bool TakeFrame(byte[] frame, int offset)
        {
            if (_next == _end)
            {
                return false;
            }

            Array.Copy(_command, _next, frame, offset, Packet.ChipFrameBytes);
            _next += Packet.ChipFrameBytes;
            return true;
        }

        /// <summary>Only new frames keep a test alive: a screen that is still connected must not keep the device from its patient.</summary>
        public void EndIfAbandoned()
        {
            if (_board.Microseconds() - _lastBlockMicroseconds > _timeoutMicroseconds)
            {
                Running = false;
            }
        }
    }
}
