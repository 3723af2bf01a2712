! Tests the Fortran binding. Expected values are closed forms.
module test_callbacks
  use ftbdd
  implicit none

  ! Both members fail together, with a probability that grows to 1 at `horizon`.
  type, extends(ftbdd_law) :: ramp
    real(ftbdd_real) :: horizon = 500
  contains
    procedure :: evaluate
  end type

  type, extends(ftbdd_progress) :: impatient
    logical :: heard = .false.
  contains
    procedure :: report
  end type

  type, extends(ftbdd_courier) :: next_door
    type(ftbdd_analysis) :: worker
    type(ftbdd_error) :: error
    integer :: jobs = 0
  contains
    procedure :: send
  end type

contains

  subroutine send(self, worker, job, answer)
    class(next_door), intent(inout) :: self
    integer(ftbdd_int), intent(in) :: worker
    character(*), intent(in) :: job
    character(:), allocatable, intent(out) :: answer
    self%jobs = self%jobs + worker
    call self%worker%do_job(job, answer, self%error)
  end subroutine

  subroutine evaluate(self, time, probabilities, failed)
    class(ramp), intent(inout) :: self
    real(ftbdd_real), intent(in) :: time
    real(ftbdd_real), intent(out) :: probabilities(0:)
    logical, intent(inout) :: failed
    probabilities = 0
    probabilities(3) = min(time / self%horizon, 1.0_ftbdd_real)
    probabilities(0) = 1 - probabilities(3)
    failed = time > self%horizon
  end subroutine

  subroutine report(self, phase, fraction, cancel)
    class(impatient), intent(inout) :: self
    character(*), intent(in) :: phase
    real(ftbdd_real), intent(in) :: fraction
    logical, intent(inout) :: cancel
    self%heard = phase /= '' .and. fraction >= 0 .and. fraction <= 1
    cancel = .true.
  end subroutine
end module

program fortran_test
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use ftbdd
  use test_callbacks, only: impatient, next_door, ramp
  implicit none
  integer, parameter :: dp = ftbdd_real, none(0) = 0
  real(dp), parameter :: pumps_value = 0.001_dp + 0.999_dp * 0.02_dp * 0.03_dp
  character, parameter :: lf = achar(10)
  type(ftbdd_error) :: error
  type(ftbdd_model) :: model
  type(ftbdd_settings) :: settings
  type(ftbdd_analysis) :: analysis
  type(ftbdd_results) :: results
  type(ftbdd_listing) :: listing
  type(ftbdd_cursor) :: cursor
  type(ftbdd_cut_set) :: set
  type(ftbdd_string), allocatable :: texts(:)
  character(:), allocatable :: text
  integer :: pump_a, pump_b, valve, both, passed = 0, failed = 0

  call builds_walks_and_requantifies()
  call loads_a_file_and_swaps_plugins()
  call expressions()
  call event_trees()
  call groups()
  call monitor_and_batches()
  call documents()
  call functions_and_families()
  call failures()
  call proven_digits()

  call cursor%destroy()
  call listing%destroy()
  call results%destroy()
  call analysis%destroy()
  call settings%destroy()
  call model%destroy()
  print '(i0, a, i0, a)', passed, ' passed, ', failed, ' failed'
  if (failed > 0) error stop

contains

  subroutine builds_walks_and_requantifies()
    type(ftbdd_result) :: top
    character(20) :: padded
    integer :: literals(3), orders(3)
    real(dp) :: values(3)
    call build_pumps()
    call settings%set('cut_sets.list', 1, error)
    call settings%set('importance', .true., error)
    call near(solve('débit'), pumps_value, 'in memory')
    top = results%get(1, error)
    call expect(top%name == 'débit' .and. top%is_exact .and. .not. top%is_frequency, 'result')
    call expect(results%rebuilt(error), 'built')
    call expect(all(nint(results%numbers(1, FTBDD_ORDER_COUNT, error)) == [0, 1, 1]), 'orders')
    call expect(.not. results%has(1, FTBDD_CURVE_TIME), 'no curve')
    call results%get_texts(1, FTBDD_IMPORTANCE_NAME, texts, error)
    call near(results%number(1, FTBDD_IMPORTANCE_MIF, error, row_of('valve')), 0.9994_dp, 'mif')

    call results%open_cursor(1, cursor, error)
    call expect(cursor%next(set, error), 'a listed set')
    call expect(size(set%events) == 1 .and. set%events(1)%text == 'valve', 'its name')
    call near(sum_of_sets(), 0.0_dp, 'no more listed sets')
    call results%open_cursor(1, cursor, error, FTBDD_SETS_ALL)
    call near(sum_of_sets(), 0.0016_dp, 'all sets')
    call results%open_cursor(1, cursor, error, FTBDD_SETS_ALL)
    call expect(cursor%next_batch(literals, orders, values, error) == 2, 'a batch')
    call near(sum(orders(:2) * values(:2)), 0.0022_dp, 'its orders and values')

    padded = 'pompe-α'
    call analysis%set_probability(padded, 1.0_dp, error)
    call near(rerun('débit'), 0.001_dp + 0.999_dp * 0.03_dp, 'requantified')
    call expect(.not. results%rebuilt(error), 'reused')
    call analysis%set_probability('valve', 0.5_dp, error)
    call analysis%reset_probability(padded, error)
    call near(analysis%get_probability(padded, error), 0.02_dp, 'one override withdrawn')
    call analysis%reset(error)
    call near(rerun('débit'), pumps_value, 'reset')
  end subroutine

  subroutine monitor_and_batches()
    type(next_door), target :: courier
    character(8) :: name
    integer :: step
    call build_pumps()
    call settings%self_test(FTBDD_FORMAT_TEXT, error, text=text)
    call expect(index(text, 'passed all') > 0, 'self-test')
    call settings%load_json('{"changeable": ["both"]}', error)
    call near(solve('débit'), pumps_value, 'with a switch')
    call analysis%set_flag('both', .false., error)
    call near(rerun('débit'), 0.001_dp, 'flagged')
    call expect(.not. results%rebuilt(error), 'switched')
    call analysis%reset_flag('both', error)

    call analysis%add_scenario('fire', ['p*'], [1.0_dp], error, 0.25_dp)
    call analysis%load_scenarios_buffer('scenario,frequency,valve'//lf//'flood,2,0'//lf, error)
    call analysis%run_scenarios(results, error)
    call near(value_of('débit'), 0.2512_dp, 'weighted total')
    call analysis%run_pairs(['p*'], results, error, 100.0_dp)
    call near(results%number(1, FTBDD_PAIR_VALUE, error), 1.0_dp, 'the worst pair')

    call analysis%clear_scenarios(error)
    do step = 0, 4999
      write (name, '(i0)') step
      call analysis%add_scenario(name, ['valve'], [step / 5e3_dp], error, 1.0_dp)
    end do
    call analysis%clone(courier%worker, error)
    call analysis%set_workers(1, error, courier)
    call analysis%run_scenarios(results, error)
    call near(value_of('débit'), 3 + 0.9994_dp * 4999 / 2, 'shared')
    call expect(courier%jobs > 0 .and. .not. courier%error%failed(), 'sent')
    call analysis%set_workers(0, error)
    call courier%worker%destroy()

    call model%list_definitions(listing, error)
    call expect(listing%rows(FTBDD_ARGUMENT_FORMULA, error) == 4, 'read back')
    call model%remove(FTBDD_ITEM_EVENT, 'both', error)
    call model%add_gate('both', FTBDD_GATE_OR, [pump_a, pump_b], error)
    call near(solve('débit'), 1 - 0.999_dp * 0.98_dp * 0.97_dp, 'replaced')
  end subroutine

  subroutine loads_a_file_and_swaps_plugins()
    character(11), parameter :: plugins(2) = ['depth-first', 'weighted   ']
    integer :: i, position, count, targets
    call start()
    call model%load_file('tests/models/plant.xml', error)
    do i = 1, size(plugins)
      call settings%set('ordering.plugin', plugins(i), error)
      call near(solve('LOOP:S5'), 0.03_dp * (1e-6_dp + (1 - 1e-6_dp) * 1.5e-3_dp**2), plugins(i))
      position = results%find('LOOP:S3', error)
      call results%get_text(position, FTBDD_DIAGRAM_ORDER, text, error)
      call holds(trim(plugins(i)))
    end do
    count = results%count(error, targets)
    call expect(targets == 5 .and. count > 5, 'sequences, then totals')
  end subroutine

  subroutine expressions()
    integer :: number, operands(2), law, fans(3), i
    call start()
    call model%add_number(1e-3_dp, error, number)
    call model%add_parameter('rate', number, error, unit='hours-1')
    call model%add_named_expression('parameter', 'rate', error, operands(1))
    call model%add_expression('system-mission-time', none, error, operands(2))
    call model%add_expression('exponential', operands, error, law)
    do i = 1, 3
      call model%add_event(achar(96 + i), FTBDD_EVENT_KIND_BASIC, law, error, fans(i))
    end do
    call model%add_gate('top', FTBDD_GATE_CARDINALITY, fans(3:1:-1), error, min=1, max=2)
    call analysis%create(model, error, take_model=.true.)
    call model%check(error, listing)
    call expect(all(nint(listing%numbers(FTBDD_MODEL_GATES, error)) == [0]), 'given up')
    call analysis%list_model(listing, error)
    call expect(all(nint(listing%numbers(FTBDD_MODEL_GATES, error)) == [1]), 'taken')
    call analysis%set_parameter('rate', 2e-3_dp, error)
    call analysis%set_mission_time(100.0_dp, error)
    call near(rerun('top'), 3 * exp(-0.2_dp) * (1 - exp(-0.2_dp)), 'expressions')
    call analysis%reset_parameter('rate', error)
    call near(analysis%get_parameter('rate', error), 1e-3_dp, 'parameter')
    call near(analysis%get_mission_time(error), 100.0_dp, 'mission time')

    call build_pumps()
    call model%add_cut_set('list', [pump_a, pump_b], error)
    call model%add_substitution('rule', both, [pump_b], valve, error)
    call settings%append('targets', 'list', error)
    call settings%set('method', 'rare-event', error)
    call near(solve('list'), 0.02_dp * 0.001_dp, 'substitution')

    call build_pumps()
    call model%add_basic_event('recovery', 0.5_dp, error)
    call model%add_sequence('tree', 'S', [valve], error)
    call model%add_initiator('I', 'tree', error)
    call model%add_flag('valve', FTBDD_FLAG_EXCHANGE, error, replacement='pump-b', initiators='I')
    call model%add_exclusion('both', error)
    call model%add_recovery_rule('rule', ['I     ', 'pump-?'], FTBDD_RECOVERY_EDIT, error, &
                                 added=['recovery'])
    call model%add_end_state('damage', 'I:*', error)
    call model%add_distribution('recovery', 'uniform', 0.1_dp, error, 'class')
    call near(solve('damage'), 0.5_dp * 0.03_dp, 'overlays')
  end subroutine

  subroutine event_trees()
    integer :: number, position, isolated, fails, steps(2), path, fork, isolate, phases(2)
    call build_pumps()
    call model%add_sequence('tree', 'S', [-valve, both], error)
    call model%add_number(2.0_dp, error, number)
    call model%add_initiator('I', '', error, number)
    call model%add_to_initiator_group('transients', 'I', error, tree='tree')
    call model%add_consequence('late', 'I', 'S', error)
    call model%add_to_consequence_group('damage', 'late', error)
    call settings%set('cut_sets.prime_implicants', .true., error)
    call near(solve('damage'), 2 * 0.999_dp * 0.0006_dp, 'listed sequence')
    position = results%find('I:S', error)
    call results%open_cursor(position, cursor, error)
    call expect(cursor%next(set, error), 'an implicant')
    call expect(set%events(minloc(set%literals, 1))%text == '/valve', 'a negated event')

    call build_pumps()
    call model%add_event('isolated', FTBDD_EVENT_KIND_HOUSE, FTBDD_ID_FALSE, error, isolated)
    call model%add_gate('', FTBDD_GATE_OR, [isolated, valve], error, fails)
    call model%add_step('tree', FTBDD_STEP_COLLECT_FORMULA, '', [fails], error, steps(1))
    call model%add_step('tree', FTBDD_STEP_SEQUENCE, 'S', none, error, steps(2))
    call model%add_step('tree', FTBDD_STEP_PATH, 'failure', steps, error, path)
    call model%add_step('tree', FTBDD_STEP_FORK, 'flow', [path], error, fork)
    call model%add_event_tree('tree', fork, error)
    call model%add_functional_event('tree', 'flow', error)
    call model%add_routine(FTBDD_ITEM_SEQUENCE, 'tree', 'S', error)
    call model%add_initiator('I', 'tree', error)
    call model%add_step('', FTBDD_STEP_SET_HOUSE_EVENT, 'isolated', [FTBDD_ID_TRUE], error, isolate)
    call model%add_step('', FTBDD_STEP_PATH, 'test', [isolate], error, phases(1))
    call model%add_step('', FTBDD_STEP_PATH, 'power', none, error, phases(2))
    call model%add_alignment('year', phases, [0.25_dp, 0.75_dp], error)
    call settings%load_json('{"alignment": "year"}', error)
    call near(solve('I:S'), 0.25_dp + 0.75_dp * 0.001_dp, 'steps and phases')
  end subroutine

  subroutine groups()
    type(ramp), target :: law
    integer :: members(2), total, beta
    call build_pumps(members)
    call model%add_group_table('g', members, [integer(ftbdd_long) :: 0, 1, 3], &
                               [0.9_dp, 0.03_dp, 0.07_dp], error)
    call near(solve('both'), 0.07_dp, 'table')
    call build_pumps(members)
    call model%add_group_by_count('g', members, [0.7_dp, 0.2_dp, 0.1_dp], error)
    call near(solve('both'), 0.1_dp, 'by count')
    call build_pumps(members)
    call model%add_group_chain('g', members, [integer(ftbdd_long) :: 0, 1, 2], &
                               [real(dp) :: 1, 0, 0], &
                               [ftbdd_transition(1, 2, 0.02_dp), ftbdd_transition(2, 3, 0.01_dp)], &
                               error, by_count=.true.)
    call near(solve('both'), two_stages(0.02_dp, 0.01_dp), 'chain')
    call build_pumps(members)
    call model%add_group_load_sharing('g', members, [0.01_dp], error)
    call refused(FTBDD_ERROR_INPUT, 'needs 2 failure rates')
    call model%add_group_load_sharing('g', members, [0.01_dp, 0.03_dp], error)
    call near(solve('both'), two_stages(0.02_dp, 0.03_dp), 'load sharing')
    call build_pumps(members)
    call model%add_group_shared_repair('g', members, 0.1_dp, 0.5_dp, error)
    call near(solve('both'), 0.08_dp / 1.48_dp, 'shared repair')
    call build_pumps(members)
    call model%add_group_standby('g', members, 1, 0.02_dp, error, standby_rate=0.005_dp)
    call near(solve('both'), two_stages(0.025_dp, 0.02_dp), 'standby')
    call build_pumps(members)
    call model%add_group_callback('g', members, law, error)
    call near(solve('both'), 0.2_dp, 'callback')
    call analysis%set_mission_time(600.0_dp, error)
    call analysis%run(results, error)
    call refused(FTBDD_ERROR_INPUT, "'g'")
    call analysis%destroy()

    call start()
    call model%refer('a', error, members(1))
    call model%refer('b', error, members(2))
    call model%add_gate('top', FTBDD_GATE_AND, members, error)
    call model%add_number(0.2_dp, error, total)
    call model%add_number(0.1_dp, error, beta)
    call model%add_ccf_group('g', 'beta-factor', members, total, [beta], error, levels=[2])
    call near(solve('top'), 0.02_dp + 0.98_dp * 0.18_dp**2, 'common cause')
  end subroutine

  subroutine documents()
    integer :: unit
    call build_pumps()
    call model%set_label(FTBDD_ITEM_EVENT, 'valve', 'Vanne fermée', error)
    call model%set_attribute(FTBDD_ITEM_EVENT, 'valve', 'room', 'R12', error)
    call model%write_dot(error, text=text, gate='both')
    call holds('pump-b')
    call near(solve('débit'), pumps_value, 'labelled')
    call results%write(FTBDD_FORMAT_JSON, error, text=text)
    call holds('"débit"')
    call analysis%write_dot('débit', 10, error, text=text)
    call holds('valve')
    call analysis%list_diagram('débit', 10, listing, error)
    call lists(FTBDD_NODE_NAME, 'valve')
    open (newunit=unit, file='scenarios.csv')
    write (unit, '(a)') 'scenario,valve,pump-b', 'sound,working,0.5'
    close (unit)
    call analysis%what_if_file('scenarios.csv', FTBDD_FORMAT_CSV, error, text=text)
    call holds('0.01')
    call analysis%what_if_buffer('scenario,valve'//lf//'sound,working', FTBDD_FORMAT_JSON, error, &
                                 text=text)
    call holds('"sound"')

    call model%write_mef(error, text=text, notes=texts)
    call holds('"R12"')
    call start()
    call model%load_buffer(text, error)
    call model%check(error, listing)
    call lists(FTBDD_DEFINITION_LABEL, 'Vanne fermée')
    call expect(listing%integer(FTBDD_MODEL_BASIC_EVENTS, error) == 3, 'events')
    call near(listing%number(FTBDD_MODEL_GATES, error), 2.0_dp, 'gates')

    call settings%set('mission_time', 1 / 3.0_dp, error)
    call settings%write(FTBDD_DOCUMENT_SETTINGS, error, path='réglages.json')
    call settings%create(error)
    call settings%load_file('réglages.json', error)
    call settings%get_json('mission_time', text, error)
    call holds('0.3333333333333333')
    call settings%list_keys(listing, error)
    call lists(FTBDD_KEY_VALUE, '0.3333333333333333')
    call settings%list_plugins(listing, error)
    call lists(FTBDD_PLUGIN_NAME, 'sifting')
    call ftbdd_get_version(text)
    call expect(index(text, '1.') == 1, 'version')
  end subroutine

  subroutine functions_and_families()
    real(dp), parameter :: p(3) = [0.1_dp, 0.2_dp, 0.3_dp]
    type(ftbdd_manager) :: manager
    type(ftbdd_function) :: x(3), vote, either, pair, f, g
    type(ftbdd_family) :: family
    type(ftbdd_string) :: decimal
    real(dp) :: if_false
    integer :: i
    call manager%create(error)
    do i = 1, 3
      x(i) = manager%variable(i, error)
    end do
    vote = manager%at_least(2, x, error)
    either = manager%or(x(2), x(3), error)
    pair = manager%and(x(2), x(3), error)
    f = manager%ite(x(1), either, pair, error)
    call expect(manager%equal(f, vote, error), 'ite')
    f = manager%restrict(vote, -1, error)
    call expect(manager%equal(f, pair, error), 'restrict')
    f = manager%exists(vote, [1], error)
    call expect(manager%equal(f, either, error), 'exists')
    f = manager%forall(vote, [1], error)
    call expect(manager%equal(f, pair, error), 'forall')
    f = manager%constant(.true., error)
    g = manager%xor(f, vote, error)
    call expect(.not. manager%equal(g, vote, error), 'unequal')
    call near(manager%probability(g, p, error), 0.902_dp, 'xor')
    call near(manager%probability(x(1), [real(dp) :: 1, 0, 0], error, &
                                  [1e-30_dp, 1.0_dp, 1.0_dp], if_false), 1.0_dp, 'true')
    call near(if_false, 1e-30_dp, 'false')

    call manager%minimal_cut_sets(vote, family, error)
    call near(family%count(error, decimal=decimal), 3.0_dp, 'count')
    call expect(decimal%text == '3', 'decimal count')
    call near(family%count(error, order=1), 0.0_dp, 'count by order')
    call expect(family%max_order(error) == 2, 'largest order')
    call family%open_cursor(cursor, error, p, 1 - p, most_probable=2)
    call near(sum_of_sets(), 0.06_dp + 0.03_dp, 'most probable')
    f = manager%ite(x(1), x(2), x(3), error)
    call manager%prime_implicants(f, family, error)
    call near(family%count(error), 3.0_dp, 'prime implicants')
    g = manager%not(x(2), error)
    call manager%significant_cut_sets(g, [-2], family, error)
    call family%open_cursor(cursor, error)
    call expect(cursor%next(set, error), 'a significant set')
    call expect(sum(set%literals) == -2 .and. size(set%events) == 0, 'its literal')

    call settings%create(error)
    call settings%set('reordering.plugin', 'sifting', error)
    call manager%create(error, settings)
    call manager%set_order([2, 3, 1], error)
    call expect(all(manager%get_order(error) == [2, 3, 1]), 'order')
    do i = 1, 3
      x(i) = manager%variable(i, error)
    end do
    f = manager%ite(x(1), x(2), x(3), error)
    do i = 1, 3
      call manager%release(x(i), error)
    end do
    call expect(manager%statistic(FTBDD_STATISTIC_FUNCTIONS, error) == 1, 'released')
    call expect(manager%node_count(f, error) == 4, 'the condition last')
    call manager%reorder(error)
    call manager%collect(error)
    call expect(manager%node_count(f, error) == 3, 'the condition first')
    call family%destroy()
    call manager%destroy()
  end subroutine

  subroutine failures()
    type(ftbdd_control) :: control
    type(impatient), target :: listener
    call build_pumps()
    call model%load_buffer('<opsa-mef>'//lf//'<define-gat/></opsa-mef>', error, name='broken.xml')
    call model%load_file('néant.xml', error)
    call refused(FTBDD_ERROR_INPUT, 'broken.xml:2')
    call near(solve('débit'), pumps_value, 'usable after an error')
    call expect(ieee_is_nan(value_of('nobody')), 'no result, no number', FTBDD_ERROR_NOT_FOUND)
    call settings%set('ordering.plugin', 'absent', error)
    call analysis%configure(settings, error)
    call refused(FTBDD_ERROR_PLUGIN, 'absent')
    call settings%set('success', 'delete-term', error)
    call settings%check(error)
    call refused(FTBDD_ERROR_SETTINGS, 'success')
    call settings%create(error)
    call settings%set('limits.seconds', 1e-9_dp, error)
    call model%set_limits(error, settings)
    call model%load_file('tests/models/plant.xml', error)
    call refused(FTBDD_LIMIT_TIME, 'limits.seconds')
    call model%destroy()
    call model%check(error)
    call refused(FTBDD_ERROR_ARGUMENT, 'null')

    call build_pumps()
    call analysis%create(model, error)
    call control%create(error)
    call control%cancel(error)
    call analysis%set_control(error, control)
    call analysis%run(results, error)
    call refused(FTBDD_CANCELLED, 'cancel')
    call expect(results%integer(1, FTBDD_RUN_STATUS, error) == FTBDD_CANCELLED, 'partial results')
    call control%reset(error)
    call near(rerun('débit'), pumps_value, 'usable after a cancellation')

    call start()
    call model%set_control(error, control)
    call model%load_file('tests/models/cooling.xml', error)
    call settings%set('uncertainty.trials', 10000000, error)
    call analysis%create(model, error, settings)
    call control%set_progress(error, listener)
    call analysis%run(results, error)
    call expect(listener%heard, 'progress', FTBDD_CANCELLED)
    call control%destroy()
  end subroutine

  subroutine proven_digits()
    real(dp), parameter :: truth = 1.786181505e-4_dp  ! by the closed form in the model
    type(ftbdd_control) :: control
    real(dp) :: lower, upper
    call start()
    call control%create(error)
    call model%set_control(error, control)
    call model%load_file('tests/models/fans.xml', error)
    call settings%set('engine', 'bounds', error)
    call settings%set('tolerance', 0.01_dp, error)
    call analysis%create(model, error, settings)
    call analysis%run(results, error)
    call control%get_interval(text, lower, upper, error)
    call expect(text == 'too-few-fans' .and. lower < truth .and. truth < upper, 'an interval')
    call control%destroy()
  end subroutine

  subroutine start()
    call model%create(error)
    call settings%create(error)
  end subroutine

  ! With `members`, the target is that both pumps have failed after 100 hours.
  subroutine build_pumps(members)
    integer, intent(out), optional :: members(2)
    call start()
    call model%add_basic_event('pompe-α', 0.02_dp, error, pump_a)
    call model%add_basic_event('pump-b', 0.03_dp, error, pump_b)
    call model%add_basic_event('valve', 0.001_dp, error, valve)
    call model%add_gate('both', FTBDD_GATE_AND, [pump_a, pump_b], error, both)
    call model%add_gate('débit', FTBDD_GATE_OR, [valve, both], error)
    if (.not. present(members)) return
    members = [pump_a, pump_b]
    call settings%load_json('{"targets": ["both"], "mission_time": 100}', error)
  end subroutine

  real(dp) function solve(name)
    character(*), intent(in) :: name
    call analysis%create(model, error, settings)
    solve = rerun(name)
  end function

  real(dp) function rerun(name)
    character(*), intent(in) :: name
    call analysis%run(results, error)
    rerun = value_of(name)
  end function

  real(dp) function value_of(name)
    character(*), intent(in) :: name
    type(ftbdd_result) :: found
    found = results%get(name, error)
    value_of = found%value
  end function

  real(dp) function sum_of_sets()
    sum_of_sets = 0
    do while (cursor%next(set, error))
      sum_of_sets = sum_of_sets + set%value
    end do
  end function

  ! The probability that two exponential stages have ended after 100 hours.
  pure real(dp) function two_stages(first, second)
    real(dp), intent(in) :: first, second
    two_stages = 1 - (first * exp(-100 * second) - second * exp(-100 * first)) / (first - second)
  end function

  pure integer function row_of(name) result(row)
    character(*), intent(in) :: name
    do row = size(texts), 1, -1
      if (texts(row)%text == name) return
    end do
  end function

  ! Also checks the status of every call since the last check.
  subroutine expect(condition, what, status)
    logical, intent(in) :: condition
    character(*), intent(in) :: what
    integer, intent(in), optional :: status
    integer :: wanted
    wanted = FTBDD_OK
    if (present(status)) wanted = status
    if (condition .and. error%status == wanted) then
      passed = passed + 1
    else
      failed = failed + 1
      print '(2a)', 'failed: ', what
      if (error%failed()) print '(2x, a)', error%message
    end if
    call error%clear()
  end subroutine

  subroutine near(value, expected, what)
    real(dp), intent(in) :: value, expected
    character(*), intent(in) :: what
    call expect(abs(value - expected) <= 1e-10_dp * expected, what)
  end subroutine

  subroutine holds(words)
    character(*), intent(in) :: words
    call expect(index(text, words) > 0, 'text with '//words)
  end subroutine

  subroutine lists(field, words)
    integer, intent(in) :: field
    character(*), intent(in) :: words
    call listing%get_texts(field, texts, error)
    call expect(row_of(words) > 0, 'a row with '//words)
  end subroutine

  subroutine refused(status, words)
    integer, intent(in) :: status
    character(*), intent(in) :: words
    logical :: named
    named = .false.
    if (error%failed()) named = index(error%message, words) > 0
    call expect(named, 'an error with '//words, status)
  end subroutine
end program
