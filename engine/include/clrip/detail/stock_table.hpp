#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "clrip/detail/standard_demand.hpp"

namespace clrip {

/// A table of the part of equation (16) that depends on the distribution, for StandardDemand. It
/// saves the fast evaluator from computing a quantile for every route.
///
/// The table is a function of the odds (1 - p) / p, where p is the stockout probability of (15).
/// Each power of two of the odds is divided into sixteen pieces, with a polynomial for each. A
/// piece is fitted on first use, and checked against the exact function. If it fails the check, or
/// the odds lie outside the table, the exact function answers.
///
/// No model value enters the table, so all runs on a thread share one. It is not thread-safe.
class StockTable {
 public:
  struct Entry {
    double shortage = 0;    ///< B
    double stock_cost = 0;  ///< B / p + R - U
  };

  static StockTable& of_this_thread();

  /// `terms` is as in StandardDemand. Needs odds > 0.
  Entry at(std::size_t terms, double odds) {
    const std::size_t index = index_of(terms, odds);
    if (index < states_.size() && states_[index] == State::fitted) [[likely]] {
      return {value_of(shortages_[index], odds), value_of(stock_costs_[index], odds)};
    }
    return fit_or_compute(terms, odds);
  }

  /// The entry in the units of this lead-time demand, for any odds. It is nothing where (15) has no
  /// solution or gives a negative reorder point, so that R is 0.
  [[gnu::always_inline]] std::optional<Entry> scaled_at(double odds, LeadTimeSum lead_time) {
    if (!(odds > 0)) return std::nullopt;
    const auto [terms, mean, scale] = lead_time;
    const Entry standard = at(terms, odds);
    // Only the normal distribution has weight below 0.
    if (odds < 1 && terms == StandardDemand::normal &&
        !(mean + scale * (standard.stock_cost - standard.shortage * (1 + odds)) >= 0))
      return std::nullopt;
    return Entry{scale * standard.shortage, scale * standard.stock_cost};
  }

  /// The entry for R = 0, from the shortage there.
  static Entry without_stock(double odds, double mean, double shortage) {
    return {shortage, shortage * (1 + odds) - mean};
  }

 private:
  friend class InventoryBatch;
  friend class PromiseTable;

  using Function = Entry (*)(std::size_t terms, double odds);
  explicit StockTable(Function exact) : exact_(exact) {}

  enum class State : std::uint8_t { unknown, fitted, rough };
  using Piece = std::array<double, 6>;

  struct Fit {
    State state = State::unknown;
    Piece shortage = {};
    Piece stock_cost = {};
  };

  /// Shifting a positive double right by 48 bits leaves its exponent and its first four fraction
  /// bits, which together number its piece. A row has 512 pieces, for odds from 2^-12 up to 2^20.
  static constexpr unsigned offset_bits = 48;
  static constexpr std::size_t pieces_per_row = 512;
  static constexpr std::uint64_t first_piece = std::bit_cast<std::uint64_t>(0x1p-12) >> offset_bits;
  static constexpr std::size_t outside = ~std::size_t{0};

  /// For odds below the table the unsigned subtraction wraps round, so one test covers both ends.
  static std::size_t index_of(std::size_t terms, double odds) {
    const std::uint64_t piece = (std::bit_cast<std::uint64_t>(odds) >> offset_bits) - first_piece;
    return piece < pieces_per_row ? terms * pieces_per_row + piece : outside;
  }

  static double piece_start(double odds, std::uint64_t pieces_ahead = 0) {
    return std::bit_cast<double>(
        ((std::bit_cast<std::uint64_t>(odds) >> offset_bits) + pieces_ahead) << offset_bits);
  }

  /// Evaluates the polynomial in pairs of terms, which the processor can work on side by side.
  static double value_of(const Piece& c, double odds) {
    const double x = odds - piece_start(odds);
    const double square = x * x;
    return (c[0] + c[1] * x) + square * ((c[2] + c[3] * x) + square * (c[4] + c[5] * x));
  }

  Entry fit_or_compute(std::size_t terms, double odds);
  [[nodiscard]] Fit fit(std::size_t terms, double odds) const;

  Function exact_;

  std::vector<State> states_;
  std::vector<Piece> shortages_;
  std::vector<Piece> stock_costs_;
  /// Whole rows for very long routes would take gigabytes, so those keep only the pieces in use.
  std::unordered_map<std::size_t, Fit> of_long_routes_;
};

/// Tables of the same kind for a promised fill rate. Shortages then often cost nothing, so that R
/// is either 0 or what the promise asks for.
class PromiseTable {
 public:
  struct Point {
    double above_mean = 0;  ///< R - U
    double stockout = 0;    ///< The chance that the lead-time demand exceeds R.
  };

  static PromiseTable& of_this_thread();

  /// The least reorder point with at most this shortage, which is above 0.
  Point at(double shortage, LeadTimeSum lead_time) {
    if (lead_time.scale == 0) return {-shortage, 1};
    const auto [stockout, raised] = table_.at(lead_time.terms, lead_time.scale / shortage);
    return {lead_time.scale * (raised - 1) - shortage, stockout};
  }

  [[nodiscard]] double shortage_without_stock(LeadTimeSum lead_time) {
    const auto [terms, mean, scale] = lead_time;
    if (terms != StandardDemand::normal || scale == 0) return mean;
    return scale * without_stock_.at(terms, 1 + mean / scale).shortage;
  }

 private:
  PromiseTable();

  /// By 1 plus the mean in standard deviations, so that a mean of 0 is in the table too.
  StockTable without_stock_;

  /// Its two values are the chance of a stockout, and the level plus its shortage plus 1. Unlike
  /// the level, that stays away from 0, where no fit would pass a relative check.
  StockTable table_;
};

}  // namespace clrip
