#include "engine/algorithms/lns/term_book.hpp"

#include <cmath>
#include <utility>

#include "engine/model/terms.hpp"

namespace clrip::lns {

TermBook::TermBook(const Instance& instance, const SideRows& rows)
    : depot_terms_(instance), depots_(depot_terms_.empty() ? 0 : instance.depots.size()) {
  for (std::size_t i = 0; counts_depots() && i < instance.retailers.size(); ++i) {
    for (std::size_t sum = sum_count_; sum < max_sums; ++sum) {
      if (depot_terms_.served_by(i).sums[sum] != 0) sum_count_ = sum + 1;
    }
  }
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const SideRow& side = rows[row];
    if (!side.term) continue;
    // A total of 0 says the same as a limit of 0 on each.
    TermLimit limit{row, *side.term, working_limit(side.limit), side.is_on_each || side.limit == 0};
    if (side.limit > 0) {
      limit.unit = side.limit / (limit.is_on_each ? units_in_a_max_each
                                                  : static_cast<double>(instance.retailers.size()));
    }
    (is_for_routes(instance, limit.term) ? route_limits_ : depot_limits_).push_back(limit);
  }
}

double TermBook::TermLimit::use(const Amounts& amounts) const {
  const double amount = amounts[term];
  if (!is_on_each) return std::min(amount / unit, most_units_of_an_amount);
  return amount > limit ? 1 + std::min((amount - limit) / unit, most_units_of_an_amount) : 0;
}

void TermBook::RunningSum::add(double more) {
  const double next = sum + more;
  const double taken = next - sum;
  error += (sum - (next - taken)) + (more - taken);
  sum = next;
  peak = std::max(peak, std::abs(sum));
}

double TermBook::RunningSum::with(double more) const {
  const double value = (sum + more) + error;
  return std::abs(value) > 0x1p-80 * peak ? value : 0;
}

bool TermBook::allows(const Amounts& amounts) const {
  return std::ranges::all_of(route_limits_,
                             [&](const TermLimit& one) { return amounts[one.term] <= one.limit; });
}

/// The rows' limits are 0, so each starts with its room as a negative use. That forgives what the
/// running sums round; the reference evaluator has the last word.
void TermBook::clear(Ledger& ledger) {
  std::ranges::fill(depots_, DepotState());
  unsettled_.clear();
  depot_cost_ = 0;
  for (std::vector<TermLimit>* limits : {&route_limits_, &depot_limits_}) {
    for (TermLimit& one : *limits) {
      one.waiting = 0;
      ledger.book(one.row, one.is_on_each ? -0.5 : -one.limit / one.unit * (1 + 1e-10));
    }
  }
}

void TermBook::count(std::size_t depot, const Served& served, Transfer transfer) {
  if (!counts_depots()) return;
  DepotState& state = depots_[depot];
  state.served.retailers += change_from(transfer, served.retailers);
  state.demand.add(change_from(transfer, served.demand));
  for (std::size_t i = 0; i < sum_count_; ++i)
    state.sums[i].add(change_from(transfer, served.sums[i]));
  if (std::exchange(state.is_settled, false)) unsettled_.push_back(depot);
}

void TermBook::count(const Amounts& route, Transfer transfer) {
  for (TermLimit& one : route_limits_) one.waiting += change_from(transfer, one.use(route));
}

double TermBook::settle(Ledger& ledger) {
  double rise = 0;
  for (const std::size_t depot : unsettled_) {
    DepotState& state = depots_[depot];
    state.is_settled = true;
    state.served.demand = state.demand.with(0);
    for (std::size_t i = 0; i < sum_count_; ++i) state.served.sums[i] = state.sums[i].with(0);
    for (TermLimit& one : depot_limits_) one.waiting -= one.use(state.amounts);
    const double cost = depot_terms_.cost_of(depot, state.served, state.amounts);
    for (TermLimit& one : depot_limits_) one.waiting += one.use(state.amounts);
    rise += cost - std::exchange(state.cost, cost);
  }
  unsettled_.clear();
  depot_cost_ += rise;
  for (std::vector<TermLimit>* limits : {&route_limits_, &depot_limits_}) {
    for (TermLimit& one : *limits) {
      rise += ledger.charge(one.row, one.waiting);
      ledger.book(one.row, std::exchange(one.waiting, 0));
    }
  }
  return rise;
}

double TermBook::charge(const Ledger& ledger, const Amounts& before, const Amounts& after) const {
  double rise = 0;
  for (const TermLimit& one : route_limits_)
    rise += ledger.charge(one.row, one.use(after) - one.use(before));
  return rise;
}

TermBook::Departure TermBook::departure(std::size_t depot, const Served& served) const {
  const DepotState& state = depots_[depot];
  Served left{state.demand.with(-served.demand), state.served.retailers - served.retailers};
  for (std::size_t i = 0; i < sum_count_; ++i) left.sums[i] = state.sums[i].with(-served.sums[i]);
  Departure departure{depot};
  departure.saving = state.cost - depot_terms_.cost_of(depot, left, departure.amounts);
  return departure;
}

double TermBook::charge_at(const Ledger& ledger, std::size_t depot, const Served& served,
                           const Departure* from) const {
  const DepotState& state = depots_[depot];
  Amounts after;
  double rise = depot_terms_.cost_of(depot, state.served + served, after) - state.cost;
  if (from != nullptr) rise -= from->saving;
  if (!weighs_prices_) rise = 0;
  for (const TermLimit& one : depot_limits_) {
    double more = one.use(after) - one.use(state.amounts);
    if (from != nullptr) more += one.use(from->amounts) - one.use(depots_[from->depot].amounts);
    rise += ledger.charge(one.row, more);
  }
  return rise;
}

}  // namespace clrip::lns
