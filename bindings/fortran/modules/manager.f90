! Boolean functions as BDDs. Variables are numbered from 1, and a literal is a variable or its
! negative. An array with a value per variable covers all variables of the manager.
module ftbdd_manager_module
  use ftbdd_support
  use ftbdd_control_module, only: control_handle, ftbdd_control
  use ftbdd_family_module, only: ftbdd_family
  use ftbdd_settings_module, only: ftbdd_settings, settings_handle
  implicit none
  private
  public :: ftbdd_function, ftbdd_manager

  ! It lasts until it is released or its manager is destroyed.
  type :: ftbdd_function
    integer(ftbdd_long) :: id = 0
  end type

  type :: ftbdd_manager
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create, destroy, set_control, release, constant, variable, ite, at_least, restrict
    procedure :: exists, equal, probability, node_count, minimal_cut_sets, prime_implicants
    procedure :: significant_cut_sets, get_order, set_order, reorder, collect, statistic
    procedure :: not => apply_not, and => apply_and, or => apply_or, xor => apply_xor
    procedure :: forall => for_all
  end type

contains

  subroutine create(self, error, settings)
    class(ftbdd_manager), intent(inout) :: self
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_settings), intent(in), optional :: settings
    call self%destroy()
    if (present(settings)) then
      call check(error, ftbdd_manager_create(settings%handle, self%handle), settings%handle)
    else
      call check(error, ftbdd_manager_create(c_null_ptr, self%handle))
    end if
  end subroutine

  subroutine destroy(self)
    class(ftbdd_manager), intent(inout) :: self
    if (ftbdd_manager_destroy(self%handle) == FTBDD_OK) self%handle = c_null_ptr
  end subroutine

  ! Puts later calls under `control`, or under none if it is absent.
  subroutine set_control(self, error, control)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_control), intent(in), optional :: control
    call check(error, ftbdd_manager_set_control(self%handle, control_handle(control)), self%handle)
  end subroutine

  subroutine release(self, f, error)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(inout) :: f
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int) :: status
    status = ftbdd_manager_release(self%handle, f%id)
    call check(error, status, self%handle)
    if (status == FTBDD_OK) f%id = 0
  end subroutine

  type(ftbdd_function) function constant(self, value, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    logical, intent(in) :: value
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_constant(self%handle, flag(value), made%id), self%handle)
  end function

  ! The function of one literal. New variables go to the bottom of the order.
  type(ftbdd_function) function variable(self, literal, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    integer(ftbdd_int), intent(in) :: literal
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_variable(self%handle, literal, made%id), self%handle)
  end function

  type(ftbdd_function) function apply_not(self, f, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_not(self%handle, f%id, made%id), self%handle)
  end function

  type(ftbdd_function) function apply_and(self, f, g, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f, g
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_and(self%handle, f%id, g%id, made%id), self%handle)
  end function

  type(ftbdd_function) function apply_or(self, f, g, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f, g
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_or(self%handle, f%id, g%id, made%id), self%handle)
  end function

  type(ftbdd_function) function apply_xor(self, f, g, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f, g
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_xor(self%handle, f%id, g%id, made%id), self%handle)
  end function

  type(ftbdd_function) function ite(self, f, g, h, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f, g, h
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_ite(self%handle, f%id, g%id, h%id, made%id), self%handle)
  end function

  type(ftbdd_function) function at_least(self, min, operands, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    integer(ftbdd_int), intent(in) :: min
    type(ftbdd_function), intent(in) :: operands(:)
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_at_least(self%handle, min, [operands%id], size(operands), &
                                             made%id), self%handle)
  end function

  ! f with `literal` made true.
  type(ftbdd_function) function restrict(self, f, literal, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f
    integer(ftbdd_int), intent(in) :: literal
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_restrict(self%handle, f%id, literal, made%id), self%handle)
  end function

  type(ftbdd_function) function exists(self, f, variables, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f
    integer(ftbdd_int), intent(in) :: variables(:)
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_exists(self%handle, f%id, variables, size(variables), &
                                           made%id), self%handle)
  end function

  type(ftbdd_function) function for_all(self, f, variables, error) result(made)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f
    integer(ftbdd_int), intent(in) :: variables(:)
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_forall(self%handle, f%id, variables, size(variables), &
                                           made%id), self%handle)
  end function

  logical function equal(self, f, g, error)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f, g
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int) :: same
    same = 0
    call check(error, ftbdd_manager_equal(self%handle, f%id, g%id, same), self%handle)
    equal = same /= 0
  end function

  ! The probability that f is true. Variables are true with `p`, and false with `q` or else 1 - p.
  real(ftbdd_real) function probability(self, f, p, error, q, if_false) result(if_true)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f
    real(ftbdd_real), intent(in) :: p(:)
    type(ftbdd_error), intent(inout) :: error
    real(ftbdd_real), intent(in), optional :: q(:)
    real(ftbdd_real), intent(out), optional :: if_false
    real(ftbdd_real), allocatable, target :: packed(:)
    real(ftbdd_real) :: complement
    type(c_ptr) :: address
    if_true = undefined()
    complement = if_true
    if (present(if_false)) if_false = complement
    address = c_null_ptr
    if (present(q)) then
      if (refuse(error, size(q) /= size(p), 'p and q must have the same size')) return
      packed = q
      if (size(q) > 0) address = c_loc(packed)
    end if
    call check(error, ftbdd_manager_probability(self%handle, f%id, p, address, size(p), if_true, &
                                                complement), self%handle)
    if (present(if_false)) if_false = complement
  end function

  integer(ftbdd_long) function node_count(self, f, error) result(nodes)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f
    type(ftbdd_error), intent(inout) :: error
    nodes = 0
    call check(error, ftbdd_manager_node_count(self%handle, f%id, nodes), self%handle)
  end function

  subroutine minimal_cut_sets(self, f, family, error)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f
    type(ftbdd_family), intent(inout) :: family
    type(ftbdd_error), intent(inout) :: error
    call family%destroy()
    call check(error, ftbdd_manager_minimal_cut_sets(self%handle, f%id, family%handle), self%handle)
  end subroutine

  subroutine prime_implicants(self, f, family, error)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f
    type(ftbdd_family), intent(inout) :: family
    type(ftbdd_error), intent(inout) :: error
    call family%destroy()
    call check(error, ftbdd_manager_prime_implicants(self%handle, f%id, family%handle), self%handle)
  end subroutine

  ! Rauzy's minimal cut sets for a set of significant literals.
  subroutine significant_cut_sets(self, f, literals, family, error)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_function), intent(in) :: f
    integer(ftbdd_int), intent(in) :: literals(:)
    type(ftbdd_family), intent(inout) :: family
    type(ftbdd_error), intent(inout) :: error
    call family%destroy()
    call check(error, ftbdd_manager_significant_cut_sets(self%handle, f%id, literals, &
               size(literals), family%handle), self%handle)
  end subroutine

  ! The variables from the top level down.
  function get_order(self, error) result(variables)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), allocatable :: variables(:)
    integer(ftbdd_long) :: count
    count = self%statistic(FTBDD_STATISTIC_VARIABLES, error)
    allocate (variables(count), source=0)
    call check(error, ftbdd_manager_get_order(self%handle, variables, size(variables)), self%handle)
  end function

  ! Moves to an order, which may add variables.
  subroutine set_order(self, variables, error)
    class(ftbdd_manager), intent(in) :: self
    integer(ftbdd_int), intent(in) :: variables(:)
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_set_order(self%handle, variables, size(variables)), self%handle)
  end subroutine

  ! Improves the order now, with the `reordering.plugin` of `settings` or of the manager's own.
  subroutine reorder(self, error, settings)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    type(ftbdd_settings), intent(in), optional :: settings
    call check(error, ftbdd_manager_reorder(self%handle, settings_handle(settings)), self%handle)
  end subroutine

  ! Frees the nodes that no function needs. This also happens by itself.
  subroutine collect(self, error)
    class(ftbdd_manager), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_manager_collect(self%handle), self%handle)
  end subroutine

  ! Reads an FTBDD_STATISTIC_.
  integer(ftbdd_long) function statistic(self, which, error) result(value)
    class(ftbdd_manager), intent(in) :: self
    integer(ftbdd_int), intent(in) :: which
    type(ftbdd_error), intent(inout) :: error
    value = 0
    call check(error, ftbdd_manager_statistic(self%handle, which, value), self%handle)
  end function
end module
