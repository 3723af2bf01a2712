// Tests the C# binding. Expected values are closed forms.
using System;
using System.Collections.Generic;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Numerics;
using System.Reflection;
using System.Text;
using System.Threading;
using Ftbdd;

static class CSharpTest {
  const double PumpsValue = 0.001 + 0.999 * 0.02 * 0.03;

  public static void BuildsWalksAndRequantifies() {
    var analysis = new Analysis(Pumps(), new Settings().Set("cut_sets.list", 1)
                                                       .Set("importance", true));
    Results results = analysis.Run();
    Result top = results["débit"];
    Near(top.Value, PumpsValue);
    True(top.Name == "débit" && top.IsExact && !top.IsFrequency && top.CutSetCount == 2);
    Near(top.CutSetValue, PumpsValue);
    Same(top.GetNumbers(Field.OrderCount), 0, 1, 1);
    Same(top.GetCutSets().Single().Events, "valve");
    IEnumerable<CutSet> all = top.GetCutSets(Sets.All);
    Near(all.Single(set => set.Events.Contains("pompe-α")).Value, 0.0006);
    True(all.Count() == 2 && !top.Has(Field.CurveTime));
    Importance valve = top.GetImportance().Single(row => row.Name == "valve");
    Near(valve.Mif, 1 - 0.0006);
    Near(valve.Raw, 1 / PumpsValue);

    analysis.SetProbability("pompe-α", 1);
    Results again = analysis.Run();
    Near(again[0].Value, 0.001 + 0.999 * 0.03);
    True(results.Rebuilt && !again.Rebuilt);
    analysis.SetProbability("valve", 0.5);
    analysis.ResetProbability("pompe-α");
    Same(new[] { "pompe-α", "valve" }.Select(analysis.GetProbability), 0.02, 0.5);
    analysis.Reset();
    Near(analysis.Run()[0].Value, PumpsValue);
  }

  public static void LoadsAFileAndSwapsPlugins() {
    foreach (string plugin in new[] { "depth-first", "weighted" }) {
      Results results = Run(Load("plant.xml"), new Settings().Set("ordering.plugin", plugin));
      Near(results["LOOP:S5"].Value, 0.03 * (1e-6 + (1 - 1e-6) * 1.5e-3 * 1.5e-3));
      Near(results.Targets.Sum(target => target.Value), 0.03);
      True(results["LOOP:S3"].GetText(Field.DiagramOrder).Contains(plugin));
      True(results.Totals.Any(total => total.Name == "core-damage"));
    }
  }

  public static void Expressions() {
    var model = new Model();
    model.AddParameter("rate", model.AddNumber(1e-3), "hours-1");
    Id law = model.AddExpression("exponential", model.AddNamedExpression("parameter", "rate"),
                                 model.AddExpression("system-mission-time"));
    IEnumerable<Id> fans = "abc".Select(name => model.AddEvent($"{name}", EventKind.Basic, law));
    model.AddGate("top", Connective.Cardinality, fans, min: 1, max: 2);
    var analysis = new Analysis(model);
    analysis.SetParameter("rate", 2e-3);
    analysis.MissionTime = 100;
    Near(analysis.Run()[0].Value, 3 * Math.Exp(-0.2) * (1 - Math.Exp(-0.2)));
    analysis.ResetParameter("rate");
    True(analysis.GetParameter("rate") == 1e-3 && analysis.MissionTime == 100);
  }

  public static void ServesAMonitor() {
    var analysis = new Analysis(Pumps(), new Settings().LoadJson("{\"changeable\": [\"both\"]}"));
    Results results = analysis.Run();
    Analysis clone = analysis.Clone();
    analysis.Dispose();
    clone.SetFlag("both", false);
    Results flagged = clone.Run();
    Near(flagged[0].Value, 0.001);
    True(!flagged.Rebuilt);
    clone.ResetFlag("both");
    Near(clone.Run()[0].Value, PumpsValue);
    True(Enumerable.Range(0, 200).AsParallel().Select(_ => results.Report()).Distinct().Count() == 1);
  }

  public static void RunsBatchesWithWorkers() {
    var analysis = new Analysis(Pumps());
    analysis.AddScenario("fire", new Dictionary<string, double> { ["p*"] = 1 }, 0.25);
    analysis.LoadScenariosBuffer(Encoding.UTF8.GetBytes("scenario,frequency,valve\nflood,2,0\n"));
    Near(analysis.RunScenarios()[0].Value, 0.25 + 2 * 0.0006);
    Same(analysis.RunPairs(new[] { "p*" }, 100)[0].GetNumbers(Field.PairValue), 1);
    analysis.ClearScenarios();
    for (int step = 0; step < 5000; ++step) {
      analysis.AddScenario($"s{step}", new Dictionary<string, double> { ["valve"] = step / 5e3 }, 1);
    }
    Analysis[] workers = { analysis.Clone(), analysis.Clone() };
    int jobs = 0;
    analysis.SetWorkers(2, (worker, job) => {
      Interlocked.Increment(ref jobs);
      return workers[worker].DoJob(job);
    });
    Near(analysis.RunScenarios()[0].Value, 3 + 0.9994 * 4999 / 2);
    True(jobs > 0);
  }

  public static void ReadsBackAndReplaces() {
    Model model = Pumps();
    True(model.ListDefinitions().GetTexts(Field.FormulaName).Contains("both"));
    model.Remove(Item.Event, "both");
    model.AddGate("both", Connective.Or, model.Refer("pompe-α"), model.Refer("pump-b"));
    Near(new Analysis(model).Run()[0].Value, 1 - 0.999 * 0.98 * 0.97);
  }

  public static void TestsItself() {
    var record = new MemoryStream();
    new Settings().SelfTest(record);
    True(Encoding.UTF8.GetString(record.ToArray()).Contains("passed all"));
  }

  public static void TakesAModel() {
    Model model = Pumps();
    model.SetLimits(new Settings().Set("limits.seconds", 1e-9));
    Throws<LimitException>(() => model.LoadFile("tests/models/plant.xml"));
    model.SetLimits(null);
    Same(new Analysis(model, takeModel: true).ListModel().GetNumbers(Field.ModelGates), 2);
    Same(model.Check().GetNumbers(Field.ModelGates), 0);
  }

  public static void ListedSequences() {
    Model model = Pumps();
    model.AddSequence("tree", "S", !model.Refer("valve"), model.Refer("both"));
    model.AddInitiator("I", null, model.AddNumber(2));
    model.AddToInitiatorGroup("transients", "I", "tree");
    model.AddConsequence("late", "I", "S");
    model.AddToConsequenceGroup("damage", "late");
    Results results = Run(model, new Settings().Set("cut_sets.prime_implicants", true));
    Near(results["damage"].Value, 2 * 0.999 * 0.0006);
    True(results["I:S"].GetCutSets().Single().Events.Contains("/valve"));
  }

  public static void StepsAndPhases() {
    Model model = Pumps();
    Id isolated = model.AddEvent("isolated", EventKind.House, Id.False);
    Id fails = model.AddGate(null, Connective.Or, isolated, model.Refer("valve"));
    Id path = model.AddStep("tree", StepKind.Path, "failure",
                            model.AddStep("tree", StepKind.CollectFormula, null, fails),
                            model.AddStep("tree", StepKind.Sequence, "S"));
    model.AddEventTree("tree", model.AddStep("tree", StepKind.Fork, "flow", path));
    model.AddFunctionalEvent("tree", "flow");
    model.AddRoutine(Item.Sequence, "tree", "S");
    model.AddInitiator("I", "tree");
    Id isolate = model.AddStep(null, StepKind.SetHouseEvent, "isolated", Id.True);
    Id[] phases = { model.AddStep(null, StepKind.Path, "test", isolate),
                    model.AddStep(null, StepKind.Path, "power") };
    model.AddAlignment("year", phases, new[] { 0.25, 0.75 });
    Near(Run(model, new Settings().Set("alignment", "year"))["I:S"].Value, 0.25 + 0.75 * 0.001);
  }

  public static void CutSetListsAndSubstitutions() {
    Model model = Pumps();
    model.AddCutSet("list", new[] { "pompe-α", "pump-b" }.Select(model.Refer));
    model.AddSubstitution("rule", model.Refer("both"), new[] { model.Refer("pump-b") },
                          model.Refer("valve"));
    Settings settings = new Settings().Append("targets", "list").Set("method", "rare-event");
    Near(Run(model, settings)[0].Value, 0.02 * 0.001);
  }

  public static void Overlays() {
    Model model = Pumps();
    model.AddBasicEvent("recovery", 0.5);
    model.AddSequence("tree", "S", model.Refer("valve"));
    model.AddInitiator("I", "tree");
    model.AddFlag("valve", Flag.Exchange, "pump-b", "I");
    model.AddExclusion("both");
    model.AddRecoveryRule("rule", new[] { "I", "pump-?" }, added: new[] { "recovery" });
    model.AddEndState("damage", "I:*");
    model.AddDistribution("recovery", "uniform", 0.1, "class");
    Near(Run(model, new Settings())["damage"].Value, 0.5 * 0.03);
  }

  public static void Groups() {
    var table = new Dictionary<ulong, double> { [0] = 0.9, [1] = 0.03, [3] = 0.07 };
    Transition[] moves = { new Transition(0, 1, 0.02), new Transition(1, 2, 0.01) };
    Near(BothFail((model, ids) => model.AddGroupTable("g", ids, table)), 0.07);
    Near(BothFail((model, ids) => model.AddGroupByCount("g", ids, new[] { 0.7, 0.2, 0.1 })), 0.1);
    Near(BothFail((model, ids) => model.AddGroupChain("g", ids, new ulong[] { 0, 1, 2 },
                                                      new[] { 1.0, 0, 0 }, moves, byCount: true)),
         TwoStages(0.02, 0.01));
    Near(BothFail((model, ids) => model.AddGroupLoadSharing("g", ids, new[] { 0.01, 0.03 })),
         TwoStages(0.02, 0.03));
    Near(BothFail((model, ids) => model.AddGroupSharedRepair("g", ids, 0.1, 0.5)), 0.08 / 1.48);
    Near(BothFail((model, ids) => model.AddGroupStandby("g", ids, 1, 0.02, 0.005)),
         TwoStages(0.025, 0.02));
    Near(BothFail((model, ids) => model.AddGroupCallback("g", ids, (time, states) => {
      states[3] = time / 500;
      states[0] = 1 - states[3];
    })), 0.2);

    var common = new Model();
    Id[] members = { common.Refer("a"), common.Refer("b") };
    common.AddGate("top", Connective.And, members);
    common.AddCcfGroup("g", "beta-factor", members, common.AddNumber(0.2),
                       new[] { common.AddNumber(0.1) }, new[] { 2 });
    Near(Run(common, null)[0].Value, 0.02 + 0.98 * 0.18 * 0.18);
  }

  public static void Documents() {
    Model model = Pumps();
    model.SetLabel(Item.Event, "valve", "Vanne fermée");
    model.SetAttribute(Item.Event, "valve", "room", "R12");
    string mef = TextOf(output => model.WriteMef(output));
    True(mef.Contains("\"R12\"") && TextOf(dot => model.WriteDot(dot, "both")).Contains("pump-b"));
    var again = new Model();
    again.LoadBuffer(Encoding.UTF8.GetBytes(mef));
    True(again.Check().GetTexts(Field.DefinitionLabel).Contains("Vanne fermée"));
    Same(again.Check().GetIntegers(Field.ModelBasicEvents), 3);
    Same(again.Check().GetNumbers(Field.ModelGates), 2);

    var analysis = new Analysis(model, new Settings("{\"cut_sets\": true}"));
    True(analysis.ListDiagram("débit").GetTexts(Field.NodeName).Contains("valve"));
    True(TextOf(dot => analysis.WriteDot(dot, "débit")).Contains("valve"));
    analysis.Run().Write("résumé.csv", Format.Csv, CsvTable.CutSets);
    True(File.ReadAllText("résumé.csv").Contains("pompe-α"));
    File.WriteAllText("scenarios.csv", "scenario,valve,pump-b\nsound,working,0.5\n");
    True(TextOf(csv => new Analysis(model).WhatIfFile("scenarios.csv", csv)).Contains("0.01"));
    byte[] scenarios = File.ReadAllBytes("scenarios.csv");
    True(TextOf(csv => new Analysis(model).WhatIfBuffer(scenarios, csv)).Contains("0.01"));
  }

  public static void SettingsIgnoreTheCulture() {
    CultureInfo.CurrentCulture = new CultureInfo("fr-FR");
    new Settings().Set("mission_time", 0.25).Write("settings.json");
    Settings settings = new Settings().LoadFile("settings.json");
    True(settings.ToJson().Contains("0.25") && Library.Version.StartsWith("1."));
    True(settings.GetJson("mission_time") == "0.25");
    True(settings.ListKeys().GetTexts(Field.KeyName).Contains("seed"));
    True(settings.ListPlugins().GetTexts(Field.PluginName).Contains("sifting"));
    Fails(Status.ErrorSettings, "success", settings.Set("success", "delete-term").Check);
  }

  public static void FunctionsAndFamilies() {
    var manager = new Manager();
    Function a = manager.Variable(1), b = manager.Variable(2), c = manager.Variable(3);
    Function vote = manager.AtLeast(2, a, b, c);
    True(vote.IsEquivalentTo(a.Ite(b | c, b & c)) && !vote.IsEquivalentTo(manager.Constant(true)));
    True((a ^ b).IsEquivalentTo(a & !b | !a & b) && vote.Restrict(-1).IsEquivalentTo(b & c));
    True(vote.Exists(1).IsEquivalentTo(b | c) && vote.ForAll(1).IsEquivalentTo(b & c));
    double[] p = { 0.1, 0.2, 0.3 };
    Near(vote.Probability(p), 0.02 + 0.03 + 0.06 - 2 * 0.006);
    Near(a.Probability(new[] { 1.0, 0, 0 }, new[] { 1e-30, 1, 1 }, value: false), 1e-30);
    Family family = vote.MinimalCutSets();
    True(family.Count() == 3 && family.Count(1) == 0 && family.MaxOrder == 2);
    Same(family.Select(set => set.Literals.Sum()).OrderBy(sum => sum), 3, 4, 5);
    Near(family.GetCutSets(p, mostProbable: 1).Single().Value, 0.06);
    True(a.Ite(b, c).PrimeImplicants().Count() == 3);
    Same((a & !b).SignificantCutSets(-2).Single().Literals, -2);

    Function half = manager.AtLeast(40, Enumerable.Range(1, 80).Select(manager.Variable).ToArray());
    BigInteger choices = Enumerable.Range(1, 40).Aggregate(BigInteger.One,
                                                           (sofar, k) => sofar * (40 + k) / k);
    True(half.MinimalCutSets().Count() == choices);
  }

  public static void SetsBeyondOneBatch() {
    var manager = new Manager();
    Function[] x = Enumerable.Range(1, 5000).Select(manager.Variable).ToArray();
    Function f = manager.AtLeast(3, x.Take(20).ToArray()) |
                 !manager.AtLeast(1, x.Skip(20).Select(each => !each).ToArray());
    CutSet[] sets = f.MinimalCutSets().ToArray();
    True(sets.Length == 1141 &&
         sets.Select(set => string.Join(" ", set.Literals)).Distinct().Count() == 1141);
    Same(sets.Single(set => set.Literals.Count != 3).Literals,
         Enumerable.Range(21, 4980).ToArray());
  }

  public static void OrdersAndReleases() {
    var manager = new Manager(new Settings().Set("threads", 1));
    manager.SetOrder(new[] { 1, 3, 5, 2, 4, 6 });
    Function f = null;
    // On a thread of its own, so that no stack keeps the intermediate functions alive.
    var builder = new Thread(() => {
      Func<int, Function> x = manager.Variable;
      f = x(1) & x(2) | x(3) & x(4) | x(5) & x(6);
    });
    builder.Start();
    builder.Join();
    Same(manager.GetOrder(), 1, 3, 5, 2, 4, 6);
    True(f.NodeCount == 14);
    CollectGarbage();
    long kept = manager.GetStatistic(Statistic.Functions);
    True(kept < 11);
    manager.Reorder(new Settings().Set("reordering.plugin", "sifting"));
    manager.Collect();
    True(f.NodeCount == 6);
    f.Dispose();
    True(manager.GetStatistic(Statistic.Functions) < kept);
    Throws<ObjectDisposedException>(() => f.Not());
  }

  public static void ErrorsLeaveObjectsUsable() {
    Model model = Pumps();
    byte[] broken = Encoding.UTF8.GetBytes("<opsa-mef>\n<define-gat/></opsa-mef>");
    Fails(Status.ErrorInput, "broken.xml:2", () => model.LoadBuffer(broken, "broken.xml"));
    Fails(Status.ErrorIo, "néant", () => model.LoadFile("néant.xml"));
    Throws<ArgumentException>(() => model.Refer("valve\0b"));
    Throws<ArgumentException>(() => model.AddGate("g", Connective.Or, Pumps().Refer("valve")));
    Throws<ArgumentException>(() => model.AddAlignment("year", new Id[2], new double[1]));
    var analysis = new Analysis(model);
    model.Dispose();
    Throws<ObjectDisposedException>(() => model.Refer("valve"));
    Fails(Status.ErrorPlugin, "absent",
          () => analysis.Configure(new Settings().Set("ordering.plugin", "absent")));
    Fails(Status.ErrorNotFound, "nobody", () => analysis.SetProbability("nobody", 0.5));
    Near(analysis.Run()[0].Value, PumpsValue);
  }

  public static void CancellationAndProgress() {
    var analysis = new Analysis(Load("cooling.xml"),
                                new Settings().Set("uncertainty.trials", 10000000));
    var source = new CancellationTokenSource();
    var listener = new Listener(report => {
      True(report.Phase != "" && report.Fraction >= 0 && report.Fraction <= 1);
      source.Cancel();
    });
    var cancelled = Throws<CancelledException>(() => analysis.Run(source.Token, listener));
    True(cancelled.CancellationToken == source.Token && analysis.Control == null);
    True(cancelled.PartialResults.Run.GetInteger(Field.RunStatus) == (int)Status.Cancelled);
    Throws<InvalidOperationException>(
        () => analysis.Run(progress: new Listener(report => analysis.Reset())));

    analysis.Configure(new Settings().Set("uncertainty.trials", 10000000)
                                     .Set("limits.seconds", 0.01));
    True(Throws<LimitException>(() => analysis.Run()).PartialResults.Count == 1);

    analysis = new Analysis(Pumps()) { Control = new Control() };
    analysis.Control.Cancel();
    Throws<OperationCanceledException>(() => analysis.Run());
    analysis.Control.Reset();
    Near(analysis.Run()[0].Value, PumpsValue);
  }

  public static void AProvenValueHasBounds() {
    const double truth = 1.786181505e-4;  // by the closed form in the model
    var settings = new Settings().Set("engine", "bounds").Set("tolerance", 0.01);
    var analysis = new Analysis(Load("fans.xml"), settings) { Control = new Control() };
    True(analysis.Control.Interval == null && Run(Pumps(), null)[0].Bounds == null);
    Result result = analysis.Run()[0];
    foreach (ProvenInterval bounds in new[] { result.Bounds.Value, analysis.Control.Interval.Value })
      True(bounds.Name == "too-few-fans" && bounds.Lower < truth && truth < bounds.Upper);
  }

  public static void ExceptionsComeBackFromCallbacks() {
    Throws<DivideByZeroException>(() => BothFail((model, ids) =>
        model.AddGroupCallback("g", ids, (time, states) => throw new DivideByZeroException())));
    Throws<NotSupportedException>(() => Run(Pumps(), null).Write(new MemoryStream(new byte[1])));
  }

  sealed class Listener : IProgress<ProgressReport> {
    readonly Action<ProgressReport> action;
    public Listener(Action<ProgressReport> action) { this.action = action; }
    public void Report(ProgressReport report) => action(report);
  }

  static Model Pumps() {
    var model = new Model();
    model.AddGate("débit", Connective.Or, model.AddBasicEvent("valve", 0.001),
                  model.Refer("both"));
    model.AddGate("both", Connective.And, model.AddBasicEvent("pompe-α", 0.02),
                  model.AddBasicEvent("pump-b", 0.03));
    return model;
  }

  static Model Load(string name) {
    var model = new Model();
    model.LoadFile(Path.Combine("tests", "models", name));
    return model;
  }

  static Results Run(Model model, Settings settings) {
    using (var analysis = new Analysis(model, settings)) return analysis.Run();
  }

  // The model is gone before the run, so the analysis alone keeps a callback alive.
  static double BothFail(Action<Model, Id[]> addGroup) {
    Analysis analysis;
    using (var model = new Model()) {
      Id[] members = { model.AddBasicEvent("a", 0.5), model.AddBasicEvent("b", 0.5) };
      model.AddGate("top", Connective.And, members);
      addGroup(model, members);
      analysis = new Analysis(model, new Settings().Set("mission_time", 100));
    }
    CollectGarbage();
    return analysis.Run()[0].Value;
  }

  // The probability that two exponential stages have ended after 100 hours.
  static double TwoStages(double first, double second) =>
      1 - (first * Math.Exp(-100 * second) - second * Math.Exp(-100 * first)) / (first - second);

  static void CollectGarbage() {
    GC.Collect();
    GC.WaitForPendingFinalizers();
  }

  static string TextOf(Action<Output> write) {
    var stream = new MemoryStream();
    write(stream);
    return Encoding.UTF8.GetString(stream.ToArray());
  }

  static void True(bool condition, string message = "a condition is false") {
    if (!condition) throw new Exception(message);
  }

  static void Near(double value, double expected) =>
      True(Math.Abs(value - expected) <= 1e-10 * expected, $"{value:R} is not {expected:R}");

  static void Same<T>(IEnumerable<T> items, params T[] expected) =>
      True(items.SequenceEqual(expected), $"got {string.Join(", ", items)}");

  static T Throws<T>(Action action) where T : Exception {
    try {
      action();
    } catch (T exception) {
      return exception;
    }
    throw new Exception($"no {typeof(T).Name} was thrown");
  }

  static void Fails(Status status, string words, Action action) {
    var exception = Throws<FtbddException>(action);
    True(exception.Status == status && exception.Message.Contains(words), exception.Message);
  }

  static int Main() {
    MethodInfo[] tests = typeof(CSharpTest).GetMethods(BindingFlags.Public | BindingFlags.Static);
    int failed = 0;
    foreach (MethodInfo test in tests) {
      try {
        test.Invoke(null, null);
      } catch (TargetInvocationException exception) {
        Console.WriteLine($"{test.Name}: {exception.InnerException}");
        ++failed;
      }
    }
    CollectGarbage();
    Console.WriteLine($"{tests.Length - failed} passed, {failed} failed");
    return failed == 0 && tests.Length > 0 ? 0 : 1;
  }
}
