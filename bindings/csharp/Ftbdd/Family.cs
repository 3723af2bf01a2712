using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Ftbdd {
/// <summary>A family of cut sets. Enumeration gives every set, in constant memory.</summary>
public sealed class Family : NativeObject, IEnumerable<CutSet> {
  readonly FamilyHandle handle;

  internal Family(Manager manager, Producer<FamilyHandle> make) {
    handle = manager.Get(make);
    control = manager.control;
  }

  internal override SafeHandle Handle => handle;

  /// <summary>The order of the largest set, or -1 if there is no set.</summary>
  public int MaxOrder => Get((out int order) => Native.ftbdd_family_max_order(handle, out order));

  /// <summary>How many sets have this order, or how many there are.</summary>
  public BigInteger Count(int? order = null) {
    double rounded;
    string count = GetText((out IntPtr text) =>
        Native.ftbdd_family_count(handle, order ?? (int)Sets.All, out text, out rounded));
    return BigInteger.Parse(count, CultureInfo.InvariantCulture);
  }

  /// <summary>Every set, or the most probable in order. Without probabilities, sets have no value
  /// and the shortest rank first.</summary>
  public IEnumerable<CutSet> GetCutSets(IEnumerable<double> p = null, IEnumerable<double> q = null,
                                        int? mostProbable = null) {
    double[] ps = p?.ToArray() ?? Array.Empty<double>();
    double[] qs = Marshalling.OfLength(q, ps.Length, nameof(q));
    int sets = mostProbable ?? (int)Sets.All;
    return Cursor.Walk(this, false, (out CursorHandle cursor) =>
        Native.ftbdd_family_open_cursor(handle, ps, qs, ps.Length, sets, out cursor));
  }

  public IEnumerator<CutSet> GetEnumerator() => GetCutSets().GetEnumerator();

  IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
}
