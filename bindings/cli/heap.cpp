#include "heap.hpp"

#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace cli {

void prepare_heap() {
#ifdef __GLIBC__
  // One heap for all threads, grown once and on huge pages. Only what is touched takes memory.
  constexpr int kHeap = 512 << 20;
  constexpr int kLaterSteps = 1 << 20;
  constexpr int kLargestBlock = 16 << 20;
  constexpr uintptr_t kPage = 4096;
  constexpr uintptr_t kHugePage = 2 << 20;
  // Under a limit on address space, it would take what the diagrams need.
  if (rlimit space{}; getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur != RLIM_INFINITY) return;
  // NOLINTBEGIN(concurrency-mt-unsafe): no other thread exists yet
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_TOP_PAD, kHeap);
  mallopt(M_TRIM_THRESHOLD, 2 * kHeap);
  mallopt(M_MMAP_THRESHOLD, kLargestBlock);
  char* const old_end = static_cast<char*>(sbrk(0));
  const uintptr_t gap = 2 * kPage + -(reinterpret_cast<uintptr_t>(old_end) + 2 * kPage) % kHugePage;
  // This block is never used. It moves the heap's top to just before where a huge page can begin:
  // the top's header is written at once, and beyond that point it would claim a small page.
  static void* volatile filler = nullptr;
#if __GLIBC_PREREQ(2, 33)
  const size_t top = mallinfo2().keepcost;
#else
  const auto top = static_cast<size_t>(mallinfo().keepcost);
#endif
  filler = std::malloc(top + gap - kPage);
  mallopt(M_TOP_PAD, kLaterSteps);
  // NOLINTEND(concurrency-mt-unsafe)
  const auto grown = static_cast<uintptr_t>(static_cast<char*>(sbrk(0)) - old_end);
  if (filler != nullptr && grown > gap) madvise(old_end + gap, grown - gap, MADV_HUGEPAGE);
#endif
}

}  // namespace cli
