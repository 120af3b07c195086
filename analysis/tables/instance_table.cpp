#include "analysis/tables/instance_table.hpp"

#include <algorithm>

#include "analysis/inference/design.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_settings = 8;

/// One setting's figures on one instance, in the order of the columns.
enum Part : std::size_t { best_cost, mean_cost, mean_gap, mean_time, part_count };
using Figures = std::array<std::optional<double>, part_count>;

Figures figures_of(const Observations& observations, const Sample& runs) {
  const auto mean_of = [&](const char* value) {
    const std::vector<double> values = values_of(runs, observations.measure(value));
    return values.empty() ? std::nullopt : std::optional(mean(values));
  };
  const Observation* best = best_run(runs);
  if (best == nullptr) return {};
  return {best->result->cost, mean_of("cost"), mean_of("gap"), mean_of("cpu_seconds")};
}

class InstanceTable {
 public:
  InstanceTable(const Observations& observations, std::vector<Group> settings)
      : observations_(observations),
        study_(observations.study()),
        settings_(std::move(settings)),
        wins_(settings_.size()) {
    for (const Factor& factor : factors_of(observations, observations.compared())) {
      if (factor.is_of_instances && !factor.is_size())
        std::ranges::copy(factor.keys, std::back_inserter(keys_));
    }
    for (std::size_t s = 0; s < settings_.size(); ++s) {
      for (Sample& runs : Observations::by_case(settings_[s].members))
        runs_[runs.front()->run.case_index].try_emplace(s, std::move(runs));
    }
    if (study_.has_references()) parts_.insert(parts_.end() - 1, mean_gap);
  }

  Table table() && {
    write_header();
    for (const auto& [index, runs] : runs_) {
      if (!study_.cases[index].is_further) add_instance(index, runs);
    }
    if (!complete_.empty()) add_summary();
    table_.notes.emplace_back(
        "Best and mean are over an instance's runs. The lowest of each in a row is marked, and "
        "counts as a win.");
    if (study_.has_references())
      table_.notes.push_back("The gap is the mean cost's, in per cent above the " +
                             observations_.reference_name() + '.');
    if (complete_.size() + table_.summary_rows < table_.rows.size())
      table_.notes.push_back("The last rows count only the " +
                             counted(complete_.size(), "instance") +
                             " on which every run of every setting has a result.");
    return std::move(table_);
  }

 private:
  void write_header() {
    constexpr std::array titles = {"best", "mean", "gap %", "CPU s"};
    table_.header = keys_;
    table_.keys = keys_.size();
    if (study_.has_references()) table_.header.push_back(observations_.reference_name());
    table_.groups.resize(table_.header.size());
    for (const Group& setting : settings_) {
      for (const Part part : parts_) {
        table_.groups.push_back(setting.levels[0]);
        table_.header.push_back(setting.levels[0] + ' ' + titles[part]);
      }
    }
  }

  /// Appends each setting's figures, and marks the lowest. `absent` says why a setting has none.
  void add_figures(const std::vector<Figures>& all, const std::vector<std::string>& absent) {
    for (std::size_t s = 0; s < all.size(); ++s) {
      for (const Part part : parts_) {
        const std::optional<double> value = all[s][part];
        Cell& cell = table_.rows.back().emplace_back(Cell{part == best_cost ? absent[s] : ""});
        if (!value) continue;
        cell = part == mean_gap    ? Cell::fixed(*value, 2)
               : part == mean_time ? Cell::significant(*value)
                                   : Cell::amount(*value);
        cell.is_best = all.size() > 1 && part <= mean_cost && is_lowest(all, s, part);
      }
    }
  }

  static bool is_lowest(const std::vector<Figures>& all, std::size_t setting, Part part) {
    const double own = all[setting][part].value_or(unlimited);
    return std::ranges::none_of(all, [&](const Figures& other) {
      return other[part] && *other[part] < own && !nearly_equal(*other[part], own);
    });
  }

  void add_instance(std::size_t index, const std::map<std::size_t, Sample>& runs) {
    std::vector<Cell>& row = table_.rows.emplace_back();
    for (const std::string& key : keys_) {
      const std::string* level = study_.case_level(index, key);
      row.push_back(key == "instance" || level == nullptr ? Cell{level == nullptr ? "" : *level}
                                                          : Cell::of_level(*level));
    }
    const std::optional<double> reference = observations_.reference(index);
    if (study_.has_references()) row.push_back(reference ? Cell::amount(*reference) : Cell{"n/a"});
    std::vector<Figures> all(settings_.size());
    std::vector<std::string> absent;
    bool is_complete = true;
    for (std::size_t s = 0; s < settings_.size(); ++s) {
      const auto own = runs.find(s);
      const Tally tally = own == runs.end() ? Tally() : Tally(own->second);
      const Setup& setup = study_.setups[settings_[s].members.front()->run.setup_index];
      absent.emplace_back(study_.cases[index].turn >= setup.reach ? "dropped"
                          : tally.failed > 0                      ? "failed"
                                                                  : "n/a");
      is_complete = is_complete && tally.ok > 0 && tally.shortfall().empty();
      if (tally.ok > 0) all[s] = figures_of(observations_, own->second);
      // The mean of the runs that succeeded would flatter a setting that sometimes fails.
      if (tally.failed > 0) all[s][mean_cost] = all[s][mean_gap] = std::nullopt;
    }
    add_figures(all, absent);
    if (!is_complete) return;
    references_.push_back(reference);
    for (std::size_t s = 0; s < all.size(); ++s) {
      for (const Part part : {best_cost, mean_cost})
        wins_[s][part] += is_lowest(all, s, part) ? 1 : 0;
    }
    complete_.push_back(std::move(all));
  }

  /// Empty unless there is a value for each instance.
  static std::optional<double> mean_of_all(const std::vector<std::optional<double>>& values) {
    std::vector<double> known;
    for (const std::optional<double>& value : values) {
      if (!value) return std::nullopt;
      known.push_back(*value);
    }
    return mean(known);
  }

  void start_summary_row(const char* name, std::optional<double> reference) {
    std::vector<Cell>& row = table_.rows.emplace_back(keys_.size());
    row.front().text = name;
    if (study_.has_references()) row.push_back(reference ? Cell::amount(*reference) : Cell());
    ++table_.summary_rows;
  }

  void add_summary() {
    std::vector<Figures> means(settings_.size());
    for (std::size_t s = 0; s < means.size(); ++s) {
      for (const Part part : parts_) {
        std::vector<std::optional<double>> values;
        for (const std::vector<Figures>& row : complete_) values.push_back(row[s][part]);
        means[s][part] = mean_of_all(values);
      }
    }
    start_summary_row("mean", mean_of_all(references_));
    add_figures(means, std::vector<std::string>(means.size()));
    if (settings_.size() < 2) return;
    start_summary_row("wins", std::nullopt);
    for (const auto& wins : wins_) {
      for (const Part part : parts_)
        table_.rows.back().push_back(part <= mean_cost ? Cell::of_count(wins[part]) : Cell());
    }
  }

  const Observations& observations_;
  const Study& study_;
  std::vector<Group> settings_;
  std::vector<std::string> keys_ = {"instance"};
  std::vector<Part> parts_ = {best_cost, mean_cost, mean_time};
  std::map<std::size_t, std::map<std::size_t, Sample>> runs_;  ///< By case and setting.
  /// These three are of the instances that the summary counts.
  std::vector<std::vector<Figures>> complete_;
  std::vector<std::optional<double>> references_;
  std::vector<std::array<std::size_t, 2>> wins_;
  Table table_{study_.name + "-instances", "Results by instance"};
};

}  // namespace

std::optional<Table> instance_table(const Observations& observations) {
  std::vector<Group> settings = by_setup(observations, observations.compared());
  if (settings.empty() || settings.size() > most_settings || observations.study().is_race())
    return std::nullopt;
  return InstanceTable(observations, std::move(settings)).table();
}

}  // namespace clrip
