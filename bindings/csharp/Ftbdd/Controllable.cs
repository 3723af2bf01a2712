using System;
using System.Threading;

namespace Ftbdd {
/// <summary>An object whose long calls can be cancelled and watched.</summary>
public abstract class Controllable : NativeObject {
  internal Controllable() {}

  /// <summary>The control that later calls are under, or null. It stays the caller's.</summary>
  public Control Control {
    get { return control; }
    set {
      Call(() => {
        Status status = SetControl(value?.handle ?? new ControlHandle());
        if (status == Status.Ok) control = value;
        return status;
      }, alone: true);
    }
  }

  internal delegate Status NotingWriter(byte[] path, WriteFn write, out ListingHandle notes);

  internal abstract Status SetControl(ControlHandle handle);

  // A call that reaches a limit gives notes too, which then go unread.
  internal string[] WriteWithNotes(Output output, CancellationToken token,
                                   IProgress<ProgressReport> progress, NotingWriter function) {
    ListingHandle notes = null;
    try {
      Watch(token, progress,
            () => WriteTo(output, (path, write) => function(path, write, out notes)));
      return new Listing(notes).GetTexts(Field.NoteText);
    } finally {
      notes?.Dispose();
    }
  }

  // For one call, a token or a listener takes the place of the object's own control.
  internal void Watch(CancellationToken token, IProgress<ProgressReport> progress, Action action) {
    if (!token.CanBeCanceled && progress == null) {
      action();
      return;
    }
    Control previous = Control;
    using (var temporary = new Control(token, progress)) {
      Control = temporary;
      try {
        action();
      } finally {
        if (!Handle.IsClosed) Control = previous?.handle.IsClosed == false ? previous : null;
      }
    }
  }
}
}
