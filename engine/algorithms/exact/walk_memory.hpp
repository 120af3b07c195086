#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace clrip::exact {

/// What a walk remembers of where it has been, in the manner of Baldacci, Mingozzi and Roberti's
/// ng-routes. Each place has a few neighbours, and the *mask* at a place has a bit for each of them
/// that the walk remembers visiting. A walk may not go to a place that it remembers. It forgets a
/// place once it comes to one that does not have it as a neighbour.
class WalkMemory {
 public:
  static constexpr std::size_t most_neighbours = 7;
  static constexpr std::uint8_t forbidden = 0xff;

  /// Starts afresh, with an empty path.
  void set_neighbours(std::vector<std::vector<std::size_t>> neighbours);

  /// Whether a step's outcome depends on the mask before it, or leaves anything remembered.
  [[nodiscard]] bool matters(std::size_t from, std::size_t to) const;

  /// Sets `after[mask]` to the mask after a step with that mask before it, or to `forbidden`.
  void step(std::size_t from, std::size_t to, std::span<std::uint8_t> after) const;

  /// These keep the masks of a real path, which forgets nothing.
  void enter(std::size_t place) { toggle(place); }
  void leave(std::size_t place) { toggle(place); }
  [[nodiscard]] std::size_t mask_at(std::size_t place) const { return masks_[place]; }

 private:
  struct Watcher {
    std::size_t place = 0;
    std::uint8_t bit = 0;
  };

  void toggle(std::size_t place) {
    for (const Watcher& watcher : watchers_[place]) masks_[watcher.place] ^= watcher.bit;
  }

  /// 0 if `other` is not among the place's neighbours.
  [[nodiscard]] std::uint8_t bit_of(std::size_t other, std::size_t place) const;

  std::vector<std::vector<std::size_t>> neighbours_;
  std::vector<std::vector<Watcher>> watchers_;  ///< For each place, those that have it as one.
  std::vector<std::uint8_t> masks_;
};

}  // namespace clrip::exact
