#pragma once

#include <cstdint>

namespace ftbdd {

// Multiplicative hashing of two words. Use the high bits.
inline uint64_t hash_pair(uint32_t a, uint32_t b) {
  return a * 0x9E3779B97F4A7C15ULL + b * 0xC2B2AE3D27D4EB4FULL;
}

// The SplitMix64 finaliser: every input bit affects every output bit.
inline uint64_t mix(uint64_t x) {
  x += 0x9E3779B97F4A7C15ULL;
  x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9ULL;
  x = (x ^ (x >> 27U)) * 0x94D049BB133111EBULL;
  return x ^ (x >> 31U);
}

inline uint64_t mix(uint64_t a, uint64_t b) { return mix(mix(a) ^ b); }

}  // namespace ftbdd
