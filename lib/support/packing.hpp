#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <type_traits>

#include "support/error.hpp"

// Values as bytes, for a process that runs the same build. Plain data is copied as it lies, and a
// container item by item. Any other type lists its members once, for both directions, in a function
// `fields(archive, value)` of its own namespace.
namespace ftbdd {

template <class T>
concept PlainArray =
    std::is_trivially_copyable_v<std::remove_pointer_t<decltype(std::declval<T&>().data())>>;

class Packer {
 public:
  template <class... Values>
  Packer& operator()(const Values&... values) {
    (put(values), ...);
    return *this;
  }

  std::string bytes;

 private:
  template <class T>
  void put(const std::optional<T>& value) {
    put(value.has_value());
    if (value) put(*value);
  }
  template <class First, class Second>
  void put(const std::pair<First, Second>& value) {
    (*this)(value.first, value.second);
  }
  template <class T>
  void put(const T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else if constexpr (PlainArray<T>) {
      put(value.size());
      if (!value.empty())
        bytes.append(reinterpret_cast<const char*>(value.data()),
                     value.size() * sizeof *value.data());
    } else if constexpr (requires { value.begin(); }) {
      put(value.size());
      for (const auto& item : value) put(item);
    } else {
      fields(*this, const_cast<T&>(value));  // which this archive only reads
    }
  }
};

class Unpacker {
 public:
  // The bytes must outlive this object.
  explicit Unpacker(std::string_view bytes) : rest_(bytes) {}

  template <class... Values>
  void operator()(Values&... values) {
    (get(values), ...);
  }
  template <class T>
  T take() {
    T value{};
    get(value);
    return value;
  }

 private:
  void require(size_t count, size_t bytes_each) const {
    if (count > rest_.size() / bytes_each)
      fail(FTBDD_ERROR_ARGUMENT, "a job or its answer is cut off");
  }
  void copy_to(void* place, size_t size) {
    require(size, 1);
    if (size != 0) std::memcpy(place, rest_.data(), size);
    rest_.remove_prefix(size);
  }
  size_t take_count(size_t bytes_each) {
    const auto count = take<size_t>();
    require(count, bytes_each);
    return count;
  }

  template <class T>
  void get(std::optional<T>& value) {
    value = take<bool>() ? std::optional(take<T>()) : std::nullopt;
  }
  template <class First, class Second>
  void get(std::pair<First, Second>& value) {
    (*this)(value.first, value.second);
  }
  template <class T>
  void get(T& value) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      copy_to(&value, sizeof value);
    } else if constexpr (PlainArray<T>) {
      value.resize(take_count(sizeof *value.data()));
      copy_to(value.data(), value.size() * sizeof *value.data());
    } else if constexpr (requires { typename T::mapped_type; }) {
      for (size_t left = take_count(1); left > 0; --left)
        value.insert(take<std::pair<typename T::key_type, typename T::mapped_type>>());
    } else if constexpr (requires { value.begin(); }) {
      for (size_t left = take_count(1); left > 0; --left)
        value.insert(value.end(), take<typename T::value_type>());
    } else {
      fields(*this, value);
    }
  }

  std::string_view rest_;
};

void fields(auto& archive, Stop& stop) { archive(stop.status, stop.reason); }

}  // namespace ftbdd
