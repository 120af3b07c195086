#include "engine/support/digest.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <charconv>

namespace clrip {

Digest Digest::of(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.high64, hash.low64};
}

Digest Digest::from_hex(std::string_view hex) {
  Digest digest;
  if (hex.size() == 32) {
    std::from_chars(hex.data(), hex.data() + 16, digest.high, 16);
    std::from_chars(hex.data() + 16, hex.data() + 32, digest.low, 16);
  }
  return digest;
}

std::string Digest::hex() const {
  return fmt::format("{:016x}{:016x}", high, low);
}

}  // namespace clrip
