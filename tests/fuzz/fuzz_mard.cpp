#include <cstdint>
#include <cstdlib>

#include "../formats/bundle.hpp"
#include "formats/saphire/mard.hpp"
#include "model/resolve.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  try {
    ftbdd::Model model;
    const ftbdd::Budget budget;
    {
      ftbdd::Meter meter(model, budget);
      ftbdd::mard::Files files;
      for (const auto& [extension, text] : ftbdd::test::unbundled(std::string(data, data + size))) {
        files.emplace(extension, ftbdd::open_source(model, text, "input", "", meter));
      }
      ftbdd::mard::read_project(model, files, meter);
    }
    ftbdd::resolve(model, budget);
  } catch (const ftbdd::Error& error) {
    if (error.status() == FTBDD_ERROR_INTERNAL || !ftbdd::is_utf8(error.what())) std::abort();
  }
  return 0;
}
