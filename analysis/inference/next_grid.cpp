#include "analysis/inference/next_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/statistics/sample_size.hpp"
#include "clrip/error.hpp"
#include "engine/algorithms/algorithm.hpp"
#include "engine/files/documents/assignments.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Where the whole step is refused, these shares of it are tried.
constexpr std::array shares_of_a_step = {1.0, 0.75, 0.5, 0.25};

/// Only a built-in algorithm can be asked without loading a user's code.
bool can_run(const Setup& setup, const Levels& changes) try {
  if (setup.is_external()) return true;
  const Algorithm& algorithm = find_algorithm(setup.algorithm, {});
  Assignments assignments;
  for (const auto& [key, value] : setup.parameters) {
    const bool is_changed = changes.contains(key);
    if (is_changed || parse_number(value))
      assignments.push_back(
          parse_assignment(key + '=' + (is_changed ? changes.at(key) : value), ""));
  }
  try {
    return !conflict_in(algorithm, read_settings(all_parameters(algorithm), assignments));
  } catch (const InputError&) {
    return false;
  }
} catch (const InputError&) {
  return true;  // A plug-in's.
}

/// One more step like the last, such as 1, 10 and then 100. Where that would pass the limit, it
/// goes halfway there. A rate with no known limit stays below 1.
double step_beyond(double inner, double own, std::optional<double> limit) {
  const double next = inner > 0 && own > 0 ? own * own / inner : 2 * own - inner;
  if (limit) return (own > inner ? next > *limit : next < *limit) ? (own + *limit) / 2 : next;
  if (own < 1 && next >= 1) return (own + 1) / 2;
  return own >= 0 ? std::max(next, 0.0) : next;
}

std::optional<Edge> edge_in(const Study& study, std::size_t index, const std::string& key,
                            const std::set<double>& values, const Levels& changes) {
  const Setup& setup = study.setups[index];
  const double own = parse_number(setup.parameters.at(key)).value();
  const bool is_highest = own == *values.rbegin();
  if (values.size() < 2 || (!is_highest && own != *values.begin())) return std::nullopt;
  const EntryFacts facts = study.entries.empty() ? EntryFacts() : study.entries[setup.entry];
  const Levels& limits = is_highest ? facts.greatest : facts.least;
  const double inner = is_highest ? *std::next(values.rbegin()) : *std::next(values.begin());
  const double far =
      step_beyond(inner, own, limits.contains(key) ? parse_number(limits.at(key)) : std::nullopt);
  const bool is_whole =
      std::ranges::all_of(values, [](double value) { return value == std::floor(value); });
  for (const double end :
       {far, std::clamp(2 * own - inner, std::min(own, far), std::max(own, far))}) {
    for (const double share : shares_of_a_step) {
      const double exact = std::lerp(own, end, share);
      const double value = is_whole ? (is_highest ? std::ceil(exact) : std::floor(exact))
                                    : parse_number(fmt::format("{:.3g}", exact)).value_or(own);
      Levels all = changes;
      all[key] = format_number(value);
      if ((is_highest ? value > own : value < own) && can_run(setup, {{key, all[key]}}) &&
          can_run(setup, all))
        return Edge{key, is_highest, all[key]};
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Edge> edges_of(const Study& study, std::size_t setup,
                           const std::vector<std::size_t>& tried, const Effects& effects) {
  std::vector<Edge> edges;
  Levels changes;
  for (const Effects::Term& term : effects.terms) {
    // The cheaper level of an idle parameter is always at an edge, so this takes only half the
    // risk.
    if (!term.factor || term.factor->keys.size() > 1 || term.effect.p >= significance / 2) continue;
    const std::string& key = term.factor->keys.front();
    const std::string* own = study.setup_level(setup, key);
    if (own == nullptr || *own != term.cheapest_level || !parse_number(*own)) continue;
    std::set<double> values;
    for (const std::size_t other : tried) {
      const std::string* level = study.setup_level(other, key);
      if (const auto number = level == nullptr ? std::nullopt : parse_number(*level))
        values.insert(*number);
    }
    if (std::optional<Edge> edge = edge_in(study, setup, key, values, changes)) {
      changes[key] = edge->beyond;
      edges.push_back(std::move(*edge));
    }
  }
  return edges;
}

}  // namespace clrip
