! An analysis: a snapshot of a model, its settings, and the diagrams compiled so far.
module ftbdd_analysis_module
  use ftbdd_support
  use ftbdd_batches_module, only: batches
  use ftbdd_control_module, only: control_handle, ftbdd_control
  use ftbdd_listing_module, only: ftbdd_listing, take_notes
  use ftbdd_model_module, only: ftbdd_model
  use ftbdd_results_module, only: ftbdd_results
  use ftbdd_settings_module, only: ftbdd_settings
  implicit none
  private
  public :: ftbdd_analysis

  type, extends(batches) :: ftbdd_analysis
  contains
    procedure :: create, destroy, set_control, configure, run, what_if_file, what_if_buffer
    procedure :: set_probability, get_probability, reset_probability, set_flag, reset_flag, clone
    procedure :: set_parameter, get_parameter, reset_parameter, reset
    procedure :: set_mission_time, get_mission_time, list_model, list_diagram, write_dot
  end type

contains

  ! Checks and copies the model, and starts under the model's control. `take_model` saves the copy,
  ! and leaves the model empty.
  subroutine create(self, model, error, settings, take_model)
    class(ftbdd_analysis), intent(inout) :: self
    type(ftbdd_model), intent(in) :: model
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_settings), intent(in), optional :: settings
    logical, intent(in), optional :: take_model
    call self%destroy()
    if (flag(take_model) /= 0) then
      call check(error, ftbdd_analysis_take_model(model%handle, self%handle), model%handle)
    else
      call check(error, ftbdd_analysis_create(model%handle, self%handle), model%handle)
    end if
    if (present(settings)) call self%configure(settings, error)
  end subroutine

  ! Replaces `other`, for another thread. It shares all that is compiled.
  subroutine clone(self, other, error)
    class(ftbdd_analysis), intent(in) :: self
    type(ftbdd_analysis), intent(inout) :: other
    type(ftbdd_error), intent(inout) :: error
    call other%destroy()
    call check(error, ftbdd_analysis_clone(self%handle, other%handle), self%handle)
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

  ! An event's probability, frequency or state at the mission time, after the overrides.
  real(ftbdd_real) function get_probability(self, event, error) result(value)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: event
    type(ftbdd_error), intent(inout) :: error
    value = undefined()
    call check(error, ftbdd_analysis_get_probability(self%handle, to_c(event), value), self%handle)
  end function

  subroutine reset_probability(self, event, error)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: event
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_reset_probability(self%handle, to_c(event)), self%handle)
  end subroutine

  subroutine set_parameter(self, name, value, error)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: name
    real(ftbdd_real), intent(in) :: value
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_set_parameter(self%handle, to_c(name), value), self%handle)
  end subroutine

  real(ftbdd_real) function get_parameter(self, name, error) result(value)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: name
    type(ftbdd_error), intent(inout) :: error
    value = undefined()
    call check(error, ftbdd_analysis_get_parameter(self%handle, to_c(name), value), self%handle)
  end function

  subroutine reset_parameter(self, name, error)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: name
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_reset_parameter(self%handle, to_c(name)), self%handle)
  end subroutine

  subroutine set_mission_time(self, hours, error)
    class(ftbdd_analysis), intent(in) :: self
    real(ftbdd_real), intent(in) :: hours
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_set_mission_time(self%handle, hours), self%handle)
  end subroutine

  real(ftbdd_real) function get_mission_time(self, error) result(hours)
    class(ftbdd_analysis), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    hours = undefined()
    call check(error, ftbdd_analysis_get_mission_time(self%handle, hours), self%handle)
  end function

  ! Makes an event or a gate true or false. That rebuilds unless it is `changeable`.
  subroutine set_flag(self, event, state, error)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: event
    logical, intent(in) :: state
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_set_flag(self%handle, to_c(event), flag(state)), self%handle)
  end subroutine

  subroutine reset_flag(self, event, error)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: event
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_reset_flag(self%handle, to_c(event)), self%handle)
  end subroutine

  ! Withdraws every override.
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
  subroutine what_if_file(self, scenarios, format, error, path, text, notes)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: scenarios
    integer(ftbdd_int), intent(in) :: format
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: path
    character(:), allocatable, intent(out), optional :: text
    type(ftbdd_string), allocatable, intent(out), optional :: notes(:)
    type(text_buffer), target :: buffer
    type(ftbdd_listing) :: listing
    call check(error, ftbdd_analysis_what_if_file(self%handle, to_c(scenarios), format, &
               to_c(path), writer(present(text)), c_loc(buffer), listing%handle), self%handle)
    if (present(text)) call take_text(buffer, text)
    call take_notes(listing, error, notes)
  end subroutine

  ! The same for the bytes of a file. `name` stands for it in messages.
  subroutine what_if_buffer(self, bytes, format, error, path, text, notes, name)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: bytes
    integer(ftbdd_int), intent(in) :: format
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: path, name
    character(:), allocatable, intent(out), optional :: text
    type(ftbdd_string), allocatable, intent(out), optional :: notes(:)
    type(text_buffer), target :: buffer
    type(ftbdd_listing) :: listing
    call check(error, ftbdd_analysis_what_if_buffer(self%handle, bytes, len(bytes, ftbdd_long), &
               to_c(name), format, to_c(path), writer(present(text)), c_loc(buffer), &
               listing%handle), self%handle)
    if (present(text)) call take_text(buffer, text)
    call take_notes(listing, error, notes)
  end subroutine

  ! The fields of the model's check, with CCF groups expanded.
  subroutine list_model(self, listing, error)
    class(ftbdd_analysis), intent(in) :: self
    type(ftbdd_listing), intent(inout) :: listing
    type(ftbdd_error), intent(inout) :: error
    call listing%destroy()
    call check(error, ftbdd_analysis_list_model(self%handle, listing%handle), self%handle)
  end subroutine

  ! The decision diagram of `target`: the FTBDD_NODE_, FTBDD_EDGE_ and FTBDD_ENTRY_ fields.
  subroutine list_diagram(self, target, max_nodes, listing, error)
    class(ftbdd_analysis), intent(in) :: self
    character(*), intent(in) :: target
    integer(ftbdd_int), intent(in) :: max_nodes
    type(ftbdd_listing), intent(inout) :: listing
    type(ftbdd_error), intent(inout) :: error
    call listing%destroy()
    call check(error, ftbdd_analysis_list_diagram(self%handle, to_c(target), max_nodes, &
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
