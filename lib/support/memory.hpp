#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstring>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

namespace ftbdd {

// The account of all large tables of one handle, shared by its threads.
class Memory {
 public:
  struct Block {
    void* data = nullptr;
    size_t bytes = 0;
  };

  // Half of the machine's memory, or of the container's where that is less.
  static size_t default_limit();

  // What a block of so many bytes is charged.
  static size_t rounded(size_t bytes);

  explicit Memory(size_t limit) : limit_(limit) {}

  size_t limit() const { return limit_; }
  double limit_in_mb() const;  // rounded, for messages
  size_t used() const { return used_; }
  size_t spare() const { return limit_ - std::min(limit_, used()); }

  // A block of at least `bytes` that starts with the first `keep` bytes of the old one. The old
  // block is untouched when this throws.
  Block resize(Block block, size_t bytes, size_t keep);
  Block allocate_zeroed(size_t bytes);
  void release(Block block) noexcept;

  // For memory that is allocated elsewhere. Throws at the limit.
  void charge(size_t bytes);
  void refund(size_t bytes) noexcept { used_ -= bytes; }

 private:
  size_t limit_;
  std::atomic<size_t> used_{0};
};

using MemoryPtr = std::shared_ptr<Memory>;

// An array of plain data that counts against the memory limit. A large one lies on huge pages and
// grows without copying. New elements are not initialised unless a value is given.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Buffer(MemoryPtr memory) : memory_(std::move(memory)) {}
  // `size` elements whose bytes are all zero.
  Buffer(MemoryPtr memory, size_t size) : memory_(std::move(memory)) {
    adopt(memory_->allocate_zeroed(size * sizeof(T)));
    size_ = size;
  }
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { release(); }

  const MemoryPtr& memory() const { return memory_; }
  size_t size() const { return size_; }
  size_t capacity() const { return capacity_; }
  bool empty() const { return size_ == 0; }
  T* data() { return static_cast<T*>(block_.data); }
  const T* data() const { return static_cast<const T*>(block_.data); }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& operator[](size_t index) { return data()[index]; }
  const T& operator[](size_t index) const { return data()[index]; }
  T& back() { return data()[size_ - 1]; }

  void reserve(size_t capacity) {
    if (capacity > capacity_) grow(capacity);
  }
  void resize(size_t size) {
    reserve(size);
    size_ = size;
  }
  void resize(size_t size, const T& value) {
    const size_t old_size = size_;
    resize(size);
    if (size > old_size) std::fill(data() + old_size, end(), value);
  }
  void assign(size_t size, const T& value) {
    clear();
    resize(size, value);
  }
  void push_back(T value) {
    if (size_ == capacity_) grow(size_ + 1);
    data()[size_++] = value;
  }
  void pop_back() { --size_; }
  void clear() { size_ = 0; }
  void release() noexcept {
    if (block_.data != nullptr) memory_->release(block_);
    adopt({});
    size_ = 0;
  }

 private:
  void adopt(Memory::Block block) {
    block_ = block;
    capacity_ = block.bytes / sizeof(T);
  }

  [[gnu::noinline]] void grow(size_t capacity) {
    // Large blocks are remapped, not copied, so they can afford small steps.
    const size_t step = block_.bytes < (size_t{4} << 20U) ? capacity_ : capacity_ / 8;
    const size_t wanted = std::max({capacity, capacity_ + step, size_t{16}});
    adopt(memory_->resize(block_, wanted * sizeof(T), size_ * sizeof(T)));
  }

  void swap(Buffer& other) noexcept {
    std::swap(memory_, other.memory_);
    std::swap(block_, other.block_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  Memory::Block block_;
  size_t size_ = 0;
  size_t capacity_ = 0;
  MemoryPtr memory_;
};

}  // namespace ftbdd
