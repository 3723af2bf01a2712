! The part of ftbdd_model that defines events, gates and expressions: model.h.
! An id stands for a formula or an expression; the negative of a formula's is its negation.
module ftbdd_fault_trees_module
  use ftbdd_support
  implicit none
  private
  public :: fault_trees

  type, abstract :: fault_trees
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: refer, add_basic_event, add_event, add_gate, add_number, add_expression
    procedure :: add_named_expression, add_parameter, add_substitution, add_cut_set
    procedure :: set_label, set_attribute
  end type

contains

  ! The event or gate called `name`, which may be defined later or in a file.
  subroutine refer(self, name, error, id)
    class(fault_trees), intent(in) :: self
    character(*), intent(in) :: name
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(out) :: id
    id = FTBDD_ID_NONE
    call check(error, ftbdd_model_refer(self%handle, to_c(name), id), self%handle)
  end subroutine

  subroutine add_basic_event(self, name, probability, error, id)
    class(fault_trees), intent(in) :: self
    character(*), intent(in) :: name
    real(ftbdd_real), intent(in) :: probability
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(out), optional :: id
    integer(ftbdd_int) :: made
    made = FTBDD_ID_NONE
    call check(error, ftbdd_model_add_basic_event(self%handle, to_c(name), probability, made), &
               self%handle)
    if (present(id)) id = made
  end subroutine

  ! Defines any FTBDD_EVENT_KIND_ but a gate. `value` is an expression or FTBDD_ID_NONE; for a house
  ! event, FTBDD_ID_TRUE or FTBDD_ID_FALSE.
  subroutine add_event(self, name, kind, value, error, id)
    class(fault_trees), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: kind, value
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(out), optional :: id
    integer(ftbdd_int) :: made
    made = FTBDD_ID_NONE
    call check(error, ftbdd_model_add_event(self%handle, to_c(name), kind, value, made), &
               self%handle)
    if (present(id)) id = made
  end subroutine

  ! Defines a gate or, with a blank name, a nested formula.
  subroutine add_gate(self, name, connective, arguments, error, id, min, max)
    class(fault_trees), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: connective, arguments(:)
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: min, max
    integer(ftbdd_int), intent(out), optional :: id
    integer(ftbdd_int) :: made
    made = FTBDD_ID_NONE
    call check(error, ftbdd_model_add_gate(self%handle, to_c(name), connective, or_else(min, 0), &
               or_else(max, 0), arguments, size(arguments), made), self%handle)
    if (present(id)) id = made
  end subroutine

  subroutine add_number(self, value, error, id)
    class(fault_trees), intent(in) :: self
    real(ftbdd_real), intent(in) :: value
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(out) :: id
    id = FTBDD_ID_NONE
    call check(error, ftbdd_model_add_number(self%handle, value, id), self%handle)
  end subroutine

  ! An expression by its MEF name, such as "exponential", with arguments in the MEF's order.
  subroutine add_expression(self, operation, arguments, error, id)
    class(fault_trees), intent(in) :: self
    character(*), intent(in) :: operation
    integer(ftbdd_int), intent(in) :: arguments(:)
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(out) :: id
    id = FTBDD_ID_NONE
    call check(error, ftbdd_model_add_expression(self%handle, to_c(operation), arguments, &
                                                 size(arguments), id), self%handle)
  end subroutine

  ! A "parameter", a "test-initiating-event" or, with a state, a "test-functional-event".
  subroutine add_named_expression(self, operation, name, error, id, state)
    class(fault_trees), intent(in) :: self
    character(*), intent(in) :: operation, name
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(out) :: id
    character(*), intent(in), optional :: state
    id = FTBDD_ID_NONE
    call check(error, ftbdd_model_add_named_expression(self%handle, to_c(operation), to_c(name), &
                                                       to_c(state), id), self%handle)
  end subroutine

  ! Defines a parameter. `id` receives a use of it.
  subroutine add_parameter(self, name, value, error, id, unit)
    class(fault_trees), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: value
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: unit
    integer(ftbdd_int), intent(out), optional :: id
    integer(ftbdd_int) :: made
    made = FTBDD_ID_NONE
    call check(error, ftbdd_model_add_parameter(self%handle, to_c(name), value, to_c(unit), made), &
               self%handle)
    if (present(id)) id = made
  end subroutine

  ! A cut set that satisfies `hypothesis` loses the `source` events and gains `target`.
  subroutine add_substitution(self, name, hypothesis, source, target, error)
    class(fault_trees), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: hypothesis, source(:), target
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_add_substitution(self%handle, to_c(name), hypothesis, source, &
                                                   size(source), target), self%handle)
  end subroutine

  ! Adds a cut set from another tool to `gate`, which the first call makes.
  subroutine add_cut_set(self, gate, literals, error, initiator, success)
    class(fault_trees), intent(in) :: self
    character(*), intent(in) :: gate
    integer(ftbdd_int), intent(in) :: literals(:)
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: initiator, success
    call check(error, ftbdd_model_add_cut_set(self%handle, to_c(gate), to_c(initiator), &
                                              to_c(success), literals, size(literals)), self%handle)
  end subroutine

  subroutine set_label(self, item, name, label, error)
    class(fault_trees), intent(in) :: self
    integer(ftbdd_int), intent(in) :: item
    character(*), intent(in) :: name, label
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_set_label(self%handle, item, to_c(name), to_c(label)), &
               self%handle)
  end subroutine

  subroutine set_attribute(self, item, name, attribute, value, error)
    class(fault_trees), intent(in) :: self
    integer(ftbdd_int), intent(in) :: item
    character(*), intent(in) :: name, attribute, value
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_set_attribute(self%handle, item, to_c(name), to_c(attribute), &
                                                to_c(value)), self%handle)
  end subroutine
end module
