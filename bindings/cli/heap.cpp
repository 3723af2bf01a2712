#include "heap.hpp"

#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace cli {

void prepare_heap() {
#ifdef __GLIBC__
  // One heap for all threads, grown once and on huge pages. Only what is touched takes memory.
  constexpr int kHeap = 64 << 20;
  constexpr int kLargestBlock = 4 << 20;
  constexpr uintptr_t kHugePage = 2 << 20;
  // NOLINTBEGIN(concurrency-mt-unsafe): no other thread exists yet
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_TOP_PAD, kHeap);
  mallopt(M_TRIM_THRESHOLD, 2 * kHeap);
  mallopt(M_MMAP_THRESHOLD, kLargestBlock);
  // NOLINTEND(concurrency-mt-unsafe)
  char* const old_end = static_cast<char*>(sbrk(0));
  char* const aligned = old_end + (-reinterpret_cast<uintptr_t>(old_end) % kHugePage);
  // This block is never used: it moves the heap's top to where a huge page can begin.
  static void* volatile filler = nullptr;
  filler = std::malloc(static_cast<size_t>(aligned - old_end) + mallinfo2().keepcost);
  char* const end = static_cast<char*>(sbrk(0));
  if (filler != nullptr && end > aligned) {
    madvise(aligned, static_cast<size_t>(end - aligned), MADV_HUGEPAGE);
  }
#endif
}

}  // namespace cli
