using System.Collections.Generic;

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
}
