// Generated from include/ftbdd by bindings/generator/declarations.py. Do not edit.
using System;
using System.Runtime.InteropServices;

namespace Ftbdd {
[UnmanagedFunctionPointer(CallingConvention.Cdecl)]
internal delegate int WriteFn(IntPtr user, IntPtr bytes, long size);

[UnmanagedFunctionPointer(CallingConvention.Cdecl)]
internal delegate int SendFn(IntPtr user, int worker, IntPtr job, long size, IntPtr answer, IntPtr
      answer_size);

[UnmanagedFunctionPointer(CallingConvention.Cdecl)]
internal delegate int ProgressFn(IntPtr user, IntPtr phase, double fraction);

[UnmanagedFunctionPointer(CallingConvention.Cdecl)]
internal delegate int LawFn(IntPtr user, double time, IntPtr probabilities, int count);

internal sealed class ControlHandle : NativeHandle {
  protected override bool ReleaseHandle() => Native.ftbdd_control_destroy(handle) == Status.Ok;
}

internal sealed class SettingsHandle : NativeHandle {
  protected override bool ReleaseHandle() => Native.ftbdd_settings_destroy(handle) == Status.Ok;
}

internal sealed class ModelHandle : NativeHandle {
  protected override bool ReleaseHandle() => Native.ftbdd_model_destroy(handle) == Status.Ok;
}

internal sealed class AnalysisHandle : NativeHandle {
  protected override bool ReleaseHandle() => Native.ftbdd_analysis_destroy(handle) == Status.Ok;
}

internal sealed class ResultsHandle : NativeHandle {
  protected override bool ReleaseHandle() => Native.ftbdd_results_destroy(handle) == Status.Ok;
}

internal sealed class CursorHandle : NativeHandle {
  protected override bool ReleaseHandle() => Native.ftbdd_cursor_destroy(handle) == Status.Ok;
}

internal sealed class ListingHandle : NativeHandle {
  protected override bool ReleaseHandle() => Native.ftbdd_listing_destroy(handle) == Status.Ok;
}

internal sealed class ManagerHandle : NativeHandle {
  protected override bool ReleaseHandle() => Native.ftbdd_manager_destroy(handle) == Status.Ok;
}

internal sealed class FamilyHandle : NativeHandle {
  protected override bool ReleaseHandle() => Native.ftbdd_family_destroy(handle) == Status.Ok;
}

internal static class Native {
  const string Name = "ftbdd";

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_create(ModelHandle model, out AnalysisHandle
      analysis);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_take_model(ModelHandle model, out AnalysisHandle
      analysis);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_clone(AnalysisHandle analysis, out AnalysisHandle
      clone);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_destroy(IntPtr analysis);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_set_control(AnalysisHandle analysis, ControlHandle
      control);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_configure(AnalysisHandle analysis, SettingsHandle
      settings);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_set_probability(AnalysisHandle analysis, byte[]
      @event, double probability);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_get_probability(AnalysisHandle analysis, byte[]
      @event, out double probability);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_reset_probability(AnalysisHandle analysis, byte[]
      @event);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_set_flag(AnalysisHandle analysis, byte[] @event, int
      state);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_reset_flag(AnalysisHandle analysis, byte[] @event);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_set_parameter(AnalysisHandle analysis, byte[]
      parameter, double value);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_get_parameter(AnalysisHandle analysis, byte[]
      parameter, out double value);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_reset_parameter(AnalysisHandle analysis, byte[]
      parameter);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_reset(AnalysisHandle analysis);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_set_mission_time(AnalysisHandle analysis, double
      hours);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_get_mission_time(AnalysisHandle analysis, out double
      hours);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_run(AnalysisHandle analysis, out ResultsHandle
      results);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_what_if_file(AnalysisHandle analysis, byte[]
      scenarios, int format, byte[] path, WriteFn write, IntPtr user, out ListingHandle notes);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_what_if_buffer(AnalysisHandle analysis, byte[] bytes,
      long size, byte[] name, int format, byte[] path, WriteFn write, IntPtr user, out ListingHandle
      notes);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_list_model(AnalysisHandle analysis, out ListingHandle
      summary);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_list_diagram(AnalysisHandle analysis, byte[] target,
      int max_nodes, out ListingHandle diagram);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_write_dot(AnalysisHandle analysis, byte[] target, int
      max_nodes, byte[] path, WriteFn write, IntPtr user);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern IntPtr ftbdd_version();

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern IntPtr ftbdd_status_text(Status status);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern IntPtr ftbdd_message(SafeHandle handle);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_add_scenario(AnalysisHandle analysis, byte[] name,
      double frequency, byte[] events, double[] values, int count);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_load_scenarios_file(AnalysisHandle analysis, byte[]
      path);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_load_scenarios_buffer(AnalysisHandle analysis, byte[]
      bytes, long size, byte[] name);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_clear_scenarios(AnalysisHandle analysis);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_run_scenarios(AnalysisHandle analysis, out
      ResultsHandle results);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_run_pairs(AnalysisHandle analysis, byte[] components,
      double factor, out ResultsHandle results);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_set_workers(AnalysisHandle analysis, int count,
      SendFn send, IntPtr user);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_analysis_do_job(AnalysisHandle analysis, byte[] job, long
      size, byte[] path, WriteFn write, IntPtr user);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_control_create(out ControlHandle control);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_control_destroy(IntPtr control);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_control_cancel(ControlHandle control);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_control_reset(ControlHandle control);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_control_set_progress(ControlHandle control, ProgressFn
      progress, IntPtr user);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_control_interval(ControlHandle control, out IntPtr name, out
      double lower, out double upper);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_cursor_destroy(IntPtr cursor);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_cursor_next(CursorHandle cursor, out int order, out double
      value);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_cursor_literals(CursorHandle cursor, [Out] int[] literals, int
      capacity);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_cursor_next_batch(CursorHandle cursor, [Out] int[] literals,
      int literal_capacity, [Out] int[] orders, [Out] double[] values, int set_capacity, out int
      count);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_cursor_name(CursorHandle cursor, int literal, out IntPtr
      name);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_cursor_origin(CursorHandle cursor, out IntPtr origin);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_list_definitions(ModelHandle model, out ListingHandle
      definitions);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_remove(ModelHandle model, int item, byte[] name);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_sequence(ModelHandle model, byte[] tree, byte[]
      name, int[] formulas, int count);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_initiator(ModelHandle model, byte[] name, byte[]
      tree, int frequency);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_consequence(ModelHandle model, byte[] name, byte[]
      initiator, byte[] sequence);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_to_consequence_group(ModelHandle model, byte[]
      group, byte[] member);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_to_initiator_group(ModelHandle model, byte[] group,
      byte[] tree, byte[] member);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_step(ModelHandle model, byte[] tree, int kind,
      byte[] name, int[] operands, int count, int direction, out int step);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_event_tree(ModelHandle model, byte[] name, int
      initial_state);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_functional_event(ModelHandle model, byte[] tree,
      byte[] name);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_routine(ModelHandle model, int item, byte[] tree,
      byte[] name, int body);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_alignment(ModelHandle model, byte[] name, int[]
      phases, double[] time_fractions, int count);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_family_destroy(IntPtr family);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_family_count(FamilyHandle family, int order, out IntPtr
      @decimal, out double rounded);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_family_max_order(FamilyHandle family, out int order);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_family_open_cursor(FamilyHandle family, double[] p, double[]
      q, int count, int sets, out CursorHandle cursor);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_ccf_group(ModelHandle model, byte[] name, byte[]
      kind, int[] members, int member_count, int distribution, int[] factors, int[] levels, int
      factor_count);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_group_table(ModelHandle model, byte[] name, int[]
      members, int member_count, ulong[] states, double[] probabilities, int state_count);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_group_by_count(ModelHandle model, byte[] name, int[]
      members, int member_count, double[] probabilities, int probability_count);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_group_chain(ModelHandle model, byte[] name, int[]
      members, int member_count, int by_count, ulong[] states, double[] probabilities, int
      state_count, int[] from, int[] to, double[] rates, int transition_count);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_group_callback(ModelHandle model, byte[] name, int[]
      members, int member_count, int by_count, LawFn law, IntPtr user);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_group_load_sharing(ModelHandle model, byte[] name,
      int[] members, int member_count, double[] failure_rates, int rate_count, double repair_rate,
      int crews);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_group_shared_repair(ModelHandle model, byte[] name,
      int[] members, int member_count, double failure_rate, double repair_rate, int crews);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_group_standby(ModelHandle model, byte[] name, int[]
      members, int member_count, int active, double failure_rate, double standby_rate, double
      repair_rate, int crews);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_listing_destroy(IntPtr listing);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_listing_rows(ListingHandle listing, int field, out int rows);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_listing_integer(ListingHandle listing, int field, int row, out
      long value);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_listing_number(ListingHandle listing, int field, int row, out
      double value);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_listing_numbers(ListingHandle listing, int field, [Out]
      double[] values, int capacity);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_listing_text(ListingHandle listing, int field, int row, out
      IntPtr text);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_create(SettingsHandle settings, out ManagerHandle
      manager);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_destroy(IntPtr manager);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_set_control(ManagerHandle manager, ControlHandle
      control);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_release(ManagerHandle manager, long f);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_constant(ManagerHandle manager, int value, out long
      result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_variable(ManagerHandle manager, int literal, out long
      result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_not(ManagerHandle manager, long f, out long result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_and(ManagerHandle manager, long f, long g, out long
      result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_or(ManagerHandle manager, long f, long g, out long
      result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_xor(ManagerHandle manager, long f, long g, out long
      result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_ite(ManagerHandle manager, long f, long g, long h, out
      long result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_at_least(ManagerHandle manager, int min, long[]
      operands, int count, out long result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_restrict(ManagerHandle manager, long f, int literal,
      out long result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_exists(ManagerHandle manager, long f, int[] variables,
      int count, out long result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_forall(ManagerHandle manager, long f, int[] variables,
      int count, out long result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_equal(ManagerHandle manager, long f, long g, out int
      equal);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_probability(ManagerHandle manager, long f, double[] p,
      double[] q, int count, out double if_true, out double if_false);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_node_count(ManagerHandle manager, long f, out long
      nodes);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_minimal_cut_sets(ManagerHandle manager, long f, out
      FamilyHandle family);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_prime_implicants(ManagerHandle manager, long f, out
      FamilyHandle family);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_significant_cut_sets(ManagerHandle manager, long f,
      int[] literals, int count, out FamilyHandle family);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_get_order(ManagerHandle manager, [Out] int[]
      variables, int capacity);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_set_order(ManagerHandle manager, int[] variables, int
      count);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_reorder(ManagerHandle manager, SettingsHandle
      settings);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_collect(ManagerHandle manager);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_manager_statistic(ManagerHandle manager, int statistic, out
      long value);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_create(out ModelHandle model);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_destroy(IntPtr model);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_set_control(ModelHandle model, ControlHandle control);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_set_limits(ModelHandle model, SettingsHandle settings);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_load_file(ModelHandle model, byte[] path, int flags);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_load_buffer(ModelHandle model, byte[] bytes, long size,
      byte[] name, int flags);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_check(ModelHandle model, out ListingHandle summary);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_write_mef(ModelHandle model, byte[] path, WriteFn write,
      IntPtr user, out ListingHandle notes);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_write_dot(ModelHandle model, byte[] gate, byte[] path,
      WriteFn write, IntPtr user);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_refer(ModelHandle model, byte[] name, out int formula);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_basic_event(ModelHandle model, byte[] name, double
      probability, out int formula);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_event(ModelHandle model, byte[] name, int kind, int
      value, out int formula);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_gate(ModelHandle model, byte[] name, int connective,
      int min, int max, int[] arguments, int count, out int formula);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_number(ModelHandle model, double value, out int
      expression);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_expression(ModelHandle model, byte[] operation,
      int[] arguments, int count, out int expression);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_named_expression(ModelHandle model, byte[]
      operation, byte[] name, byte[] state, out int expression);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_parameter(ModelHandle model, byte[] name, int value,
      byte[] unit, out int expression);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_substitution(ModelHandle model, byte[] name, int
      hypothesis, int[] source, int count, int target);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_flag(ModelHandle model, byte[] events, int action,
      byte[] replacement, byte[] initiators);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_exclusion(ModelHandle model, byte[] gates);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_recovery_rule(ModelHandle model, byte[] name, byte[]
      wanted, byte[] unwanted, byte[] removed, byte[] added, int effect);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_end_state(ModelHandle model, byte[] name, byte[]
      sequences);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_distribution(ModelHandle model, byte[] events,
      byte[] kind, double spread, byte[] correlation_class);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_add_cut_set(ModelHandle model, byte[] list, byte[]
      initiator, byte[] success, int[] literals, int count);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_set_label(ModelHandle model, int item, byte[] name,
      byte[] label);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_model_set_attribute(ModelHandle model, int item, byte[] name,
      byte[] attribute, byte[] value);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_destroy(IntPtr results);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_set_control(ResultsHandle results, ControlHandle
      control);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_count(ResultsHandle results, out int targets, out int
      totals);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_find(ResultsHandle results, byte[] name, out int
      result);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_rows(ResultsHandle results, int result, int field, out
      int rows);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_integer(ResultsHandle results, int result, int field,
      int row, out long value);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_number(ResultsHandle results, int result, int field,
      int row, out double value);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_numbers(ResultsHandle results, int result, int field,
      [Out] double[] values, int capacity);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_text(ResultsHandle results, int result, int field, int
      row, out IntPtr text);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_open_cursor(ResultsHandle results, int result, int
      sets, out CursorHandle cursor);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_results_write(ResultsHandle results, int format, int table,
      byte[] path, WriteFn write, IntPtr user);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_self_test(SettingsHandle settings, int format, byte[] path,
      WriteFn write, IntPtr user);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_create(out SettingsHandle settings);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_destroy(IntPtr settings);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_load_file(SettingsHandle settings, byte[] path);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_load_json(SettingsHandle settings, byte[] json);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_set(SettingsHandle settings, byte[] key, byte[]
      value);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_get(SettingsHandle settings, byte[] key, out IntPtr
      json);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_append(SettingsHandle settings, byte[] key, byte[]
      name);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_check(SettingsHandle settings);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_write(SettingsHandle settings, int document, byte[]
      path, WriteFn write, IntPtr user);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_list_keys(SettingsHandle settings, out ListingHandle
      listing);

  [DllImport(Name, CallingConvention = CallingConvention.Cdecl)]
  internal static extern Status ftbdd_settings_list_plugins(SettingsHandle settings, out
      ListingHandle listing);
}
}
