using System;

// Each class compiles against nanoFramework's mscorlib. The load check must reject all but Harmless.
namespace NanoSamples
{
    internal enum Colour { Red }

    internal interface IDefaultMethod
    {
        int One() => 1;
    }

    internal sealed class GenericType<T>
    {
        public T? Value { get; set; }
    }

    internal static class GenericMethod
    {
        public static T Same<T>(T value) => value;
    }

    internal static class GenericDelegate
    {
        public static int Call(Func<int> function) => function();
    }

    internal static class GenericCall
    {
        public static int Call() => GenericMethod.Same(1);
    }

    internal static class Matrix
    {
        public static object Make() => new int[2, 2];
    }

    internal static class StackAlloc
    {
        public static unsafe int Read(int index)
        {
            int* values = stackalloc int[4];
            return values[index];
        }
    }

    internal sealed class UnsignedField
    {
        public uint Value = 0xFFFFF000;

        public int Shifted() => (int)Value >> 8;
    }

    internal static class UnsignedElement
    {
        public static long Widened(uint[] values) => (int)values[0];
    }

    internal static class UnsignedResult
    {
        public static int Shifted(byte[] bytes) => (int)BitConverter.ToUInt32(bytes, 0) >> 8;
    }

    internal static class ByteTimesLong
    {
        public static long Scaled(byte value) => (value * -4096L) >> 4;
    }

    internal static class LargeLongConstant
    {
        public static long Scaled(long value) => ((1L << 31) - value) >> 4;
    }

    internal static class CheckedSum
    {
        public static int Add(int a, int b) => checked(a + b);
    }

    internal static class ForeignStatic
    {
        public static readonly int Length = Harmless.Table.Length;
    }

    internal static class ForeignStaticInACall
    {
        public static readonly int First = Read();

        private static int Read() => Harmless.First();
    }

    internal static class FloatingPoint
    {
        public static int Scaled(int value) => (int)(value * 0.5);
    }

    internal static class EnumName
    {
        public static string Name(Colour colour) => colour.ToString();
    }

    internal sealed class Owner
    {
        public static int Shared;
        public int State;

        public static void Reset(Owner other)
        {
            Shared = 0;
            other.State = 0;
        }
    }

    internal static class ForeignStore
    {
        public static void Set(Owner owner) => owner.State = 1;
    }

    internal static class ForeignStaticStore
    {
        public static void Set() => Owner.Shared = 1;
    }

    internal static class ForeignAddress
    {
        public static ref int Of(Owner owner) => ref owner.State;
    }

    internal static class Harmless
    {
        public static readonly int[] Table = { 1, 2, 3, 4, 5 };
        public static readonly int Count = Table.Length;
        public static readonly int[][] Jagged = { new int[2], new int[3] };

        public static int Read(Owner owner) => owner.State + Owner.Shared;

        public static int First() => Table[0];

        public static int Decode(byte[] b) => ((b[0] << 24) | (b[1] << 16) | (b[2] << 8)) >> 8;

        public static long Low(long value) => value & 0xFFFFFFFFL;

        public static int Narrowed(byte[] bytes) => (int)BitConverter.ToUInt64(bytes, 0) >> 8;

        public static bool InRange(int value) => value is >= 3 and <= 9;
    }
}
