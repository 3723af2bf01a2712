using System;
using System.Runtime.ExceptionServices;
using System.Threading;

namespace Ftbdd {
// Keeps alive a delegate that C holds, and keeps its exception until C has returned.
internal sealed class Callback {
  ExceptionDispatchInfo failure;

  internal Delegate Target { get; set; }

  internal int Guard(Action body) {
    try {
      body();
      return 0;
    } catch (Exception exception) {
      Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
      return 1;
    }
  }

  internal ExceptionDispatchInfo TakeFailure() => Interlocked.Exchange(ref failure, null);
}
}
