using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.InteropServices;
using static Ftbdd.Marshalling;

namespace Ftbdd {
/// <summary>Fills in the probability of each state at a time in hours. It may be called on the
/// library's own threads.</summary>
public delegate void Law(double time, double[] probabilities);

/// <summary>A transition of a Markov chain, between positions in its list of states.</summary>
public struct Transition {
  public Transition(int from, int to, double ratePerHour) {
    From = from;
    To = to;
    RatePerHour = ratePerHour;
  }

  public int From { get; }
  public int To { get; }
  public double RatePerHour { get; }
}

// In a state, bit i says that member i is failed. By count, a state is a number of failed members.
public sealed partial class Model {
  /// <summary>A common-cause group of an MEF kind, such as "beta-factor". Without levels, the
  /// factors start at the kind's first level.</summary>
  public void AddCcfGroup(string name, string kind, IEnumerable<Id> members, Id distribution,
                          IEnumerable<Id> factors, IEnumerable<int> levels = null) {
    int[] ids = Ids(members);
    int[] factorIds = Ids(factors);
    int[] factorLevels = OfLength(levels, factorIds.Length, nameof(levels));
    Call(() => Native.ftbdd_model_add_ccf_group(handle, Utf8(name), Utf8(kind), ids, ids.Length,
        distribution.In(this), factorIds, factorLevels, factorIds.Length));
  }

  /// <summary>A law as the probability of each state, in which bit i says that member i is failed.
  /// States that are not listed have none.</summary>
  public void AddGroupTable(string name, IEnumerable<Id> members,
                            IEnumerable<KeyValuePair<ulong, double>> probabilities) {
    int[] ids = Ids(members);
    KeyValuePair<ulong, double>[] rows = probabilities.ToArray();
    Call(() => Native.ftbdd_model_add_group_table(handle, Utf8(name), ids, ids.Length,
        Array.ConvertAll(rows, row => row.Key), Array.ConvertAll(rows, row => row.Value),
        rows.Length));
  }

  /// <summary>A law as the probability of each number of failed members, from 0 to all.</summary>
  public void AddGroupByCount(string name, IEnumerable<Id> members,
                              IEnumerable<double> probabilities) {
    int[] ids = Ids(members);
    double[] law = probabilities.ToArray();
    Call(() => Native.ftbdd_model_add_group_by_count(handle, Utf8(name), ids, ids.Length, law,
                                                     law.Length));
  }

  /// <summary>A Markov chain, with the probability of each state at time 0.</summary>
  public void AddGroupChain(string name, IEnumerable<Id> members, IEnumerable<ulong> states,
                            IEnumerable<double> probabilities, IEnumerable<Transition> transitions,
                            bool byCount = false) {
    int[] ids = Ids(members);
    ulong[] chain = states.ToArray();
    double[] initial = OfLength(probabilities, chain.Length, nameof(probabilities));
    Transition[] moves = transitions.ToArray();
    Call(() => Native.ftbdd_model_add_group_chain(
        handle, Utf8(name), ids, ids.Length, byCount ? 1 : 0, chain, initial, chain.Length,
        Array.ConvertAll(moves, move => move.From), Array.ConvertAll(moves, move => move.To),
        Array.ConvertAll(moves, move => move.RatePerHour), moves.Length));
  }

  /// <summary>A law that the host computes. An exception from it ends the run, which throws it
  /// again.</summary>
  public void AddGroupCallback(string name, IEnumerable<Id> members, Law law,
                               bool byCount = false) {
    NotNull(law, nameof(law));
    int[] ids = Ids(members);
    var callback = new Callback();
    LawFn fill = (user, time, output, count) => callback.Guard(() => {
      var probabilities = new double[count];
      law(time, probabilities);
      Marshal.Copy(probabilities, 0, output, count);
    });
    callback.Target = fill;
    Call(() => {
      callbacks.Add(callback);
      return Native.ftbdd_model_add_group_callback(handle, Utf8(name), ids, ids.Length,
                                                   byCount ? 1 : 0, fill, IntPtr.Zero);
    });
  }

  /// <summary>Failure rate k is that of each survivor while k members are failed.</summary>
  public void AddGroupLoadSharing(string name, IEnumerable<Id> members,
                                  IEnumerable<double> failureRates, double repairRate = 0,
                                  int crews = 1) {
    int[] ids = Ids(members);
    double[] rates = failureRates.ToArray();
    Call(() => Native.ftbdd_model_add_group_load_sharing(handle, Utf8(name), ids, ids.Length, rates,
                                                         rates.Length, repairRate, crews));
  }

  /// <summary>Members that fail independently and wait for shared crews.</summary>
  public void AddGroupSharedRepair(string name, IEnumerable<Id> members, double failureRate,
                                   double repairRate, int crews = 1) {
    int[] ids = Ids(members);
    Call(() => Native.ftbdd_model_add_group_shared_repair(handle, Utf8(name), ids, ids.Length,
                                                          failureRate, repairRate, crews));
  }

  /// <summary>The first active working members run. The others wait, cold or warm.</summary>
  public void AddGroupStandby(string name, IEnumerable<Id> members, int active, double failureRate,
                              double standbyRate = 0, double repairRate = 0, int crews = 1) {
    int[] ids = Ids(members);
    Call(() => Native.ftbdd_model_add_group_standby(handle, Utf8(name), ids, ids.Length, active,
                                                    failureRate, standbyRate, repairRate, crews));
  }
}
}
