! A family of cut sets that a manager made.
module ftbdd_family_module
  use ftbdd_support
  use ftbdd_cursor_module, only: ftbdd_cursor
  implicit none
  private
  public :: ftbdd_family

  type :: ftbdd_family
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: destroy, max_order, open_cursor
    procedure :: count => set_count
  end type

contains

  subroutine destroy(self)
    class(ftbdd_family), intent(inout) :: self
    if (ftbdd_family_destroy(self%handle) == FTBDD_OK) self%handle = c_null_ptr
  end subroutine

  ! How many sets have `order` literals, or how many there are. Past 2^53 only `decimal` is exact.
  real(ftbdd_real) function set_count(self, error, order, decimal) result(rounded)
    class(ftbdd_family), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: order
    type(ftbdd_string), intent(out), optional :: decimal
    type(c_ptr) :: lent
    lent = c_null_ptr
    rounded = undefined()
    call check(error, ftbdd_family_count(self%handle, or_else(order, FTBDD_SETS_ALL), lent, &
                                         rounded), self%handle)
    if (present(decimal)) call from_c(lent, decimal%text)
  end function

  ! The order of the largest set, or -1 if there is no set.
  integer(ftbdd_int) function max_order(self, error) result(order)
    class(ftbdd_family), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    order = -1
    call check(error, ftbdd_family_max_order(self%handle, order), self%handle)
  end function

  ! Opens a cursor on every set, or on the `most_probable` in order. Without `p`, sets have no value
  ! and the shortest rank first.
  subroutine open_cursor(self, cursor, error, p, q, most_probable)
    class(ftbdd_family), intent(in) :: self
    type(ftbdd_cursor), intent(inout) :: cursor
    type(ftbdd_error), intent(inout) :: error
    real(ftbdd_real), intent(in), optional :: p(:), q(:)
    integer(ftbdd_int), intent(in), optional :: most_probable
    real(ftbdd_real), allocatable, target :: if_true(:), if_false(:)
    type(c_ptr) :: address
    call cursor%destroy()
    cursor%has_names = .false.
    allocate (if_true(0))
    if (present(p)) if_true = p
    address = c_null_ptr
    if (present(q)) then
      if (refuse(error, size(q) /= size(if_true), 'p and q must have the same size')) return
      if_false = q
      if (size(q) > 0) address = c_loc(if_false)
    end if
    call check(error, ftbdd_family_open_cursor(self%handle, if_true, address, size(if_true), &
               or_else(most_probable, FTBDD_SETS_ALL), cursor%handle), self%handle)
  end subroutine
end module
