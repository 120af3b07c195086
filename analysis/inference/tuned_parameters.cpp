#include "analysis/inference/tuned_parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/support/order.hpp"
#include "engine/support/text.hpp"
#include "experiments/cost_model.hpp"

namespace clrip {
namespace {

/// The half width of an interval. It allows for the choice of the two values, and for several
/// parameters.
constexpr double standard_errors = 2.5;
constexpr std::size_t fewest_runs = 30;
constexpr double ratio_for_logarithms = 30;

/// The values of one parameter that one entry tried, each with its position from 0 to 1.
struct Axis {
  std::string key;
  std::map<std::string, double> positions;
  std::size_t categories = 0;
};

Axis axis_of(const std::string& key, const std::set<std::string>& values) {
  Axis axis{key, {}};
  std::vector<double> numbers;
  for (const std::string& value : values) {
    if (const std::optional<double> number = parse_number(value)) numbers.push_back(*number);
  }
  if (numbers.size() < values.size() || std::ranges::min(numbers) == std::ranges::max(numbers)) {
    axis.categories = values.size();
    for (const std::string& value : values)
      axis.positions.emplace(value, (static_cast<double>(axis.positions.size()) + 0.5) /
                                        static_cast<double>(values.size()));
    return axis;
  }
  const double least = std::ranges::min(numbers);
  const double most = std::ranges::max(numbers);
  const bool is_logarithmic = least > 0 && most > ratio_for_logarithms * least;
  auto number = numbers.begin();
  for (const std::string& value : values) {
    axis.positions[value] = is_logarithmic ? std::log(*number / least) / std::log(most / least)
                                           : (*number - least) / (most - least);
    ++number;
  }
  return axis;
}

/// For each entry, the parameters that vary in it.
std::vector<std::vector<Axis>> axes_in(const Study& study) {
  std::vector<std::map<std::string, std::set<std::string>>> values;
  for (const Setup& setup : study.setups) {
    values.resize(std::max(values.size(), setup.entry + 1));
    for (const auto& [key, value] : setup.parameters) values[setup.entry][key].insert(value);
  }
  std::vector<std::vector<Axis>> axes(values.size());
  for (std::size_t entry = 0; entry < values.size(); ++entry) {
    for (const auto& [key, tried] : values[entry]) {
      if (tried.size() > 1) axes[entry].push_back(axis_of(key, tried));
    }
  }
  return axes;
}

std::vector<Trial> trials_in(const Observations& race) {
  std::vector<Trial> trials;
  for (const Observation& one : race.planned()) {
    if (one.result == nullptr) continue;
    const std::size_t block =
        (one.run.replicate - 1) * race.study().cases.size() + one.run.case_index;
    trials.push_back({one.run.setup_index, block, one.result->cost});
    if (!one.is_ok()) trials.back().cost = unlimited;
  }
  sort_rising(trials, &Trial::block);
  return trials;
}

TunedParameter effect_along(const CostModel& model, const Configuration& best,
                            std::size_t dimension, const Axis& axis) {
  const auto at = [&](const std::string& value) {
    Configuration moved = best;
    moved.positions[dimension] = axis.positions.at(value);
    return moved;
  };
  const auto extra = [&](const auto& value) { return model.gap(at(value.first), best).mean; };
  TunedParameter found{axis.key, std::ranges::min_element(axis.positions, {}, extra)->first, ""};
  const auto in_per_cent = [](double logarithm) { return 100 * std::expm1(logarithm / 100); };
  // The dearest value that is shown to be dearer, or else the dearest.
  std::pair<bool, double> most = {false, -1};
  for (const auto& [value, position] : axis.positions) {
    const auto [mean, error] = model.gap(at(value), at(found.best));
    const std::pair rank(mean > standard_errors * error, mean);
    if (value == found.best || rank <= most) continue;
    most = rank;
    found.worst = value;
    found.extra_cost = in_per_cent(mean);
    found.interval = {in_per_cent(mean - standard_errors * error),
                      in_per_cent(mean + standard_errors * error)};
  }
  return found;
}

}  // namespace

std::vector<TunedParameter> tuned_parameters_of(const Observations& race) {
  if (race.tally().ok < fewest_runs) return {};
  const std::vector<std::vector<Axis>> axes = axes_in(race.study());
  Surfaces::Shape shape(axes.size());
  for (std::size_t entry = 0; entry < axes.size(); ++entry) {
    for (const Axis& axis : axes[entry]) shape[entry].push_back(axis.categories);
  }
  std::vector<Configuration> tried;
  for (const Setup& setup : race.study().setups) {
    Configuration& own = tried.emplace_back(Configuration{setup.entry});
    for (const Axis& axis : axes[setup.entry])
      own.positions.push_back(axis.positions.at(setup.parameters.at(axis.key)));
  }
  const Surfaces surfaces(shape);
  const CostModel model(surfaces, tried, trials_in(race));
  const Configuration& best = tried[rising_order(model.estimates()).front()];
  std::vector<TunedParameter> parameters;
  for (const Axis& axis : axes[best.entry])
    parameters.push_back(effect_along(model, best, parameters.size(), axis));
  sort_falling(parameters, &TunedParameter::extra_cost);
  sort_falling(parameters, &TunedParameter::is_shown);
  return parameters;
}

std::string text_on(const std::vector<TunedParameter>& parameters) {
  std::vector<std::string> shown;
  std::vector<std::string> idle;
  for (const TunedParameter& one : parameters) {
    if (one.is_shown())
      shown.push_back(
          fmt::format("{} ({:.{}f}%)", one.key, one.extra_cost, one.extra_cost < 1 ? 2 : 1));
    if (!one.is_shown()) idle.push_back(one.key);
  }
  std::vector<std::string> sentences;
  if (!shown.empty())
    sentences.push_back("What mattered, by the cost of a bad value: " + listed(shown) + '.');
  if (!idle.empty()) sentences.push_back("No effect is shown for " + listed(idle) + '.');
  return join(sentences, " ");
}

Figure figure_on(const std::vector<TunedParameter>& parameters) {
  Forest forest{
      "Which parameters mattered",
      "What a bad value of each parameter costs, while the others have their best. This is from a "
      "smooth model of all the race's runs.",
      {fmt::format("estimate, with {} standard errors", standard_errors)}};
  for (const TunedParameter& one : parameters) {
    forest.rows.push_back({.name = one.key,
                           .status = one.is_shown() ? "matters" : "no effect shown",
                           .tone = one.is_shown() ? Forest::Tone::favourable : Forest::Tone::open,
                           .details = {one.worst + " in place of " + one.best},
                           .figures = fmt::format("{:+.2f}%", one.extra_cost),
                           .axis = "extra cost, %",
                           .effect = one.extra_cost,
                           .interval = one.interval});
  }
  return figure_of(forest, "parameters");
}

}  // namespace clrip
