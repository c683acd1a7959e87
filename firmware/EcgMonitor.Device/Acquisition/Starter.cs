using Ads1298;

namespace EcgMonitor.Device.Acquisition
{
    /// <summary>Brings the chip up a step at a time, so that alarms and the link go on during the data sheet's waits.</summary>
    internal sealed class Starter
    {
        private readonly Ads1298Driver _chip;
        private readonly int _fittedChannels;
        private Stage _stage;
        private int _stageStartMicroseconds;

        public Starter(Ads1298Driver chip, int fittedChannels)
        {
            _chip = chip;
            _fittedChannels = fittedChannels;
        }

        private enum Stage
        {
            Idle,
            PowerUp,
            Reference,
            SelfTest,
            Settling,
        }

        /// <summary>The channels that passed the last self-test.</summary>
        public int PassedChannels { get; private set; }

        /// <summary>An attempt has failed since <see cref="Begin"/>. The next one is under way.</summary>
        public bool Failed { get; private set; }

        public void Begin()
        {
            _stage = Stage.Idle;
            Failed = false;
        }

        /// <summary>Does what is due. True when the chip's next conversion is fit for use.</summary>
        public bool Step(int nowMicroseconds, bool frameReady)
        {
            int waited = nowMicroseconds - _stageStartMicroseconds;
            switch (_stage)
            {
                case Stage.Idle:
                    _chip.ReleaseReset();
                    Enter(Stage.PowerUp, nowMicroseconds);
                    break;
                case Stage.PowerUp when waited >= Ads1298Driver.PowerUpMicroseconds:
                    StartResult result = _chip.Configure();
                    EnterIf(result == StartResult.Ok, Stage.Reference, nowMicroseconds);
                    break;
                case Stage.Reference when waited >= Ads1298Driver.ReferenceMicroseconds:
                    _chip.BeginSelfTest();
                    Enter(Stage.SelfTest, nowMicroseconds);
                    break;
                case Stage.SelfTest when waited >= SelfTest.Microseconds:
                    PassedChannels = _chip.EndSelfTest();
                    EnterIf((PassedChannels & _fittedChannels) != 0, Stage.Settling, nowMicroseconds);
                    break;
                case Stage.SelfTest when frameReady:
                    _chip.ReadSelfTestFrame();
                    break;
                case Stage.Settling when waited >= Ads1298Driver.SettlingMicroseconds:
                    EnterIf(frameReady, Stage.Idle, nowMicroseconds);
                    return frameReady;
            }

            return false;
        }

        private void EnterIf(bool succeeded, Stage next, int nowMicroseconds)
        {
            if (succeeded)
            {
                Enter(next, nowMicroseconds);
            }
            else
            {
                Failed = true;
                Enter(Stage.Idle, nowMicroseconds);
            }
        }

        private void Enter(Stage stage, int nowMicroseconds)
        {
            _stage = stage;
            _stageStartMicroseconds = nowMicroseconds;
        }
    }
}
