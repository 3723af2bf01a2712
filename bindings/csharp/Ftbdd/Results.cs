using System;
using System.Collections;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using System.Threading;
using static Ftbdd.Marshalling;

namespace Ftbdd {
/// <summary>The targets of a run, then its totals. They outlive their analysis, and many
/// threads may read them at once, but not while one writes with a token or progress.</summary>
public sealed class Results : Controllable, IReadOnlyList<Result> {
  internal readonly ResultsHandle handle;
  readonly int targets;

  internal Results(ResultsHandle handle) {
    this.handle = handle;
    FtbddException.Check(Native.ftbdd_results_count(handle, out targets, out int totals));
    Count = targets + totals;
  }

  internal override SafeHandle Handle => handle;
  internal override bool IsShared => true;

  internal override Status SetControl(ControlHandle next) =>
      Native.ftbdd_results_set_control(handle, next);

  public int Count { get; }
  public IEnumerable<Result> Targets => this.Take(targets);
  public IEnumerable<Result> Totals => this.Skip(targets);

  public Result this[int index] {
    get {
      if (index < 0 || index >= Count) throw new ArgumentOutOfRangeException(nameof(index));
      return new Result(this, index);
    }
  }

  public Result this[string name] =>
      this[Get((out int index) => Native.ftbdd_results_find(handle, Utf8(name), out index))];

  /// <summary>The Run, Warning, Input, Change and Event fields.</summary>
  public ITable Run => new Result(this, 0);

  /// <summary>False when every diagram came from an earlier run.</summary>
  public bool Rebuilt => Run.GetInteger(Field.RunRebuilt) != 0;

  public IReadOnlyList<string> Warnings => Run.GetTexts(Field.WarningText);

  public void Write(Output output, Format format = Format.Text, CsvTable table = CsvTable.Results,
                    CancellationToken token = default(CancellationToken),
                    IProgress<ProgressReport> progress = null) =>
      Watch(token, progress, () => WriteTo(output, (path, write) =>
          Native.ftbdd_results_write(handle, (int)format, (int)table, path, write, IntPtr.Zero)));

  public string Report(Format format = Format.Text, CsvTable table = CsvTable.Results) =>
      TextOf(output => Write(output, format, table));

  public IEnumerator<Result> GetEnumerator() {
    for (int index = 0; index < Count; ++index) yield return this[index];
  }

  IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
}
