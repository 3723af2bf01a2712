! An analysis: a snapshot of a model, its settings, and the diagrams compiled so far.
module ftbdd_analysis_module
  use ftbdd_support
  use ftbdd_control_module, only: control_handle, ftbdd_control
  use ftbdd_listing_module, only: ftbdd_listing, take_notes
  use ftbdd_model_module, only: ftbdd_model
  use ftbdd_results_module, only: ftbdd_results
  use ftbdd_settings_module, only: ftbdd_settings
  implicit none
  private
  public :: ftbdd_analysis

  type :: ftbdd_analysis
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create, destroy, set_control, configure, set_probability, set_parameter
    procedure :: set_mission_time, reset, run, what_if, diagram, write_dot
  end type

contains

  ! Checks and copies the model, and starts under the model's control.
  subroutine create(self, model, error, settings)
    class(ftbdd_analysis), intent(inout) :: self
    type(ftbdd_model), intent(in) :: model
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_settings), intent(in), optional :: settings
    call self%destroy()
    call check(error, ftbdd_analysis_create(model%handle, self%handle), model%handle)
    if (present(settings)) call self%configure(settings, error)
  end subroutine

  subroutine destroy(self)
    class(ftbdd_analysis), intent(inout) :: self
    if (ftbdd_analysis_destroy(self%handle) == FTBDD_OK) self%handle = c_null_ptr
  end subroutine

  ! Puts later calls under `control`, or under none if it is absent.
  subroutine set_control(self, error, control)
    class(ftbdd_analysis), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_control), intent(in), optional :: control
    call check(error, ftbdd_analysis_set_control(self%handle, control_handle(control)), self%handle)
  end subroutine

  ! Replaces all settings. Diagrams are kept unless others are needed.
  subroutine configure(self, settings, error)
    class(ftbdd_analysis), intent(in) :: self
    type(ftbdd_settings), intent(in) :: settings
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_configure(self%handle, settings%handle), self%handle)
  end subroutine

  ! Overrides an event's probability or frequency. Only a house event rebuilds anything.
  subroutine set_probability(self, event, probability, error)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: event
    real(ftbdd_real), intent(in) :: probability
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_set_probability(self%handle, to_c(event), probability), &
               self%handle)
  end subroutine

  subroutine set_parameter(self, name, value, error)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: name
    real(ftbdd_real), intent(in) :: value
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_set_parameter(self%handle, to_c(name), value), self%handle)
  end subroutine

  subroutine set_mission_time(self, hours, error)
    class(ftbdd_analysis), intent(in) :: self
    real(ftbdd_real), intent(in) :: hours
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_set_mission_time(self%handle, hours), self%handle)
  end subroutine

  ! Withdraws every probability and parameter that was set.
  subroutine reset(self, error)
    class(ftbdd_analysis), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_reset(self%handle), self%handle)
  end subroutine

  ! Replaces `results`. After a limit or a cancellation they hold what did finish.
  subroutine run(self, results, error)
    class(ftbdd_analysis), intent(in) :: self
    type(ftbdd_results), intent(inout) :: results
    type(ftbdd_error), intent(inout) :: error
    call results%destroy()
    call check(error, ftbdd_analysis_run(self%handle, results%handle), self%handle)
  end subroutine

  ! Quantifies each scenario of a CSV file, and writes a report to either `path` or `text`.
  subroutine what_if(self, scenarios, format, error, path, text, notes)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: scenarios
    integer(ftbdd_int), intent(in) :: format
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: path
    character(:), allocatable, intent(out), optional :: text
    type(ftbdd_string), allocatable, intent(out), optional :: notes(:)
    type(text_buffer), target :: buffer
    type(ftbdd_listing) :: listing
    call check(error, ftbdd_analysis_what_if(self%handle, to_c(scenarios), format, to_c(path), &
               writer(present(text)), c_loc(buffer), listing%handle), self%handle)
    if (present(text)) call take_text(buffer, text)
    call take_notes(listing, error, notes)
  end subroutine

  ! The decision diagram of `target`: the FTBDD_NODE_, FTBDD_EDGE_ and FTBDD_ENTRY_ fields.
  subroutine diagram(self, target, max_nodes, listing, error)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: target
    integer(ftbdd_int), intent(in) :: max_nodes
    type(ftbdd_listing), intent(inout) :: listing
    type(ftbdd_error), intent(inout) :: error
    call listing%destroy()
    call check(error, ftbdd_analysis_diagram(self%handle, to_c(target), max_nodes, &
                                             listing%handle), self%handle)
  end subroutine

  ! Draws the same diagram in Graphviz DOT.
  subroutine write_dot(self, target, max_nodes, error, path, text)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: target
    integer(ftbdd_int), intent(in) :: max_nodes
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: path
    character(:), allocatable, intent(out), optional :: text
    type(text_buffer), target :: buffer
    call check(error, ftbdd_analysis_write_dot(self%handle, to_c(target), max_nodes, to_c(path), &
                                               writer(present(text)), c_loc(buffer)), self%handle)
    if (present(text)) call take_text(buffer, text)
  end subroutine
end module
