#pragma once

#include <algorithm>
#include <bit>
#include <cassert>
#include <span>
#include <variant>
#include <vector>

#include "clrip/detail/limits.hpp"
#include "clrip/solution.hpp"
#include "engine/algorithms/lns/constants.hpp"
#include "engine/model/plane_scan.hpp"
#include "engine/model/search_pricer.hpp"

namespace clrip::lns {

/// `condition ? chosen : other` without a branch. The negated condition is a mask of all ones or
/// all zeros, so this adds either the whole difference or nothing. Where the best place in a tour
/// lies cannot be predicted, so a branch on it would often be mispredicted.
inline std::size_t without_branch(bool condition, std::size_t chosen, std::size_t other) {
  return other + ((chosen - other) & -static_cast<std::size_t>(condition));
}

inline constexpr double unknown_leg = -1;

static_assert(max_retailers + max_depots <= std::numeric_limits<SiteIndex>::max());

/// Whether the type that a tour plans for follows its load.
enum class Planning : std::uint8_t { as_the_trial, free, fixed };

/// A member that only a search under terms has.
template <class Load, class Member>
using IfTerms = std::conditional_t<is_load_with_terms<Load>, Member, std::monostate>;

template <class Load>
struct TourOf {
  std::vector<Visit> visits = {{}};  ///< The stops, and then the depot.
  std::size_t depot = 0;
  Load load;
  double length = 0;
  double cost = 0;
  std::size_t type = 0;
  std::size_t vehicle = 0;  ///< A type, or hired.
  double moved = 0;
  Planning planning = Planning::as_the_trial;
  /// With its type, where a route's term has a limit. Otherwise they are 0.
  [[no_unique_address]] IfTerms<Load, Amounts> amounts = {};

  [[nodiscard]] std::size_t size() const { return visits.size() - 1; }
  [[nodiscard]] bool empty() const { return visits.size() == 1; }
  [[nodiscard]] std::span<const Visit> stops() const { return {visits.data(), size()}; }

  [[nodiscard]] bool is_long() const { return size() > most_stops_of_short_tour; }

  [[nodiscard]] SiteIndex node_before(std::size_t position) const {
    return visits[position > 0 ? position - 1 : size()].node;
  }

  /// Reuses the route's memory.
  void copy_to(Route& route) const {
    route.depot = depot;
    route.retailers.clear();
    for (const Visit& stop : stops()) route.retailers.push_back(stop.node);
  }
};

/// The tours of a solution under change. A trial edits a few, and is then committed or undone. The
/// first edit of a tour saves a copy of it, so undoing costs no more than the trial did, however
/// large the instance is.
///
/// Retailers may be unserved. A tour keeps its index while it has stops; an emptied one is used
/// again later.
template <class Load>
class Tours {
 public:
  using Tour = TourOf<Load>;

  [[nodiscard]] Solution solution() const {
    Solution result;
    for (const Tour& tour : tours_) {
      if (!tour.empty()) tour.copy_to(result.routes.emplace_back());
    }
    return result;
  }

  /// Some have no stops.
  [[nodiscard]] const std::vector<Tour>& tours() const { return tours_; }
  [[nodiscard]] bool is_served(std::size_t retailer) const {
    return tour_of_[retailer] != unserved;
  }
  [[nodiscard]] std::uint32_t tour_of(std::size_t retailer) const {
    assert(is_served(retailer));
    return tour_of_[retailer];
  }
  [[nodiscard]] bool is_on(std::size_t retailer, std::uint32_t tour) const {
    return tour_of_[retailer] == tour;
  }

  /// Where a served retailer is in its tour. The search starts where it last was, and a few
  /// insertions or removals move it only a little.
  [[nodiscard]] std::size_t position_of(SiteIndex retailer) const {
    const std::span<const Visit> stops = tours_[tour_of(retailer)].stops();
    const std::size_t last = std::min<std::size_t>(positions_[retailer], stops.size() - 1);
    for (std::size_t step = 0;; ++step) {
      for (const std::size_t at : {last + step, last - step - 1}) {
        if (at < stops.size() && stops[at].node == retailer)
          return positions_[retailer] = static_cast<SiteIndex>(at);
      }
    }
  }

  /// The tours that this trial has edited.
  [[nodiscard]] std::span<const std::uint32_t> touched() const { return touched_; }
  [[nodiscard]] bool is_touched(std::size_t tour) const { return is_touched_[tour] != 0; }
  /// The tour `touched()[position]`, as it was before the trial.
  [[nodiscard]] const Tour& before_trial(std::size_t position) const { return saved_[position]; }

  /// An empty tour, which the caller must edit.
  std::uint32_t new_tour() {
    if (free_.empty()) {
      free_.push_back(static_cast<std::uint32_t>(tours_.size()));
      tours_.emplace_back();
      is_touched_.push_back(0);
    }
    const std::uint32_t index = free_.back();
    free_.pop_back();
    return index;
  }

  /// For debug checks and tests: a number that almost surely changes with any tour's depot or
  /// stops.
  [[nodiscard]] std::uint64_t fingerprint() const {
    constexpr std::uint64_t odd_multiplier = 0x9e3779b97f4a7c15;
    std::uint64_t sum = 0;
    for (std::size_t index = 0; index < tours_.size(); ++index) {
      std::uint64_t hash = index;
      for (const Visit& visit : tours_[index].visits)
        hash = std::rotl((hash + visit.node + 1) * odd_multiplier, 29);
      sum += tours_[index].empty() ? 0 : hash;
    }
    return sum;
  }

 protected:
  static constexpr std::uint32_t unserved = ~0U;

  explicit Tours(std::size_t retailers) : tour_of_(retailers, unserved), positions_(retailers) {}

  /// Leaves no trace of earlier solutions, or a result would depend on which thread had which task.
  void empty_all() {
    for (const Tour& tour : tours_) {
      for (const Visit& stop : tour.stops()) tour_of_[stop.node] = unserved;
    }
    tours_.clear();
    is_touched_.clear();
    free_.clear();
  }

  /// Saves a copy of the tour, if this trial has not done so yet.
  Tour& save(std::uint32_t index) {
    if (is_touched_[index] == 0) {
      is_touched_[index] = 1;
      if (saved_.size() == touched_.size()) saved_.emplace_back();
      saved_[touched_.size()] = tours_[index];
      touched_.push_back(index);
    }
    return tours_[index];
  }

  /// Exchanges the tour `touched()[position]` for its saved copy.
  void restore(std::size_t position) {
    const std::uint32_t index = touched_[position];
    std::swap(tours_[index], saved_[position]);
    for (const Visit& stop : tours_[index].stops()) tour_of_[stop.node] = index;
  }

  void end_trial() {
    for (const std::uint32_t index : touched_) {
      is_touched_[index] = 0;
      tours_[index].planning = Planning::as_the_trial;
      if (tours_[index].empty()) free_.push_back(index);
    }
    touched_.clear();
  }

  std::vector<Tour> tours_;
  std::vector<std::uint32_t> tour_of_;
  mutable std::vector<SiteIndex> positions_;

 private:
  std::vector<std::uint32_t> free_;  ///< The tours that have no stops.
  std::vector<std::uint32_t> touched_;
  std::vector<std::uint8_t> is_touched_;
  std::vector<Tour> saved_;  ///< The touched tours as they were, in the same order.
};

}  // namespace clrip::lns
