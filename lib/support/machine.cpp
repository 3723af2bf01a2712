#include "support/machine.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <thread>

#include "support/text.hpp"

#ifdef _WIN32
#include <windows.h>
#else
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace ftbdd {
namespace {

// Empty if there is no such file.
std::string short_file(const std::string& path) {
  std::array<char, 4096> bytes{};
  FILE* file = std::fopen(path.c_str(), "re");
  if (file == nullptr) return "";
  const size_t size = std::fread(bytes.data(), 1, bytes.size(), file);
  std::fclose(file);
  return {bytes.data(), size};
}

// No limit is written as "max", or as -1.
std::optional<double> limit_in(std::string_view text) {
  const std::optional<double> limit = parse_number(trim(text));
  return limit > 0 ? limit : std::nullopt;
}

void tighten(std::optional<double>& limit, std::optional<double> other) {
  if (other && (!limit || *other < *limit)) limit = other;
}

void tighten_cores(ControlGroupLimits& limits, std::string_view quota, std::string_view period) {
  const std::optional<double> time = limit_in(quota);
  const std::optional<double> of = limit_in(period);
  if (time && of) tighten(limits.cores, *time / *of);
}

void read_group(const std::string& folder, std::string_view controller,
                ControlGroupLimits& limits) {
  if (controller.empty()) {
    tighten(limits.bytes, limit_in(short_file(folder + "/memory.max")));
    const std::string cpu = short_file(folder + "/cpu.max");
    std::string_view period = cpu;
    const std::string_view quota = take_until(period, ' ');
    tighten_cores(limits, quota, period);
  } else if (controller == "memory") {
    tighten(limits.bytes, limit_in(short_file(folder + "/memory.limit_in_bytes")));
  } else if (controller == "cpu") {
    tighten_cores(limits, short_file(folder + "/cpu.cfs_quota_us"),
                  short_file(folder + "/cpu.cfs_period_us"));
  }
}

#ifndef _WIN32
// Read once, as every call of the library asks.
const ControlGroupLimits& own_limits() {
  static const ControlGroupLimits limits = control_group_limits("");
  return limits;
}

size_t address_space() {
  size_t least = SIZE_MAX;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0) least = std::min<size_t>(least, limit.rlim_cur);
  }
  return least;
}
#endif

}  // namespace

// A container may see its own group at the root of the mount, whatever its path says. Going up to
// the root covers that too.
ControlGroupLimits control_group_limits(const std::string& root) {
  ControlGroupLimits limits;
  const std::string groups = short_file(root + "/proc/self/cgroup");
  for (std::string_view lines = groups.empty() ? std::string_view("0::/") : groups;
       !lines.empty();) {
    std::string_view path = take_until(lines, '\n');
    take_until(path, ':');
    std::string_view controllers = take_until(path, ':');
    if (path == "/") path = {};
    do {
      const std::string_view controller = take_until(controllers, ',');
      const std::string mount = cat(root, "/sys/fs/cgroup/", controller);
      for (std::string_view group = path;; group = group.substr(0, group.rfind('/'))) {
        read_group(cat(mount, group), controller, limits);
        if (group.find('/') == std::string_view::npos) break;
      }
    } while (!controllers.empty());
  }
  return limits;
}

#ifdef _WIN32
size_t usable_memory() {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  GlobalMemoryStatusEx(&status);
  return static_cast<size_t>(std::min(status.ullTotalPhys, status.ullTotalVirtual));
}

unsigned usable_cores() { return std::max(1U, std::thread::hardware_concurrency()); }
#else
size_t usable_memory() {
  const double physical =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  const double allowed = std::min(physical, own_limits().bytes.value_or(physical));
  return std::min(static_cast<size_t>(allowed), address_space());
}

unsigned usable_cores() {
  // The allocator reserves 128 MB of addresses for a thread, and all threads get a quarter of them.
  constexpr size_t kAddressesPerThread = size_t{512} << 20U;
  double cores = std::thread::hardware_concurrency();
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  cores = std::min(cores, std::ceil(own_limits().cores.value_or(cores)));
  const size_t with_room = address_space() / kAddressesPerThread;
  return static_cast<unsigned>(
      std::max<size_t>(1, std::min(static_cast<size_t>(cores), with_room)));
}
#endif

}  // namespace ftbdd
