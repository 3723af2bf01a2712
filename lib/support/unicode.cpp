#include "support/unicode.hpp"

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>

#ifdef _WIN32
#include <windows.h>

#include "support/native_path.hpp"
#else
#include <utf8proc.h>
#endif

#include "support/text.hpp"

namespace ftbdd {
namespace {

#ifdef _WIN32
std::string mapped(std::string_view text, bool folds_case) {
  const std::wstring wide = native_path(std::string(text)).native();
  constexpr size_t kMostGrowth = 18;  // that Unicode allows this form
  std::wstring normal(kMostGrowth * wide.size(), L'\0');
  const int size = NormalizeString(NormalizationKC, wide.data(), static_cast<int>(wide.size()),
                                   normal.data(), static_cast<int>(normal.size()));
  if (size <= 0) return std::string(text);
  normal.resize(size);
  if (folds_case) CharLowerBuffW(normal.data(), size);
  return utf8_path(normal);
}
#else
std::string mapped(std::string_view text, bool folds_case) {
  const int options =
      UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | (folds_case ? UTF8PROC_CASEFOLD : 0);
  utf8proc_uint8_t* bytes = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &bytes,
                   static_cast<utf8proc_option_t>(options));
  const std::unique_ptr<void, void (*)(void*)> owner(bytes, std::free);
  if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return size < 0 ? std::string(text) : std::string(bytes, bytes + size);
}
#endif

}  // namespace

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

std::string normal_form(std::string_view text) {
  return is_ascii(text) || !is_utf8(text) ? std::string(text) : mapped(text, false);
}

std::string folded_form(std::string_view text) {
  return is_ascii(text) || !is_utf8(text) ? lower_case(text) : mapped(text, true);
}

}  // namespace ftbdd
