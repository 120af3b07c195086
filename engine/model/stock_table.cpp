#include "clrip/detail/stock_table.hpp"

#include <cmath>

#include "clrip/detail/standard_demand.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_terms_in_rows = 500;
constexpr std::size_t most_pieces_of_long_routes = 200'000;

using Six = std::array<double, 6>;

/// The Chebyshev nodes of degree six on [0, 1].
constexpr Six chebyshev_nodes = {0.017037086855465847, 0.14644660940672624, 0.37059047744873963,
                                 0.62940952255126037,  0.85355339059327376, 0.98296291314453415};

/// The exact entry. Both distributions are symmetric, so it can always work from the smaller tail.
StockTable::Entry entry_for_odds(std::size_t terms, double odds) {
  const StandardDemand demand(terms);
  const double level =
      odds >= 1 ? demand.exceeded_with(1 / (1 + odds)) : -demand.exceeded_with(odds / (1 + odds));
  const double shortage = demand.shortage(level);
  return {shortage, shortage * (1 + odds) + level};
}

/// As PromiseTable has it.
StockTable::Entry entry_for_promise(std::size_t terms, double inverse_shortage) {
  const StandardDemand demand(terms);
  const double level = demand.level_with_shortage(1 / inverse_shortage);
  return {demand.chance_above(level), level + 1 / inverse_shortage + 1};
}

StockTable::Entry entry_without_stock(std::size_t terms, double one_plus_mean) {
  return {StandardDemand(terms).shortage(1 - one_plus_mean), 0};
}

/// The coefficients of the polynomial through six points, by divided differences.
Six interpolate(const Six& x, Six y) {
  for (std::size_t order = 1; order < 6; ++order) {
    for (std::size_t i = 5; i >= order; --i) y[i] = (y[i] - y[i - 1]) / (x[i] - x[i - order]);
  }
  for (std::size_t node = 5; node-- > 0;) {
    for (std::size_t i = node; i < 5; ++i) y[i] -= x[node] * y[i + 1];
  }
  return y;
}

bool within(double tolerance, double value, double exact) {
  return std::abs(value - exact) <= tolerance * std::abs(exact);
}

}  // namespace

StockTable& StockTable::of_this_thread() {
  thread_local StockTable table(entry_for_odds);
  return table;
}

PromiseTable::PromiseTable() : without_stock_(entry_without_stock), table_(entry_for_promise) {}

PromiseTable& PromiseTable::of_this_thread() {
  thread_local PromiseTable table;
  return table;
}

StockTable::Entry StockTable::fit_or_compute(std::size_t terms, double odds) {
  const std::size_t index = index_of(terms, odds);
  if (index == outside) return exact_(terms, odds);
  if (terms > most_terms_in_rows) {
    if (of_long_routes_.size() > most_pieces_of_long_routes) of_long_routes_.clear();
    Fit& piece = of_long_routes_[index];
    if (piece.state == State::unknown) piece = fit(terms, odds);
    if (piece.state == State::rough) return exact_(terms, odds);
    return {value_of(piece.shortage, odds), value_of(piece.stock_cost, odds)};
  }
  if (index >= states_.size()) {
    const std::size_t size = (terms + 1) * pieces_per_row;
    states_.resize(size);
    shortages_.resize(size);
    stock_costs_.resize(size);
  }
  if (states_[index] == State::unknown) {
    const Fit piece = fit(terms, odds);
    states_[index] = piece.state;
    shortages_[index] = piece.shortage;
    stock_costs_[index] = piece.stock_cost;
  }
  return states_[index] == State::fitted ? at(terms, odds) : exact_(terms, odds);
}

/// Fits the piece that holds `odds`. It is `rough` if it is not accurate enough.
StockTable::Fit StockTable::fit(std::size_t terms, double odds) const {
  const double start = piece_start(odds);
  const double width = piece_start(odds, 1) - start;
  Six offsets{};
  Six shortages{};
  Six stock_costs{};
  for (std::size_t i = 0; i < chebyshev_nodes.size(); ++i) {
    offsets[i] = (start + width * chebyshev_nodes[i]) - start;
    const Entry exact = exact_(terms, start + offsets[i]);
    shortages[i] = exact.shortage;
    stock_costs[i] = exact.stock_cost;
  }
  const Piece shortage = interpolate(offsets, shortages);
  const Piece stock_cost = interpolate(offsets, stock_costs);

  // Chebyshev interpolation errs most near these points. B gets the looser tolerance, because it
  // affects the cost only through Q, which damps its error.
  for (const double share : {0.0, 0.25, 0.5, 0.75, 0.999}) {
    const double probe = start + share * width;
    const Entry exact = exact_(terms, probe);
    if (!within(3e-10, value_of(shortage, probe), exact.shortage) ||
        !within(1e-10, value_of(stock_cost, probe), exact.stock_cost))
      return {State::rough};
  }
  return {State::fitted, shortage, stock_cost};
}

}  // namespace clrip
