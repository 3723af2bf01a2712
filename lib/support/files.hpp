#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "support/budget.hpp"
#include "support/text.hpp"

// Paths are UTF-8 on every platform.
namespace ftbdd {

// Receives a document piece by piece.
using Sink = std::function<void(std::string_view)>;

inline constexpr size_t kMaxFileBytes = size_t{512} << 20U;

// `taken`: the bytes that count against the memory limit beside the account's own.
std::string read_file(const std::string& path, const Budget& budget = Budget(), size_t taken = 0);

// Writes beside `path` and renames at the end, so a failure leaves the old file as it was.
void replace_file(const std::string& path, const std::function<void(const Sink&)>& write);

// Absolute, with links and dots resolved as far as the path exists.
std::string canonical_path(const std::string& path);
std::string folder_of(const std::string& path);
// `path` as seen from `folder`; an absolute path stays as it is.
std::string path_from(const std::string& folder, const std::string& path);
bool is_absolute(const std::string& path);
// Both must be canonical.
bool is_inside(const std::string& folder, const std::string& path);

// Gathers small pieces into large ones. Call flush() at the end.
class Output {
 public:
  explicit Output(Sink sink) : sink_(std::move(sink)) {}

  template <class... Parts>
  void write(const Parts&... parts) {
    (append(pending_, parts), ...);
    if (pending_.size() >= kPieceBytes) flush();
  }
  void flush() {
    if (!pending_.empty()) sink_(pending_);
    pending_.clear();
  }

 private:
  static constexpr size_t kPieceBytes = size_t{64} << 10U;

  Sink sink_;
  std::string pending_;
};

}  // namespace ftbdd
