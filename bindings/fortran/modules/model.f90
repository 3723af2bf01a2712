! A model as a whole: loading, checking and writing. Definitions may come in any order.
module ftbdd_model_module
  use ftbdd_support
  use ftbdd_control_module, only: control_handle, ftbdd_control
  use ftbdd_overlays_module, only: overlays
  use ftbdd_listing_module, only: ftbdd_listing, take_notes
  use ftbdd_settings_module, only: ftbdd_settings, settings_handle
  implicit none
  private
  public :: ftbdd_model

  type, extends(overlays) :: ftbdd_model
  contains
    procedure :: create, destroy, set_control, set_limits, load_file, load_buffer
    procedure :: write_mef, write_dot, list_definitions, remove
    procedure :: check => check_model
  end type

contains

  subroutine create(self, error)
    class(ftbdd_model), intent(inout) :: self
    type(ftbdd_error), intent(inout) :: error
    call self%destroy()
    call check(error, ftbdd_model_create(self%handle))
  end subroutine

  subroutine destroy(self)
    class(ftbdd_model), intent(inout) :: self
    if (ftbdd_model_destroy(self%handle) == FTBDD_OK) self%handle = c_null_ptr
  end subroutine

  ! Puts later calls under `control`, or under none if it is absent.
  subroutine set_control(self, error, control)
    class(ftbdd_model), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_control), intent(in), optional :: control
    call check(error, ftbdd_model_set_control(self%handle, control_handle(control)), self%handle)
  end subroutine

  ! Puts each later load under the limits of `settings`, or under the defaults if that is absent.
  subroutine set_limits(self, error, settings)
    class(ftbdd_model), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_settings), intent(in), optional :: settings
    call check(error, ftbdd_model_set_limits(self%handle, settings_handle(settings)), self%handle)
  end subroutine

  ! Adds the definitions of a file, whose format is recognised by its content.
  subroutine load_file(self, path, error, flags)
    class(ftbdd_model), intent(in) :: self
    character(*), intent(in) :: path
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: flags
    call check(error, ftbdd_model_load_file(self%handle, to_c(path), or_else(flags, 0)), &
               self%handle)
  end subroutine

  ! The same for the bytes of a file. `name` stands for it in messages.
  subroutine load_buffer(self, bytes, error, name, flags)
    class(ftbdd_model), intent(in) :: self
    character(*), intent(in) :: bytes
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: name
    integer(ftbdd_int), intent(in), optional :: flags
    call check(error, ftbdd_model_load_buffer(self%handle, bytes, len(bytes, ftbdd_long), &
                                              to_c(name), or_else(flags, 0)), self%handle)
  end subroutine

  ! `summary` receives the FTBDD_MODEL_, FTBDD_DEFINITION_, FTBDD_TOP_GATE_ and FTBDD_NOTE_ fields.
  subroutine check_model(self, error, summary)
    class(ftbdd_model), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_listing), intent(inout), optional :: summary
    type(ftbdd_listing) :: made
    call check(error, ftbdd_model_check(self%handle, made%handle), self%handle)
    if (present(summary)) then
      call summary%destroy()
      summary = made
    else
      call made%destroy()
    end if
  end subroutine

  ! Reads the model back. The header definitions.h describes the tables.
  subroutine list_definitions(self, definitions, error)
    class(ftbdd_model), intent(in) :: self
    type(ftbdd_listing), intent(inout) :: definitions
    type(ftbdd_error), intent(inout) :: error
    call definitions%destroy()
    call check(error, ftbdd_model_list_definitions(self%handle, definitions%handle), self%handle)
  end subroutine

  ! Takes an FTBDD_ITEM_ out. Whatever used it uses the next one of that name.
  subroutine remove(self, item, name, error)
    class(ftbdd_model), intent(in) :: self
    integer(ftbdd_int), intent(in) :: item
    character(*), intent(in) :: name
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_remove(self%handle, item, to_c(name)), self%handle)
  end subroutine

  ! Writes Open-PSA MEF to either `path` or `text`. `notes` say what the MEF cannot carry.
  subroutine write_mef(self, error, path, text, notes)
    class(ftbdd_model), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: path
    character(:), allocatable, intent(out), optional :: text
    type(ftbdd_string), allocatable, intent(out), optional :: notes(:)
    type(text_buffer), target :: buffer
    type(ftbdd_listing) :: listing
    call check(error, ftbdd_model_write_mef(self%handle, to_c(path), writer(present(text)), &
                                            c_loc(buffer), listing%handle), self%handle)
    if (present(text)) call take_text(buffer, text)
    call take_notes(listing, error, notes)
  end subroutine

  ! Draws the fault tree under `gate`, or all of them, in Graphviz DOT.
  subroutine write_dot(self, error, path, text, gate)
    class(ftbdd_model), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: path
    character(:), allocatable, intent(out), optional :: text
    character(*), intent(in), optional :: gate
    type(text_buffer), target :: buffer
    call check(error, ftbdd_model_write_dot(self%handle, to_c(gate), to_c(path), &
                                            writer(present(text)), c_loc(buffer)), self%handle)
    if (present(text)) call take_text(buffer, text)
  end subroutine
end module
