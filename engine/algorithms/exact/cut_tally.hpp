#pragma once

#include <span>

#include "engine/algorithms/exact/duals.hpp"

namespace clrip::exact {

/// Keeps track of what a path earns from the cuts as it grows and shrinks.
class CutTally {
 public:
  /// Starts with an empty path.
  void reset(const Duals& duals, std::size_t retailers) {
    cuts_of_.assign(duals.cuts.empty() ? 0 : retailers, {});
    states_.clear();
    best_gain_ = 0;
    for (const Cut& cut : duals.cuts) {
      for (const std::size_t member : cut.members) cuts_of_[member].push_back(states_.size());
      const double prize = duals.cut_prizes[states_.size()];
      states_.push_back({.prize = prize, .counts_entries = cut.kind == Cut::Kind::capacity});
      best_gain_ += std::max(prize, 0.0);
    }
  }

  /// The most that one more stop can earn a route, wherever it is put.
  [[nodiscard]] double best_gain() const { return best_gain_; }

  /// What a visit earns after the present path. It may be negative.
  [[nodiscard]] double gain(std::size_t retailer) const {
    double sum = 0;
    for (const std::size_t cut : of(retailer)) {
      const State& state = states_[cut];
      const bool counts = state.counts_entries ? !state.has_last_stop : state.visits == 1;
      sum += counts ? state.prize : 0;
    }
    return sum;
  }

  /// Call these when the path has just gained its last stop, or is about to lose it.
  void enter(std::span<const std::size_t> path) { move(path, true); }
  void leave(std::span<const std::size_t> path) { move(path, false); }

 private:
  struct State {
    double prize = 0;
    bool counts_entries = false;
    bool has_last_stop = false;
    int visits = 0;
  };

  [[nodiscard]] std::span<const std::size_t> of(std::size_t retailer) const {
    return cuts_of_.empty() ? std::span<const std::size_t>() : cuts_of_[retailer];
  }

  void move(std::span<const std::size_t> path, bool is_forward) {
    const auto before =
        path.size() > 1 ? of(path[path.size() - 2]) : std::span<const std::size_t>();
    for (const std::size_t cut : before) states_[cut].has_last_stop = false;
    for (const std::size_t cut : of(path.back())) {
      states_[cut].has_last_stop = is_forward;
      states_[cut].visits += is_forward ? 1 : -1;
    }
    if (is_forward) return;
    for (const std::size_t cut : before) states_[cut].has_last_stop = true;
  }

  std::vector<std::vector<std::size_t>> cuts_of_;
  std::vector<State> states_;
  double best_gain_ = 0;
};

}  // namespace clrip::exact
