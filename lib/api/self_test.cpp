#include "ftbdd/self_test.h"

#include "api/settings.hpp"
#include "ftbdd/results.h"
#include "self_test/record.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

ftbdd_status ftbdd_self_test(ftbdd_settings* settings, int32_t format, const char* path,
                             ftbdd_write_fn write, void* user) {
  return call(settings, [&] {
    const Destination destination(path, write, user);
    up_to(format, FTBDD_FORMAT_JSON, "format");
    for (const std::string_view key : settings->reader.given()) {
      if (key != "plugin_paths" && key != "threads")
        fail(FTBDD_ERROR_SETTINGS, key, " has no meaning in a self-test");
    }
    const self_test::Record record = self_test::perform(settings->reader);
    destination.write([&](const Sink& sink) {
      format == FTBDD_FORMAT_JSON ? self_test::write_json(record, sink)
                                  : self_test::write_text(record, sink);
    });
    if (record.failures() > 0) fail(FTBDD_ERROR_SELF_TEST, record.verdict());
  });
}
