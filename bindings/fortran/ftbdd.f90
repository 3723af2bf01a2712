! The Fortran 2008 binding of ftbdd. Compile this one file, link to the library, and `use ftbdd`.
include 'modules/constants.f90'
include 'modules/c.f90'
include 'modules/support.f90'
include 'modules/control.f90'
include 'modules/listing.f90'
include 'modules/settings.f90'
include 'modules/fault_trees.f90'
include 'modules/event_trees.f90'
include 'modules/groups.f90'
include 'modules/overlays.f90'
include 'modules/model.f90'
include 'modules/cursor.f90'
include 'modules/results.f90'
include 'modules/batches.f90'
include 'modules/analysis.f90'
include 'modules/family.f90'
include 'modules/manager.f90'

module ftbdd
  use ftbdd_constants
  use ftbdd_support, only: ftbdd_error, ftbdd_get_version, ftbdd_int, ftbdd_long, ftbdd_real, &
                           ftbdd_string
  use ftbdd_control_module, only: ftbdd_control, ftbdd_progress
  use ftbdd_listing_module, only: ftbdd_listing
  use ftbdd_settings_module, only: ftbdd_settings
  use ftbdd_groups_module, only: ftbdd_law, ftbdd_transition
  use ftbdd_model_module, only: ftbdd_model
  use ftbdd_cursor_module, only: ftbdd_cursor, ftbdd_cut_set
  use ftbdd_results_module, only: ftbdd_result, ftbdd_results
  use ftbdd_batches_module, only: ftbdd_courier
  use ftbdd_analysis_module, only: ftbdd_analysis
  use ftbdd_family_module, only: ftbdd_family
  use ftbdd_manager_module, only: ftbdd_function, ftbdd_manager
  implicit none
end module
