#include "support/memory.hpp"

#include <cmath>
#include <cstdint>
#include <new>

#include "support/error.hpp"
#include "support/machine.hpp"

#ifdef _WIN32
#include <windows.h>
#else
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace ftbdd {
namespace {

constexpr size_t kHugePage = size_t{2} << 20U;
constexpr size_t kLarge = size_t{1} << 20U;  // from here, a huge page wastes half at most

#ifdef __linux__
constexpr bool kRemaps = true;

// Huge pages spare the page faults and TLB misses that otherwise dominate large diagrams.
void* map_pages(size_t bytes) {
  void* mapped =
      mmap(nullptr, bytes + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const size_t lead = -reinterpret_cast<uintptr_t>(mapped) % kHugePage;
  char* aligned = static_cast<char*>(mapped) + lead;
  if (lead != 0) munmap(mapped, lead);
  munmap(aligned + bytes, kHugePage - lead);
  madvise(aligned, bytes, MADV_HUGEPAGE);
  return aligned;
}

void unmap_pages(Memory::Block block) { munmap(block.data, block.bytes); }

bool move_pages([[maybe_unused]] Memory::Block from, [[maybe_unused]] Memory::Block to) {
#ifdef __SANITIZE_THREAD__
  return false;  // ThreadSanitizer does not follow mremap
#else
  return mremap(from.data, from.bytes, to.bytes, MREMAP_MAYMOVE | MREMAP_FIXED, to.data) !=
         MAP_FAILED;
#endif
}
#else
constexpr bool kRemaps = false;

void* map_pages(size_t bytes) { return std::memset(::operator new(bytes), 0, bytes); }
void unmap_pages(Memory::Block block) { ::operator delete(block.data); }
bool move_pages(Memory::Block /*from*/, Memory::Block /*to*/) { return false; }
#endif

}  // namespace

size_t Memory::default_limit() { return usable_memory() / 2; }

size_t Memory::rounded(size_t bytes) {
  return bytes >= kLarge ? (bytes + kHugePage - 1) / kHugePage * kHugePage : bytes;
}

double Memory::limit_in_mb() const {
  constexpr double kMegabyte = 1 << 20U;
  return std::round(static_cast<double>(limit_) / kMegabyte * 100) / 100;
}

void Memory::charge(size_t bytes) {
  if (bytes <= limit_ && used_.fetch_add(bytes) + bytes <= limit_) return;
  if (bytes <= limit_) used_ -= bytes;
  fail(FTBDD_LIMIT_MEMORY, "the memory limit of ", limit_in_mb(),
       " MB was reached (limits.memory_mb)");
}

Memory::Block Memory::resize(Block block, size_t bytes, size_t keep) {
  const bool large = bytes >= kLarge;
  bytes = rounded(bytes);
  const bool remap = kRemaps && large && block.bytes >= kLarge;
  const size_t extra = remap ? bytes - block.bytes : bytes;
  charge(extra);
  Block grown{nullptr, bytes};
  try {
    grown.data = large ? map_pages(bytes) : ::operator new(bytes);
  } catch (...) {
    used_ -= extra;
    throw;
  }
  if (remap && move_pages(block, grown)) return grown;
  if (remap) used_ += block.bytes;
  if (keep != 0) std::memcpy(grown.data, block.data, keep);
  release(block);
  return grown;
}

Memory::Block Memory::allocate_zeroed(size_t bytes) {
  if (bytes == 0) return {};
  const Block block = resize({}, bytes, 0);
  if (bytes < kLarge) std::memset(block.data, 0, bytes);
  return block;
}

void Memory::release(Block block) noexcept {
  if (block.bytes >= kLarge) {
    unmap_pages(block);
  } else {
    ::operator delete(block.data);
  }
  used_ -= block.bytes;
}

}  // namespace ftbdd
