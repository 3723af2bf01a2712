! The part of ftbdd_model that defines common-cause and dependent groups: group.h.
! In a state, bit i - 1 says that members(i) is failed. By count, a state is a number of failures.
module ftbdd_groups_module
  use ftbdd_support
  use ftbdd_event_trees_module, only: event_trees
  implicit none
  private
  public :: groups, ftbdd_law, ftbdd_transition

  type, abstract, extends(event_trees) :: groups
  contains
    procedure :: add_ccf_group, add_group_table, add_group_by_count, add_group_chain
    procedure :: add_group_callback, add_group_load_sharing, add_group_shared_repair
    procedure :: add_group_standby
  end type

  ! Between two positions, from 1, in the states of a Markov chain. The rate is per hour.
  type :: ftbdd_transition
    integer(ftbdd_int) :: from, to
    real(ftbdd_real) :: rate
  end type

  ! A polymorphic object has no C address, so C is given that of this link to it.
  type :: law_link
    class(ftbdd_law), pointer :: law => null()
  end type

  ! Extend it to compute a joint law, possibly on the library's own threads.
  type, abstract :: ftbdd_law
    type(law_link), private :: link
  contains
    procedure(evaluate_interface), deferred :: evaluate
  end type

  abstract interface
    ! Gives state s its probability, at probabilities(s). `failed` is false on entry.
    subroutine evaluate_interface(self, time, probabilities, failed)
      import :: ftbdd_law, ftbdd_real
      class(ftbdd_law), intent(inout) :: self
      real(ftbdd_real), intent(in) :: time
      real(ftbdd_real), intent(out) :: probabilities(0:)
      logical, intent(inout) :: failed
    end subroutine
  end interface

contains

  ! `distribution` and the `factors` are expressions. Without `levels`, the factors start at the
  ! first level of the MEF's `kind`.
  subroutine add_ccf_group(self, name, kind, members, distribution, factors, error, levels)
    class(groups), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: members(:)
    character(*), intent(in) :: kind
    integer(ftbdd_int), intent(in) :: distribution, factors(:)
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: levels(:)
    integer(ftbdd_int), allocatable, target :: packed(:)
    type(c_ptr) :: address
    address = c_null_ptr
    if (present(levels)) then
      if (refuse(error, size(levels) /= size(factors), 'give a level per factor')) return
      packed = levels
      if (size(packed) > 0) address = c_loc(packed)
    end if
    call check(error, ftbdd_model_add_ccf_group(self%handle, to_c(name), to_c(kind), members, &
               size(members), distribution, factors, address, size(factors)), self%handle)
  end subroutine

  ! A law as a table. States that are not listed have probability 0.
  subroutine add_group_table(self, name, members, states, probabilities, error)
    class(groups), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: members(:)
    integer(ftbdd_long), intent(in) :: states(:)
    real(ftbdd_real), intent(in) :: probabilities(:)
    type(ftbdd_error), intent(inout) :: error
    if (refuse(error, size(probabilities) /= size(states), 'give a probability per state')) return
    call check(error, ftbdd_model_add_group_table(self%handle, to_c(name), members, size(members), &
                                                  states, probabilities, size(states)), self%handle)
  end subroutine

  ! A law as the probability of each number of failed members, from 0 to all.
  subroutine add_group_by_count(self, name, members, probabilities, error)
    class(groups), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: members(:)
    real(ftbdd_real), intent(in) :: probabilities(:)
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_model_add_group_by_count(self%handle, to_c(name), members, &
               size(members), probabilities, size(probabilities)), self%handle)
  end subroutine

  ! A Markov chain, with the probability of each state at time 0.
  subroutine add_group_chain(self, name, members, states, probabilities, transitions, error, &
                             by_count)
    class(groups), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: members(:)
    integer(ftbdd_long), intent(in) :: states(:)
    real(ftbdd_real), intent(in) :: probabilities(:)
    type(ftbdd_transition), intent(in) :: transitions(:)
    type(ftbdd_error), intent(inout) :: error
    logical, intent(in), optional :: by_count
    if (refuse(error, size(probabilities) /= size(states), 'give a probability per state')) return
    call check(error, ftbdd_model_add_group_chain(self%handle, to_c(name), members, size(members), &
               flag(by_count), states, probabilities, size(states), transitions%from - 1, &
               transitions%to - 1, [transitions%rate], size(transitions)), self%handle)
  end subroutine

  ! `law` must be a target that lasts until the model and all analyses of it are destroyed.
  subroutine add_group_callback(self, name, members, law, error, by_count)
    class(groups), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: members(:)
    class(ftbdd_law), intent(inout), target :: law
    type(ftbdd_error), intent(inout) :: error
    logical, intent(in), optional :: by_count
    law%link%law => law
    call check(error, ftbdd_model_add_group_callback(self%handle, to_c(name), members, &
               size(members), flag(by_count), c_funloc(relay_law), c_loc(law%link)), self%handle)
  end subroutine

  integer(c_int32_t) function relay_law(user, time, probabilities, count) bind(c, name='')
    type(c_ptr), value :: user
    real(c_double), value :: time
    integer(c_int32_t), value :: count
    real(c_double), intent(out) :: probabilities(count)
    type(law_link), pointer :: link
    logical :: failed
    call c_f_pointer(user, link)
    failed = .false.
    call link%law%evaluate(time, probabilities, failed)
    relay_law = flag(failed)
  end function

  ! failure_rates(k) is the rate of each survivor while k - 1 members are failed.
  subroutine add_group_load_sharing(self, name, members, failure_rates, error, repair_rate, crews)
    class(groups), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: members(:)
    real(ftbdd_real), intent(in) :: failure_rates(:)
    type(ftbdd_error), intent(inout) :: error
    real(ftbdd_real), intent(in), optional :: repair_rate
    integer(ftbdd_int), intent(in), optional :: crews
    call check(error, ftbdd_model_add_group_load_sharing(self%handle, to_c(name), members, &
               size(members), failure_rates, size(failure_rates), &
               or_else(repair_rate, 0.0_ftbdd_real), or_else(crews, 1)), self%handle)
  end subroutine

  ! Members that fail independently and wait for shared crews.
  subroutine add_group_shared_repair(self, name, members, failure_rate, repair_rate, error, crews)
    class(groups), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: members(:)
    real(ftbdd_real), intent(in) :: failure_rate, repair_rate
    type(ftbdd_error), intent(inout) :: error
    integer(ftbdd_int), intent(in), optional :: crews
    call check(error, ftbdd_model_add_group_shared_repair(self%handle, to_c(name), members, &
               size(members), failure_rate, repair_rate, or_else(crews, 1)), self%handle)
  end subroutine

  ! The first `active` working members run. The others wait, cold or warm.
  subroutine add_group_standby(self, name, members, active, failure_rate, error, standby_rate, &
                               repair_rate, crews)
    class(groups), intent(in) :: self
    character(*), intent(in) :: name
    integer(ftbdd_int), intent(in) :: members(:)
    integer(ftbdd_int), intent(in) :: active
    real(ftbdd_real), intent(in) :: failure_rate
    type(ftbdd_error), intent(inout) :: error
    real(ftbdd_real), intent(in), optional :: standby_rate, repair_rate
    integer(ftbdd_int), intent(in), optional :: crews
    call check(error, ftbdd_model_add_group_standby(self%handle, to_c(name), members, &
               size(members), active, failure_rate, or_else(standby_rate, 0.0_ftbdd_real), &
               or_else(repair_rate, 0.0_ftbdd_real), or_else(crews, 1)), self%handle)
  end subroutine
end module
