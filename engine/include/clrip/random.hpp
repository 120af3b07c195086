#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace clrip {

/// SplitMix64's output for this state. Each bit of the state changes about half of its bits.
constexpr std::uint64_t scrambled(std::uint64_t state) {
  state = (state ^ (state >> 30U)) * 0xbf58476d1ce4e5b9;
  state = (state ^ (state >> 27U)) * 0x94d049bb133111eb;
  return state ^ (state >> 31U);
}

/// The xoshiro256++ generator. The standard distributions and shuffle differ between libraries,
/// so every draw that decides a result goes through this class.
class Random {
 public:
  explicit Random(std::uint64_t seed) {
    for (std::uint64_t& word : state_) word = scrambled(seed += 0x9e3779b97f4a7c15);
  }

  std::uint64_t bits() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17U;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  /// A whole number from 0 to count - 1; needs count > 0. It takes the high word of a 128-bit
  /// product, which avoids a division and has a bias below count / 2^64.
  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>((static_cast<__uint128_t>(bits()) * count) >> 64U);
  }

  /// Uniform on [0, 1), from the top 53 bits, which is as many as a double holds.
  double unit() { return static_cast<double>(static_cast<std::int64_t>(bits() >> 11U)) * 0x1p-53; }

  bool chance(double probability) { return unit() < probability; }

  /// Two different values below `count`, the smaller first. Needs count >= 2.
  std::pair<std::size_t, std::size_t> two_below(std::size_t count) {
    const std::size_t first = below(count);
    std::size_t second = below(count - 1);
    // Stepping over `first` makes the two differ without drawing again.
    second += second >= first ? 1 : 0;
    return {first < second ? first : second, first < second ? second : first};
  }

  template <class T>
  void shuffle(std::span<T> items) {
    for (std::size_t left = items.size(); left > 1; --left) {
      std::swap(items[left - 1], items[below(left)]);
    }
  }

 private:
  std::array<std::uint64_t, 4> state_{};
};

}  // namespace clrip
