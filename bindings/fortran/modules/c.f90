! Generated from include/ftbdd by bindings/generator/declarations.py. Do not edit.
module ftbdd_c
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
  implicit none

  interface
    function ftbdd_analysis_create(model, analysis) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), intent(inout) :: analysis
      integer(c_int32_t) :: ftbdd_analysis_create
    end function

    function ftbdd_analysis_take_model(model, analysis) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), intent(inout) :: analysis
      integer(c_int32_t) :: ftbdd_analysis_take_model
    end function

    function ftbdd_analysis_clone(analysis, clone) bind(c)
      import
      type(c_ptr), value :: analysis
      type(c_ptr), intent(inout) :: clone
      integer(c_int32_t) :: ftbdd_analysis_clone
    end function

    function ftbdd_analysis_destroy(analysis) bind(c)
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t) :: ftbdd_analysis_destroy
    end function

    function ftbdd_analysis_set_control(analysis, control) bind(c)
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: control
      integer(c_int32_t) :: ftbdd_analysis_set_control
    end function

    function ftbdd_analysis_configure(analysis, settings) bind(c)
      import
      type(c_ptr), value :: analysis
      type(c_ptr), value :: settings
      integer(c_int32_t) :: ftbdd_analysis_configure
    end function

    function ftbdd_analysis_set_probability(analysis, event, probability) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: event(*)
      real(c_double), value :: probability
      integer(c_int32_t) :: ftbdd_analysis_set_probability
    end function

    function ftbdd_analysis_get_probability(analysis, event, probability) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: event(*)
      real(c_double), intent(inout) :: probability
      integer(c_int32_t) :: ftbdd_analysis_get_probability
    end function

    function ftbdd_analysis_reset_probability(analysis, event) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: event(*)
      integer(c_int32_t) :: ftbdd_analysis_reset_probability
    end function

    function ftbdd_analysis_set_flag(analysis, event, state) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: event(*)
      integer(c_int32_t), value :: state
      integer(c_int32_t) :: ftbdd_analysis_set_flag
    end function

    function ftbdd_analysis_reset_flag(analysis, event) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: event(*)
      integer(c_int32_t) :: ftbdd_analysis_reset_flag
    end function

    function ftbdd_analysis_set_parameter(analysis, parameter, value) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: parameter(*)
      real(c_double), value :: value
      integer(c_int32_t) :: ftbdd_analysis_set_parameter
    end function

    function ftbdd_analysis_get_parameter(analysis, parameter, value) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: parameter(*)
      real(c_double), intent(inout) :: value
      integer(c_int32_t) :: ftbdd_analysis_get_parameter
    end function

    function ftbdd_analysis_reset_parameter(analysis, parameter) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: parameter(*)
      integer(c_int32_t) :: ftbdd_analysis_reset_parameter
    end function

    function ftbdd_analysis_reset(analysis) bind(c)
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t) :: ftbdd_analysis_reset
    end function

    function ftbdd_analysis_set_mission_time(analysis, hours) bind(c)
      import
      type(c_ptr), value :: analysis
      real(c_double), value :: hours
      integer(c_int32_t) :: ftbdd_analysis_set_mission_time
    end function

    function ftbdd_analysis_get_mission_time(analysis, hours) bind(c)
      import
      type(c_ptr), value :: analysis
      real(c_double), intent(inout) :: hours
      integer(c_int32_t) :: ftbdd_analysis_get_mission_time
    end function

    function ftbdd_analysis_run(analysis, results) bind(c)
      import
      type(c_ptr), value :: analysis
      type(c_ptr), intent(inout) :: results
      integer(c_int32_t) :: ftbdd_analysis_run
    end function

    function ftbdd_analysis_what_if_file(analysis, scenarios, format, path, write, user, notes) &
        bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: scenarios(*)
      integer(c_int32_t), value :: format
      character(kind=c_char), intent(in) :: path(*)
      type(c_funptr), value :: write
      type(c_ptr), value :: user
      type(c_ptr), intent(inout) :: notes
      integer(c_int32_t) :: ftbdd_analysis_what_if_file
    end function

    function ftbdd_analysis_what_if_buffer(analysis, bytes, size, name, format, path, write, user, &
        notes) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: bytes(*)
      integer(c_int64_t), value :: size
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: format
      character(kind=c_char), intent(in) :: path(*)
      type(c_funptr), value :: write
      type(c_ptr), value :: user
      type(c_ptr), intent(inout) :: notes
      integer(c_int32_t) :: ftbdd_analysis_what_if_buffer
    end function

    function ftbdd_analysis_list_model(analysis, summary) bind(c)
      import
      type(c_ptr), value :: analysis
      type(c_ptr), intent(inout) :: summary
      integer(c_int32_t) :: ftbdd_analysis_list_model
    end function

    function ftbdd_analysis_list_diagram(analysis, target, max_nodes, diagram) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: target(*)
      integer(c_int32_t), value :: max_nodes
      type(c_ptr), intent(inout) :: diagram
      integer(c_int32_t) :: ftbdd_analysis_list_diagram
    end function

    function ftbdd_analysis_write_dot(analysis, target, max_nodes, path, write, user) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: target(*)
      integer(c_int32_t), value :: max_nodes
      character(kind=c_char), intent(in) :: path(*)
      type(c_funptr), value :: write
      type(c_ptr), value :: user
      integer(c_int32_t) :: ftbdd_analysis_write_dot
    end function

    function ftbdd_version() bind(c)
      import
      type(c_ptr) :: ftbdd_version
    end function

    function ftbdd_status_text(status) bind(c)
      import
      integer(c_int32_t), value :: status
      type(c_ptr) :: ftbdd_status_text
    end function

    function ftbdd_message(handle) bind(c)
      import
      type(c_ptr), value :: handle
      type(c_ptr) :: ftbdd_message
    end function

    function ftbdd_analysis_add_scenario(analysis, name, frequency, events, values, count) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: frequency
      character(kind=c_char), intent(in) :: events(*)
      real(c_double), intent(in) :: values(*)
      integer(c_int32_t), value :: count
      integer(c_int32_t) :: ftbdd_analysis_add_scenario
    end function

    function ftbdd_analysis_load_scenarios_file(analysis, path) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: ftbdd_analysis_load_scenarios_file
    end function

    function ftbdd_analysis_load_scenarios_buffer(analysis, bytes, size, name) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: bytes(*)
      integer(c_int64_t), value :: size
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t) :: ftbdd_analysis_load_scenarios_buffer
    end function

    function ftbdd_analysis_clear_scenarios(analysis) bind(c)
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t) :: ftbdd_analysis_clear_scenarios
    end function

    function ftbdd_analysis_run_scenarios(analysis, results) bind(c)
      import
      type(c_ptr), value :: analysis
      type(c_ptr), intent(inout) :: results
      integer(c_int32_t) :: ftbdd_analysis_run_scenarios
    end function

    function ftbdd_analysis_run_pairs(analysis, components, factor, results) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: components(*)
      real(c_double), value :: factor
      type(c_ptr), intent(inout) :: results
      integer(c_int32_t) :: ftbdd_analysis_run_pairs
    end function

    function ftbdd_analysis_set_workers(analysis, count, send, user) bind(c)
      import
      type(c_ptr), value :: analysis
      integer(c_int32_t), value :: count
      type(c_funptr), value :: send
      type(c_ptr), value :: user
      integer(c_int32_t) :: ftbdd_analysis_set_workers
    end function

    function ftbdd_analysis_do_job(analysis, job, size, path, write, user) bind(c)
      import
      type(c_ptr), value :: analysis
      character(kind=c_char), intent(in) :: job(*)
      integer(c_int64_t), value :: size
      character(kind=c_char), intent(in) :: path(*)
      type(c_funptr), value :: write
      type(c_ptr), value :: user
      integer(c_int32_t) :: ftbdd_analysis_do_job
    end function

    function ftbdd_control_create(control) bind(c)
      import
      type(c_ptr), intent(inout) :: control
      integer(c_int32_t) :: ftbdd_control_create
    end function

    function ftbdd_control_destroy(control) bind(c)
      import
      type(c_ptr), value :: control
      integer(c_int32_t) :: ftbdd_control_destroy
    end function

    function ftbdd_control_cancel(control) bind(c)
      import
      type(c_ptr), value :: control
      integer(c_int32_t) :: ftbdd_control_cancel
    end function

    function ftbdd_control_reset(control) bind(c)
      import
      type(c_ptr), value :: control
      integer(c_int32_t) :: ftbdd_control_reset
    end function

    function ftbdd_control_set_progress(control, progress, user) bind(c)
      import
      type(c_ptr), value :: control
      type(c_funptr), value :: progress
      type(c_ptr), value :: user
      integer(c_int32_t) :: ftbdd_control_set_progress
    end function

    function ftbdd_control_interval(control, name, lower, upper) bind(c)
      import
      type(c_ptr), value :: control
      type(c_ptr), intent(inout) :: name
      real(c_double), intent(inout) :: lower
      real(c_double), intent(inout) :: upper
      integer(c_int32_t) :: ftbdd_control_interval
    end function

    function ftbdd_cursor_destroy(cursor) bind(c)
      import
      type(c_ptr), value :: cursor
      integer(c_int32_t) :: ftbdd_cursor_destroy
    end function

    function ftbdd_cursor_next(cursor, order, value) bind(c)
      import
      type(c_ptr), value :: cursor
      integer(c_int32_t), intent(inout) :: order
      real(c_double), intent(inout) :: value
      integer(c_int32_t) :: ftbdd_cursor_next
    end function

    function ftbdd_cursor_literals(cursor, literals, capacity) bind(c)
      import
      type(c_ptr), value :: cursor
      integer(c_int32_t), intent(inout) :: literals(*)
      integer(c_int32_t), value :: capacity
      integer(c_int32_t) :: ftbdd_cursor_literals
    end function

    function ftbdd_cursor_next_batch(cursor, literals, literal_capacity, orders, values, &
        set_capacity, count) bind(c)
      import
      type(c_ptr), value :: cursor
      integer(c_int32_t), intent(inout) :: literals(*)
      integer(c_int32_t), value :: literal_capacity
      integer(c_int32_t), intent(inout) :: orders(*)
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t), value :: set_capacity
      integer(c_int32_t), intent(inout) :: count
      integer(c_int32_t) :: ftbdd_cursor_next_batch
    end function

    function ftbdd_cursor_name(cursor, literal, name) bind(c)
      import
      type(c_ptr), value :: cursor
      integer(c_int32_t), value :: literal
      type(c_ptr), intent(inout) :: name
      integer(c_int32_t) :: ftbdd_cursor_name
    end function

    function ftbdd_cursor_origin(cursor, origin) bind(c)
      import
      type(c_ptr), value :: cursor
      type(c_ptr), intent(inout) :: origin
      integer(c_int32_t) :: ftbdd_cursor_origin
    end function

    function ftbdd_model_list_definitions(model, definitions) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), intent(inout) :: definitions
      integer(c_int32_t) :: ftbdd_model_list_definitions
    end function

    function ftbdd_model_remove(model, item, name) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: item
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t) :: ftbdd_model_remove
    end function

    function ftbdd_model_add_sequence(model, tree, name, formulas, count) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: tree(*)
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(in) :: formulas(*)
      integer(c_int32_t), value :: count
      integer(c_int32_t) :: ftbdd_model_add_sequence
    end function

    function ftbdd_model_add_initiator(model, name, tree, frequency) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: tree(*)
      integer(c_int32_t), value :: frequency
      integer(c_int32_t) :: ftbdd_model_add_initiator
    end function

    function ftbdd_model_add_consequence(model, name, initiator, sequence) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: initiator(*)
      character(kind=c_char), intent(in) :: sequence(*)
      integer(c_int32_t) :: ftbdd_model_add_consequence
    end function

    function ftbdd_model_add_to_consequence_group(model, group, member) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: group(*)
      character(kind=c_char), intent(in) :: member(*)
      integer(c_int32_t) :: ftbdd_model_add_to_consequence_group
    end function

    function ftbdd_model_add_to_initiator_group(model, group, tree, member) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: group(*)
      character(kind=c_char), intent(in) :: tree(*)
      character(kind=c_char), intent(in) :: member(*)
      integer(c_int32_t) :: ftbdd_model_add_to_initiator_group
    end function

    function ftbdd_model_add_step(model, tree, kind, name, operands, count, direction, step) &
        bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: tree(*)
      integer(c_int32_t), value :: kind
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(in) :: operands(*)
      integer(c_int32_t), value :: count
      integer(c_int32_t), value :: direction
      integer(c_int32_t), intent(inout) :: step
      integer(c_int32_t) :: ftbdd_model_add_step
    end function

    function ftbdd_model_add_event_tree(model, name, initial_state) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: initial_state
      integer(c_int32_t) :: ftbdd_model_add_event_tree
    end function

    function ftbdd_model_add_functional_event(model, tree, name) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: tree(*)
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t) :: ftbdd_model_add_functional_event
    end function

    function ftbdd_model_add_routine(model, item, tree, name, body) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: item
      character(kind=c_char), intent(in) :: tree(*)
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: body
      integer(c_int32_t) :: ftbdd_model_add_routine
    end function

    function ftbdd_model_add_alignment(model, name, phases, time_fractions, count) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(in) :: phases(*)
      real(c_double), intent(in) :: time_fractions(*)
      integer(c_int32_t), value :: count
      integer(c_int32_t) :: ftbdd_model_add_alignment
    end function

    function ftbdd_family_destroy(family) bind(c)
      import
      type(c_ptr), value :: family
      integer(c_int32_t) :: ftbdd_family_destroy
    end function

    function ftbdd_family_count(family, order, decimal, rounded) bind(c)
      import
      type(c_ptr), value :: family
      integer(c_int32_t), value :: order
      type(c_ptr), intent(inout) :: decimal
      real(c_double), intent(inout) :: rounded
      integer(c_int32_t) :: ftbdd_family_count
    end function

    function ftbdd_family_max_order(family, order) bind(c)
      import
      type(c_ptr), value :: family
      integer(c_int32_t), intent(inout) :: order
      integer(c_int32_t) :: ftbdd_family_max_order
    end function

    function ftbdd_family_open_cursor(family, p, q, count, sets, cursor) bind(c)
      import
      type(c_ptr), value :: family
      real(c_double), intent(in) :: p(*)
      type(c_ptr), value :: q
      integer(c_int32_t), value :: count
      integer(c_int32_t), value :: sets
      type(c_ptr), intent(inout) :: cursor
      integer(c_int32_t) :: ftbdd_family_open_cursor
    end function

    function ftbdd_model_add_ccf_group(model, name, kind, members, member_count, distribution, &
        factors, levels, factor_count) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: kind(*)
      integer(c_int32_t), intent(in) :: members(*)
      integer(c_int32_t), value :: member_count
      integer(c_int32_t), value :: distribution
      integer(c_int32_t), intent(in) :: factors(*)
      type(c_ptr), value :: levels
      integer(c_int32_t), value :: factor_count
      integer(c_int32_t) :: ftbdd_model_add_ccf_group
    end function

    function ftbdd_model_add_group_table(model, name, members, member_count, states, &
        probabilities, state_count) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(in) :: members(*)
      integer(c_int32_t), value :: member_count
      integer(c_int64_t), intent(in) :: states(*)
      real(c_double), intent(in) :: probabilities(*)
      integer(c_int32_t), value :: state_count
      integer(c_int32_t) :: ftbdd_model_add_group_table
    end function

    function ftbdd_model_add_group_by_count(model, name, members, member_count, probabilities, &
        probability_count) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(in) :: members(*)
      integer(c_int32_t), value :: member_count
      real(c_double), intent(in) :: probabilities(*)
      integer(c_int32_t), value :: probability_count
      integer(c_int32_t) :: ftbdd_model_add_group_by_count
    end function

    function ftbdd_model_add_group_chain(model, name, members, member_count, by_count, states, &
        probabilities, state_count, from, to, rates, transition_count) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(in) :: members(*)
      integer(c_int32_t), value :: member_count
      integer(c_int32_t), value :: by_count
      integer(c_int64_t), intent(in) :: states(*)
      real(c_double), intent(in) :: probabilities(*)
      integer(c_int32_t), value :: state_count
      integer(c_int32_t), intent(in) :: from(*)
      integer(c_int32_t), intent(in) :: to(*)
      real(c_double), intent(in) :: rates(*)
      integer(c_int32_t), value :: transition_count
      integer(c_int32_t) :: ftbdd_model_add_group_chain
    end function

    function ftbdd_model_add_group_callback(model, name, members, member_count, by_count, law, &
        user) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(in) :: members(*)
      integer(c_int32_t), value :: member_count
      integer(c_int32_t), value :: by_count
      type(c_funptr), value :: law
      type(c_ptr), value :: user
      integer(c_int32_t) :: ftbdd_model_add_group_callback
    end function

    function ftbdd_model_add_group_load_sharing(model, name, members, member_count, failure_rates, &
        rate_count, repair_rate, crews) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(in) :: members(*)
      integer(c_int32_t), value :: member_count
      real(c_double), intent(in) :: failure_rates(*)
      integer(c_int32_t), value :: rate_count
      real(c_double), value :: repair_rate
      integer(c_int32_t), value :: crews
      integer(c_int32_t) :: ftbdd_model_add_group_load_sharing
    end function

    function ftbdd_model_add_group_shared_repair(model, name, members, member_count, failure_rate, &
        repair_rate, crews) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(in) :: members(*)
      integer(c_int32_t), value :: member_count
      real(c_double), value :: failure_rate
      real(c_double), value :: repair_rate
      integer(c_int32_t), value :: crews
      integer(c_int32_t) :: ftbdd_model_add_group_shared_repair
    end function

    function ftbdd_model_add_group_standby(model, name, members, member_count, active, &
        failure_rate, standby_rate, repair_rate, crews) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(in) :: members(*)
      integer(c_int32_t), value :: member_count
      integer(c_int32_t), value :: active
      real(c_double), value :: failure_rate
      real(c_double), value :: standby_rate
      real(c_double), value :: repair_rate
      integer(c_int32_t), value :: crews
      integer(c_int32_t) :: ftbdd_model_add_group_standby
    end function

    function ftbdd_listing_destroy(listing) bind(c)
      import
      type(c_ptr), value :: listing
      integer(c_int32_t) :: ftbdd_listing_destroy
    end function

    function ftbdd_listing_rows(listing, field, rows) bind(c)
      import
      type(c_ptr), value :: listing
      integer(c_int32_t), value :: field
      integer(c_int32_t), intent(inout) :: rows
      integer(c_int32_t) :: ftbdd_listing_rows
    end function

    function ftbdd_listing_integer(listing, field, row, value) bind(c)
      import
      type(c_ptr), value :: listing
      integer(c_int32_t), value :: field
      integer(c_int32_t), value :: row
      integer(c_int64_t), intent(inout) :: value
      integer(c_int32_t) :: ftbdd_listing_integer
    end function

    function ftbdd_listing_number(listing, field, row, value) bind(c)
      import
      type(c_ptr), value :: listing
      integer(c_int32_t), value :: field
      integer(c_int32_t), value :: row
      real(c_double), intent(inout) :: value
      integer(c_int32_t) :: ftbdd_listing_number
    end function

    function ftbdd_listing_numbers(listing, field, values, capacity) bind(c)
      import
      type(c_ptr), value :: listing
      integer(c_int32_t), value :: field
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t), value :: capacity
      integer(c_int32_t) :: ftbdd_listing_numbers
    end function

    function ftbdd_listing_text(listing, field, row, text) bind(c)
      import
      type(c_ptr), value :: listing
      integer(c_int32_t), value :: field
      integer(c_int32_t), value :: row
      type(c_ptr), intent(inout) :: text
      integer(c_int32_t) :: ftbdd_listing_text
    end function

    function ftbdd_manager_create(settings, manager) bind(c)
      import
      type(c_ptr), value :: settings
      type(c_ptr), intent(inout) :: manager
      integer(c_int32_t) :: ftbdd_manager_create
    end function

    function ftbdd_manager_destroy(manager) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int32_t) :: ftbdd_manager_destroy
    end function

    function ftbdd_manager_set_control(manager, control) bind(c)
      import
      type(c_ptr), value :: manager
      type(c_ptr), value :: control
      integer(c_int32_t) :: ftbdd_manager_set_control
    end function

    function ftbdd_manager_release(manager, f) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int32_t) :: ftbdd_manager_release
    end function

    function ftbdd_manager_constant(manager, value, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int32_t), value :: value
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_constant
    end function

    function ftbdd_manager_variable(manager, literal, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int32_t), value :: literal
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_variable
    end function

    function ftbdd_manager_not(manager, f, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_not
    end function

    function ftbdd_manager_and(manager, f, g, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int64_t), value :: g
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_and
    end function

    function ftbdd_manager_or(manager, f, g, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int64_t), value :: g
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_or
    end function

    function ftbdd_manager_xor(manager, f, g, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int64_t), value :: g
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_xor
    end function

    function ftbdd_manager_ite(manager, f, g, h, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int64_t), value :: g
      integer(c_int64_t), value :: h
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_ite
    end function

    function ftbdd_manager_at_least(manager, min, operands, count, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int32_t), value :: min
      integer(c_int64_t), intent(in) :: operands(*)
      integer(c_int32_t), value :: count
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_at_least
    end function

    function ftbdd_manager_restrict(manager, f, literal, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int32_t), value :: literal
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_restrict
    end function

    function ftbdd_manager_exists(manager, f, variables, count, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int32_t), intent(in) :: variables(*)
      integer(c_int32_t), value :: count
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_exists
    end function

    function ftbdd_manager_forall(manager, f, variables, count, result) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int32_t), intent(in) :: variables(*)
      integer(c_int32_t), value :: count
      integer(c_int64_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_manager_forall
    end function

    function ftbdd_manager_equal(manager, f, g, equal) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int64_t), value :: g
      integer(c_int32_t), intent(inout) :: equal
      integer(c_int32_t) :: ftbdd_manager_equal
    end function

    function ftbdd_manager_probability(manager, f, p, q, count, if_true, if_false) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      real(c_double), intent(in) :: p(*)
      type(c_ptr), value :: q
      integer(c_int32_t), value :: count
      real(c_double), intent(inout) :: if_true
      real(c_double), intent(inout) :: if_false
      integer(c_int32_t) :: ftbdd_manager_probability
    end function

    function ftbdd_manager_node_count(manager, f, nodes) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int64_t), intent(inout) :: nodes
      integer(c_int32_t) :: ftbdd_manager_node_count
    end function

    function ftbdd_manager_minimal_cut_sets(manager, f, family) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      type(c_ptr), intent(inout) :: family
      integer(c_int32_t) :: ftbdd_manager_minimal_cut_sets
    end function

    function ftbdd_manager_prime_implicants(manager, f, family) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      type(c_ptr), intent(inout) :: family
      integer(c_int32_t) :: ftbdd_manager_prime_implicants
    end function

    function ftbdd_manager_significant_cut_sets(manager, f, literals, count, family) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int64_t), value :: f
      integer(c_int32_t), intent(in) :: literals(*)
      integer(c_int32_t), value :: count
      type(c_ptr), intent(inout) :: family
      integer(c_int32_t) :: ftbdd_manager_significant_cut_sets
    end function

    function ftbdd_manager_get_order(manager, variables, capacity) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int32_t), intent(inout) :: variables(*)
      integer(c_int32_t), value :: capacity
      integer(c_int32_t) :: ftbdd_manager_get_order
    end function

    function ftbdd_manager_set_order(manager, variables, count) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int32_t), intent(in) :: variables(*)
      integer(c_int32_t), value :: count
      integer(c_int32_t) :: ftbdd_manager_set_order
    end function

    function ftbdd_manager_reorder(manager, settings) bind(c)
      import
      type(c_ptr), value :: manager
      type(c_ptr), value :: settings
      integer(c_int32_t) :: ftbdd_manager_reorder
    end function

    function ftbdd_manager_collect(manager) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int32_t) :: ftbdd_manager_collect
    end function

    function ftbdd_manager_statistic(manager, statistic, value) bind(c)
      import
      type(c_ptr), value :: manager
      integer(c_int32_t), value :: statistic
      integer(c_int64_t), intent(inout) :: value
      integer(c_int32_t) :: ftbdd_manager_statistic
    end function

    function ftbdd_model_create(model) bind(c)
      import
      type(c_ptr), intent(inout) :: model
      integer(c_int32_t) :: ftbdd_model_create
    end function

    function ftbdd_model_destroy(model) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int32_t) :: ftbdd_model_destroy
    end function

    function ftbdd_model_set_control(model, control) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: control
      integer(c_int32_t) :: ftbdd_model_set_control
    end function

    function ftbdd_model_set_limits(model, settings) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), value :: settings
      integer(c_int32_t) :: ftbdd_model_set_limits
    end function

    function ftbdd_model_load_file(model, path, flags) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: ftbdd_model_load_file
    end function

    function ftbdd_model_load_buffer(model, bytes, size, name, flags) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: bytes(*)
      integer(c_int64_t), value :: size
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: flags
      integer(c_int32_t) :: ftbdd_model_load_buffer
    end function

    function ftbdd_model_check(model, summary) bind(c)
      import
      type(c_ptr), value :: model
      type(c_ptr), intent(inout) :: summary
      integer(c_int32_t) :: ftbdd_model_check
    end function

    function ftbdd_model_write_mef(model, path, write, user, notes) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: path(*)
      type(c_funptr), value :: write
      type(c_ptr), value :: user
      type(c_ptr), intent(inout) :: notes
      integer(c_int32_t) :: ftbdd_model_write_mef
    end function

    function ftbdd_model_write_dot(model, gate, path, write, user) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: gate(*)
      character(kind=c_char), intent(in) :: path(*)
      type(c_funptr), value :: write
      type(c_ptr), value :: user
      integer(c_int32_t) :: ftbdd_model_write_dot
    end function

    function ftbdd_model_refer(model, name, formula) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(inout) :: formula
      integer(c_int32_t) :: ftbdd_model_refer
    end function

    function ftbdd_model_add_basic_event(model, name, probability, formula) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: probability
      integer(c_int32_t), intent(inout) :: formula
      integer(c_int32_t) :: ftbdd_model_add_basic_event
    end function

    function ftbdd_model_add_event(model, name, kind, value, formula) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: kind
      integer(c_int32_t), value :: value
      integer(c_int32_t), intent(inout) :: formula
      integer(c_int32_t) :: ftbdd_model_add_event
    end function

    function ftbdd_model_add_gate(model, name, connective, min, max, arguments, count, formula) &
        bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: connective
      integer(c_int32_t), value :: min
      integer(c_int32_t), value :: max
      integer(c_int32_t), intent(in) :: arguments(*)
      integer(c_int32_t), value :: count
      integer(c_int32_t), intent(inout) :: formula
      integer(c_int32_t) :: ftbdd_model_add_gate
    end function

    function ftbdd_model_add_number(model, value, expression) bind(c)
      import
      type(c_ptr), value :: model
      real(c_double), value :: value
      integer(c_int32_t), intent(inout) :: expression
      integer(c_int32_t) :: ftbdd_model_add_number
    end function

    function ftbdd_model_add_expression(model, operation, arguments, count, expression) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: operation(*)
      integer(c_int32_t), intent(in) :: arguments(*)
      integer(c_int32_t), value :: count
      integer(c_int32_t), intent(inout) :: expression
      integer(c_int32_t) :: ftbdd_model_add_expression
    end function

    function ftbdd_model_add_named_expression(model, operation, name, state, expression) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: operation(*)
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: state(*)
      integer(c_int32_t), intent(inout) :: expression
      integer(c_int32_t) :: ftbdd_model_add_named_expression
    end function

    function ftbdd_model_add_parameter(model, name, value, unit, expression) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: value
      character(kind=c_char), intent(in) :: unit(*)
      integer(c_int32_t), intent(inout) :: expression
      integer(c_int32_t) :: ftbdd_model_add_parameter
    end function

    function ftbdd_model_add_substitution(model, name, hypothesis, source, count, target) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), value :: hypothesis
      integer(c_int32_t), intent(in) :: source(*)
      integer(c_int32_t), value :: count
      integer(c_int32_t), value :: target
      integer(c_int32_t) :: ftbdd_model_add_substitution
    end function

    function ftbdd_model_add_flag(model, events, action, replacement, initiators) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: events(*)
      integer(c_int32_t), value :: action
      character(kind=c_char), intent(in) :: replacement(*)
      character(kind=c_char), intent(in) :: initiators(*)
      integer(c_int32_t) :: ftbdd_model_add_flag
    end function

    function ftbdd_model_add_exclusion(model, gates) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: gates(*)
      integer(c_int32_t) :: ftbdd_model_add_exclusion
    end function

    function ftbdd_model_add_recovery_rule(model, name, wanted, unwanted, removed, added, effect) &
        bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: wanted(*)
      character(kind=c_char), intent(in) :: unwanted(*)
      character(kind=c_char), intent(in) :: removed(*)
      character(kind=c_char), intent(in) :: added(*)
      integer(c_int32_t), value :: effect
      integer(c_int32_t) :: ftbdd_model_add_recovery_rule
    end function

    function ftbdd_model_add_end_state(model, name, sequences) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: sequences(*)
      integer(c_int32_t) :: ftbdd_model_add_end_state
    end function

    function ftbdd_model_add_distribution(model, events, kind, spread, correlation_class) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: events(*)
      character(kind=c_char), intent(in) :: kind(*)
      real(c_double), value :: spread
      character(kind=c_char), intent(in) :: correlation_class(*)
      integer(c_int32_t) :: ftbdd_model_add_distribution
    end function

    function ftbdd_model_add_cut_set(model, list, initiator, success, literals, count) bind(c)
      import
      type(c_ptr), value :: model
      character(kind=c_char), intent(in) :: list(*)
      character(kind=c_char), intent(in) :: initiator(*)
      character(kind=c_char), intent(in) :: success(*)
      integer(c_int32_t), intent(in) :: literals(*)
      integer(c_int32_t), value :: count
      integer(c_int32_t) :: ftbdd_model_add_cut_set
    end function

    function ftbdd_model_set_label(model, item, name, label) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: item
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: label(*)
      integer(c_int32_t) :: ftbdd_model_set_label
    end function

    function ftbdd_model_set_attribute(model, item, name, attribute, value) bind(c)
      import
      type(c_ptr), value :: model
      integer(c_int32_t), value :: item
      character(kind=c_char), intent(in) :: name(*)
      character(kind=c_char), intent(in) :: attribute(*)
      character(kind=c_char), intent(in) :: value(*)
      integer(c_int32_t) :: ftbdd_model_set_attribute
    end function

    function ftbdd_results_destroy(results) bind(c)
      import
      type(c_ptr), value :: results
      integer(c_int32_t) :: ftbdd_results_destroy
    end function

    function ftbdd_results_set_control(results, control) bind(c)
      import
      type(c_ptr), value :: results
      type(c_ptr), value :: control
      integer(c_int32_t) :: ftbdd_results_set_control
    end function

    function ftbdd_results_count(results, targets, totals) bind(c)
      import
      type(c_ptr), value :: results
      integer(c_int32_t), intent(inout) :: targets
      integer(c_int32_t), intent(inout) :: totals
      integer(c_int32_t) :: ftbdd_results_count
    end function

    function ftbdd_results_find(results, name, result) bind(c)
      import
      type(c_ptr), value :: results
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t), intent(inout) :: result
      integer(c_int32_t) :: ftbdd_results_find
    end function

    function ftbdd_results_rows(results, result, field, rows) bind(c)
      import
      type(c_ptr), value :: results
      integer(c_int32_t), value :: result
      integer(c_int32_t), value :: field
      integer(c_int32_t), intent(inout) :: rows
      integer(c_int32_t) :: ftbdd_results_rows
    end function

    function ftbdd_results_integer(results, result, field, row, value) bind(c)
      import
      type(c_ptr), value :: results
      integer(c_int32_t), value :: result
      integer(c_int32_t), value :: field
      integer(c_int32_t), value :: row
      integer(c_int64_t), intent(inout) :: value
      integer(c_int32_t) :: ftbdd_results_integer
    end function

    function ftbdd_results_number(results, result, field, row, value) bind(c)
      import
      type(c_ptr), value :: results
      integer(c_int32_t), value :: result
      integer(c_int32_t), value :: field
      integer(c_int32_t), value :: row
      real(c_double), intent(inout) :: value
      integer(c_int32_t) :: ftbdd_results_number
    end function

    function ftbdd_results_numbers(results, result, field, values, capacity) bind(c)
      import
      type(c_ptr), value :: results
      integer(c_int32_t), value :: result
      integer(c_int32_t), value :: field
      real(c_double), intent(inout) :: values(*)
      integer(c_int32_t), value :: capacity
      integer(c_int32_t) :: ftbdd_results_numbers
    end function

    function ftbdd_results_text(results, result, field, row, text) bind(c)
      import
      type(c_ptr), value :: results
      integer(c_int32_t), value :: result
      integer(c_int32_t), value :: field
      integer(c_int32_t), value :: row
      type(c_ptr), intent(inout) :: text
      integer(c_int32_t) :: ftbdd_results_text
    end function

    function ftbdd_results_open_cursor(results, result, sets, cursor) bind(c)
      import
      type(c_ptr), value :: results
      integer(c_int32_t), value :: result
      integer(c_int32_t), value :: sets
      type(c_ptr), intent(inout) :: cursor
      integer(c_int32_t) :: ftbdd_results_open_cursor
    end function

    function ftbdd_results_write(results, format, table, path, write, user) bind(c)
      import
      type(c_ptr), value :: results
      integer(c_int32_t), value :: format
      integer(c_int32_t), value :: table
      character(kind=c_char), intent(in) :: path(*)
      type(c_funptr), value :: write
      type(c_ptr), value :: user
      integer(c_int32_t) :: ftbdd_results_write
    end function

    function ftbdd_self_test(settings, format, path, write, user) bind(c)
      import
      type(c_ptr), value :: settings
      integer(c_int32_t), value :: format
      character(kind=c_char), intent(in) :: path(*)
      type(c_funptr), value :: write
      type(c_ptr), value :: user
      integer(c_int32_t) :: ftbdd_self_test
    end function

    function ftbdd_settings_create(settings) bind(c)
      import
      type(c_ptr), intent(inout) :: settings
      integer(c_int32_t) :: ftbdd_settings_create
    end function

    function ftbdd_settings_destroy(settings) bind(c)
      import
      type(c_ptr), value :: settings
      integer(c_int32_t) :: ftbdd_settings_destroy
    end function

    function ftbdd_settings_load_file(settings, path) bind(c)
      import
      type(c_ptr), value :: settings
      character(kind=c_char), intent(in) :: path(*)
      integer(c_int32_t) :: ftbdd_settings_load_file
    end function

    function ftbdd_settings_load_json(settings, json) bind(c)
      import
      type(c_ptr), value :: settings
      character(kind=c_char), intent(in) :: json(*)
      integer(c_int32_t) :: ftbdd_settings_load_json
    end function

    function ftbdd_settings_set(settings, key, value) bind(c)
      import
      type(c_ptr), value :: settings
      character(kind=c_char), intent(in) :: key(*)
      character(kind=c_char), intent(in) :: value(*)
      integer(c_int32_t) :: ftbdd_settings_set
    end function

    function ftbdd_settings_get(settings, key, json) bind(c)
      import
      type(c_ptr), value :: settings
      character(kind=c_char), intent(in) :: key(*)
      type(c_ptr), intent(inout) :: json
      integer(c_int32_t) :: ftbdd_settings_get
    end function

    function ftbdd_settings_append(settings, key, name) bind(c)
      import
      type(c_ptr), value :: settings
      character(kind=c_char), intent(in) :: key(*)
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int32_t) :: ftbdd_settings_append
    end function

    function ftbdd_settings_check(settings) bind(c)
      import
      type(c_ptr), value :: settings
      integer(c_int32_t) :: ftbdd_settings_check
    end function

    function ftbdd_settings_write(settings, document, path, write, user) bind(c)
      import
      type(c_ptr), value :: settings
      integer(c_int32_t), value :: document
      character(kind=c_char), intent(in) :: path(*)
      type(c_funptr), value :: write
      type(c_ptr), value :: user
      integer(c_int32_t) :: ftbdd_settings_write
    end function

    function ftbdd_settings_list_keys(settings, listing) bind(c)
      import
      type(c_ptr), value :: settings
      type(c_ptr), intent(inout) :: listing
      integer(c_int32_t) :: ftbdd_settings_list_keys
    end function

    function ftbdd_settings_list_plugins(settings, listing) bind(c)
      import
      type(c_ptr), value :: settings
      type(c_ptr), intent(inout) :: listing
      integer(c_int32_t) :: ftbdd_settings_list_plugins
    end function
  end interface
end module
