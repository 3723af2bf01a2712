using System;
using System.Collections.Generic;
using System.Linq;
using System.Threading;
using static Ftbdd.Marshalling;

namespace Ftbdd {
/// <summary>A Boolean function. Disposing of it frees its nodes sooner than the garbage collector
/// would.</summary>
public sealed class Function : IDisposable {
  long id;

  internal Function(Manager manager, long id) {
    Manager = manager;
    this.id = id;
  }

  ~Function() { Release(); }

  public Manager Manager { get; }

  internal long Id => id != 0 ? id : throw new ObjectDisposedException(nameof(Function));

  ManagerHandle Handle => Manager.handle;

  public void Dispose() {
    Release();
    GC.SuppressFinalize(this);
  }

  public static Function operator !(Function f) => f.Not();
  public static Function operator &(Function f, Function g) => f.And(g);
  public static Function operator |(Function f, Function g) => f.Or(g);
  public static Function operator ^(Function f, Function g) => f.Xor(g);

  public Function Not() =>
      Manager.Make((out long result) => Native.ftbdd_manager_not(Handle, Id, out result));

  public Function And(Function other) => Manager.Make((out long result) =>
      Native.ftbdd_manager_and(Handle, Id, Manager.Id(other), out result));

  public Function Or(Function other) => Manager.Make((out long result) =>
      Native.ftbdd_manager_or(Handle, Id, Manager.Id(other), out result));

  public Function Xor(Function other) => Manager.Make((out long result) =>
      Native.ftbdd_manager_xor(Handle, Id, Manager.Id(other), out result));

  public Function Ite(Function then, Function otherwise) => Manager.Make((out long result) =>
      Native.ftbdd_manager_ite(Handle, Id, Manager.Id(then), Manager.Id(otherwise), out result));

  /// <summary>This function with a literal made true.</summary>
  public Function Restrict(int literal) => Manager.Make((out long result) =>
      Native.ftbdd_manager_restrict(Handle, Id, literal, out result));

  public Function Exists(params int[] variables) => Manager.Make((out long result) =>
      Native.ftbdd_manager_exists(Handle, Id, variables, variables.Length, out result));

  public Function ForAll(params int[] variables) => Manager.Make((out long result) =>
      Native.ftbdd_manager_forall(Handle, Id, variables, variables.Length, out result));

  /// <summary>Whether both are the same function, in constant time.</summary>
  public bool IsEquivalentTo(Function other) => 0 != Manager.Get((out int equal) =>
      Native.ftbdd_manager_equal(Handle, Id, Manager.Id(other), out equal));

  public long NodeCount =>
      Manager.Get((out long nodes) => Native.ftbdd_manager_node_count(Handle, Id, out nodes));

  /// <summary>The probability of having a value. Variable v is true with p[v - 1], and false with
  /// q[v - 1] or else the complement.</summary>
  public double Probability(IEnumerable<double> p, IEnumerable<double> q = null,
                            bool value = true) {
    double[] ps = p.ToArray();
    double[] qs = OfLength(q, ps.Length, nameof(q));
    double ifTrue = 0, ifFalse = 0;
    Manager.Call(() =>
        Native.ftbdd_manager_probability(Handle, Id, ps, qs, ps.Length, out ifTrue, out ifFalse));
    return value ? ifTrue : ifFalse;
  }

  public Family MinimalCutSets() => new Family(Manager, (out FamilyHandle family) =>
      Native.ftbdd_manager_minimal_cut_sets(Handle, Id, out family));

  public Family PrimeImplicants() => new Family(Manager, (out FamilyHandle family) =>
      Native.ftbdd_manager_prime_implicants(Handle, Id, out family));

  /// <summary>Rauzy's minimal cut sets for a set of significant literals.</summary>
  public Family SignificantCutSets(params int[] literals) =>
      new Family(Manager, (out FamilyHandle family) => Native.ftbdd_manager_significant_cut_sets(
          Handle, Id, literals, literals.Length, out family));

  void Release() {
    long released = Interlocked.Exchange(ref id, 0);
    if (released != 0) Manager.unused.Enqueue(released);
  }
}
}
