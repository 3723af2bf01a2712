using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Threading;
using static Ftbdd.Marshalling;

namespace Ftbdd {
/// <summary>Owns a native handle. Any thread may use it, but only one at a time,
/// unless it only reads results.</summary>
public abstract class NativeObject : IDisposable {
  internal delegate Status Producer<T>(out T value);
  internal delegate Status Writer(byte[] path, WriteFn write);

  // The callbacks that a call may reach. Holding them here keeps them alive throughout it.
  internal readonly List<Callback> callbacks = new List<Callback>();
  internal Control control;
  int users;  // the readers, or -1 while a call has it alone

  internal NativeObject() {}

  internal abstract SafeHandle Handle { get; }

  public void Dispose() => Handle.Dispose();

  internal static T Create<T>(Producer<T> function) {
    FtbddException.Check(function(out T made));
    return made;
  }

  // Waiting would deadlock a callback that uses the object, so a second user is refused.
  void Claim(bool shared, Action action) {
    int step = shared ? 1 : -1;
    int seen;
    do {
      seen = Volatile.Read(ref users);
      if (seen < 0 || (seen > 0 && !shared)) {
        throw new InvalidOperationException($"The {GetType().Name} is in use.");
      }
    } while (Interlocked.CompareExchange(ref users, seen + step, seen) != seen);
    try {
      if (Handle.IsClosed) throw new ObjectDisposedException(GetType().Name);
      action();
    } finally {
      Interlocked.Add(ref users, -step);
    }
  }

  // Whether calls may go side by side, unless they ask to be alone.
  internal virtual bool IsShared => false;

  internal virtual void BeforeCall() {}

  internal void Call(Func<Status> function, Callback own = null,
                     bool alone = false) => Claim(IsShared && !alone, () => {
    BeforeCall();
    Status status = function();
    ExceptionDispatchInfo failure = own?.TakeFailure();
    failure = control?.Progress.TakeFailure() ?? failure;
    foreach (Callback callback in callbacks) failure = callback.TakeFailure() ?? failure;
    failure?.Throw();
    if (status == Status.Ok) return;
    throw FtbddException.For(status, Handle, control?.Token ?? CancellationToken.None);
  });

  // A call that also reads optional settings.
  internal void CallWith(Settings settings, Func<SettingsHandle, Status> function) {
    if (settings == null) {
      Call(() => function(new SettingsHandle()));
    } else {
      settings.Claim(false, () => Call(() => function(settings.handle)));
    }
  }

  internal T Get<T>(Producer<T> function) {
    T value = default(T);
    Call(() => function(out value));
    return value;
  }

  // The text is copied before another call, or a finalizer, can take it away.
  internal string GetText(Producer<IntPtr> function) => Get((out string text) => {
    bool held = false;
    try {
      Handle.DangerousAddRef(ref held);
      Status status = function(out IntPtr lent);
      text = status == Status.Ok ? FromUtf8(lent) : null;
      return status;
    } finally {
      if (held) Handle.DangerousRelease();
    }
  });

  internal void WriteTo(Output output, Writer function) {
    if (output.Stream == null) {
      Call(() => function(Utf8(output.Path), null));
      return;
    }
    var callback = new Callback();
    WriteFn write = (user, bytes, size) => callback.Guard(() => {
      var piece = new byte[size];
      Marshal.Copy(bytes, piece, 0, piece.Length);
      output.Stream.Write(piece, 0, piece.Length);
    });
    callback.Target = write;
    Call(() => function(null, write), callback);
  }

  internal static string TextOf(Action<Output> write) {
    using (var stream = new MemoryStream()) {
      write(stream);
      return System.Text.Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }
  }
}

/// <summary>Where a document goes, converted from a path or a stream. A file is replaced only once
/// the document is complete.</summary>
public struct Output {
  internal string Path;
  internal Stream Stream;

  public static implicit operator Output(string path) => new Output { Path = path };
  public static implicit operator Output(Stream stream) => new Output { Stream = stream };
}
}
