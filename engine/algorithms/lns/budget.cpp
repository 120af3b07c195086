#include "engine/algorithms/lns/budget.hpp"

#include <cmath>
#include <numeric>

namespace clrip::lns {

void Budget::spend(std::size_t count, Effort effort, const Task& task) {
  if (count == 0) return;
  const auto tasks = static_cast<double>(count);
  const auto threads = static_cast<double>(std::min(crew_.size(), count));
  // CPU time adds up over all tasks, and wall time only over those that one thread does in turn.
  const bool is_cpu_time = stop_.is_cpu_time();
  const double turns = is_cpu_time ? tasks : std::ceil(tasks / threads);
  const double time_before = stop_.share_used();
  double iterations = effort.iterations_each;
  if (iterations_ != unlimited) {
    const double left = iterations_ - static_cast<double>(done_);
    const double of_wave = std::max(0.0, std::min(effort.share * iterations_, left));
    iterations = std::min(iterations, std::ceil(of_wave / tasks));
  }

  std::vector<std::uint64_t> made(count);
  crew_.run_until(stop_, count, [&](std::size_t index, std::size_t member, const Stop& cutoff) {
    std::optional<Stop> own_time;
    if (iterations_ == unlimited) own_time = stop_.from_now(effort.share / turns);
    made[index] = task(index, member, {iterations, own_time, cutoff});
  });
  const std::uint64_t total = std::accumulate(made.begin(), made.end(), std::uint64_t{0});
  done_ += total;
  const double busy = is_cpu_time ? 1 : tasks / turns / static_cast<double>(crew_.size());
  if (total > 0) share_in_iterations_ += busy * (stop_.share_used() - time_before);
}

std::size_t Budget::width(std::size_t least) const {
  if (iterations_ != unlimited || stop_.is_cpu_time()) return least;
  return (least + crew_.size() - 1) / crew_.size() * crew_.size();
}

double Budget::used() const {
  if (stop_.reached()) return 1;
  return iterations_ == unlimited ? stop_.share_used() : static_cast<double>(done_) / iterations_;
}

double Budget::expected_iterations() const {
  if (iterations_ != unlimited) return iterations_;
  return static_cast<double>(done_) / std::max(share_in_iterations_, 1e-18);
}

}  // namespace clrip::lns
