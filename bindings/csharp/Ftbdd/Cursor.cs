using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;

namespace Ftbdd {
// Reads cut sets in batches, and each name once, since a call into C costs more than a set.
internal sealed class Cursor : NativeObject {
  const int BatchSets = 256;

  readonly CursorHandle handle;
  readonly Dictionary<int, string> names = new Dictionary<int, string>();
  readonly int[] orders = new int[BatchSets];
  readonly double[] values = new double[BatchSets];
  int[] literals = new int[16 * BatchSets];

  Cursor(CursorHandle handle) { this.handle = handle; }

  internal override SafeHandle Handle => handle;

  // Each enumeration has a cursor of its own.
  internal static IEnumerable<CutSet> Walk(NativeObject source, bool named,
                                           Producer<CursorHandle> open) {
    using (var cursor = new Cursor(source.Get(open)) { control = source.control }) {
      for (int count = cursor.NextBatch(); count > 0; count = cursor.NextBatch()) {
        foreach (CutSet set in cursor.Unpack(count, named)) yield return set;
      }
    }
  }

  int NextBatch() {
    try {
      return Get((out int count) => Native.ftbdd_cursor_next_batch(
          handle, literals, literals.Length, orders, values, BatchSets, out count));
    } catch (FtbddException exception) when (exception.Status == Status.ErrorArgument) {
      // The next set is larger than a batch.
      Call(() => Native.ftbdd_cursor_next(handle, out orders[0], out values[0]));
      literals = new int[2 * orders[0]];
      Call(() => Native.ftbdd_cursor_literals(handle, literals, literals.Length));
      return 1;
    }
  }

  IEnumerable<CutSet> Unpack(int count, bool named) {
    string origin = GetText((out IntPtr text) => Native.ftbdd_cursor_origin(handle, out text));
    for (int index = 0, start = 0; index < count; start += orders[index++]) {
      var own = new int[orders[index]];
      Array.Copy(literals, start, own, 0, own.Length);
      yield return new CutSet {
        Literals = own,
        Events = named ? Array.ConvertAll(own, Name) : Array.Empty<string>(),
        Value = values[index],
        Origin = origin,
      };
    }
  }

  string Name(int literal) =>
      names.TryGetValue(literal, out string name) ? name : names[literal] = ReadName(literal);

  string ReadName(int literal) => (literal < 0 ? "/" : "") +
      GetText((out IntPtr name) => Native.ftbdd_cursor_name(handle, literal, out name));
}
}
