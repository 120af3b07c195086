#include "analysis/inference/pairing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Numbers the instances of the cases. Those that differ only in a size that the treatments set
/// are one instance, so that such treatments can be paired.
std::map<std::size_t, std::size_t> number_instances(const Study& study,
                                                    const std::vector<Sample>& treatments,
                                                    bool& has_nested_sizes) {
  std::map<std::size_t, std::string> names;
  for (const Sample& sample : treatments) {
    for (const Observation* one : sample) {
      const auto [name, is_new] = names.try_emplace(one->run.case_index);
      if (is_new) name->second = study.origin_of(one->run.case_index);
    }
  }
  std::set<std::string> origins;
  for (const auto& entry : names) origins.insert(entry.second);
  for (const std::string size : {"depots", "retailers"}) {
    std::set<std::set<std::string>> sizes_by_treatment;
    for (const Sample& sample : treatments) {
      std::set<std::string> sizes;
      for (const Observation* one : sample)
        sizes.insert(*study.case_level(one->run.case_index, size));
      sizes_by_treatment.insert(std::move(sizes));
    }
    if (sizes_by_treatment.size() > 1) continue;
    for (auto& [index, name] : names) name += ' ' + *study.case_level(index, size);
  }
  std::map<std::string, std::size_t> numbers;
  std::map<std::size_t, std::size_t> instances;
  for (const auto& [index, name] : names)
    instances[index] = numbers.emplace(name, numbers.size()).first->second;
  has_nested_sizes = numbers.size() > origins.size();
  return instances;
}

double change(double from, double to, double base, bool is_relative) {
  if (nearly_equal(from, to) || (!is_relative && std::abs(to - from) < 1e-7)) return 0;
  return is_relative ? 100 * (to - from) / std::max(std::abs(base), 1e-12) : to - from;
}

Comparison summarise(const std::vector<double>& shown, const std::vector<double>& tested,
                     bool is_relative, bool bootstraps = true) {
  return {shown.empty() ? 0 : mean(shown),
          bootstraps ? bootstrap_interval(shown) : student_interval(shown), wilcoxon(tested),
          shown.size(), is_relative};
}

std::string change_text(double value, bool is_relative, bool as_ratio) {
  if (as_ratio) return fmt::format("{:.0f}x", 1 + value / 100);
  return fmt::format("{:+.2f}{}", value, is_relative ? "%" : "");
}

}  // namespace

Pairing pair_up(const Observations& observations, const std::vector<Sample>& treatments,
                const std::string& value) {
  Pairing pairing;
  pairing.is_relative = value != "gap" && value != "open_depots" && value != "routes";
  const auto instances =
      number_instances(observations.study(), treatments, pairing.has_nested_sizes);
  pairing.is_one_instance =
      std::ranges::all_of(instances, [](const auto& entry) { return entry.second == 0; });
  const Measure measure = observations.measure(value);

  // A cell whose runs all failed would shift its treatment's mean, so it costs the whole block.
  using Cell = std::pair<std::size_t, std::size_t>;
  std::map<std::size_t, std::vector<std::map<Cell, std::vector<double>>>> blocks;
  for (std::size_t t = 0; t < treatments.size(); ++t) {
    for (const Observation* one : treatments[t]) {
      pairing.runs.add(*one);
      auto& block =
          blocks[pairing.is_one_instance ? one->run.replicate : instances.at(one->run.case_index)];
      block.resize(treatments.size());
      std::vector<double>& values = block[t][{one->run.case_index, one->run.setup_index}];
      if (const std::optional<double> measured = measure(*one)) values.push_back(*measured);
    }
  }
  for (const auto& entry : blocks) {
    std::vector<double> row;
    for (const auto& cells : entry.second) {
      std::vector<double> means;
      for (const auto& cell : cells) {
        if (!cell.second.empty()) means.push_back(mean(cell.second));
      }
      if (!means.empty() && means.size() == cells.size()) row.push_back(mean(means));
    }
    if (row.size() == treatments.size()) pairing.blocks.push_back(std::move(row));
  }
  return pairing;
}

std::vector<Sample> members_of(const std::vector<Group>& groups) {
  std::vector<Sample> samples(groups.size());
  std::ranges::transform(groups, samples.begin(), &Group::members);
  return samples;
}

BlockMatrix Pairing::centred() const {
  BlockMatrix result = blocks;
  for (std::vector<double>& block : result) {
    const double centre = mean(block);
    for (double& value : block) value = change(centre, value, centre, is_relative);
  }
  return result;
}

std::string Pairing::basis() const {
  return is_one_instance ? counted(blocks.size(), "replicate") + " of one instance"
                         : counted(blocks.size(), "instance");
}

std::string Pairing::caveats() const {
  std::string text;
  if (is_one_instance && blocks.size() >= fewest_pairs)
    text += " This holds for that instance only.";
  if (has_nested_sizes)
    text += " Sizes of one sample share sites, so the evidence is weaker than it looks.";
  if (!runs.shortfall().empty()) text += " Runs left out: " + runs.shortfall() + '.';
  return text;
}

std::string Comparison::effect_text() const {
  return pairs == 0 ? "n/a" : change_text(effect, is_relative, is_relative && effect > 900);
}

std::string Comparison::interval_text() const {
  if (!interval) return "n/a";
  const bool as_ratio = is_relative && effect > 900;
  return change_text(interval->low, is_relative, as_ratio) + " to " +
         change_text(interval->high, is_relative, as_ratio);
}

std::vector<double> differences(const Pairing& pairing, std::size_t first, std::size_t second) {
  std::vector<double> values;
  for (const std::vector<double>& block : pairing.blocks) {
    const double base = (std::abs(block[first]) + std::abs(block[second])) / 2;
    values.push_back(change(block[second], block[first], base, pairing.is_relative));
  }
  return values;
}

Comparison compare(const Pairing& pairing, std::size_t first, std::size_t second, bool bootstraps) {
  std::vector<double> shown;
  for (const std::vector<double>& block : pairing.blocks) {
    shown.push_back(change(block[second], block[first], block[second], pairing.is_relative));
  }
  return summarise(shown, differences(pairing, first, second), pairing.is_relative, bootstraps);
}

Comparison trend(const Pairing& pairing) {
  std::vector<double> changes;
  for (const std::vector<double>& block : pairing.centred()) {
    const auto steps = static_cast<double>(block.size() - 1);
    double covariance = 0;
    double variance = 0;
    for (std::size_t i = 0; i < block.size(); ++i) {
      const double position = static_cast<double>(i) - steps / 2;
      covariance += position * block[i];
      variance += position * position;
    }
    changes.push_back(std::abs(covariance) < 1e-9 ? 0 : steps * covariance / variance);
  }
  return summarise(changes, changes, pairing.is_relative);
}

std::string power_warning(std::size_t pairs, std::size_t comparisons) {
  const double least_p = 2 * std::pow(0.5, static_cast<double>(pairs));
  if (least_p * static_cast<double>(comparisons) < significance) return "";
  return fmt::format(" Not enough data: with {} comparisons, none can be significant on {} pairs.",
                     comparisons, pairs);
}

std::string p_text(double p) {
  return p < 1e-4 ? "<0.0001" : fmt::format("{:.2g}", p);
}

}  // namespace clrip
