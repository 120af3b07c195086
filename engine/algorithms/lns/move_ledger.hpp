#pragma once

#include <algorithm>

#include "engine/model/start.hpp"

namespace clrip::lns {

/// How many retailers have left the depot that the start gives them, and the penalty for each one
/// above the limit.
class MoveLedger {
 public:
  /// Without origins, nobody counts as moved.
  explicit MoveLedger(const Origins* origins) : origins_(origins) {}

  [[nodiscard]] bool is_limited() const { return origins_ != nullptr; }

  /// 1 if the retailer counts as moved at this depot, and otherwise 0.
  [[nodiscard]] int moves(std::size_t retailer, std::size_t depot) const {
    return origins_ != nullptr && origins_->is_moved(retailer, depot) ? 1 : 0;
  }

  /// The moves above the limit, after so many more.
  [[nodiscard]] int excess(int more = 0) const {
    return origins_ == nullptr
               ? 0
               : std::max(moved_ + more - static_cast<int>(origins_->most_moved()), 0);
  }

  /// The rise in the penalty from so many more moves. Fewer give a fall.
  [[nodiscard]] double charge(int more) const { return penalty_ * (excess(more) - excess()); }

  [[nodiscard]] double penalty() const { return penalty_; }
  void set_penalty(double penalty) { penalty_ = penalty; }

  void book(int more) { moved_ += more; }

  /// Keeps the penalty.
  void clear() { moved_ = 0; }

 private:
  const Origins* origins_;
  int moved_ = 0;
  double penalty_ = 0;
};

}  // namespace clrip::lns
