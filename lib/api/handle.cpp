#include "api/handle.hpp"

#include <cstring>

namespace ftbdd::api {
namespace {

uint64_t first_word(const void* pointer) {
  uint64_t word = 0;
  const auto address = reinterpret_cast<uintptr_t>(pointer);
  // A small number is a count or an id passed in the wrong place.
  if (address >= 65536 && address % alignof(Handle) == 0) std::memcpy(&word, pointer, sizeof word);
  return word;
}

}  // namespace

// So that a second destruction is likely to be refused. The compiler may not drop a volatile store.
Handle::~Handle() { *static_cast<volatile uint64_t*>(&tag_) = 0; }

bool Handle::is_any(const void* pointer) {
  return first_word(pointer) - kMagic <= static_cast<uint8_t>(Kind::kFamily);
}

bool Handle::is(const void* pointer, Kind kind) {
  return first_word(pointer) == kMagic + static_cast<uint8_t>(kind);
}

bool Handle::claim_to_read() {
  int32_t users = users_.load(std::memory_order_relaxed);
  while (users != kExclusive) {
    if (users_.compare_exchange_weak(users, users + 1, std::memory_order_acquire)) return true;
  }
  return false;
}

// A thread that has had no failure of its own gets a copy of the last call's.
const char* Handle::message() const {
  if (!by_thread_) return whole_.empty() ? brief_.data() : whole_.c_str();
  const std::lock_guard lock(by_thread_->changing);
  auto& messages = by_thread_->of_failures;
  const auto last = messages.find(by_thread_->last);
  if (last == messages.end() && !messages.contains(std::this_thread::get_id()))
    return by_thread_->has_lost_one ? ftbdd_status_text(FTBDD_LIMIT_MEMORY) : "";
  try {
    return messages
        .try_emplace(std::this_thread::get_id(), last != messages.end() ? last->second : "")
        .first->second.c_str();
  } catch (const std::bad_alloc&) {
    return ftbdd_status_text(FTBDD_LIMIT_MEMORY);
  }
}

void Handle::set_message(std::string_view text) noexcept {
  if (by_thread_) {
    if (text.empty() && by_thread_->is_empty) return;
    const std::lock_guard lock(by_thread_->changing);
    by_thread_->of_failures.erase(std::this_thread::get_id());
    by_thread_->last = text.empty() ? std::thread::id() : std::this_thread::get_id();
    by_thread_->has_lost_one =
        !text.empty() && until_stopped([&] { by_thread_->of_failures[by_thread_->last] = text; });
    by_thread_->is_empty = by_thread_->of_failures.empty() && !by_thread_->has_lost_one;
    return;
  }
  whole_.clear();
  const size_t kept = text.empty() ? 0 : utf8_prefix(text.substr(0, brief_.size() - 1));
  brief_[text.copy(brief_.data(), kept)] = '\0';
  if (kept == text.size()) return;
  try {
    whole_ = text;
  } catch (const std::bad_alloc&) {  // the brief one will do
  }
}

ftbdd_status current_failure(Handle* handle) noexcept {
  const auto failure = [&](ftbdd_status status, const char* message) {
    if (handle != nullptr) handle->set_message(message);
    return status;
  };
  try {
    throw;
  } catch (const Error& error) {
    return failure(error.status(), error.what());
  } catch (const std::bad_alloc&) {
    return failure(FTBDD_LIMIT_MEMORY, "out of memory");
  } catch (const std::length_error&) {
    return failure(FTBDD_LIMIT_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return failure(FTBDD_ERROR_INTERNAL, error.what());
  } catch (...) {
    return failure(FTBDD_ERROR_INTERNAL, "an exception of an unknown type");
  }
}

}  // namespace ftbdd::api
