! Read-only tables: the summary of a model, a diagram, plugins, settings keys. Rows count from 1.
module ftbdd_listing_module
  use ftbdd_support
  implicit none
  private
  public :: ftbdd_listing, take_notes

  type :: ftbdd_listing
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: destroy, rows, number, numbers, get_text, get_texts
    procedure :: integer => integer_field
  end type

contains

  subroutine destroy(self)
    class(ftbdd_listing), intent(inout) :: self
    if (ftbdd_listing_destroy(self%handle) == FTBDD_OK) self%handle = c_null_ptr
  end subroutine

  integer(ftbdd_int) function rows(self, field, error)
    class(ftbdd_listing), intent(in) :: self
    integer(ftbdd_int), intent(in) :: field
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int) :: count
    count = 0
    call check(error, ftbdd_listing_rows(self%handle, field, count), self%handle)
    rows = count
  end function

  integer(ftbdd_long) function integer_field(self, field, error, row) result(value)
    class(ftbdd_listing), intent(in) :: self
    integer(ftbdd_int), intent(in) :: field
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: row
    value = 0
    call check(error, ftbdd_listing_integer(self%handle, field, or_else(row, 1) - 1, value), &
               self%handle)
  end function

  real(ftbdd_real) function number(self, field, error, row) result(value)
    class(ftbdd_listing), intent(in) :: self
    integer(ftbdd_int), intent(in) :: field
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: row
    value = undefined()
    call check(error, ftbdd_listing_number(self%handle, field, or_else(row, 1) - 1, value), &
               self%handle)
  end function

  function numbers(self, field, error) result(values)
    class(ftbdd_listing), intent(in) :: self
    integer(ftbdd_int), intent(in) :: field
    type(ftbdd_error), intent(inout) :: error
    real(ftbdd_real), allocatable :: values(:)
    integer(ftbdd_int) :: count
    count = self%rows(field, error)
    allocate (values(count), source=undefined())
    call check(error, ftbdd_listing_numbers(self%handle, field, values, count), self%handle)
  end function

  subroutine get_text(self, field, text, error, row)
    class(ftbdd_listing), intent(in) :: self
    character(:), allocatable, intent(out) :: text
    integer(ftbdd_int), intent(in) :: field
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: row
    type(c_ptr) :: lent
    lent = c_null_ptr
    call check(error, ftbdd_listing_text(self%handle, field, or_else(row, 1) - 1, lent), &
               self%handle)
    call from_c(lent, text)
  end subroutine

  subroutine get_texts(self, field, texts, error)
    class(ftbdd_listing), intent(in) :: self
    integer(ftbdd_int), intent(in) :: field
    type(ftbdd_string), allocatable, intent(out) :: texts(:)
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int) :: row, count
    count = self%rows(field, error)
    allocate (texts(count))
    do row = 1, count
      call self%get_text(field, texts(row)%text, error, row)
    end do
  end subroutine

  ! Reads a listing of notes, if the call made one, and destroys it.
  subroutine take_notes(listing, error, notes)
    type(ftbdd_listing), intent(inout) :: listing
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_string), allocatable, intent(out), optional :: notes(:)
    if (present(notes)) then
      allocate (notes(0))
      if (c_associated(listing%handle)) call listing%get_texts(FTBDD_NOTE_TEXT, notes, error)
    end if
    call listing%destroy()
  end subroutine
end module
