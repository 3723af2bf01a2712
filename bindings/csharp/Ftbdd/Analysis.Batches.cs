using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Runtime.InteropServices;
using System.Threading;
using static Ftbdd.Marshalling;

namespace Ftbdd {
// Many scenarios on one compiled model, and work that other processes do.
public sealed partial class Analysis {
  Callback sending;

  /// <summary>Adds to the batch. The changes give a value for each name or pattern.</summary>
  public void AddScenario(string name, IEnumerable<KeyValuePair<string, double>> changes,
                          double frequency = double.NaN) {
    var all = NotNull(changes, nameof(changes)).ToArray();
    Call(() => Native.ftbdd_analysis_add_scenario(
        handle, Utf8(name), frequency, Lines(all.Select(change => change.Key)),
        all.Select(change => change.Value).ToArray(), all.Length));
  }

  public void LoadScenariosFile(string path) =>
      Call(() => Native.ftbdd_analysis_load_scenarios_file(handle, Utf8(path)));

  public void LoadScenariosBuffer(byte[] content, string name = null) =>
      Call(() => Native.ftbdd_analysis_load_scenarios_buffer(
          handle, content, NotNull(content, nameof(content)).Length, Utf8(name)));

  public void ClearScenarios() => Call(() => Native.ftbdd_analysis_clear_scenarios(handle));

  /// <summary>Each result has the Scenario fields. Its value is their sum, weighted by
  /// frequency.</summary>
  public Results RunScenarios(CancellationToken token = default(CancellationToken),
                              IProgress<ProgressReport> progress = null) =>
      ResultsOf(token, progress,
                (out ResultsHandle made) => Native.ftbdd_analysis_run_scenarios(handle, out made));

  /// <summary>Each result has the Pair fields, for the components that raise it by the factor or
  /// more when they are out of service.</summary>
  public Results RunPairs(IEnumerable<string> components, double factor = 0,
                          CancellationToken token = default(CancellationToken),
                          IProgress<ProgressReport> progress = null) =>
      ResultsOf(token, progress, (out ResultsHandle made) =>
          Native.ftbdd_analysis_run_pairs(handle, Lines(components), factor, out made));

  /// <summary>Shares later runs. The function takes a job to a worker, and returns what its DoJob
  /// does. It is called on the library's threads, for several workers at once.</summary>
  public void SetWorkers(int count, Func<int, byte[], byte[]> send = null) {
    var callback = new Callback();
    var answers = new Dictionary<int, Answer>();
    SendFn relay = (user, worker, job, size, answer, answerSize) => callback.Guard(() => {
      var bytes = new byte[size];
      Marshal.Copy(job, bytes, 0, bytes.Length);
      bytes = send(worker, bytes);
      var copy = new Answer(bytes);
      lock (answers) {
        if (answers.TryGetValue(worker, out Answer last)) last.Dispose();
        answers[worker] = copy;
      }
      Marshal.WriteIntPtr(answer, copy.DangerousGetHandle());
      Marshal.WriteInt64(answerSize, bytes.Length);
    });
    callback.Target = relay;
    Call(() => {
      Status status =
          Native.ftbdd_analysis_set_workers(handle, count, send == null ? null : relay, IntPtr.Zero);
      if (status != Status.Ok) return status;
      callbacks.Remove(sending);
      callbacks.Add(sending = callback);
      return status;
    });
  }

  /// <summary>Works for another analysis of the same model, under the same settings.</summary>
  public byte[] DoJob(byte[] job) {
    using (var answer = new MemoryStream()) {
      WriteTo(answer, (path, write) => Native.ftbdd_analysis_do_job(
          handle, job, NotNull(job, nameof(job)).Length, path, write, IntPtr.Zero));
      return answer.ToArray();
    }
  }

  // The library reads an answer after the callback has returned.
  sealed class Answer : NativeHandle {
    internal Answer(byte[] bytes) {
      SetHandle(Marshal.AllocHGlobal(bytes.Length + 1));
      Marshal.Copy(bytes, 0, handle, bytes.Length);
    }

    protected override bool ReleaseHandle() {
      Marshal.FreeHGlobal(handle);
      return true;
    }
  }
}
}
