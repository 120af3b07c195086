#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace clrip {

/// A 128-bit content hash, the same on every platform.
struct Digest {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  static Digest of(std::string_view bytes);
  /// Reads what `hex` wrote. It reports no error: text of another length gives the zero digest.
  static Digest from_hex(std::string_view hex);
  /// 32 lowercase hexadecimal digits.
  [[nodiscard]] std::string hex() const;

  auto operator<=>(const Digest&) const = default;
};

}  // namespace clrip

template <>
struct std::hash<clrip::Digest> {
  std::size_t operator()(const clrip::Digest& digest) const noexcept { return digest.low; }
};
