using System;
using System.Runtime.InteropServices;
using System.Threading;
using static Ftbdd.Marshalling;

namespace Ftbdd {
/// <summary>A snapshot of a model, its settings, and the diagrams compiled so far.</summary>
public sealed class Analysis : Controllable {
  readonly AnalysisHandle handle;

  /// <summary>Checks and copies the model, and starts under the model's control.</summary>
  public Analysis(Model model, Settings settings = null) {
    handle = NotNull(model, nameof(model)).Get((out AnalysisHandle made) => {
      control = model.control;
      callbacks.AddRange(model.callbacks);
      return Native.ftbdd_analysis_create(model.handle, out made);
    });
    try {
      if (settings != null) Configure(settings);
    } catch {
      Dispose();
      throw;
    }
  }

  internal override SafeHandle Handle => handle;

  internal override Status SetControl(ControlHandle next) =>
      Native.ftbdd_analysis_set_control(handle, next);

  /// <summary>Replaces all settings. Diagrams are kept unless others are needed.</summary>
  public void Configure(Settings settings) => NotNull(settings, nameof(settings)).Exclusively(
      () => Call(() => Native.ftbdd_analysis_configure(handle, settings.handle)));

  /// <summary>Overrides an event's probability or frequency. Only a house event rebuilds
  /// anything.</summary>
  public void SetProbability(string name, double probability) =>
      Call(() => Native.ftbdd_analysis_set_probability(handle, Utf8(name), probability));

  public void SetParameter(string name, double value) =>
      Call(() => Native.ftbdd_analysis_set_parameter(handle, Utf8(name), value));

  public void SetMissionTime(double hours) =>
      Call(() => Native.ftbdd_analysis_set_mission_time(handle, hours));

  /// <summary>Withdraws every probability and parameter that was set.</summary>
  public void Reset() => Call(() => Native.ftbdd_analysis_reset(handle));

  /// <summary>Computes what the settings ask for. A LimitException or a CancelledException carries
  /// what did finish.</summary>
  public Results Run(CancellationToken token = default(CancellationToken),
                     IProgress<ProgressReport> progress = null) {
    ResultsHandle made = null;
    Func<Results> results = () => made == null || made.IsInvalid ? null : new Results(made);
    try {
      Watch(token, progress, () => Call(() => Native.ftbdd_analysis_run(handle, out made)));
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
  public string[] WhatIf(string scenarios, Output output, Format format = Format.Csv,
                         CancellationToken token = default(CancellationToken),
                         IProgress<ProgressReport> progress = null) {
    ListingHandle notes = null;
    Watch(token, progress, () => WriteTo(output, (path, write) => Native.ftbdd_analysis_what_if(
        handle, Utf8(scenarios), (int)format, path, write, IntPtr.Zero, out notes)));
    return Listing.NotesOf(notes);
  }

  /// <summary>The decision diagram of a target: the Node, Edge and Entry fields.</summary>
  public Listing GetDiagram(string target, int maxNodes = 1000) =>
      new Listing(Get((out ListingHandle diagram) =>
          Native.ftbdd_analysis_diagram(handle, Utf8(target), maxNodes, out diagram)));

  /// <summary>Draws the same diagram in Graphviz DOT.</summary>
  public void WriteDot(Output output, string target, int maxNodes = 1000) =>
      WriteTo(output, (path, write) => Native.ftbdd_analysis_write_dot(
          handle, Utf8(target), maxNodes, path, write, IntPtr.Zero));
}
}
