using System;

namespace nanoFramework.TestFramework
{
    /// <summary>
    /// Our own stand-in for the few members of nanoFramework.TestFramework 3.0.77 that the device tests use,
    /// with the same signatures. The device build takes the real package.
    /// </summary>
    public static class Assert
    {
        public static void AreEqual(int expected, int actual, string message = "") => IsTrue(expected == actual, $"Expected {expected}, got {actual}. {message}");

        public static void IsFalse(bool condition, string message = "") => IsTrue(!condition, message);

        public static void IsTrue(bool condition, string message = "")
        {
            if (!condition)
            {
                throw new InvalidOperationException($"Assertion failed. {message}");
            }
        }
    }
}
