using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using System.Threading;
using static Ftbdd.Marshalling;

namespace Ftbdd {
/// <summary>Definitions from files, from calls, or both, in any order.</summary>
public sealed partial class Model : Controllable {
  internal readonly ModelHandle handle = Create<ModelHandle>(Native.ftbdd_model_create);

  internal override SafeHandle Handle => handle;

  internal override Status SetControl(ControlHandle next) =>
      Native.ftbdd_model_set_control(handle, next);

  /// <summary>Puts each later load under the "limits" of these settings or, for null, under the
  /// defaults.</summary>
  public void SetLimits(Settings settings) =>
      CallWith(settings, lent => Native.ftbdd_model_set_limits(handle, lent));

  /// <summary>Adds the definitions of a file, whose format is recognised by its content.</summary>
  public void LoadFile(string path, LoadOptions options = 0,
                       CancellationToken token = default(CancellationToken),
                       IProgress<ProgressReport> progress = null) =>
      Watch(token, progress,
            () => Call(() => Native.ftbdd_model_load_file(handle, Utf8(path), (int)options)));

  /// <summary>The same for the bytes of a file. The name stands for it in messages.</summary>
  public void LoadBuffer(byte[] content, string name = null, LoadOptions options = 0,
                         CancellationToken token = default(CancellationToken),
                         IProgress<ProgressReport> progress = null) =>
      Watch(token, progress, () => Call(() => Native.ftbdd_model_load_buffer(
          handle, content, NotNull(content, nameof(content)).Length, Utf8(name), (int)options)));

  /// <summary>Checks the model. Gives the Model, Definition, TopGate and Note fields.</summary>
  public Listing Check() => new Listing(
      Get((out ListingHandle summary) => Native.ftbdd_model_check(handle, out summary)));

  /// <summary>Reads the model back. The header definitions.h describes the tables.</summary>
  public Listing ListDefinitions() => new Listing(
      Get((out ListingHandle made) => Native.ftbdd_model_list_definitions(handle, out made)));

  /// <summary>Takes a definition out. Whatever used it uses the next one of that name.</summary>
  public void Remove(Item item, string name) =>
      Call(() => Native.ftbdd_model_remove(handle, (int)item, Utf8(name)));

  /// <summary>Writes Open-PSA MEF. Returns warnings, and notes on what MEF cannot carry.</summary>
  public string[] WriteMef(Output output) => WriteWithNotes(output, CancellationToken.None, null,
      (byte[] path, WriteFn write, out ListingHandle notes) =>
          Native.ftbdd_model_write_mef(handle, path, write, IntPtr.Zero, out notes));

  /// <summary>Draws the fault tree under a gate, or all of them, in Graphviz DOT.</summary>
  public void WriteDot(Output output, string gate = null) => WriteTo(output, (path, write) =>
      Native.ftbdd_model_write_dot(handle, Utf8(gate), path, write, IntPtr.Zero));

  /// <summary>The event or gate of this name, which may be defined later or in a file.</summary>
  public Id Refer(string name) =>
      Define((out int id) => Native.ftbdd_model_refer(handle, Utf8(name), out id));

  public Id AddBasicEvent(string name, double probability) => Define((out int id) =>
      Native.ftbdd_model_add_basic_event(handle, Utf8(name), probability, out id));

  /// <summary>Defines any event but a gate. The value is an expression or, for a house event,
  /// Id.True or Id.False.</summary>
  public Id AddEvent(string name, EventKind kind, Id value = default(Id)) => Define((out int id) =>
      Native.ftbdd_model_add_event(handle, Utf8(name), (int)kind, value.In(this), out id));

  /// <summary>Defines a gate or, with a null name, a nested formula.</summary>
  public Id AddGate(string name, Connective connective, params Id[] arguments) =>
      AddGate(name, connective, arguments, 0, 0);

  /// <summary>The same, with the bounds of AtLeast and Cardinality.</summary>
  public Id AddGate(string name, Connective connective, IEnumerable<Id> arguments, int min = 0,
                    int max = 0) {
    int[] ids = Ids(arguments);
    return Define((out int id) => Native.ftbdd_model_add_gate(
        handle, Utf8(name), (int)connective, min, max, ids, ids.Length, out id));
  }

  public Id AddNumber(double value) =>
      Define((out int id) => Native.ftbdd_model_add_number(handle, value, out id));

  /// <summary>An expression by its MEF name, such as "exponential", with arguments in MEF's
  /// order.</summary>
  public Id AddExpression(string operation, params Id[] arguments) {
    int[] ids = Ids(arguments);
    return Define((out int id) =>
        Native.ftbdd_model_add_expression(handle, Utf8(operation), ids, ids.Length, out id));
  }

  /// <summary>A "parameter", a "test-initiating-event" or, with a state, a
  /// "test-functional-event".</summary>
  public Id AddNamedExpression(string operation, string name, string state = null) =>
      Define((out int id) => Native.ftbdd_model_add_named_expression(
          handle, Utf8(operation), Utf8(name), Utf8(state), out id));

  /// <summary>Defines a parameter, and returns a use of it.</summary>
  public Id AddParameter(string name, Id value, string unit = null) => Define((out int id) =>
      Native.ftbdd_model_add_parameter(handle, Utf8(name), value.In(this), Utf8(unit), out id));

  /// <summary>A cut set that satisfies the hypothesis loses the source events and gains the
  /// target.</summary>
  public void AddSubstitution(string name, Id hypothesis, IEnumerable<Id> source, Id target) {
    int[] ids = Ids(source);
    Call(() => Native.ftbdd_model_add_substitution(handle, Utf8(name), hypothesis.In(this), ids,
                                                   ids.Length, target.In(this)));
  }

  /// <summary>Adds a cut set from another tool to a gate, which the first call makes.</summary>
  public void AddCutSet(string gate, IEnumerable<Id> literals, string initiator = null,
                        string success = null) {
    int[] ids = Ids(literals);
    Call(() => Native.ftbdd_model_add_cut_set(handle, Utf8(gate), Utf8(initiator), Utf8(success),
                                              ids, ids.Length));
  }

  public void SetLabel(Item item, string name, string label) =>
      Call(() => Native.ftbdd_model_set_label(handle, (int)item, Utf8(name), Utf8(label)));

  public void SetAttribute(Item item, string name, string attribute, string value) =>
      Call(() => Native.ftbdd_model_set_attribute(handle, (int)item, Utf8(name), Utf8(attribute),
                                                  Utf8(value)));

  Id Define(Producer<int> function) => new Id(Get(function), this);

  // To be called before the model is claimed, since a lazy sequence may use the model.
  int[] Ids(IEnumerable<Id> ids) => ids.Select(id => id.In(this)).ToArray();
}
}
