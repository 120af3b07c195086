#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>

#include "clrip/algorithm.hpp"
#include "engine/support/crew.hpp"

namespace clrip::lns {

/// The effort that one task may spend. It belongs to the thread that does the task.
class Allowance {
 public:
  /// The task has time of its own only where the whole budget is a time limit.
  Allowance(double iterations, const std::optional<Stop>& own_time, const Stop& cutoff)
      : iterations_(iterations), own_time_(own_time), cutoff_(cutoff) {}

  /// The share that is gone after so many iterations, which is 1 or more once the task must end.
  [[nodiscard]] double used(double done) const {
    if (done >= iterations_ || cutoff_.reached()) return 1;
    return std::max(done / iterations_, own_time_ ? own_time_->share_used() : 0);
  }

  /// Unlimited where time alone decides.
  [[nodiscard]] double iterations() const { return iterations_; }

  /// The end of the whole run.
  [[nodiscard]] const Stop& cutoff() const { return cutoff_; }

  /// For work that counts no iterations.
  [[nodiscard]] const Stop& stop() const { return own_time_ ? *own_time_ : cutoff_; }

 private:
  double iterations_;
  std::optional<Stop> own_time_;
  const Stop& cutoff_;
};

/// What a wave of tasks may spend: a share of the whole budget between them, and no more than so
/// many iterations each.
struct Effort {
  double share = 1;
  double iterations_each = unlimited;
};

/// The effort that a search may spend, and the threads that spend it.
///
/// The search goes in waves of tasks that do not depend on each other. Given a number of
/// iterations, neither the number of threads nor the clock decides anything, so a time limit that
/// is not reached changes nothing.
class Budget {
 public:
  /// Does one task, on this member of the crew, and returns the iterations that it made.
  using Task = std::function<std::uint64_t(std::size_t task, std::size_t member,
                                           const Allowance& allowance)>;

  /// With unlimited iterations, the budget is the time limit of `stop`.
  Budget(double iterations, std::size_t threads, const Stop& stop)
      : iterations_(iterations), stop_(stop), crew_(threads) {}

  /// Does a wave of `count` tasks, which get equal parts of the effort.
  void spend(std::size_t count, Effort effort, const Task& task);

  /// The number of tasks that a wave should have: `least`, or under a time limit the next number
  /// that keeps every thread busy.
  [[nodiscard]] std::size_t width(std::size_t least) const;

  /// The share used, which is 1 or more once the search must end.
  [[nodiscard]] double used() const;

  /// The same after work that is not counted, but takes as long as so many iterations.
  [[nodiscard]] double used_with(double iterations) const {
    return used() + iterations / iterations_;
  }

  /// The iterations in the whole budget, going by the pace so far.
  [[nodiscard]] double expected_iterations() const;

  /// The end of the whole run, for the thread that made the budget.
  [[nodiscard]] const Stop& stop() const { return stop_; }
  [[nodiscard]] std::uint64_t done() const { return done_; }
  [[nodiscard]] CrewTime crew_time() const { return crew_.time(); }

 private:
  double iterations_;
  Stop stop_;
  Crew crew_;
  std::uint64_t done_ = 0;
  double share_in_iterations_ = 0;  ///< Of the time limit, had all threads been busy.
};

}  // namespace clrip::lns
