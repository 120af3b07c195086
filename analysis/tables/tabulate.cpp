#include "analysis/tables/tabulate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/inference/design.hpp"
#include "analysis/shared_instances.hpp"
#include "analysis/statistics/descriptive.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

const Cell no_value{"n/a"};

std::optional<double> statistic_of(const Sample& runs, const Measure& measure,
                                   Statistic statistic) {
  const std::vector<double> values = values_of(runs, measure);
  if (values.empty()) return std::nullopt;
  switch (statistic) {
    case Statistic::mean:
      return mean(values);
    case Statistic::best:
      return std::ranges::min(values);
    case Statistic::worst:
      return std::ranges::max(values);
    case Statistic::median:
      return median(values);
    case Statistic::sd:
      return standard_deviation(values);
    case Statistic::count:
      return static_cast<double>(values.size());
    case Statistic::of_best:
      break;
  }
  return measure(*best_run(runs));
}

/// `best` is the lowest value, except of a share, which is better when higher.
Statistic in_terms_of_cost(const ColumnSpec& column) {
  const bool is_extreme =
      column.statistic == Statistic::best || column.statistic == Statistic::worst;
  if (!is_extreme || unit_of(column.value) != Unit::share) return column.statistic;
  return column.statistic == Statistic::best ? Statistic::worst : Statistic::best;
}

Cell formatted(double value, const ColumnSpec& column, const TableSpec& spec) {
  if (!column.improvement_over.empty()) return Cell::fixed(value, 2);
  switch (unit_of(column.value)) {
    case Unit::seconds:
      // Publications give their times in seconds, and ours stand beside those.
      if (!spec.published.empty()) return {Cell::significant(value).text + " s", value};
      return Cell::of_seconds(value);
    case Unit::megabytes:
      return {Cell::significant(value).text + " MB", value};
    case Unit::per_cent:
      return Cell::fixed(value, std::abs(value) < 1 ? 3 : 2);
    case Unit::share:
      return Cell::share(value, false);
    case Unit::work:
      return Cell::fixed(value, 0);
    case Unit::count:
      return Cell::fixed(value, value == std::floor(value) ? 0 : 2);
    case Unit::cost:
    case Unit::number:
    case Unit::text:
      break;
  }
  return Cell::amount(value);
}

/// The mean over the published rows of how far our figure lies from theirs, in per cent of theirs.
Cell distance_cell(const Observations& observations, const Sample& row, const TableSpec& spec,
                   const ColumnSpec& column) {
  std::vector<double> distances;
  for (const Group& group : observations.group(row, spec.published_keys())) {
    const std::optional<double> theirs = published_cell(spec, group, column.distance_from).number;
    const std::vector<double> ours = column_values(observations, group.members, column);
    if (theirs && *theirs != 0 && !ours.empty())
      distances.push_back(100 * std::abs(mean(ours) / *theirs - 1));
  }
  return distances.empty() ? no_value : Cell::fixed(mean(distances), 1);
}

/// A figure is the statistic over each instance's runs, then the mean over the instances. Only the
/// runs in `shared` count towards that.
Cell cell_of(const Observations& observations, const Group& row, const Sample& shared,
             const TableSpec& spec, const ColumnSpec& column) {
  if (!column.published.empty()) return published_cell(spec, row, column.published);
  if (!column.distance_from.empty()) return distance_cell(observations, shared, spec, column);
  if (column.value == "sites") {
    const std::vector<Sample> cases =
        Observations::by_case(observations.select(row.members, column.where));
    const Observation* best = cases.size() == 1 ? best_run(cases.front()) : nullptr;
    return best == nullptr ? no_value : Cell{best->result->sites};
  }
  if (column.statistic == Statistic::count) {
    const Sample runs = observations.select(row.members, column.where);
    return Cell::of_count(values_of(runs, observations.measure(column.value)).size());
  }
  const std::vector<double> values = column_values(observations, shared, column);
  return values.empty() ? no_value : formatted(mean(values), column, spec);
}

std::vector<ColumnSpec> default_columns(const Study& study) {
  std::vector<ColumnSpec> columns = {{"runs", "cost", Statistic::count},
                                     {"best cost", "cost", Statistic::best},
                                     {"mean cost", "cost", Statistic::mean},
                                     {"sd", "cost", Statistic::sd},
                                     {"CPU time", "cpu_seconds", Statistic::mean}};
  if (study.has_references()) {
    columns.insert(columns.end() - 1, {{"reference", "reference"},
                                       {"best gap %", "gap", Statistic::best},
                                       {"mean gap %", "gap"}});
  }
  return columns;
}

/// Says what the gaps are measured from, unless that is the proven optimum throughout.
void note_references(const Observations& observations, const Sample& chosen, Table& table) {
  std::map<std::string, std::size_t> kinds;
  const std::vector<Sample> cases = Observations::by_case(chosen);
  double most_unknown = 0;  // The share of a lowest cost found that the optimum may lie below it.
  for (const Sample& runs : cases) {
    const std::size_t index = runs.front()->run.case_index;
    const ReferenceKind kind = observations.reference_kind(index);
    const double reference = observations.reference(index).value_or(0);
    if (kind == ReferenceKind::best_known) {
      ++kinds["Gaps are to the best-known cost"];
    } else if (reference <= 0) {
      ++kinds["No gap is shown, for want of a reference cost,"];
    } else if (kind == ReferenceKind::close_bound) {
      ++kinds[fmt::format(
          "The optimum is not proven, so gaps are to a lower bound at most {}% below it,",
          close_bound_per_cent)];
    } else if (kind == ReferenceKind::lowest_found) {
      ++kinds
          ["The optimum is not proven and its bound is loose, so gaps are to the lowest cost "
           "found,"];
      most_unknown = std::max(most_unknown, 1 - observations.bound(index).value_or(0) / reference);
    }
  }
  for (const auto& [text, count] : kinds) {
    table.notes.push_back(
        fmt::format("{} on {} of {}.", text, count, counted(cases.size(), "instance")));
  }
  if (most_unknown > 0) {
    table.notes.push_back(
        fmt::format("The optimum may be up to {:.1f}% below the lowest cost found.",
                    std::ceil(1000 * most_unknown) / 10));
  }
}

bool is_better_when_lower(const ColumnSpec& column) {
  const bool is_ours =
      column.published.empty() && column.distance_from.empty() && column.improvement_over.empty();
  const bool is_level = column.statistic != Statistic::count && column.statistic != Statistic::sd;
  return is_ours && is_level &&
         (column.value == "cost" || column.value == "gap" ||
          unit_of(column.value) == Unit::seconds);
}

/// Cells are rivals if they show the same figure on the same instances, whether in one row or in
/// one column. The lowest of each set of rivals is marked, unless all are equal.
void mark_best(const Study& study, const std::vector<ColumnSpec>& columns, std::size_t key_count,
               Table& table) {
  const std::vector<std::string> of_setups = setup_keys(study);
  std::map<std::tuple<std::string, Statistic, Levels>, std::vector<Cell*>> rivals;
  for (std::vector<Cell>& row : table.rows) {
    for (std::size_t c = 0; c < columns.size(); ++c) {
      if (!is_better_when_lower(columns[c]) || !row[key_count + c].number) continue;
      Levels instances = columns[c].where;
      for (std::size_t k = 0; k < key_count; ++k) instances[table.header[k]] = row[k].text;
      for (const std::string& key : of_setups) instances.erase(key);
      rivals[{columns[c].value, columns[c].statistic, instances}].push_back(&row[key_count + c]);
    }
  }
  for (const auto& [figure, cells] : rivals) {
    const auto number = [](const Cell* cell) { return cell->number.value_or(0); };
    const auto [lowest, highest] = std::ranges::minmax(cells, {}, number);
    if (nearly_equal(number(lowest), number(highest))) continue;
    for (Cell* cell : cells) cell->is_best = nearly_equal(number(cell), number(lowest));
  }
}

/// The runs that some column of the table averages over.
Sample shown_runs(const Observations& observations, const Sample& runs, const TableSpec& spec) {
  if (spec.columns.empty()) return runs;
  std::set<Levels> filters;
  for (const ColumnSpec& column : spec.columns) {
    if (!column.published.empty() || column.statistic == Statistic::count) continue;
    filters.insert(column.where);
    if (!column.improvement_over.empty()) filters.insert(column.improvement_over);
  }
  std::set<const Observation*> shown;
  for (const Levels& where : filters) {
    const Sample own = observations.select(runs, where);
    shown.insert(own.begin(), own.end());
  }
  return {shown.begin(), shown.end()};
}

/// A reader would take such a table for a general result, unless its rows name their instances.
void note_single_instance(const Study& study, const Sample& runs, const TableSpec& spec,
                          Table& table) {
  if (std::ranges::count(spec.rows, "instance") > 0) return;
  std::set<std::string> origins;
  for (std::size_t index = 0; index < study.cases.size(); ++index)
    origins.insert(study.origin_of(index));
  std::set<std::string> names;
  for (const Observation* one : runs) names.insert(study.cases[one->run.case_index].name);
  table.notes.push_back((names.size() == 1
                             ? "This table is of one instance, " + *names.begin() + '.'
                             : std::string("Each row is of one instance.")) +
                        (std::ranges::any_of(study.cases, &Case::is_further)
                             ? fmt::format(" The verdicts are over {} instances.", origins.size())
                             : ""));
}

Table fill_table(const Observations& observations, const TableSpec& spec) {
  const std::vector<ColumnSpec> columns =
      spec.columns.empty() ? default_columns(observations.study()) : spec.columns;
  Table table{spec.name, spec.title, spec.rows};
  table.keys = spec.rows.size();
  table.blocks.resize(table.keys, 1);
  for (const ColumnSpec& column : columns) {
    table.header.push_back(column.title);
    table.blocks.push_back(column.block);
  }
  Sample chosen = observations.select(observations.compared(), spec.where);
  std::erase_if(chosen, [&](const Observation* one) {
    return observations.study().cases[one->run.case_index].is_further;
  });
  const bool is_complete = std::ranges::all_of(chosen, &Observation::is_ok);
  if (!is_complete) table.header.emplace_back("runs left out");
  if (spec.columns.empty()) {
    table.csv_header = table.header;
    table.csv_header[spec.rows.size() + columns.size() - 1] = "CPU s";
  }

  const Sample shared = comparable_runs(observations, chosen, spec);
  std::size_t most_cases = 0;
  for (const Group& group : observations.group(chosen, spec.rows)) {
    std::vector<Cell>& row = table.rows.emplace_back();
    std::ranges::transform(group.levels, std::back_inserter(row), Cell::of_level);
    const Sample own = common_runs(group.members, shared);
    for (const ColumnSpec& column : columns)
      row.push_back(cell_of(observations, group, own, spec, column));
    if (!is_complete) row.push_back({Tally(group.members).shortfall()});
    most_cases = std::max(most_cases, Observations::by_case(own).size());
  }
  mark_best(observations.study(), columns, spec.rows.size(), table);
  const auto finished = [](const Sample& runs) {
    return std::ranges::count_if(runs, &Observation::is_ok);
  };
  if (finished(shared) < finished(shown_runs(observations, chosen, spec)))
    table.notes.emplace_back(shared_instances_note);
  if (std::ranges::any_of(columns, [](const ColumnSpec& column) {
        return column.value == "gap" || column.value == "reference";
      })) {
    note_references(observations, chosen, table);
  }
  if (chosen.empty()) table.notes.emplace_back("No run matches this table.");
  if (most_cases == 1) note_single_instance(observations.study(), chosen, spec, table);
  if (most_cases > 1 && spec.published_by.empty()) {
    table.notes.push_back(fmt::format(
        "Each figure is taken over an instance's runs, then averaged over up to {} instances.",
        most_cases));
  }
  return table;
}

}  // namespace

Sample comparable_runs(const Observations& observations, const Sample& runs,
                       const TableSpec& spec) {
  std::set<std::string> keys(spec.rows.begin(), spec.rows.end());
  for (const ColumnSpec& column : spec.columns) {
    for (const auto& condition : column.where) keys.insert(condition.first);
    for (const auto& condition : column.improvement_over) keys.insert(condition.first);
  }
  return on_shared_instances(observations, shown_runs(observations, runs, spec),
                             {keys.begin(), keys.end()});
}

Cell published_cell(const TableSpec& spec, const Group& row, const std::string& name) {
  for (const Levels& published : spec.published) {
    const auto figure = published.find(name);
    const auto matches = [&](const std::string& key, const std::string& level) {
      return same_level(published.at(key), level);
    };
    if (figure != published.end() &&
        std::ranges::equal(spec.published_keys(), row.levels, matches)) {
      return {figure->second, parse_number(figure->second)};
    }
  }
  return no_value;
}

std::vector<double> column_values(const Observations& observations, const Sample& row,
                                  const ColumnSpec& column) {
  const Measure measure = observations.measure(column.value);
  std::vector<double> values;
  for (const Sample& runs : Observations::by_case(row)) {
    const auto statistic_where = [&](const Levels& where) {
      return statistic_of(observations.select(runs, where), measure, in_terms_of_cost(column));
    };
    const std::optional<double> value = statistic_where(column.where);
    if (!value) continue;
    if (column.improvement_over.empty()) {
      values.push_back(*value);
    } else if (const auto base = statistic_where(column.improvement_over); base && *base != 0) {
      values.push_back(100 * (*base - *value) / *base);
    }
  }
  return values;
}

std::vector<Table> tabulate(const Observations& observations) {
  const Study& study = observations.study();
  std::vector<TableSpec> specs = study.tables;
  if (specs.empty()) {
    specs.push_back({study.name, study.title, study.axes});
    if (study.axes.empty()) specs.back().rows = {"algorithm"};
  }
  std::vector<Table> tables;
  tables.reserve(specs.size());
  for (const TableSpec& spec : specs) tables.push_back(fill_table(observations, spec));
  return tables;
}

std::vector<std::string> notes_on(const Study& study) {
  std::vector<std::string> notes = study.notes;
  if (!study.overrides.empty()) {
    notes.push_back("Changed from the spec: " + join(study.overrides, ", ") + '.');
  }
  return notes;
}

}  // namespace clrip
