using System.Collections.Generic;
using static Ftbdd.Marshalling;

namespace Ftbdd {
public sealed partial class Model {
  /// <summary>Each formula is a system that fails or, negated, one that succeeds.</summary>
  public void AddSequence(string tree, string name, params Id[] formulas) {
    int[] ids = Ids(formulas);
    Call(() => Native.ftbdd_model_add_sequence(handle, Utf8(tree), Utf8(name), ids, ids.Length));
  }

  /// <summary>The frequency is an expression, a basic event, a gate to conjoin with each sequence,
  /// or none for sequence probabilities.</summary>
  public void AddInitiator(string name, string tree, Id frequency = default(Id)) => Call(() =>
      Native.ftbdd_model_add_initiator(handle, Utf8(name), Utf8(tree), frequency.In(this)));

  public void AddConsequence(string name, string initiator, string sequence) => Call(() =>
      Native.ftbdd_model_add_consequence(handle, Utf8(name), Utf8(initiator), Utf8(sequence)));

  /// <summary>Adds a consequence, or a group of them, to a group made by the first call.</summary>
  public void AddToConsequenceGroup(string group, string member) =>
      Call(() => Native.ftbdd_model_add_to_consequence_group(handle, Utf8(group), Utf8(member)));

  /// <summary>Adds an initiator, or a group of them, to a group made by the first call.</summary>
  public void AddToInitiatorGroup(string group, string member, string tree = null) => Call(() =>
      Native.ftbdd_model_add_to_initiator_group(handle, Utf8(group), Utf8(tree), Utf8(member)));

  /// <summary>event_tree.h lists the name and the operands that each kind of step takes.</summary>
  public Id AddStep(string tree, StepKind kind, string name, params Id[] operands) =>
      AddStep(tree, kind, name, Direction.Forward, operands);

  public Id AddStep(string tree, StepKind kind, string name, Direction direction,
                    params Id[] operands) {
    int[] ids = Ids(operands);
    return Define((out int id) => Native.ftbdd_model_add_step(
        handle, Utf8(tree), (int)kind, Utf8(name), ids, ids.Length, (int)direction, out id));
  }

  public void AddEventTree(string name, Id initialState) =>
      Call(() => Native.ftbdd_model_add_event_tree(handle, Utf8(name), initialState.In(this)));

  /// <summary>Declares the next functional event, from the left, of a defined tree.</summary>
  public void AddFunctionalEvent(string tree, string name) =>
      Call(() => Native.ftbdd_model_add_functional_event(handle, Utf8(tree), Utf8(name)));

  /// <summary>Defines a sequence or a branch of a tree, or a rule, as a step.</summary>
  public void AddRoutine(Item item, string tree, string name, Id body = default(Id)) => Call(() =>
      Native.ftbdd_model_add_routine(handle, (int)item, Utf8(tree), Utf8(name), body.In(this)));

  /// <summary>Each phase is a StepKind.Path with its name and its instructions.</summary>
  public void AddAlignment(string name, IEnumerable<Id> phases, IEnumerable<double> timeFractions) {
    int[] ids = Ids(phases);
    double[] fractions = OfLength(timeFractions, ids.Length, nameof(timeFractions));
    Call(() => Native.ftbdd_model_add_alignment(handle, Utf8(name), ids, fractions, ids.Length));
  }
}
}
