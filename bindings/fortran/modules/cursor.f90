! Walks the cut sets of a result or of a family.
module ftbdd_cursor_module
  use ftbdd_support
  implicit none
  private
  public :: ftbdd_cursor, ftbdd_cut_set

  type :: ftbdd_cut_set
    ! The numbers of events or variables, from 1, and negative when negated.
    integer(ftbdd_int), allocatable :: literals(:)
    ! The same by name, where "/b" is a negated event. A manager's variables have no names.
    type(ftbdd_string), allocatable :: events(:)
    ! The probability or the frequency.
    real(ftbdd_real) :: value = 0
    ! The initiator, sequence or phase, if the result sums several.
    character(:), allocatable :: origin
  end type

  type :: ftbdd_cursor
    type(c_ptr) :: handle = c_null_ptr
    logical :: has_names = .false.
  contains
    procedure :: destroy, next, next_batch
  end type

contains

  subroutine destroy(self)
    class(ftbdd_cursor), intent(inout) :: self
    if (ftbdd_cursor_destroy(self%handle) == FTBDD_OK) self%handle = c_null_ptr
  end subroutine

  ! Gives the next set. It is false after the last one, and when it fails.
  logical function next(self, set, error)
    class(ftbdd_cursor), intent(in) :: self
    type(ftbdd_cut_set), intent(out) :: set
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int) :: order, i
    type(c_ptr) :: lent
    order = -1
    lent = c_null_ptr
    call check(error, ftbdd_cursor_next(self%handle, order, set%value), self%handle)
    next = order >= 0
    if (.not. next) return
    allocate (set%literals(order), set%events(merge(order, 0, self%has_names)))
    call check(error, ftbdd_cursor_literals(self%handle, set%literals, order), self%handle)
    call check(error, ftbdd_cursor_origin(self%handle, lent), self%handle)
    call from_c(lent, set%origin)
    do i = 1, size(set%events)
      call check(error, ftbdd_cursor_name(self%handle, set%literals(i), lent), self%handle)
      call from_c(lent, set%events(i)%text)
      if (set%literals(i) < 0) set%events(i)%text = '/'//set%events(i)%text
    end do
  end function

  ! Fills the arrays with the next sets, whose literals follow one another, and returns how many
  ! there are. That is 0 after the last set, and when it fails.
  integer(ftbdd_int) function next_batch(self, literals, orders, values, error) result(count)
    class(ftbdd_cursor), intent(in) :: self
    integer(ftbdd_int), intent(inout) :: literals(:), orders(:)
    real(ftbdd_real), intent(inout) :: values(:)
    type(ftbdd_error), intent(inout) :: error
    count = 0
    call check(error, ftbdd_cursor_next_batch(self%handle, literals, size(literals), orders, &
               values, min(size(orders), size(values)), count), self%handle)
  end function
end module
