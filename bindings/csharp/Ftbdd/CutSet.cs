using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;

namespace Ftbdd {
public sealed class CutSet {
  internal CutSet() {}

  /// <summary>The numbers of events or variables, from 1, and negative when negated.</summary>
  public IReadOnlyList<int> Literals { get; internal set; }

  /// <summary>The same by name, where "/b" is a negated event. Empty for a manager.</summary>
  public IReadOnlyList<string> Events { get; internal set; }

  /// <summary>The probability or the frequency.</summary>
  public double Value { get; internal set; }

  /// <summary>The initiator, sequence or phase, if the result sums several; else "".</summary>
  public string Origin { get; internal set; }
}

internal sealed class Cursor : NativeObject {
  readonly CursorHandle handle;

  Cursor(CursorHandle handle) { this.handle = handle; }

  internal override SafeHandle Handle => handle;

  // Each enumeration has a cursor of its own.
  internal static IEnumerable<CutSet> Walk(NativeObject source, bool named,
                                           Producer<CursorHandle> open) {
    using (var cursor = new Cursor(source.Get(open)) { control = source.control }) {
      for (CutSet set = cursor.Next(named); set != null; set = cursor.Next(named)) yield return set;
    }
  }

  CutSet Next(bool named) {
    double value = 0;
    int order = Get((out int size) => Native.ftbdd_cursor_next(handle, out size, out value));
    if (order < 0) return null;
    var literals = new int[order];
    Call(() => Native.ftbdd_cursor_literals(handle, literals, order));
    return new CutSet {
      Literals = literals,
      Events = named ? literals.Select(Name).ToArray() : Array.Empty<string>(),
      Value = value,
      Origin = GetText((out IntPtr origin) => Native.ftbdd_cursor_origin(handle, out origin)),
    };
  }

  string Name(int literal, int position) => (literal < 0 ? "/" : "") +
      GetText((out IntPtr name) => Native.ftbdd_cursor_name(handle, position, out name));
}
}
