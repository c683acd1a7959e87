using System;

namespace NanoSamples
{
    /// <summary>Code for the cost meter's tests. Each method does its job so many times.</summary>
    internal sealed class Costs
    {
        private readonly int[] _table = new int[100];
        private readonly byte[] _bytes = new byte[27];
        private int _field = 1;

        public int MultiplyAccumulate(int times)
        {
            int[] table = _table;
            int sum = 0;
            for (int i = 0; i < times; i++)
            {
                sum += table[i] * table[i];
            }

            return sum;
        }

        public int Decode(int times)
        {
            byte[] bytes = _bytes;
            int sum = 0;
            for (int i = 0; i < times; i++)
            {
                sum ^= ((bytes[3] << 24) | (bytes[4] << 16) | (bytes[5] << 8)) >> 8;
            }

            return sum;
        }

        public int Call(int times)
        {
            for (int i = 0; i < times; i++)
            {
                _field = Clamp(_field + i);
                Array.Copy(_bytes, 0, _bytes, 3, 24);
            }

            return _field;
        }

        public int Allocate(int times)
        {
            int length = 0;
            for (int i = 0; i < times; i++)
            {
                length += new byte[i].Length + "text".Length;
            }

            return length;
        }

        public int Survive(int times)
        {
            try
            {
                return MultiplyAccumulate(times + _table.Length);
            }
            catch (IndexOutOfRangeException)
            {
                return Decode(times);
            }
        }

        public int WaitForFrame(int times)
        {
            while (BitConverter.ToInt32(_bytes, 0) + --times > 0)
            {
            }

            return times;
        }

        private static int Clamp(int value)
        {
            int twice = value + value;
            return twice > 1000 ? twice - value : twice;
        }
    }
}
