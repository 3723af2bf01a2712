! Errors, text, optional arguments and documents, for the other modules.
!
! No function here or elsewhere returns text of deferred length: gfortran keeps such a length in a
! static variable, which threads would share.
module ftbdd_support
  use, intrinsic :: iso_c_binding
  use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
  use ftbdd_c
  use ftbdd_constants
  implicit none

  integer, parameter :: ftbdd_int = c_int32_t, ftbdd_long = c_int64_t, ftbdd_real = c_double

  ! Keeps the first failure of the calls that it is given to, until it is cleared.
  type :: ftbdd_error
    integer(ftbdd_int) :: status = FTBDD_OK
    character(:), allocatable :: message
  contains
    procedure :: failed => error_failed
    procedure :: clear => error_clear
  end type

  type :: ftbdd_string
    character(:), allocatable :: text
  end type

  ! Collects a document from the library.
  type :: text_buffer
    character(:), allocatable :: bytes
    integer(ftbdd_long) :: size = 0
  end type

  interface or_else
    module procedure integer_or_else, real_or_else
  end interface

  private :: error_failed, error_clear, integer_or_else, real_or_else, append_piece

contains

  elemental logical function error_failed(self)
    class(ftbdd_error), intent(in) :: self
    error_failed = self%status /= FTBDD_OK
  end function

  subroutine error_clear(self)
    class(ftbdd_error), intent(inout) :: self
    self%status = FTBDD_OK
    if (allocated(self%message)) deallocate (self%message)
  end subroutine

  ! Records the status of a call, whose first argument was `handle` if it leaves a message there.
  subroutine check(error, status, handle)
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in) :: status
    type(c_ptr), intent(in), optional :: handle
    if (status == FTBDD_OK .or. error%failed()) return
    error%status = status
    error%message = ''
    if (present(handle) .and. status /= FTBDD_ERROR_BUSY) then
      call from_c(ftbdd_message(handle), error%message)
    end if
    if (error%message == '') call from_c(ftbdd_status_text(status), error%message)
  end subroutine

  ! Records a bad argument if `wrong`, which it returns.
  logical function refuse(error, wrong, message)
    type(ftbdd_error), intent(inout) :: error
    logical, intent(in) :: wrong
    character(*), intent(in) :: message
    refuse = wrong
    if (.not. wrong .or. error%failed()) return
    error%status = FTBDD_ERROR_ARGUMENT
    error%message = message
  end function

  ! The release of the library, as "major.minor.patch".
  subroutine ftbdd_get_version(version)
    character(:), allocatable, intent(out) :: version
    call from_c(ftbdd_version(), version)
  end subroutine

  ! Drops trailing blanks. To the library, empty text is the same as none.
  pure function to_c(text) result(bytes)
    character(*), intent(in), optional :: text
    character(kind=c_char), allocatable :: bytes(:)
    if (present(text)) then
      bytes = transfer(trim(text)//c_null_char, [c_null_char])
    else
      bytes = [c_null_char]
    end if
  end function

  ! A name on each line.
  pure function lines_to_c(names) result(bytes)
    character(*), intent(in), optional :: names(:)
    character(kind=c_char), allocatable :: bytes(:)
    character(:), allocatable :: text
    integer :: i
    text = ''
    if (present(names)) then
      do i = 1, size(names)
        text = text//trim(names(i))//new_line('a')
      end do
    end if
    bytes = to_c(text)
  end function

  subroutine from_c(address, text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: bytes(:)
    integer :: length
    text = ''
    if (.not. c_associated(address)) return
    call c_f_pointer(address, bytes, [huge(length)])
    length = 0
    do while (bytes(length + 1) /= c_null_char)
      length = length + 1
    end do
    text = transfer(bytes(:length), repeat(' ', length))
  end subroutine

  pure integer(ftbdd_int) function integer_or_else(given, default)
    integer(ftbdd_int), intent(in), optional :: given
    integer(ftbdd_int), intent(in) :: default
    integer_or_else = default
    if (present(given)) integer_or_else = given
  end function

  pure real(ftbdd_real) function real_or_else(given, default)
    real(ftbdd_real), intent(in), optional :: given
    real(ftbdd_real), intent(in) :: default
    real_or_else = default
    if (present(given)) real_or_else = given
  end function

  pure integer(ftbdd_int) function flag(given)
    logical, intent(in), optional :: given
    flag = 0
    if (present(given)) flag = merge(1, 0, given)
  end function

  real(ftbdd_real) function undefined()
    undefined = ieee_value(1.0_ftbdd_real, ieee_quiet_nan)
  end function

  ! The callback that fills a text_buffer, if one is `wanted`.
  type(c_funptr) function writer(wanted)
    logical, intent(in) :: wanted
    writer = c_null_funptr
    if (wanted) writer = c_funloc(append_piece)
  end function

  integer(c_int32_t) function append_piece(user, bytes, size) bind(c, name='')
    type(c_ptr), value :: user
    character(kind=c_char), intent(in) :: bytes(*)
    integer(c_int64_t), value :: size
    type(text_buffer), pointer :: buffer
    character(:), allocatable :: larger
    integer(ftbdd_long) :: i
    call c_f_pointer(user, buffer)
    if (.not. allocated(buffer%bytes)) buffer%bytes = ''
    append_piece = 0
    if (buffer%size + size > len(buffer%bytes, ftbdd_long)) then
      allocate (character(2 * (buffer%size + size)) :: larger, stat=append_piece)
      if (append_piece /= 0) return
      larger(:buffer%size) = buffer%bytes(:buffer%size)
      call move_alloc(larger, buffer%bytes)
    end if
    do i = 1, size
      buffer%bytes(buffer%size + i:buffer%size + i) = bytes(i)
    end do
    buffer%size = buffer%size + size
  end function

  subroutine take_text(buffer, text)
    type(text_buffer), intent(in) :: buffer
    character(:), allocatable, intent(out) :: text
    text = ''
    if (buffer%size > 0) text = buffer%bytes(:buffer%size)
  end subroutine
end module
