! The part of ftbdd_analysis that runs many scenarios, and shares work with other processes.
module ftbdd_batches_module
  use ftbdd_support
  use ftbdd_results_module, only: ftbdd_results
  implicit none
  private
  public :: batches, ftbdd_courier

  type, abstract :: batches
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: add_scenario, load_scenarios_file, load_scenarios_buffer, clear_scenarios
    procedure :: run_scenarios, run_pairs, set_workers, do_job
  end type

  type :: kept_answer
    character(kind=c_char), allocatable :: bytes(:)
  end type

  ! A polymorphic object has no C address, so C is given that of this link to it.
  type :: courier_link
    class(ftbdd_courier), pointer :: courier => null()
    type(kept_answer), allocatable :: answers(:)
  end type

  ! Extend it to take jobs to workers. It is called on the library's threads, for several workers
  ! at once, so compile it with -frecursive or its like.
  type, abstract :: ftbdd_courier
    type(courier_link), private :: link
  contains
    procedure(send_interface), deferred :: send
  end type

  abstract interface
    ! Workers count from 1. `answer` is what that one's do_job gives, and is left out on failure.
    subroutine send_interface(self, worker, job, answer)
      import :: ftbdd_courier, ftbdd_int
      class(ftbdd_courier), intent(inout) :: self
      integer(ftbdd_int), intent(in) :: worker
      character(*), intent(in) :: job
      character(:), allocatable, intent(out) :: answer
    end subroutine
  end interface

contains

  ! Adds to the batch. Each of `events` is a name or a pattern.
  subroutine add_scenario(self, name, events, values, error, frequency)
    class(batches), intent(in) :: self
    character(*), intent(in) :: name, events(:)
    real(ftbdd_real), intent(in) :: values(:)
    type(ftbdd_error), intent(inout) :: error
    real(ftbdd_real), intent(in), optional :: frequency
    call check(error, ftbdd_analysis_add_scenario(self%handle, to_c(name), &
               or_else(frequency, undefined()), lines_to_c(events), values, size(values)), &
               self%handle)
  end subroutine

  subroutine load_scenarios_file(self, path, error)
    class(batches), intent(in) :: self
    character(*), intent(in) :: path
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_load_scenarios_file(self%handle, to_c(path)), self%handle)
  end subroutine

  ! The same for the bytes of a file. `name` stands for it in messages.
  subroutine load_scenarios_buffer(self, bytes, error, name)
    class(batches), intent(in) :: self
    character(*), intent(in) :: bytes
    type(ftbdd_error), intent(inout) :: error
    character(*), intent(in), optional :: name
    call check(error, ftbdd_analysis_load_scenarios_buffer(self%handle, bytes, &
               len(bytes, ftbdd_long), to_c(name)), self%handle)
  end subroutine

  subroutine clear_scenarios(self, error)
    class(batches), intent(in) :: self
    type(ftbdd_error), intent(inout) :: error
    call check(error, ftbdd_analysis_clear_scenarios(self%handle), self%handle)
  end subroutine

  ! Replaces `results`, which get the FTBDD_SCENARIO_ fields and the weighted totals.
  subroutine run_scenarios(self, results, error)
    class(batches), intent(in) :: self
    type(ftbdd_results), intent(inout) :: results
    type(ftbdd_error), intent(inout) :: error
    call results%destroy()
    call check(error, ftbdd_analysis_run_scenarios(self%handle, results%handle), self%handle)
  end subroutine

  ! Replaces `results`, which get the FTBDD_PAIR_ fields. Without a factor all pairs are listed.
  subroutine run_pairs(self, components, results, error, factor)
    class(batches), intent(in) :: self
    character(*), intent(in) :: components(:)
    type(ftbdd_results), intent(inout) :: results
    type(ftbdd_error), intent(inout) :: error
    real(ftbdd_real), intent(in), optional :: factor
    call results%destroy()
    call check(error, ftbdd_analysis_run_pairs(self%handle, lines_to_c(components), &
               or_else(factor, 0.0_ftbdd_real), results%handle), self%handle)
  end subroutine

  ! Shares later runs. The courier must be a target that lasts as long as it is set.
  subroutine set_workers(self, count, error, courier)
    class(batches), intent(in) :: self
    integer(ftbdd_int), intent(in) :: count
    type(ftbdd_error), intent(inout) :: error
    class(ftbdd_courier), intent(inout), target, optional :: courier
    integer(ftbdd_int) :: status
    if (present(courier)) then
      status = ftbdd_analysis_set_workers(self%handle, count, c_funloc(relay_job), &
                                          c_loc(courier%link))
      if (status == FTBDD_OK) then
        courier%link%courier => courier
        if (allocated(courier%link%answers)) deallocate (courier%link%answers)
        allocate (courier%link%answers(count))
      end if
    else
      status = ftbdd_analysis_set_workers(self%handle, count, c_null_funptr, c_null_ptr)
    end if
    call check(error, status, self%handle)
  end subroutine

  ! Works for another analysis of the same model, under the same settings.
  recursive subroutine do_job(self, job, answer, error)
    class(batches), intent(in) :: self
    character(*), intent(in) :: job
    character(:), allocatable, intent(out) :: answer
    type(ftbdd_error), intent(inout) :: error
    type(text_buffer), target :: buffer
    call check(error, ftbdd_analysis_do_job(self%handle, job, len(job, ftbdd_long), to_c(), &
                                            writer(.true.), c_loc(buffer)), self%handle)
    call take_text(buffer, answer)
  end subroutine

  recursive integer(c_int32_t) function relay_job(user, worker, job, length, answer, &
                                                  answer_length) bind(c, name='')
    type(c_ptr), value :: user
    integer(c_int32_t), value :: worker
    character(kind=c_char), intent(in) :: job(*)
    integer(c_int64_t), value :: length
    type(c_ptr), intent(out) :: answer
    integer(c_int64_t), intent(out) :: answer_length
    type(courier_link), pointer :: link
    character(:), allocatable :: text
    call c_f_pointer(user, link)
    call link%courier%send(worker + 1, transfer(job(:length), repeat(' ', length)), text)
    relay_job = flag(.not. allocated(text))
    if (relay_job /= 0) return
    link%answers(worker + 1)%bytes = transfer(text//c_null_char, [c_null_char])
    answer = c_loc(link%answers(worker + 1)%bytes)
    answer_length = len(text, ftbdd_long)
  end function
end module
