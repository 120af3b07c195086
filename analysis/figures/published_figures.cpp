#include <fmt/format.h>

#include <algorithm>

#include "analysis/figures/study_figures.hpp"
#include "analysis/inference/design.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "analysis/tables/tabulate.hpp"
#include "engine/support/text.hpp"
#include "experiments/run_fields.hpp"

namespace clrip {
namespace {

bool is_measured(const ColumnSpec& column) {
  return column.published.empty() && column.distance_from.empty() && column.value != "sites";
}

/// Our column that a published one stands beside, or null. "paper EEA time" belongs to "EEA time",
/// the longest title that it ends with. Failing that, the published name is a title or a value.
const ColumnSpec* counterpart_of(const ColumnSpec& published, const TableSpec& table) {
  const ColumnSpec* best = nullptr;
  std::size_t best_fit = 0;
  for (const ColumnSpec& column : table.columns) {
    const std::string title = lowercase(column.title);
    const std::string name = lowercase(published.published);
    std::size_t fit = name == title ? 2 : name == column.value ? 1 : 0;
    if (lowercase(published.title).ends_with(' ' + title)) fit = 2 + title.size();
    if (!is_measured(column) || fit <= best_fit) continue;
    best = &column;
    best_fit = fit;
  }
  return best;
}

/// One figure of a table. Its x axis has the table's published rows.
class Plot {
 public:
  Plot(const Observations& observations, const TableSpec& table, const ColumnSpec& column)
      : observations_(observations),
        table_(table),
        runs_(comparable_runs(observations,
                              observations.select(observations.compared(), table.where), table)),
        rows_(observations.group(runs_, table.published_keys())) {
    if (!table.published_by.empty()) {
      std::erase_if(rows_, [&](const Group& row) {
        return !published_cell(table, row, column.distance_from).number;
      });
    }
    chart_.x_label = keys_with_units(table.published_keys());
    chart_.y_label = column.improvement_over.empty()
                         ? measure_with_unit(column.value)
                         : "saving in " + measure_in_words(column.value) + ", %";
    // A line through the rows would mean nothing where the first key repeats.
    chart_.joins_points =
        observations.group(runs_, std::span(table.published_keys()).first(1)).size() >=
        rows_.size();
    for (const Group& row : rows_) chart_.categories.push_back(join(row.levels, " / "));
  }

  [[nodiscard]] const Sample& runs() const { return runs_; }
  [[nodiscard]] std::size_t series_count() const { return chart_.series.size(); }

  void add_ours(const std::string& name, const ColumnSpec& column, const Levels& where,
                std::size_t colour) {
    Series series{name, Series::Look::intervals, {}, colour};
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const std::vector<double> values =
          column_values(observations_, observations_.select(rows_[i].members, where), column);
      if (values.empty()) continue;
      const auto [low, high] = std::ranges::minmax(values);
      series.marks.push_back({static_cast<double>(i), mean(values), low, high});
      most_instances_ = std::max(most_instances_, values.size());
    }
    chart_.series.push_back(std::move(series));
  }

  void add_theirs(const std::string& name, const std::string& figure, std::size_t colour) {
    Series series{name, Series::Look::published, {}, colour};
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (const std::optional<double> value = published_cell(table_, rows_[i], figure).number)
        series.marks.push_back({static_cast<double>(i), *value});
    }
    has_theirs_ = has_theirs_ || !series.marks.empty();
    chart_.series.push_back(std::move(series));
  }

  void add_to(std::vector<Figure>& figures, const std::string& topic) {
    if (!has_theirs_ || most_instances_ == 0) return;
    double least = unlimited;
    double most = 0;
    for (const Series& series : chart_.series) {
      for (const Series::Mark& mark : series.marks) {
        least = std::min(least, mark.low);
        most = std::max(most, mark.high);
      }
    }
    chart_.log_y = least > 0 && most > 50 * least;
    const Study& study = observations_.study();
    const bool has_further =
        study.replicates > 1 && std::ranges::any_of(study.cases, &Case::is_further);
    // A figure's file name starts with the study's, which a table's name often repeats.
    const std::string_view name = table_.name;
    const std::string_view own =
        name.starts_with(study.name) ? name.substr(study.name.size()) : name;
    chart_.add_to(
        figures, fmt::format("{}-published-{}", own, topic),
        fmt::format(
            "{}. Rings are the published figures. Ours are the mean and the range over {}.{}",
            table_.title, counted(most_instances_, "instance"),
            has_further ? " The instances that are not in the table have one run each." : ""));
  }

 private:
  const Observations& observations_;
  const TableSpec& table_;
  Sample runs_;
  std::vector<Group> rows_;
  Chart chart_;
  std::size_t most_instances_ = 0;
  bool has_theirs_ = false;
};

/// The columns that measure the same thing, such as two algorithms' costs, share a figure.
/// Times from another machine get none.
void add_side_by_side(const TableSpec& table, StudyFigures& list) {
  const Observations& observations = list.observations;
  std::vector<std::pair<const ColumnSpec*, const ColumnSpec*>> pairs;
  for (const ColumnSpec& theirs : table.columns) {
    const ColumnSpec* ours = theirs.published.empty() ? nullptr : counterpart_of(theirs, table);
    if (ours != nullptr) pairs.emplace_back(ours, &theirs);
  }
  if (pairs.empty()) {  // No names match, so the first of each kind must do.
    const auto ours = std::ranges::find_if(table.columns, is_measured);
    const auto theirs = std::ranges::find_if(
        table.columns, [](const ColumnSpec& column) { return !column.published.empty(); });
    if (ours == table.columns.end() || theirs == table.columns.end()) return;
    pairs.emplace_back(&*ours, &*theirs);
  }
  std::map<std::string, Plot> plots;
  for (const auto& [ours, theirs] : pairs) {
    if (unit_of(ours->value) == Unit::seconds) continue;
    const std::string topic = ours->value + (ours->improvement_over.empty() ? "" : "-improvement");
    Plot& plot = plots.try_emplace(topic, observations, table, *ours).first->second;
    const Sample runs =
        ours->improvement_over.empty() ? observations.select(plot.runs(), ours->where) : Sample();
    const std::size_t colour = list.settings.colour_of(runs).value_or(neutral_colour);
    plot.add_ours("our " + ours->title, *ours, {}, colour);
    plot.add_theirs(theirs->title, theirs->published, colour);
  }
  for (auto& [topic, plot] : plots) plot.add_to(list.figures, topic);
}

/// A column of distances gets a line for each row of its table, beside the published one.
void add_distances(const Observations& observations, const TableSpec& table,
                   const ColumnSpec& column, std::vector<Figure>& figures) {
  Plot plot(observations, table, column);
  const std::vector<std::string> keys =
      table.published_by.empty() ? std::vector<std::string>() : table.rows;
  for (const Group& row : observations.group(plot.runs(), keys)) {
    if (plot.series_count() == most_series) break;
    Levels where;
    for (std::size_t i = 0; i < keys.size(); ++i) where[keys[i]] = row.levels[i];
    plot.add_ours(keys.empty() ? "ours" : describe_levels(keys, row.levels), column, where,
                  plot.series_count());
  }
  const std::string& source = observations.study().source;
  plot.add_theirs((source.empty() ? "published" : source) + ' ' + column.distance_from,
                  column.distance_from, neutral_colour);
  plot.add_to(figures, column.distance_from);
}

}  // namespace

void add_published_figures(StudyFigures& list) {
  for (const TableSpec& table : list.observations.study().tables) {
    add_side_by_side(table, list);
    for (const ColumnSpec& column : table.columns) {
      if (!column.distance_from.empty())
        add_distances(list.observations, table, column, list.figures);
    }
  }
}

}  // namespace clrip
