#include "analysis/inference/pairing.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// One treatment's runs on one variant.
struct Cells {
  /// The measured values, by case and setup.
  std::map<std::pair<std::size_t, std::size_t>, std::vector<double>> values;
  Tally runs;
};
/// For each variant in a block, the cells of each treatment.
using Block = std::map<std::size_t, std::vector<Cells>>;

std::set<std::size_t> cases_in(const Sample& sample) {
  std::set<std::size_t> cases;
  for (const Observation* one : sample) cases.insert(cases.end(), one->run.case_index);
  return cases;
}

bool have_same_levels(const Study& study, const std::vector<std::set<std::size_t>>& treatments,
                      const std::string& key) {
  std::set<std::set<std::string>> distinct;
  for (const std::set<std::size_t>& cases : treatments) {
    std::set<std::string> levels;
    for (const std::size_t index : cases) levels.insert(*study.case_level(index, key));
    distinct.insert(std::move(levels));
  }
  return distinct.size() == 1;
}

/// Each treatment's mean over its cells. Empty if a cell has no value, since the mean of the
/// remaining cells would be that of other settings.
std::vector<double> means_of(const std::vector<Cells>& treatments) {
  std::vector<double> row;
  for (const Cells& cells : treatments) {
    std::vector<double> means;
    for (const auto& cell : cells.values) {
      if (cell.second.empty()) return {};
      means.push_back(mean(cell.second));
    }
    if (means.empty()) return {};
    row.push_back(mean(means));
  }
  return row;
}

/// The mean of the variants' rows. Relative values are first brought to one scale, so that 1% on a
/// small size counts as much as 1% on a large one.
std::vector<double> pooled(const BlockMatrix& rows, bool is_relative) {
  if (rows.size() == 1) return rows.front();
  std::vector<double> scales;
  for (const std::vector<double>& row : rows) scales.push_back(mean(row));
  const double common_scale = mean(scales);
  std::vector<double> result(rows.front().size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double weight = is_relative && scales[i] > 0 ? common_scale / scales[i] : 1;
    for (std::size_t t = 0; t < result.size(); ++t)
      result[t] += weight * rows[i][t] / static_cast<double>(rows.size());
  }
  return result;
}

/// It counts the sizes and models that every treatment has run.
void note_failures(const Block& block, Pairing& pairing) {
  const auto stored = [](const Cells& cells) { return cells.runs.ok + cells.runs.failed; };
  std::vector<double> lost(pairing.less_reliable_on.size());
  for (const auto& entry : block) {
    const std::vector<Cells>& treatments = entry.second;
    if (std::ranges::count(treatments, 0U, stored) > 0) continue;
    for (std::size_t t = 0; t < lost.size(); ++t)
      lost[t] += static_cast<double>(treatments[t].runs.failed) /
                 static_cast<double>(stored(treatments[t]));
  }
  const double least = std::ranges::min(lost);
  for (std::size_t t = 0; t < lost.size(); ++t)
    pairing.less_reliable_on[t] += nearly_equal(lost[t], least) ? 0 : 1;
}

void add_block(const Block& block, Pairing& pairing) {
  BlockMatrix rows;
  bool is_planned = false;
  std::size_t first_case = 0;
  for (const auto& entry : block) {
    const std::vector<Cells>& treatments = entry.second;
    is_planned = is_planned || std::ranges::none_of(treatments, [](const Cells& cells) {
                   return cells.values.empty();
                 });
    if (std::vector<double> row = means_of(treatments); !row.empty()) {
      rows.push_back(std::move(row));
      first_case = treatments.front().values.begin()->first.first;
    }
  }
  if (pairing.runs.failed > 0) note_failures(block, pairing);
  pairing.planned_blocks += is_planned ? 1 : 0;
  pairing.pools_variants = pairing.pools_variants || rows.size() > 1;
  if (rows.empty()) return;
  pairing.blocks.push_back(pooled(rows, pairing.is_relative));
  pairing.first_cases.push_back(first_case);
  for (std::vector<double>& row : rows) {
    if (!pairing.is_relative || std::ranges::min(row) <= 0) return;
    for (double& value : row) value = std::log(value);
  }
  pairing.logarithms.push_back(treatment_means(rows));
}

std::vector<std::size_t> hindmost_of(const Study& study, const std::vector<Sample>& treatments) {
  if (!study.is_sequential()) return {};
  std::vector<bool> takes_part(study.setups.size());
  std::size_t least = all_turns;
  for (const Sample& runs : treatments) {
    for (const Observation* one : runs) {
      takes_part[one->run.setup_index] = true;
      least = std::min(least, study.setups[one->run.setup_index].reach);
    }
  }
  std::vector<std::size_t> hindmost;
  for (std::size_t setup = 0; setup < takes_part.size(); ++setup) {
    if (takes_part[setup] && study.setups[setup].reach == least) hindmost.push_back(setup);
  }
  return hindmost;
}

}  // namespace

std::map<std::size_t, std::size_t> number_variants(const Study& study,
                                                   const std::vector<Sample>& treatments) {
  std::vector<std::set<std::size_t>> cases(treatments.size());
  std::ranges::transform(treatments, cases.begin(), cases_in);
  std::map<std::size_t, std::size_t> variants;
  if (cases.empty()) return variants;
  std::size_t uses = 0;
  for (const std::set<std::size_t>& own : cases) {
    for (const std::size_t index : own) variants[index] = index;
    uses += own.size();
  }
  // Where each case is under several treatments, as a rule, it is compared with itself.
  if (cases.size() == 1 || uses > variants.size()) return variants;
  // The treatments set something of the instance. A size that they do not set tells variants apart.
  std::vector<std::string> sizes = {"depots", "retailers"};
  std::erase_if(sizes,
                [&](const std::string& key) { return !have_same_levels(study, cases, key); });
  std::map<std::string, std::size_t> numbers;
  for (const std::set<std::size_t>& own : cases) {
    for (const std::size_t index : own) {
      std::string name = study.origin_of(index);
      for (const std::string& size : sizes) name += ' ' + *study.case_level(index, size);
      variants[index] = numbers.emplace(name, numbers.size()).first->second;
    }
  }
  return variants;
}

bool is_compared_in_per_cent(const std::string& value) {
  const Unit unit = unit_of(value);
  return unit != Unit::count && unit != Unit::per_cent && unit != Unit::share &&
         unit != Unit::number;
}

Pairing pair_up(const Observations& observations, const std::vector<Sample>& treatments,
                const std::string& value, Measure measure) {
  const Study& study = observations.study();
  if (!measure) measure = observations.measure(value);
  const bool needs_reference = value == "gap" || value == "reference";
  const std::map<std::size_t, std::size_t> variants = number_variants(study, treatments);
  std::map<std::string, std::size_t> origins;
  std::map<std::size_t, std::size_t> origin_of_case;
  Pairing pairing;
  pairing.hindmost = hindmost_of(study, treatments);
  const std::size_t reach =
      pairing.is_sequential() ? study.setups[pairing.hindmost.front()].reach : all_turns;
  for (const auto& [index, variant] : variants) {
    if (study.cases[index].turn >= reach) continue;
    if (needs_reference && !study.has_reference(index)) continue;
    origin_of_case[index] = origins.emplace(study.origin_of(index), origins.size()).first->second;
  }
  pairing.is_relative = is_compared_in_per_cent(value);
  pairing.is_one_instance = origins.size() == 1;
  pairing.less_reliable_on.resize(treatments.size());

  std::map<std::size_t, Block> blocks;
  for (std::size_t t = 0; t < treatments.size(); ++t) {
    for (const Observation* one : treatments[t]) {
      const PlannedRun& run = one->run;
      const auto origin = origin_of_case.find(run.case_index);
      if (origin == origin_of_case.end()) continue;
      pairing.runs.add(*one);
      Block& block = blocks[pairing.is_one_instance ? run.replicate : origin->second];
      std::vector<Cells>& variant = block[variants.at(run.case_index)];
      variant.resize(treatments.size());
      variant[t].runs.add(*one);
      std::vector<double>& values = variant[t].values[{run.case_index, run.setup_index}];
      if (const std::optional<double> measured = measure(*one)) values.push_back(*measured);
    }
  }
  for (const auto& entry : blocks) add_block(entry.second, pairing);
  if (pairing.logarithms.size() < pairing.blocks.size()) pairing.logarithms.clear();
  return pairing;
}

std::vector<Sample> members_of(const std::vector<Group>& groups) {
  std::vector<Sample> samples(groups.size());
  std::ranges::transform(groups, samples.begin(), &Group::members);
  return samples;
}

double change(double from, double to, double base, bool is_relative) {
  if (nearly_equal(from, to) || (!is_relative && std::abs(to - from) < 1e-7)) return 0;
  return is_relative ? 100 * (to - from) / std::max(std::abs(base), 1e-100) : to - from;
}

std::vector<double> Pairing::column(std::size_t treatment) const {
  std::vector<double> values;
  values.reserve(blocks.size());
  for (const std::vector<double>& block : blocks) values.push_back(block[treatment]);
  return values;
}

BlockMatrix Pairing::centred() const {
  BlockMatrix result = blocks;
  for (std::vector<double>& block : result) {
    const double centre = mean(block);
    for (double& value : block) value = change(centre, value, centre, is_relative);
  }
  return result;
}

std::string Pairing::basis_of(std::size_t count) const {
  return is_one_instance ? counted(count, "replicate") + " of one instance"
                         : counted(count, "instance");
}

std::string Pairing::caveats() const {
  std::string text;
  if (is_one_instance && blocks.size() >= fewest_pairs)
    text += " This holds for that instance only.";
  if (pools_variants) text += " The sizes and models of one network count as one instance.";
  if (runs.disturbed > 0)
    text += " Paused or short of CPU time: " + counted(runs.disturbed, "run") + '.';
  if (!runs.shortfall().empty()) text += " Runs left out: " + runs.shortfall() + '.';
  return text;
}

}  // namespace clrip
