#include "self_test/platform.hpp"

#include <boost/config.hpp>
#include <chrono>

#include "support/machine.hpp"
#include "support/text.hpp"

#ifndef _WIN32
#include <sys/utsname.h>
#endif
#ifdef __GLIBC__
#include <gnu/libc-version.h>
#endif

namespace ftbdd::self_test {

std::vector<std::pair<std::string, std::string>> describe_platform() {
  std::vector<std::pair<std::string, std::string>> facts;
#ifdef _WIN32
  facts.emplace_back("system", "Windows");
#else
  utsname names{};
  uname(&names);
  facts.emplace_back("system",
                     cat(&names.sysname[0], ' ', &names.release[0], ' ', &names.machine[0]));
#endif
#ifdef __GLIBC__
  facts.emplace_back("c_library", cat("glibc ", gnu_get_libc_version()));
#endif
#ifdef __x86_64__
  // These choose among the kernels.
  facts.emplace_back("processor", cat("x86-64", __builtin_cpu_supports("avx") ? ", AVX" : "",
                                      __builtin_cpu_supports("avx2") ? ", AVX2" : "",
                                      __builtin_cpu_supports("fma") ? ", FMA" : ""));
#endif
  facts.emplace_back("cores", cat(usable_cores()));
  facts.emplace_back("compiler", BOOST_COMPILER);
  return facts;
}

std::string date_in_utc() {
  const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  const auto midnight = std::chrono::floor<std::chrono::days>(now);
  const std::chrono::year_month_day day(midnight);
  const std::chrono::hh_mm_ss time(now - midnight);
  const auto padded = [](auto number) { return cat(number < 10 ? "0" : "", number); };
  return cat(static_cast<int>(day.year()), '-', padded(static_cast<unsigned>(day.month())), '-',
             padded(static_cast<unsigned>(day.day())), 'T', padded(time.hours().count()), ':',
             padded(time.minutes().count()), ':', padded(time.seconds().count()), 'Z');
}

}  // namespace ftbdd::self_test
