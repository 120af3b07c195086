#pragma once

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <cmath>

#include "engine/algorithms/search.hpp"

namespace clrip {

/// Clp's tolerances are absolute, so costs are scaled to make a whole solution cost about this.
inline double cost_scale(double solution_cost) {
  return solution_cost == 0 ? 1 : std::ldexp(1.0, 16 - std::ilogb(solution_cost));
}

/// Rows or columns, gathered to be added to a program at once.
class SparseLines {
 public:
  void entry(std::size_t index, double element) {
    indices_.push_back(static_cast<int>(index));
    elements_.push_back(element);
  }

  /// Ends the line that the entries since the last one make up.
  void finish(double lower, double upper, double cost = 0) {
    starts_.push_back(static_cast<CoinBigIndex>(indices_.size()));
    lowers_.push_back(lower);
    uppers_.push_back(upper);
    costs_.push_back(cost);
  }

  [[nodiscard]] int size() const { return static_cast<int>(costs_.size()); }

  void add_as_rows(ClpSimplex& to) const {
    to.addRows(size(), lowers_.data(), uppers_.data(), starts_.data(), indices_.data(),
               elements_.data());
  }

  void add_as_columns(ClpSimplex& to) const {
    to.addColumns(size(), lowers_.data(), uppers_.data(), costs_.data(), starts_.data(),
                  indices_.data(), elements_.data());
  }

  /// Makes these the columns of a new program, whose rows have no entries of their own.
  void load_as_columns(ClpSimplex& into, const SparseLines& rows) const {
    into.loadProblem(size(), rows.size(), starts_.data(), indices_.data(), elements_.data(),
                     lowers_.data(), uppers_.data(), costs_.data(), rows.lowers_.data(),
                     rows.uppers_.data());
  }

 private:
  std::vector<CoinBigIndex> starts_ = {0};
  std::vector<int> indices_;
  std::vector<double> elements_;
  std::vector<double> lowers_;
  std::vector<double> uppers_;
  std::vector<double> costs_;
};

[[noreturn]] inline void rethrow_as_standard(const CoinError& error) {
  throw std::runtime_error("COIN-OR failed in " + error.methodName() + ": " + error.message());
}

/// Silences a simplex solver, and makes it give up when the search must stop.
inline void supervise(ClpSimplex& simplex, const Stop& stop) {
  class Watcher final : public ClpEventHandler {
   public:
    explicit Watcher(const Stop& watched) : stop_(&watched) {}
    int event(Event what) override { return what == endOfIteration && stop_->reached() ? 0 : -1; }
    [[nodiscard]] ClpEventHandler* clone() const override { return new Watcher(*this); }

   private:
    const Stop* stop_;
  };
  const Watcher watcher(stop);
  simplex.passInEventHandler(&watcher);
  simplex.setLogLevel(0);
}

}  // namespace clrip
