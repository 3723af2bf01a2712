#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <random>
#include <string>

#include "support/error.hpp"
#include "support/files.hpp"
#include "support/native_path.hpp"

namespace ftbdd::test {

// Checks that `work` fails with this status, and with a message that holds `part`.
template <class Work>
void check_failure(const Work& work, const std::string& part,
                   ftbdd_status status = FTBDD_ERROR_INPUT) {
  Stop failure;
  try {
    work();
  } catch (const Error& error) {
    failure = {error.status(), error.what()};
  }
  INFO("expected: ", part, "\nmessage: ", failure.reason);
  CHECK(failure.status == status);
  CHECK(failure.reason.find(part) != std::string::npos);
}

// A temporary folder, with a space and an accent in its name.
class Folder {
 public:
  Folder()
      : path_(std::filesystem::temp_directory_path() /
              native_path(cat("ftbdd d\xC3\xA9p\xC3\xB4t ", std::random_device()()))) {
    std::filesystem::create_directory(path_);
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::string path(const std::string& name) const { return path_from(utf8_path(path_), name); }
  std::string write(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories(native_path(folder_of(path(name))));
    replace_file(path(name), [&](const Sink& sink) { sink(bytes); });
    return path(name);
  }

 private:
  std::filesystem::path path_;
};

}  // namespace ftbdd::test
