// Builds a fault tree, lists its cut sets, takes a pump out of service and quantifies it again.
using System;
using System.Linq;
using Ftbdd;
using static System.FormattableString;

static class Example {
  static void Report(Analysis analysis) {
    using (Results results = analysis.Run()) {
      Result top = results["no-flow"];
      string diagram = results.Rebuilt ? "built" : "reused";
      Console.WriteLine(Invariant($"no-flow = {top.Value:F6} (diagram {diagram})"));
      foreach (CutSet set in top.GetCutSets()) {
        string events = string.Join(" ", set.Events.OrderBy(name => name));
        Console.WriteLine(Invariant($"  {set.Value:F6} {events}"));
      }
    }
  }

  static void Main() {
    using (var model = new Model())
    using (var settings = new Settings().Set("cut_sets.list", 10)) {
      Id pumpA = model.AddBasicEvent("pump-a", 0.02);
      Id pumpB = model.AddBasicEvent("pump-b", 0.03);
      Id valve = model.AddBasicEvent("valve", 0.001);
      Id bothPumps = model.AddGate("both-pumps", Connective.And, pumpA, pumpB);
      model.AddGate("no-flow", Connective.Or, valve, bothPumps);

      using (var analysis = new Analysis(model, settings)) {
        Report(analysis);
        analysis.SetProbability("pump-a", 1);
        Report(analysis);
      }
    }
  }
}
