#include "api/handle.hpp"

const char* ftbdd_version(void) { return FTBDD_VERSION_TEXT; }

const char* ftbdd_status_text(ftbdd_status status) {
  switch (status) {
    case FTBDD_OK: return "no error";
    case FTBDD_ERROR_ARGUMENT: return "a bad argument, or a handle that is null or foreign";
    case FTBDD_ERROR_INPUT: return "a malformed or inconsistent model";
    case FTBDD_ERROR_SETTINGS: return "bad settings";
    case FTBDD_ERROR_UNSUPPORTED: return "not supported";
    case FTBDD_ERROR_PLUGIN: return "a plugin is missing, incompatible or faulty";
    case FTBDD_ERROR_IO: return "a file could not be read or written";
    case FTBDD_ERROR_NOT_FOUND: return "not found";
    case FTBDD_ERROR_INTERNAL: return "a fault in the library";
    case FTBDD_ERROR_SELF_TEST: return "the self-test failed";
    case FTBDD_ERROR_BUSY: return "the handle is in use by another call";
    case FTBDD_LIMIT_MEMORY: return "out of memory";
    case FTBDD_LIMIT_TIME: return "out of time";
    case FTBDD_LIMIT_WORK: return "the strategy gave up";
    case FTBDD_CANCELLED: return "cancelled";
    default: return "an unknown status";
  }
}

const char* ftbdd_message(const void* handle) {
  using ftbdd::api::Handle;
  if (!Handle::is_any(handle)) return "the handle is null or not one of this library's";
  const auto* known = static_cast<const Handle*>(handle);
  return known->is_busy() ? ftbdd_status_text(FTBDD_ERROR_BUSY) : known->message();
}
