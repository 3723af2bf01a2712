using System;
using System.Runtime.InteropServices;
using System.Threading;
using static Ftbdd.Marshalling;

namespace Ftbdd {
/// <summary>A call failed. The object that it was made on is still usable.</summary>
public class FtbddException : Exception {
  internal FtbddException(Status status, string message) : base(message) { Status = status; }

  public Status Status { get; }

  // For the calls that leave no message.
  internal static void Check(Status status) {
    if (status != Status.Ok) throw For(status, null, CancellationToken.None);
  }

  internal static Exception For(Status status, SafeHandle handle, CancellationToken token) {
    string message = handle == null ? "" : FromUtf8(Native.ftbdd_message(handle));
    if (message == "") message = FromUtf8(Native.ftbdd_status_text(status));
    switch (status) {
      case Status.ErrorBusy: return new InvalidOperationException(message);
      case Status.Cancelled: return new CancelledException(message, token);
      case Status.LimitMemory:
      case Status.LimitTime:
      case Status.LimitWork: return new LimitException(status, message);
      default: return new FtbddException(status, message);
    }
  }
}

/// <summary>The work reached a limit on memory, time or effort.</summary>
public sealed class LimitException : FtbddException {
  internal LimitException(Status status, string message) : base(status, message) {}

  /// <summary>After a run, what did finish, for the catcher to dispose of; else null.</summary>
  public Results PartialResults { get; internal set; }
}

/// <summary>The work was cancelled.</summary>
public sealed class CancelledException : OperationCanceledException {
  internal CancelledException(string message, CancellationToken token) : base(message, token) {}

  /// <summary>After a run, what did finish, for the catcher to dispose of; else null.</summary>
  public Results PartialResults { get; internal set; }
}
}
