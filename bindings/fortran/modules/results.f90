! What a run found. A value is addressed by the position of a result, a field and a row. Positions
! and rows count from 1: first the targets, then the totals. results.h lists the fields.
module ftbdd_results_module
  use ftbdd_support
  use ftbdd_control_module, only: control_handle, ftbdd_control
  use ftbdd_cursor_module, only: ftbdd_cursor
  implicit none
  private
  public :: ftbdd_result, ftbdd_results

  ! A copy of the main fields of one target or total.
  type :: ftbdd_result
    integer(ftbdd_int) :: position = 0
    character(:), allocatable :: name
    integer(ftbdd_int) :: scope = FTBDD_SCOPE_EVENT
    ! The probability or the frequency; NaN if there is a problem.
    real(ftbdd_real) :: value = 0
    logical :: is_frequency = .false., is_exact = .false.
    character(:), allocatable :: problem
  end type

  type :: ftbdd_results
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: destroy, set_control, find, rebuilt, has, rows, number, numbers
    procedure :: get_text, get_texts, open_cursor
    procedure :: count => result_count
    procedure :: integer => integer_field
    procedure :: write => write_report
    procedure, private :: get_at, get_named
    generic :: get => get_at, get_named
  end type

contains

  subroutine destroy(self)
    class(ftbdd_results), intent(inout) :: self
    if (ftbdd_results_destroy(self%handle) == FTBDD_OK) self%handle = c_null_ptr
  end subroutine

  ! Puts later calls under `control`, or under none if it is absent.
  subroutine set_control(self, error, control)
    class(ftbdd_results), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_control), intent(in), optional :: control
    call check(error, ftbdd_results_set_control(self%handle, control_handle(control)), self%handle)
  end subroutine

  ! How many results there are, and how many of them are `targets`.
  integer(ftbdd_int) function result_count(self, error, targets)
    class(ftbdd_results), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(out), optional :: targets
    integer(ftbdd_int) :: counts(2)
    counts = 0
    call check(error, ftbdd_results_count(self%handle, counts(1), counts(2)), self%handle)
    result_count = sum(counts)
    if (present(targets)) targets = counts(1)
  end function

  ! The position of the first result called `name`.
  integer(ftbdd_int) function find(self, name, error) result(position)
    class(ftbdd_results), intent(in) :: self
    character(*), intent(in) :: name
    type(ftbdd_error), intent(inout) :: error
    position = -1
    call check(error, ftbdd_results_find(self%handle, to_c(name), position), self%handle)
    position = position + 1
  end function

  type(ftbdd_result) function get_at(self, position, error) result(found)
    class(ftbdd_results), intent(in) :: self
    integer(ftbdd_int), intent(in) :: position
    type(ftbdd_error), intent(inout) :: error
    found%position = position
    found%scope = int(self%integer(position, FTBDD_RESULT_SCOPE, error), ftbdd_int)
    found%value = self%number(position, FTBDD_RESULT_VALUE, error)
    found%is_frequency = self%integer(position, FTBDD_RESULT_IS_FREQUENCY, error) /= 0
    found%is_exact = self%integer(position, FTBDD_RESULT_IS_EXACT, error) /= 0
    call self%get_text(position, FTBDD_RESULT_NAME, found%name, error)
    call self%get_text(position, FTBDD_RESULT_PROBLEM, found%problem, error)
  end function

  type(ftbdd_result) function get_named(self, name, error) result(found)
    class(ftbdd_results), intent(in) :: self
    character(*), intent(in) :: name
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int) :: position
    position = self%find(name, error)
    found = self%get(position, error)
  end function

  ! False when every diagram came from an earlier run.
  logical function rebuilt(self, error)
    class(ftbdd_results), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    rebuilt = self%integer(1, FTBDD_RUN_REBUILT, error) /= 0
  end function

  ! Whether there is such a result, and the field was computed for it.
  logical function has(self, position, field)
    class(ftbdd_results), intent(in) :: self
    integer(ftbdd_int), intent(in) :: position, field
    integer(ftbdd_int) :: count
    count = 0
    has = ftbdd_results_rows(self%handle, position - 1, field, count) == FTBDD_OK
  end function

  integer(ftbdd_int) function rows(self, position, field, error) result(count)
    class(ftbdd_results), intent(in) :: self
    integer(ftbdd_int), intent(in) :: position, field
    type(ftbdd_error), intent(inout) :: error
    count = 0
    call check(error, ftbdd_results_rows(self%handle, position - 1, field, count), self%handle)
  end function

  integer(ftbdd_long) function integer_field(self, position, field, error, row) result(value)
    class(ftbdd_results), intent(in) :: self
    integer(ftbdd_int), intent(in) :: position, field
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: row
    value = 0
    call check(error, ftbdd_results_integer(self%handle, position - 1, field, &
                                            or_else(row, 1) - 1, value), self%handle)
  end function

  real(ftbdd_real) function number(self, position, field, error, row) result(value)
    class(ftbdd_results), intent(in) :: self
    integer(ftbdd_int), intent(in) :: position, field
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: row
    value = undefined()
    call check(error, ftbdd_results_number(self%handle, position - 1, field, &
                                           or_else(row, 1) - 1, value), self%handle)
  end function

  function numbers(self, position, field, error) result(values)
    class(ftbdd_results), intent(in) :: self
    integer(ftbdd_int), intent(in) :: position, field
    type(ftbdd_error), intent(inout) :: error
    real(ftbdd_real), allocatable :: values(:)
    integer(ftbdd_int) :: count
    count = self%rows(position, field, error)
    allocate (values(count), source=undefined())
    call check(error, ftbdd_results_numbers(self%handle, position - 1, field, values, count), &
               self%handle)
  end function

  subroutine get_text(self, position, field, text, error, row)
    class(ftbdd_results), intent(in) :: self
    integer(ftbdd_int), intent(in) :: position, field
    character(:), allocatable, intent(out) :: text
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: row
    type(c_ptr) :: lent
    lent = c_null_ptr
    call check(error, ftbdd_results_text(self%handle, position - 1, field, or_else(row, 1) - 1, &
                                         lent), self%handle)
    call from_c(lent, text)
  end subroutine

  subroutine get_texts(self, position, field, texts, error)
    class(ftbdd_results), intent(in) :: self
    integer(ftbdd_int), intent(in) :: position, field
    type(ftbdd_string), allocatable, intent(out) :: texts(:)
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int) :: row, count
    count = self%rows(position, field, error)
    allocate (texts(count))
    do row = 1, count
      call self%get_text(position, field, texts(row)%text, error, row)
    end do
  end subroutine

  ! `sets` is FTBDD_SETS_LISTED unless it is FTBDD_SETS_ALL.
  subroutine open_cursor(self, position, cursor, error, sets)
    class(ftbdd_results), intent(in) :: self
    integer(ftbdd_int), intent(in) :: position
    type(ftbdd_cursor), intent(inout) :: cursor
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: sets
    call cursor%destroy()
    cursor%has_names = .true.
    call check(error, ftbdd_results_open_cursor(self%handle, position - 1, &
               or_else(sets, FTBDD_SETS_LISTED), cursor%handle), self%handle)
  end subroutine

  ! Writes a report in an FTBDD_FORMAT_ to either `path` or `text`. CSV takes an FTBDD_TABLE_.
  subroutine write_report(self, format, error, path, text, table)
    class(ftbdd_results), intent(in) :: self
    integer(ftbdd_int), intent(in) :: format
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: path
    character(:), allocatable, intent(out), optional :: text
    integer(ftbdd_int), intent(in), optional :: table
    type(text_buffer), target :: buffer
    call check(error, ftbdd_results_write(self%handle, format, or_else(table, 0), to_c(path), &
                                          writer(present(text)), c_loc(buffer)), self%handle)
    if (present(text)) call take_text(buffer, text)
  end subroutine
end module
