using System.Collections.Generic;
using static Ftbdd.Marshalling;

namespace Ftbdd {
// What an overlay file holds. A name may be a pattern.
public sealed partial class Model {
  /// <summary>Flags events or gates, under some initiators or in the whole model.</summary>
  public void AddFlag(string events, Flag action, string replacement = null,
                      string initiators = null) =>
      Call(() => Native.ftbdd_model_add_flag(handle, Utf8(events), (int)action, Utf8(replacement),
                                             Utf8(initiators)));

  /// <summary>These gates hold forbidden combinations, whose cut sets are deleted.</summary>
  public void AddExclusion(string gates) =>
      Call(() => Native.ftbdd_model_add_exclusion(handle, Utf8(gates)));

  /// <summary>Edits the cut sets that hold an event for each wanted name, and for no unwanted
  /// one.</summary>
  public void AddRecoveryRule(string name, IEnumerable<string> wanted,
                              IEnumerable<string> unwanted = null,
                              IEnumerable<string> removed = null, IEnumerable<string> added = null,
                              Recovery effect = Recovery.Edit) =>
      Call(() => Native.ftbdd_model_add_recovery_rule(handle, Utf8(name), Lines(wanted),
                                                      Lines(unwanted), Lines(removed),
                                                      Lines(added), (int)effect));

  /// <summary>Adds sequences, each named INITIATOR:SEQUENCE, to an end state.</summary>
  public void AddEndState(string name, string sequences) =>
      Call(() => Native.ftbdd_model_add_end_state(handle, Utf8(name), Utf8(sequences)));

  /// <summary>Spreads the value of each event about itself, as "lognormal" and an error factor
  /// do.</summary>
  public void AddDistribution(string events, string kind, double spread,
                              string correlationClass = null) =>
      Call(() => Native.ftbdd_model_add_distribution(handle, Utf8(events), Utf8(kind), spread,
                                                     Utf8(correlationClass)));
}
}
