#pragma once

// The one way from an instance to a plan, for the program, the library and Python.

#include <functional>

#include "engine/algorithms/algorithm.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/model/start.hpp"

namespace clrip {

/// An error of that type with another message.
template <class Error>
class Reworded : public Error {
 public:
  explicit Reworded(const std::string& message) : message_(message) {}
  [[nodiscard]] const char* what() const noexcept override { return message_.what(); }

 private:
  std::runtime_error message_;  ///< Unlike a string, it can be copied without throwing.
};

/// The search gave up, and the explanation then proved that there is no solution. Programs that
/// call `lns` may catch only SearchGaveUp, so it stays one. In Python it is a NoSolutionExists too.
class ProvenAfterGivingUp : public Reworded<SearchGaveUp> {
 public:
  using Reworded::Reworded;
};

struct SolveCall {
  Assignments parameters = {};
  std::uint64_t seed = 1;
  std::optional<Start> start = std::nullopt;  ///< One that is no file.
  /// Where to say that the parameters do not go together, and that the instance is refused.
  Location parameters_source = {};
  Location instance_source = {};
  const std::atomic<bool>* interrupt = nullptr;
  std::atomic<double>* latest_cost = nullptr;  ///< That of a Trace.
  /// Without this, it is quick to fail and does not check the plan's legs, as suits a step of a
  /// larger search.
  bool explains = true;
  /// If set, it gets the warnings that are known before the search, and the outcome does not.
  std::function<void(const std::vector<std::string>&)> warn_early = {};
  /// If set, it takes the place of the algorithm's `search`.
  std::function<Outcome()> run_elsewhere = {};
};

/// Configures, checks, searches, sorts the routes by depot and warns. Where there is no plan, its
/// error says why, and what would help. The instance's fields must have been checked. It throws as
/// the library's `solve` does.
Outcome solve(const Algorithm& algorithm, const Instance& instance, const SolveCall& call);

/// Throws such an InputError if the instance is plainly infeasible.
void refuse_if_infeasible(const Instance& instance, const Location& source = {});

}  // namespace clrip
