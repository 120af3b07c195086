#include "engine/algorithms/exact/walk_memory.hpp"

#include <algorithm>
#include <bit>

namespace clrip::exact {

void WalkMemory::set_neighbours(std::vector<std::vector<std::size_t>> neighbours) {
  neighbours_ = std::move(neighbours);
  masks_.assign(neighbours_.size(), 0);
  watchers_.assign(neighbours_.size(), {});
  for (std::size_t place = 0; place < neighbours_.size(); ++place) {
    for (const std::size_t other : neighbours_[place])
      watchers_[other].push_back({place, bit_of(other, place)});
  }
}

std::uint8_t WalkMemory::bit_of(std::size_t other, std::size_t place) const {
  const auto found = std::ranges::find(neighbours_[place], other);
  if (found == neighbours_[place].end()) return 0;
  return static_cast<std::uint8_t>(1U << (found - neighbours_[place].begin()));
}

bool WalkMemory::matters(std::size_t from, std::size_t to) const {
  return bit_of(from, to) != 0 || std::ranges::any_of(neighbours_[from], [&](std::size_t other) {
           return other == to || bit_of(other, to) != 0;
         });
}

void WalkMemory::step(std::size_t from, std::size_t to, std::span<std::uint8_t> after) const {
  after[0] = bit_of(from, to);
  // Each bit doubles the masks: those that have it are those without, plus what it becomes.
  for (std::size_t size = 1; size < after.size(); size *= 2) {
    const auto position = static_cast<std::size_t>(std::countr_zero(size));
    std::uint8_t becomes = 0;
    if (position < neighbours_[from].size()) {
      const std::size_t other = neighbours_[from][position];
      becomes = other == to ? forbidden : bit_of(other, to);
    }
    for (std::size_t mask = 0; mask < size; ++mask) after[size + mask] = after[mask] | becomes;
  }
}

}  // namespace clrip::exact
