! Builds a fault tree, lists its cut sets, takes a pump out of service and quantifies it again.
program example
  use ftbdd
  implicit none
  integer, parameter :: dp = ftbdd_real
  type(ftbdd_error) :: error
  type(ftbdd_model) :: model
  type(ftbdd_settings) :: settings
  type(ftbdd_analysis) :: analysis
  integer :: pump_a, pump_b, valve, both_pumps

  call model%create(error)
  call model%add_basic_event('pump-a', 0.02_dp, error, pump_a)
  call model%add_basic_event('pump-b', 0.03_dp, error, pump_b)
  call model%add_basic_event('valve', 0.001_dp, error, valve)
  call model%add_gate('both-pumps', FTBDD_GATE_AND, [pump_a, pump_b], error, both_pumps)
  call model%add_gate('no-flow', FTBDD_GATE_OR, [valve, both_pumps], error)

  call settings%create(error)
  call settings%set('cut_sets.list', 10, error)
  call analysis%create(model, error, settings)
  call report()
  call analysis%set_probability('pump-a', 1.0_dp, error)
  call report()

  call analysis%destroy()
  call settings%destroy()
  call model%destroy()

contains

  subroutine report()
    type(ftbdd_results) :: results
    type(ftbdd_result) :: top
    type(ftbdd_cursor) :: cursor
    type(ftbdd_cut_set) :: set
    character(6) :: diagram
    integer :: i

    call analysis%run(results, error)
    top = results%get('no-flow', error)
    diagram = merge('built ', 'reused', results%rebuilt(error))
    call results%open_cursor(top%position, cursor, error)
    call stop_if_failed()
    print '(a, f8.6, 3a)', 'no-flow = ', top%value, ' (diagram ', trim(diagram), ')'
    do while (cursor%next(set, error))
      print '(2x, f8.6, *(1x, a))', set%value, (set%events(i)%text, i = 1, size(set%events))
    end do
    call stop_if_failed()
    call cursor%destroy()
    call results%destroy()
  end subroutine

  ! The error holds the first failure of all the calls so far.
  subroutine stop_if_failed()
    if (.not. error%failed()) return
    print '(a)', error%message
    error stop
  end subroutine
end program
