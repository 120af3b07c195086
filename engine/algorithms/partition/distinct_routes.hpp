#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "clrip/random.hpp"
#include "clrip/solution.hpp"

namespace clrip {

/// A hash of a route's depot and retailers, in any order.
inline std::uint64_t key_of(const Route& route) {
  std::uint64_t key = route.depot;
  for (const std::size_t stop : route.retailers) key += scrambled(stop + 1);
  return key;
}

/// Keeps one visiting order of each set of retailers at each depot. An Entry has a `route`. Its
/// `absorb` is shown another order of the same retailers, and returns whether it has taken that. No
/// route is lost to a collision of hashes, so a proof may rest on the list.
template <class Entry>
class DistinctRoutes {
 public:
  /// Returns whether the entry's retailers are new, or its order is the better one. Orders that
  /// must be kept side by side are given different `variant`s, which should be well scattered.
  template <class Offered>
  bool offer(Offered&& entry, std::uint64_t variant = 0) {
    for (std::uint64_t key = key_of(entry.route) + variant;; ++key) {
      const auto [found, is_new] = positions_.try_emplace(key, entries_.size());
      if (is_new) {
        entries_.push_back(std::forward<Offered>(entry));
        return true;
      }
      Entry& known = entries_[found->second];
      if (are_rivals(known, entry) && serve_the_same(known.route, entry.route))
        return known.absorb(entry);
    }
  }

  /// In the order in which their retailers were first offered.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

  /// Gives all entries away, and starts afresh.
  std::vector<Entry> take() {
    positions_.clear();
    return std::exchange(entries_, {});
  }

 private:
  /// Entries that are not are kept side by side.
  static bool are_rivals([[maybe_unused]] const Entry& known, [[maybe_unused]] const Entry& other) {
    if constexpr (requires { known.is_rival_of(other); }) return known.is_rival_of(other);
    return true;
  }

  /// Two walks that repeat different retailers may pass for the same, if their hashes collide.
  bool serve_the_same(const Route& known, const Route& other) {
    if (known.depot != other.depot || known.retailers.size() != other.retailers.size())
      return false;
    ++comparison_;
    for (const std::size_t stop : known.retailers) {
      if (stop >= last_seen_.size()) last_seen_.resize(stop + 1);
      last_seen_[stop] = comparison_;
    }
    return std::ranges::all_of(other.retailers, [&](std::size_t stop) {
      return stop < last_seen_.size() && last_seen_[stop] == comparison_;
    });
  }

  std::unordered_map<std::uint64_t, std::size_t> positions_;
  std::vector<Entry> entries_;
  std::vector<std::uint64_t> last_seen_;  ///< For each retailer, the comparison that last met it.
  std::uint64_t comparison_ = 0;
};

}  // namespace clrip
