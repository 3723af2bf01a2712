"""Generated from include/ftbdd by bindings/generator/declarations.py. Do not edit."""

from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_int32, c_int64, c_uint64, c_void_p
from typing import Any

WriteFn = CFUNCTYPE(c_int32, c_void_p, c_void_p, c_int64)
SendFn = CFUNCTYPE(c_int32, c_void_p, c_int32, c_void_p, c_int64, POINTER(c_void_p),
                   POINTER(c_int64))
ProgressFn = CFUNCTYPE(c_int32, c_void_p, c_void_p, c_double)
LawFn = CFUNCTYPE(c_int32, c_void_p, c_double, POINTER(c_double), c_int32)

# The result, then the parameters.
SIGNATURES: dict[str, list[Any]] = {
    "ftbdd_analysis_create": [c_int32, c_void_p, POINTER(c_void_p)],
    "ftbdd_analysis_take_model": [c_int32, c_void_p, POINTER(c_void_p)],
    "ftbdd_analysis_clone": [c_int32, c_void_p, POINTER(c_void_p)],
    "ftbdd_analysis_destroy": [c_int32, c_void_p],
    "ftbdd_analysis_set_control": [c_int32, c_void_p, c_void_p],
    "ftbdd_analysis_configure": [c_int32, c_void_p, c_void_p],
    "ftbdd_analysis_set_probability": [c_int32, c_void_p, c_char_p, c_double],
    "ftbdd_analysis_get_probability": [c_int32, c_void_p, c_char_p, POINTER(c_double)],
    "ftbdd_analysis_reset_probability": [c_int32, c_void_p, c_char_p],
    "ftbdd_analysis_set_flag": [c_int32, c_void_p, c_char_p, c_int32],
    "ftbdd_analysis_reset_flag": [c_int32, c_void_p, c_char_p],
    "ftbdd_analysis_set_parameter": [c_int32, c_void_p, c_char_p, c_double],
    "ftbdd_analysis_get_parameter": [c_int32, c_void_p, c_char_p, POINTER(c_double)],
    "ftbdd_analysis_reset_parameter": [c_int32, c_void_p, c_char_p],
    "ftbdd_analysis_reset": [c_int32, c_void_p],
    "ftbdd_analysis_set_mission_time": [c_int32, c_void_p, c_double],
    "ftbdd_analysis_get_mission_time": [c_int32, c_void_p, POINTER(c_double)],
    "ftbdd_analysis_run": [c_int32, c_void_p, POINTER(c_void_p)],
    "ftbdd_analysis_what_if_file": [
        c_int32, c_void_p, c_char_p, c_int32, c_char_p, WriteFn, c_void_p, POINTER(c_void_p)],
    "ftbdd_analysis_what_if_buffer": [
        c_int32, c_void_p, c_char_p, c_int64, c_char_p, c_int32, c_char_p, WriteFn, c_void_p,
        POINTER(c_void_p)],
    "ftbdd_analysis_list_model": [c_int32, c_void_p, POINTER(c_void_p)],
    "ftbdd_analysis_list_diagram": [c_int32, c_void_p, c_char_p, c_int32, POINTER(c_void_p)],
    "ftbdd_analysis_write_dot": [c_int32, c_void_p, c_char_p, c_int32, c_char_p, WriteFn, c_void_p],
    "ftbdd_version": [c_char_p],
    "ftbdd_status_text": [c_char_p, c_int32],
    "ftbdd_message": [c_char_p, c_void_p],
    "ftbdd_analysis_add_scenario": [
        c_int32, c_void_p, c_char_p, c_double, c_char_p, POINTER(c_double), c_int32],
    "ftbdd_analysis_load_scenarios_file": [c_int32, c_void_p, c_char_p],
    "ftbdd_analysis_load_scenarios_buffer": [c_int32, c_void_p, c_char_p, c_int64, c_char_p],
    "ftbdd_analysis_clear_scenarios": [c_int32, c_void_p],
    "ftbdd_analysis_run_scenarios": [c_int32, c_void_p, POINTER(c_void_p)],
    "ftbdd_analysis_run_pairs": [c_int32, c_void_p, c_char_p, c_double, POINTER(c_void_p)],
    "ftbdd_analysis_set_workers": [c_int32, c_void_p, c_int32, SendFn, c_void_p],
    "ftbdd_analysis_do_job": [c_int32, c_void_p, c_char_p, c_int64, c_char_p, WriteFn, c_void_p],
    "ftbdd_control_create": [c_int32, POINTER(c_void_p)],
    "ftbdd_control_destroy": [c_int32, c_void_p],
    "ftbdd_control_cancel": [c_int32, c_void_p],
    "ftbdd_control_reset": [c_int32, c_void_p],
    "ftbdd_control_set_progress": [c_int32, c_void_p, ProgressFn, c_void_p],
    "ftbdd_control_interval": [
        c_int32, c_void_p, POINTER(c_char_p), POINTER(c_double), POINTER(c_double)],
    "ftbdd_cursor_destroy": [c_int32, c_void_p],
    "ftbdd_cursor_next": [c_int32, c_void_p, POINTER(c_int32), POINTER(c_double)],
    "ftbdd_cursor_literals": [c_int32, c_void_p, POINTER(c_int32), c_int32],
    "ftbdd_cursor_next_batch": [
        c_int32, c_void_p, POINTER(c_int32), c_int32, POINTER(c_int32), POINTER(c_double), c_int32,
        POINTER(c_int32)],
    "ftbdd_cursor_name": [c_int32, c_void_p, c_int32, POINTER(c_char_p)],
    "ftbdd_cursor_origin": [c_int32, c_void_p, POINTER(c_char_p)],
    "ftbdd_model_list_definitions": [c_int32, c_void_p, POINTER(c_void_p)],
    "ftbdd_model_remove": [c_int32, c_void_p, c_int32, c_char_p],
    "ftbdd_model_add_sequence": [c_int32, c_void_p, c_char_p, c_char_p, POINTER(c_int32), c_int32],
    "ftbdd_model_add_initiator": [c_int32, c_void_p, c_char_p, c_char_p, c_int32],
    "ftbdd_model_add_consequence": [c_int32, c_void_p, c_char_p, c_char_p, c_char_p],
    "ftbdd_model_add_to_consequence_group": [c_int32, c_void_p, c_char_p, c_char_p],
    "ftbdd_model_add_to_initiator_group": [c_int32, c_void_p, c_char_p, c_char_p, c_char_p],
    "ftbdd_model_add_step": [
        c_int32, c_void_p, c_char_p, c_int32, c_char_p, POINTER(c_int32), c_int32, c_int32,
        POINTER(c_int32)],
    "ftbdd_model_add_event_tree": [c_int32, c_void_p, c_char_p, c_int32],
    "ftbdd_model_add_functional_event": [c_int32, c_void_p, c_char_p, c_char_p],
    "ftbdd_model_add_routine": [c_int32, c_void_p, c_int32, c_char_p, c_char_p, c_int32],
    "ftbdd_model_add_alignment": [
        c_int32, c_void_p, c_char_p, POINTER(c_int32), POINTER(c_double), c_int32],
    "ftbdd_family_destroy": [c_int32, c_void_p],
    "ftbdd_family_count": [c_int32, c_void_p, c_int32, POINTER(c_char_p), POINTER(c_double)],
    "ftbdd_family_max_order": [c_int32, c_void_p, POINTER(c_int32)],
    "ftbdd_family_open_cursor": [
        c_int32, c_void_p, POINTER(c_double), POINTER(c_double), c_int32, c_int32,
        POINTER(c_void_p)],
    "ftbdd_model_add_ccf_group": [
        c_int32, c_void_p, c_char_p, c_char_p, POINTER(c_int32), c_int32, c_int32, POINTER(c_int32),
        POINTER(c_int32), c_int32],
    "ftbdd_model_add_group_table": [
        c_int32, c_void_p, c_char_p, POINTER(c_int32), c_int32, POINTER(c_uint64),
        POINTER(c_double), c_int32],
    "ftbdd_model_add_group_by_count": [
        c_int32, c_void_p, c_char_p, POINTER(c_int32), c_int32, POINTER(c_double), c_int32],
    "ftbdd_model_add_group_chain": [
        c_int32, c_void_p, c_char_p, POINTER(c_int32), c_int32, c_int32, POINTER(c_uint64),
        POINTER(c_double), c_int32, POINTER(c_int32), POINTER(c_int32), POINTER(c_double), c_int32],
    "ftbdd_model_add_group_callback": [
        c_int32, c_void_p, c_char_p, POINTER(c_int32), c_int32, c_int32, LawFn, c_void_p],
    "ftbdd_model_add_group_load_sharing": [
        c_int32, c_void_p, c_char_p, POINTER(c_int32), c_int32, POINTER(c_double), c_int32,
        c_double, c_int32],
    "ftbdd_model_add_group_shared_repair": [
        c_int32, c_void_p, c_char_p, POINTER(c_int32), c_int32, c_double, c_double, c_int32],
    "ftbdd_model_add_group_standby": [
        c_int32, c_void_p, c_char_p, POINTER(c_int32), c_int32, c_int32, c_double, c_double,
        c_double, c_int32],
    "ftbdd_listing_destroy": [c_int32, c_void_p],
    "ftbdd_listing_rows": [c_int32, c_void_p, c_int32, POINTER(c_int32)],
    "ftbdd_listing_integer": [c_int32, c_void_p, c_int32, c_int32, POINTER(c_int64)],
    "ftbdd_listing_number": [c_int32, c_void_p, c_int32, c_int32, POINTER(c_double)],
    "ftbdd_listing_numbers": [c_int32, c_void_p, c_int32, POINTER(c_double), c_int32],
    "ftbdd_listing_text": [c_int32, c_void_p, c_int32, c_int32, POINTER(c_char_p)],
    "ftbdd_manager_create": [c_int32, c_void_p, POINTER(c_void_p)],
    "ftbdd_manager_destroy": [c_int32, c_void_p],
    "ftbdd_manager_set_control": [c_int32, c_void_p, c_void_p],
    "ftbdd_manager_release": [c_int32, c_void_p, c_int64],
    "ftbdd_manager_constant": [c_int32, c_void_p, c_int32, POINTER(c_int64)],
    "ftbdd_manager_variable": [c_int32, c_void_p, c_int32, POINTER(c_int64)],
    "ftbdd_manager_not": [c_int32, c_void_p, c_int64, POINTER(c_int64)],
    "ftbdd_manager_and": [c_int32, c_void_p, c_int64, c_int64, POINTER(c_int64)],
    "ftbdd_manager_or": [c_int32, c_void_p, c_int64, c_int64, POINTER(c_int64)],
    "ftbdd_manager_xor": [c_int32, c_void_p, c_int64, c_int64, POINTER(c_int64)],
    "ftbdd_manager_ite": [c_int32, c_void_p, c_int64, c_int64, c_int64, POINTER(c_int64)],
    "ftbdd_manager_at_least": [
        c_int32, c_void_p, c_int32, POINTER(c_int64), c_int32, POINTER(c_int64)],
    "ftbdd_manager_restrict": [c_int32, c_void_p, c_int64, c_int32, POINTER(c_int64)],
    "ftbdd_manager_exists": [
        c_int32, c_void_p, c_int64, POINTER(c_int32), c_int32, POINTER(c_int64)],
    "ftbdd_manager_forall": [
        c_int32, c_void_p, c_int64, POINTER(c_int32), c_int32, POINTER(c_int64)],
    "ftbdd_manager_equal": [c_int32, c_void_p, c_int64, c_int64, POINTER(c_int32)],
    "ftbdd_manager_probability": [
        c_int32, c_void_p, c_int64, POINTER(c_double), POINTER(c_double), c_int32,
        POINTER(c_double), POINTER(c_double)],
    "ftbdd_manager_node_count": [c_int32, c_void_p, c_int64, POINTER(c_int64)],
    "ftbdd_manager_minimal_cut_sets": [c_int32, c_void_p, c_int64, POINTER(c_void_p)],
    "ftbdd_manager_prime_implicants": [c_int32, c_void_p, c_int64, POINTER(c_void_p)],
    "ftbdd_manager_significant_cut_sets": [
        c_int32, c_void_p, c_int64, POINTER(c_int32), c_int32, POINTER(c_void_p)],
    "ftbdd_manager_get_order": [c_int32, c_void_p, POINTER(c_int32), c_int32],
    "ftbdd_manager_set_order": [c_int32, c_void_p, POINTER(c_int32), c_int32],
    "ftbdd_manager_reorder": [c_int32, c_void_p, c_void_p],
    "ftbdd_manager_collect": [c_int32, c_void_p],
    "ftbdd_manager_statistic": [c_int32, c_void_p, c_int32, POINTER(c_int64)],
    "ftbdd_model_create": [c_int32, POINTER(c_void_p)],
    "ftbdd_model_destroy": [c_int32, c_void_p],
    "ftbdd_model_set_control": [c_int32, c_void_p, c_void_p],
    "ftbdd_model_set_limits": [c_int32, c_void_p, c_void_p],
    "ftbdd_model_load_file": [c_int32, c_void_p, c_char_p, c_int32],
    "ftbdd_model_load_buffer": [c_int32, c_void_p, c_char_p, c_int64, c_char_p, c_int32],
    "ftbdd_model_check": [c_int32, c_void_p, POINTER(c_void_p)],
    "ftbdd_model_write_mef": [c_int32, c_void_p, c_char_p, WriteFn, c_void_p, POINTER(c_void_p)],
    "ftbdd_model_write_dot": [c_int32, c_void_p, c_char_p, c_char_p, WriteFn, c_void_p],
    "ftbdd_model_refer": [c_int32, c_void_p, c_char_p, POINTER(c_int32)],
    "ftbdd_model_add_basic_event": [c_int32, c_void_p, c_char_p, c_double, POINTER(c_int32)],
    "ftbdd_model_add_event": [c_int32, c_void_p, c_char_p, c_int32, c_int32, POINTER(c_int32)],
    "ftbdd_model_add_gate": [
        c_int32, c_void_p, c_char_p, c_int32, c_int32, c_int32, POINTER(c_int32), c_int32,
        POINTER(c_int32)],
    "ftbdd_model_add_number": [c_int32, c_void_p, c_double, POINTER(c_int32)],
    "ftbdd_model_add_expression": [
        c_int32, c_void_p, c_char_p, POINTER(c_int32), c_int32, POINTER(c_int32)],
    "ftbdd_model_add_named_expression": [
        c_int32, c_void_p, c_char_p, c_char_p, c_char_p, POINTER(c_int32)],
    "ftbdd_model_add_parameter": [c_int32, c_void_p, c_char_p, c_int32, c_char_p, POINTER(c_int32)],
    "ftbdd_model_add_substitution": [
        c_int32, c_void_p, c_char_p, c_int32, POINTER(c_int32), c_int32, c_int32],
    "ftbdd_model_add_flag": [c_int32, c_void_p, c_char_p, c_int32, c_char_p, c_char_p],
    "ftbdd_model_add_exclusion": [c_int32, c_void_p, c_char_p],
    "ftbdd_model_add_recovery_rule": [
        c_int32, c_void_p, c_char_p, c_char_p, c_char_p, c_char_p, c_char_p, c_int32],
    "ftbdd_model_add_end_state": [c_int32, c_void_p, c_char_p, c_char_p],
    "ftbdd_model_add_distribution": [c_int32, c_void_p, c_char_p, c_char_p, c_double, c_char_p],
    "ftbdd_model_add_cut_set": [
        c_int32, c_void_p, c_char_p, c_char_p, c_char_p, POINTER(c_int32), c_int32],
    "ftbdd_model_set_label": [c_int32, c_void_p, c_int32, c_char_p, c_char_p],
    "ftbdd_model_set_attribute": [c_int32, c_void_p, c_int32, c_char_p, c_char_p, c_char_p],
    "ftbdd_results_destroy": [c_int32, c_void_p],
    "ftbdd_results_set_control": [c_int32, c_void_p, c_void_p],
    "ftbdd_results_count": [c_int32, c_void_p, POINTER(c_int32), POINTER(c_int32)],
    "ftbdd_results_find": [c_int32, c_void_p, c_char_p, POINTER(c_int32)],
    "ftbdd_results_rows": [c_int32, c_void_p, c_int32, c_int32, POINTER(c_int32)],
    "ftbdd_results_integer": [c_int32, c_void_p, c_int32, c_int32, c_int32, POINTER(c_int64)],
    "ftbdd_results_number": [c_int32, c_void_p, c_int32, c_int32, c_int32, POINTER(c_double)],
    "ftbdd_results_numbers": [c_int32, c_void_p, c_int32, c_int32, POINTER(c_double), c_int32],
    "ftbdd_results_text": [c_int32, c_void_p, c_int32, c_int32, c_int32, POINTER(c_char_p)],
    "ftbdd_results_open_cursor": [c_int32, c_void_p, c_int32, c_int32, POINTER(c_void_p)],
    "ftbdd_results_write": [c_int32, c_void_p, c_int32, c_int32, c_char_p, WriteFn, c_void_p],
    "ftbdd_self_test": [c_int32, c_void_p, c_int32, c_char_p, WriteFn, c_void_p],
    "ftbdd_settings_create": [c_int32, POINTER(c_void_p)],
    "ftbdd_settings_destroy": [c_int32, c_void_p],
    "ftbdd_settings_load_file": [c_int32, c_void_p, c_char_p],
    "ftbdd_settings_load_json": [c_int32, c_void_p, c_char_p],
    "ftbdd_settings_set": [c_int32, c_void_p, c_char_p, c_char_p],
    "ftbdd_settings_get": [c_int32, c_void_p, c_char_p, POINTER(c_char_p)],
    "ftbdd_settings_append": [c_int32, c_void_p, c_char_p, c_char_p],
    "ftbdd_settings_check": [c_int32, c_void_p],
    "ftbdd_settings_write": [c_int32, c_void_p, c_int32, c_char_p, WriteFn, c_void_p],
    "ftbdd_settings_list_keys": [c_int32, c_void_p, POINTER(c_void_p)],
    "ftbdd_settings_list_plugins": [c_int32, c_void_p, POINTER(c_void_p)],
}
