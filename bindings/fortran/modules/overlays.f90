! The part of ftbdd_model that adds what an overlay file holds. A name may be a pattern.
module ftbdd_overlays_module
  use ftbdd_support
  use ftbdd_groups_module, only: groups
  implicit none
  private
  public :: overlays

  type, abstract, extends(groups) :: overlays
  contains
    procedure :: add_flag, add_exclusion, add_recovery_rule, add_end_state, add_distribution
  end type

contains

  ! Flags events or gates, under some initiators or in the whole model.
  subroutine add_flag(self, events, action, error, replacement, initiators)
    class(overlays), intent(in) :: self
    character(*), intent(in) :: events
    integer(ftbdd_int), intent(in) :: action
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: replacement, initiators
    call check(error, ftbdd_model_add_flag(self%handle, to_c(events), action, to_c(replacement), &
                                           to_c(initiators)), self%handle)
  end subroutine

  ! These gates hold forbidden combinations, whose cut sets are deleted.
  subroutine add_exclusion(self, gates, error)
    class(overlays), intent(in) :: self
    character(*), intent(in) :: gates
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_add_exclusion(self%handle, to_c(gates)), self%handle)
  end subroutine

  ! Edits the cut sets that hold an event for each of `wanted`, and none of `unwanted`.
  subroutine add_recovery_rule(self, name, wanted, effect, error, unwanted, removed, added)
    class(overlays), intent(in) :: self
    character(*), intent(in) :: name, wanted(:)
    integer(ftbdd_int), intent(in) :: effect
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: unwanted(:), removed(:), added(:)
    call check(error, ftbdd_model_add_recovery_rule(self%handle, to_c(name), lines_to_c(wanted), &
                                                    lines_to_c(unwanted), lines_to_c(removed), &
                                                    lines_to_c(added), effect), self%handle)
  end subroutine

  ! Adds sequences, each named INITIATOR:SEQUENCE, to an end state.
  subroutine add_end_state(self, name, sequences, error)
    class(overlays), intent(in) :: self
    character(*), intent(in) :: name, sequences
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_add_end_state(self%handle, to_c(name), to_c(sequences)), &
               self%handle)
  end subroutine

  ! Spreads the value of each event about itself, as 'lognormal' and an error factor do.
  subroutine add_distribution(self, events, kind, spread, error, correlation_class)
    class(overlays), intent(in) :: self
    character(*), intent(in) :: events, kind
    real(ftbdd_real), intent(in) :: spread
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: correlation_class
    call check(error, ftbdd_model_add_distribution(self%handle, to_c(events), to_c(kind), spread, &
                                                   to_c(correlation_class)), self%handle)
  end subroutine
end module
