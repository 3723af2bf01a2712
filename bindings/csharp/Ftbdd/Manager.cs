using System;
using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;

namespace Ftbdd {
/// <summary>Boolean functions as BDDs. Variables are numbered from 1, and a literal is a variable
/// or its negative.</summary>
public sealed class Manager : Controllable {
  internal readonly ManagerHandle handle;

  // A finalizer may run while the manager is in use, so functions are released by the next call.
  internal readonly ConcurrentQueue<long> unused = new ConcurrentQueue<long>();

  public Manager(Settings settings = null) {
    Producer<ManagerHandle> create = (out ManagerHandle made) =>
        Native.ftbdd_manager_create(settings?.handle ?? new SettingsHandle(), out made);
    handle = settings == null ? Create(create) : settings.Get(create);
  }

  internal override SafeHandle Handle => handle;

  internal override Status SetControl(ControlHandle next) =>
      Native.ftbdd_manager_set_control(handle, next);

  internal override void BeforeCall() {
    while (unused.TryDequeue(out long function)) {
      FtbddException.Check(Native.ftbdd_manager_release(handle, function));
    }
  }

  public Function Constant(bool value) =>
      Make((out long result) => Native.ftbdd_manager_constant(handle, value ? 1 : 0, out result));

  /// <summary>The function of one literal. New variables go to the bottom of the order.</summary>
  public Function Variable(int literal) =>
      Make((out long result) => Native.ftbdd_manager_variable(handle, literal, out result));

  public Function AtLeast(int min, params Function[] operands) => Make((out long result) =>
      Native.ftbdd_manager_at_least(handle, min, operands.Select(Id).ToArray(), operands.Length,
                                    out result));

  /// <summary>The variables from the top level down.</summary>
  public int[] GetOrder() {
    var order = new int[GetStatistic(Statistic.Variables)];
    Call(() => Native.ftbdd_manager_get_order(handle, order, order.Length));
    return order;
  }

  /// <summary>Moves to an order, which may add variables.</summary>
  public void SetOrder(IEnumerable<int> variables) {
    int[] order = variables.ToArray();
    Call(() => Native.ftbdd_manager_set_order(handle, order, order.Length));
  }

  /// <summary>Improves the order now, with the "reordering.plugin" of these settings or of the
  /// manager's own.</summary>
  public void Reorder(Settings settings = null) =>
      CallWith(settings, lent => Native.ftbdd_manager_reorder(handle, lent));

  /// <summary>Frees the nodes that no function needs. This also happens by itself.</summary>
  public void Collect() => Call(() => Native.ftbdd_manager_collect(handle));

  public long GetStatistic(Statistic statistic) =>
      Get((out long value) => Native.ftbdd_manager_statistic(handle, (int)statistic, out value));

  internal Function Make(Producer<long> function) => new Function(this, Get(function));

  // Called within Call(), after which nothing is released until C has returned.
  internal long Id(Function function) {
    if (Marshalling.NotNull(function, nameof(function)).Manager != this) {
      throw new ArgumentException("The function is another manager's.");
    }
    return function.Id;
  }
}
}
