namespace EcgMonitor.Records;

/// <summary>Input that cannot be used. The message is one line that names the cause, and the fix if there is one.</summary>
internal sealed class InputException(string message, Exception? inner = null) : Exception(message, inner);
