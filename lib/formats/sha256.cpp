#include "formats/sha256.hpp"

#include <array>
#include <bit>
#include <cstdint>

#ifdef __x86_64__
#include <cpuid.h>
#include <immintrin.h>
#endif

namespace ftbdd {
namespace {

using HashState = std::array<uint32_t, 8>;
// Absorbs a whole number of blocks.
using Compress = void (*)(HashState&, std::string_view);

constexpr size_t kBlockBytes = 64;
constexpr HashState kInitialState = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                                     0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19};
constexpr std::array<uint32_t, 64> kRoundConstants = {
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2};

void compress_portably(HashState& state, std::string_view blocks) {
  using std::rotr;
  for (; !blocks.empty(); blocks.remove_prefix(kBlockBytes)) {
    std::array<uint32_t, 64> w{};
    for (size_t i = 0; i < kBlockBytes; ++i) {
      w[i / 4] = w[i / 4] << 8U | static_cast<unsigned char>(blocks[i]);
    }
    for (size_t i = 16; i < w.size(); ++i) {
      w[i] = w[i - 16] + (rotr(w[i - 15], 7) ^ rotr(w[i - 15], 18) ^ w[i - 15] >> 3U) + w[i - 7] +
             (rotr(w[i - 2], 17) ^ rotr(w[i - 2], 19) ^ w[i - 2] >> 10U);
    }
    auto [a, b, c, d, e, f, g, h] = state;
    for (size_t i = 0; i < w.size(); ++i) {
      const uint32_t t1 = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + ((e & f) ^ (~e & g)) +
                          kRoundConstants[i] + w[i];
      const uint32_t t2 = (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      h = g;
      g = f;
      f = e;
      e = d + t1;
      d = c;
      c = b;
      b = a;
      a = t1 + t2;
    }
    const HashState worked = {a, b, c, d, e, f, g, h};
    for (size_t i = 0; i < state.size(); ++i) state[i] += worked[i];
  }
}

#ifdef __x86_64__
// NOLINTBEGIN(portability-simd-intrinsics)
__m128i load(const void* from) { return _mm_loadu_si128(static_cast<const __m128i*>(from)); }

[[gnu::target("sha,ssse3")]] void compress_in_hardware(HashState& state, std::string_view blocks) {
  const __m128i big_endian = _mm_set_epi64x(0x0c0d0e0f08090a0b, 0x0405060700010203);
  HashState lanes = {state[5], state[4], state[1], state[0],
                     state[7], state[6], state[3], state[2]};
  __m128i abef = load(lanes.data());
  __m128i cdgh = load(&lanes[4]);
  for (; !blocks.empty(); blocks.remove_prefix(kBlockBytes)) {
    const __m128i old_abef = abef;
    const __m128i old_cdgh = cdgh;
    // The next sixteen words of the message schedule.
    __m128i w0 = _mm_shuffle_epi8(load(blocks.data()), big_endian);
    __m128i w1 = _mm_shuffle_epi8(load(&blocks[16]), big_endian);
    __m128i w2 = _mm_shuffle_epi8(load(&blocks[32]), big_endian);
    __m128i w3 = _mm_shuffle_epi8(load(&blocks[48]), big_endian);
#pragma GCC unroll 16
    for (size_t round = 0; round < kRoundConstants.size(); round += 4) {
      const __m128i keyed = _mm_add_epi32(w0, load(&kRoundConstants[round]));
      cdgh = _mm_sha256rnds2_epu32(cdgh, abef, keyed);
      abef = _mm_sha256rnds2_epu32(abef, cdgh, _mm_shuffle_epi32(keyed, 0x0E));
      const __m128i part = _mm_add_epi32(_mm_sha256msg1_epu32(w0, w1), _mm_alignr_epi8(w3, w2, 4));
      w0 = w1;
      w1 = w2;
      w2 = w3;
      w3 = _mm_sha256msg2_epu32(part, w3);
    }
    abef = _mm_add_epi32(abef, old_abef);
    cdgh = _mm_add_epi32(cdgh, old_cdgh);
  }
  _mm_storeu_si128(reinterpret_cast<__m128i*>(lanes.data()), abef);
  _mm_storeu_si128(reinterpret_cast<__m128i*>(&lanes[4]), cdgh);
  state = {lanes[3], lanes[2], lanes[7], lanes[6], lanes[1], lanes[0], lanes[5], lanes[4]};
}
// NOLINTEND(portability-simd-intrinsics)
#endif

Compress best_compress() {
#ifdef __x86_64__
  unsigned features = 0;
  unsigned unused = 0;
  if (__get_cpuid_count(7, 0, &unused, &features, &unused, &unused) != 0 &&
      (features & bit_SHA) != 0) {
    return compress_in_hardware;
  }
#endif
  return compress_portably;
}

std::string digest(std::string_view bytes, Compress compress, const Budget& budget) {
  constexpr size_t kPieceBytes = size_t{1} << 20U;
  HashState state = kInitialState;
  const size_t whole = bytes.size() - bytes.size() % kBlockBytes;
  for (size_t at = 0; at < whole; at += kPieceBytes) {
    budget.check();
    compress(state, bytes.substr(at, std::min(kPieceBytes, whole - at)));
  }
  std::string tail(bytes.substr(whole));
  tail += '\x80';
  tail.resize(tail.size() + 8 <= kBlockBytes ? kBlockBytes - 8 : 2 * kBlockBytes - 8);
  const uint64_t bits = uint64_t{8} * bytes.size();
  for (int shift = 56; shift >= 0; shift -= 8) tail += static_cast<char>(bits >> shift);
  compress(state, tail);
  std::string text;
  for (const uint32_t word : state) {
    for (int shift = 28; shift >= 0; shift -= 4) text += "0123456789abcdef"[word >> shift & 15U];
  }
  return text;
}

}  // namespace

std::string sha256(std::string_view bytes, const Budget& budget) {
  static const Compress compress = best_compress();
  return digest(bytes, compress, budget);
}

std::string portable_sha256(std::string_view bytes, const Budget& budget) {
  return digest(bytes, compress_portably, budget);
}

}  // namespace ftbdd
