! The part of ftbdd_model that defines event trees, consequences and phases: event_tree.h.
! Where a tree or a name is optional, blank means none.
module ftbdd_event_trees_module
  use ftbdd_support
  use ftbdd_fault_trees_module, only: fault_trees
  implicit none
  private
  public :: event_trees

  type, abstract, extends(fault_trees) :: event_trees
  contains
    procedure :: add_sequence, add_initiator, add_consequence
    procedure :: add_to_consequence_group, add_to_initiator_group
    procedure :: add_step, add_event_tree, add_functional_event, add_routine, add_alignment
  end type

contains

  ! Each formula is a system that fails or, negated, one that succeeds.
  subroutine add_sequence(self, tree, name, formulas, error)
    class(event_trees), intent(in) :: self
    character(*), intent(in) :: tree, name
    integer(ftbdd_int), intent(in) :: formulas(:)
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_add_sequence(self%handle, to_c(tree), to_c(name), formulas, &
                                               size(formulas)), self%handle)
  end subroutine

  ! `frequency` is an expression, a basic event, or a gate to conjoin with each sequence.
  subroutine add_initiator(self, name, tree, error, frequency)
    class(event_trees), intent(in) :: self
    character(*), intent(in) :: name, tree
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: frequency
    call check(error, ftbdd_model_add_initiator(self%handle, to_c(name), to_c(tree), &
                                                or_else(frequency, FTBDD_ID_NONE)), self%handle)
  end subroutine

  subroutine add_consequence(self, name, initiator, sequence, error)
    class(event_trees), intent(in) :: self
    character(*), intent(in) :: name, initiator, sequence
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_add_consequence(self%handle, to_c(name), to_c(initiator), &
                                                  to_c(sequence)), self%handle)
  end subroutine

  ! Adds a consequence, or a group of them, to `group`, which the first call makes.
  subroutine add_to_consequence_group(self, group, member, error)
    class(event_trees), intent(in) :: self
    character(*), intent(in) :: group, member
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_add_to_consequence_group(self%handle, to_c(group), &
                                                           to_c(member)), self%handle)
  end subroutine

  ! Adds an initiator, or a group of them, to `group`, which the first call makes.
  subroutine add_to_initiator_group(self, group, member, error, tree)
    class(event_trees), intent(in) :: self
    character(*), intent(in) :: group, member
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: tree
    call check(error, ftbdd_model_add_to_initiator_group(self%handle, to_c(group), to_c(tree), &
                                                         to_c(member)), self%handle)
  end subroutine

  ! event_tree.h lists the name and the operands that each FTBDD_STEP_ takes.
  subroutine add_step(self, tree, kind, name, operands, error, id, direction)
    class(event_trees), intent(in) :: self
    character(*), intent(in) :: tree, name
    integer(ftbdd_int), intent(in) :: kind, operands(:)
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(out) :: id
    integer(ftbdd_int), intent(in), optional :: direction
    id = FTBDD_ID_NONE
    call check(error, ftbdd_model_add_step(self%handle, to_c(tree), kind, to_c(name), operands, &
               size(operands), or_else(direction, FTBDD_DIRECTION_FORWARD), id), self%handle)
  end subroutine

  subroutine add_event_tree(self, name, initial_state, error)
    class(event_trees), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: initial_state
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_add_event_tree(self%handle, to_c(name), initial_state), &
               self%handle)
  end subroutine

  ! Declares the next functional event, from the left, of a tree that is already defined.
  subroutine add_functional_event(self, tree, name, error)
    class(event_trees), intent(in) :: self
    character(*), intent(in) :: tree, name
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_add_functional_event(self%handle, to_c(tree), to_c(name)), &
               self%handle)
  end subroutine

  ! Defines a sequence or a branch of `tree`, or a rule, as the step `body`.
  subroutine add_routine(self, item, tree, name, error, body)
    class(event_trees), intent(in) :: self
    integer(ftbdd_int), intent(in) :: item
    character(*), intent(in) :: tree, name
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: body
    call check(error, ftbdd_model_add_routine(self%handle, item, to_c(tree), to_c(name), &
                                              or_else(body, FTBDD_ID_NONE)), self%handle)
  end subroutine

  ! Each phase is an FTBDD_STEP_PATH with its name and its instructions.
  subroutine add_alignment(self, name, phases, time_fractions, error)
    class(event_trees), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: phases(:)
    real(ftbdd_real), intent(in) :: time_fractions(:)
    type(ftbdd_error), intent(inout) :: error
    if (refuse(error, size(time_fractions) /= size(phases), 'give a fraction per phase')) return
    call check(error, ftbdd_model_add_alignment(self%handle, to_c(name), phases, time_fractions, &
                                                size(phases)), self%handle)
  end subroutine
end module
