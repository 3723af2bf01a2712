using System;
using System.Runtime.InteropServices;
using System.Threading;
using static Ftbdd.Marshalling;

namespace Ftbdd {
/// <summary>A snapshot of a model, its settings, and the diagrams compiled so far.</summary>
public sealed partial class Analysis : Controllable {
  readonly AnalysisHandle handle;

  /// <summary>Checks and copies the model, and starts under the model's control. To take the model
  /// saves the copy, and leaves the model empty.</summary>
  public Analysis(Model model, Settings settings = null, bool takeModel = false) {
    handle = NotNull(model, nameof(model)).Get((out AnalysisHandle made) => {
      control = model.control;
      callbacks.AddRange(model.callbacks);
      return takeModel ? Native.ftbdd_analysis_take_model(model.handle, out made)
                       : Native.ftbdd_analysis_create(model.handle, out made);
    });
    try {
      if (settings != null) Configure(settings);
    } catch {
      Dispose();
      throw;
    }
  }

  Analysis(Analysis other) {
    handle = other.Get((out AnalysisHandle made) => {
      control = other.control;
      callbacks.AddRange(other.callbacks.FindAll(callback => callback != other.sending));
      return Native.ftbdd_analysis_clone(other.handle, out made);
    });
  }

  /// <summary>For another thread. It shares all that is compiled, and has no scenarios or
  /// workers.</summary>
  public Analysis Clone() => new Analysis(this);

  internal override SafeHandle Handle => handle;

  internal override Status SetControl(ControlHandle next) =>
      Native.ftbdd_analysis_set_control(handle, next);

  /// <summary>Replaces all settings. Diagrams are kept unless others are needed.</summary>
  public void Configure(Settings settings) => CallWith(
      NotNull(settings, nameof(settings)), lent => Native.ftbdd_analysis_configure(handle, lent));

  /// <summary>Overrides an event's probability or frequency. Only a house event rebuilds
  /// anything.</summary>
  public void SetProbability(string name, double probability) =>
      Call(() => Native.ftbdd_analysis_set_probability(handle, Utf8(name), probability));

  /// <summary>An event's probability, frequency or state at the mission time, after the
  /// overrides.</summary>
  public double GetProbability(string name) => Get((out double value) =>
      Native.ftbdd_analysis_get_probability(handle, Utf8(name), out value));

  public void ResetProbability(string name) =>
      Call(() => Native.ftbdd_analysis_reset_probability(handle, Utf8(name)));

  /// <summary>Makes an event or a gate true or false. That rebuilds unless the setting
  /// "changeable" names it.</summary>
  public void SetFlag(string name, bool state) =>
      Call(() => Native.ftbdd_analysis_set_flag(handle, Utf8(name), state ? 1 : 0));

  public void ResetFlag(string name) =>
      Call(() => Native.ftbdd_analysis_reset_flag(handle, Utf8(name)));

  public void SetParameter(string name, double value) =>
      Call(() => Native.ftbdd_analysis_set_parameter(handle, Utf8(name), value));

  public double GetParameter(string name) =>
      Get((out double value) => Native.ftbdd_analysis_get_parameter(handle, Utf8(name), out value));

  public void ResetParameter(string name) =>
      Call(() => Native.ftbdd_analysis_reset_parameter(handle, Utf8(name)));

  /// <summary>Withdraws every override.</summary>
  public void Reset() => Call(() => Native.ftbdd_analysis_reset(handle));

  /// <summary>In hours. A change rebuilds nothing.</summary>
  public double MissionTime {
    get => Get((out double hours) => Native.ftbdd_analysis_get_mission_time(handle, out hours));
    set => Call(() => Native.ftbdd_analysis_set_mission_time(handle, value));
  }

  /// <summary>Computes what the settings ask for. A LimitException or a CancelledException carries
  /// what did finish.</summary>
  public Results Run(CancellationToken token = default(CancellationToken),
                     IProgress<ProgressReport> progress = null) =>
      ResultsOf(token, progress,
                (out ResultsHandle made) => Native.ftbdd_analysis_run(handle, out made));

  Results ResultsOf(CancellationToken token, IProgress<ProgressReport> progress,
                    Producer<ResultsHandle> run) {
    ResultsHandle made = null;
    Func<Results> results = () => made == null || made.IsInvalid ? null : new Results(made);
    try {
      Watch(token, progress, () => Call(() => run(out made)));
      return results();
    } catch (LimitException exception) {
      exception.PartialResults = results();
      throw;
    } catch (CancelledException exception) {
      exception.PartialResults = results();
      throw;
    } catch {
      made?.Dispose();
      throw;
    }
  }

  /// <summary>Quantifies each scenario of a CSV file, writes a report, and returns the
  /// warnings.</summary>
  public string[] WhatIfFile(string scenarios, Output output, Format format = Format.Csv,
                             CancellationToken token = default(CancellationToken),
                             IProgress<ProgressReport> progress = null) =>
      WriteWithNotes(output, token, progress,
          (byte[] path, WriteFn write, out ListingHandle notes) =>
              Native.ftbdd_analysis_what_if_file(handle, Utf8(scenarios), (int)format, path, write,
                                                 IntPtr.Zero, out notes));

  /// <summary>The same for the bytes of a file. The name stands for it in messages.</summary>
  public string[] WhatIfBuffer(byte[] content, Output output, Format format = Format.Csv,
                               string name = null,
                               CancellationToken token = default(CancellationToken),
                               IProgress<ProgressReport> progress = null) =>
      WriteWithNotes(output, token, progress,
          (byte[] path, WriteFn write, out ListingHandle notes) =>
              Native.ftbdd_analysis_what_if_buffer(
                  handle, content, NotNull(content, nameof(content)).Length, Utf8(name),
                  (int)format, path, write, IntPtr.Zero, out notes));

  /// <summary>The fields of Model.Check(), with CCF groups expanded.</summary>
  public Listing ListModel() => new Listing(
      Get((out ListingHandle summary) => Native.ftbdd_analysis_list_model(handle, out summary)));

  /// <summary>The decision diagram of a target: the Node, Edge and Entry fields.</summary>
  public Listing ListDiagram(string target, int maxNodes = 1000) =>
      new Listing(Get((out ListingHandle diagram) =>
          Native.ftbdd_analysis_list_diagram(handle, Utf8(target), maxNodes, out diagram)));

  /// <summary>Draws the same diagram in Graphviz DOT.</summary>
  public void WriteDot(Output output, string target, int maxNodes = 1000) =>
      WriteTo(output, (path, write) => Native.ftbdd_analysis_write_dot(
          handle, Utf8(target), maxNodes, path, write, IntPtr.Zero));
}
}
