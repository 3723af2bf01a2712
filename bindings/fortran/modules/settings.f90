! Settings for an analysis or a manager. A call that fails changes nothing.
module ftbdd_settings_module
  use ftbdd_support
  use ftbdd_listing_module, only: ftbdd_listing
  implicit none
  private
  public :: ftbdd_settings, settings_handle

  type :: ftbdd_settings
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create, destroy, load_file, load_json, get_json, append, list_keys, list_plugins
    procedure :: self_test
    procedure :: check => check_settings
    procedure :: write => write_document
    procedure, private :: set_text, set_integer, set_real, set_logical
    generic :: set => set_text, set_integer, set_real, set_logical
  end type

contains

  pure type(c_ptr) function settings_handle(settings)
    type(ftbdd_settings), intent(in), optional :: settings
    settings_handle = c_null_ptr
    if (present(settings)) settings_handle = settings%handle
  end function

  subroutine create(self, error)
    class(ftbdd_settings), intent(inout) :: self
    type(ftbdd_error), intent(inout) :: error
    call self%destroy()
    call check(error, ftbdd_settings_create(self%handle))
  end subroutine

  subroutine destroy(self)
    class(ftbdd_settings), intent(inout) :: self
    if (ftbdd_settings_destroy(self%handle) == FTBDD_OK) self%handle = c_null_ptr
  end subroutine

  ! Sets the keys of a JSON file, and keeps the others.
  subroutine load_file(self, path, error)
    class(ftbdd_settings), intent(in) :: self
    character(*), intent(in) :: path
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_settings_load_file(self%handle, to_c(path)), self%handle)
  end subroutine

  subroutine load_json(self, json, error)
    class(ftbdd_settings), intent(in) :: self
    character(*), intent(in) :: json
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_settings_load_json(self%handle, to_c(json)), self%handle)
  end subroutine

  ! Sets one dotted key to a JSON value or a bare word.
  subroutine set_text(self, key, value, error)
    class(ftbdd_settings), intent(in) :: self
    character(*), intent(in) :: key, value
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_settings_set(self%handle, to_c(key), to_c(value)), self%handle)
  end subroutine

  subroutine set_integer(self, key, value, error)
    class(ftbdd_settings), intent(in) :: self
    character(*), intent(in) :: key
    integer(ftbdd_int), intent(in) :: value
    type(ftbdd_error), intent(inout) :: error
    character(12) :: text
    write (text, '(i0)') value
    call self%set(key, text, error)
  end subroutine

  subroutine set_real(self, key, value, error)
    class(ftbdd_settings), intent(in) :: self
    character(*), intent(in) :: key
    real(ftbdd_real), intent(in) :: value
    type(ftbdd_error), intent(inout) :: error
    character(24) :: text
    write (text, '(es24.16e3)') value
    call self%set(key, adjustl(text), error)
  end subroutine

  subroutine set_logical(self, key, value, error)
    class(ftbdd_settings), intent(in) :: self
    character(*), intent(in) :: key
    logical, intent(in) :: value
    type(ftbdd_error), intent(inout) :: error
    call self%set(key, merge('true ', 'false', value), error)
  end subroutine

  ! The value of one dotted key.
  subroutine get_json(self, key, json, error)
    class(ftbdd_settings), intent(in) :: self
    character(*), intent(in) :: key
    character(:), allocatable, intent(out) :: json
    type(ftbdd_error), intent(inout) :: error
    type(c_ptr) :: lent
    lent = c_null_ptr
    call check(error, ftbdd_settings_get(self%handle, to_c(key), lent), self%handle)
    call from_c(lent, json)
  end subroutine

  ! Adds to a key that holds a list of names or paths, such as "targets".
  subroutine append(self, key, name, error)
    class(ftbdd_settings), intent(in) :: self
    character(*), intent(in) :: key, name
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_settings_append(self%handle, to_c(key), to_c(name)), self%handle)
  end subroutine

  ! Refuses combinations that have no meaning.
  subroutine check_settings(self, error)
    class(ftbdd_settings), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_settings_check(self%handle), self%handle)
  end subroutine

  ! Writes an FTBDD_DOCUMENT_ to either `path` or `text`.
  subroutine write_document(self, document, error, path, text)
    class(ftbdd_settings), intent(in) :: self
    integer(ftbdd_int), intent(in) :: document
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: path
    character(:), allocatable, intent(out), optional :: text
    type(text_buffer), target :: buffer
    call check(error, ftbdd_settings_write(self%handle, document, to_c(path), &
                                           writer(present(text)), c_loc(buffer)), self%handle)
    if (present(text)) call take_text(buffer, text)
  end subroutine

  ! Checks the installation against known answers, and writes a record to either `path` or `text`.
  subroutine self_test(self, format, error, path, text)
    class(ftbdd_settings), intent(in) :: self
    integer(ftbdd_int), intent(in) :: format
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: path
    character(:), allocatable, intent(out), optional :: text
    type(text_buffer), target :: buffer
    call check(error, ftbdd_self_test(self%handle, format, to_c(path), writer(present(text)), &
                                      c_loc(buffer)), self%handle)
    if (present(text)) call take_text(buffer, text)
  end subroutine

  subroutine list_keys(self, listing, error)
    class(ftbdd_settings), intent(in) :: self
    type(ftbdd_listing), intent(inout) :: listing
    type(ftbdd_error), intent(inout) :: error
    call listing%destroy()
    call check(error, ftbdd_settings_list_keys(self%handle, listing%handle), self%handle)
  end subroutine

  subroutine list_plugins(self, listing, error)
    class(ftbdd_settings), intent(in) :: self
    type(ftbdd_listing), intent(inout) :: listing
    type(ftbdd_error), intent(inout) :: error
    call listing%destroy()
    call check(error, ftbdd_settings_list_plugins(self%handle, listing%handle), self%handle)
  end subroutine
end module
