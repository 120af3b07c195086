#include "analysis/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <set>

#include "analysis/observations.hpp"
#include "analysis/tables/table.hpp"
#include "engine/files/json.hpp"
#include "engine/support/location.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

struct Row {
  const Observations* source;
  const Observation* observation;
  std::string studies;
  bool is_current;
};

struct Field {
  std::string name;
  Cell cell;
  bool is_boolean = false;
};

Cell number(std::optional<double> value) {
  return {"", value};
}

Field field_of(const RunField& field, const RunResult& result) {
  const bool is_boolean = std::holds_alternative<bool RunResult::*>(field.member);
  return {field.name,
          {field.text_in(result), is_boolean ? std::nullopt : field.number_in(result)},
          is_boolean};
}

/// The columns that are not fields of a run. Each stands after the field that it has always
/// followed, since scripts may read the columns by their position.
std::vector<Field> columns_after(const std::string& field, const Row& row, const Results& results) {
  const Observation& one = *row.observation;
  if (field == "open_depots") {
    return {{"reference", number(row.source->measure("reference")(one))},
            {"gap", number(row.source->measure("gap")(one))}};
  }
  if (field != "message") return {};
  const Provenance& provenance = results.provenance().at(one.result->provenance);
  return {{"run", {one.run.key.hex()}},
          {"current", {row.is_current ? "true" : "false"}, true},
          {"revision", Cell::of_level(row.source->study().setups[one.run.setup_index].revision)},
          {"version", {provenance.version}},
          {"commit", {provenance.commit}},
          {"compiler", {provenance.compiler}},
          {"cpu", {provenance.cpu}},
          {"threads", Cell::of_count(provenance.threads)}};
}

std::vector<Field> fields_of(const Row& row, const std::vector<std::string>& axes,
                             const Results& results) {
  const Study& study = row.source->study();
  const PlannedRun& run = row.observation->run;
  const Setup& setup = study.setups[run.setup_index];
  std::vector<Field> fields = {{"study", {row.studies}},
                               {"instance", {study.cases[run.case_index].name}},
                               {"algorithm", {setup.algorithm}},
                               {"label", {setup.label}},
                               {"parameters", {setup.parameter_text()}}};
  // The column `threads` has always been the runner's, so an axis of that name gets another.
  for (const std::string& axis : axes)
    fields.push_back(
        {axis == "threads" ? "entry_threads" : axis, Cell::of_level(study.level(run, axis))});
  fields.push_back({"replicate", Cell::of_count(run.replicate)});
  fields.push_back({"seed", Cell::of_count(run.seed)});
  for (const RunField& field : run_fields()) {
    fields.push_back(field_of(field, *row.observation->result));
    // An external solver's parameter may be older than a field of the same name, and keeps it.
    if (std::ranges::count(axes, field.name) > 0) fields.back().name.insert(0, "run_");
    std::ranges::move(columns_after(field.name, row, results), std::back_inserter(fields));
  }
  return fields;
}

std::string json_object(const std::vector<Field>& fields) {
  std::vector<std::string> members;
  for (const auto& [name, cell, is_boolean] : fields) {
    std::string value = cell.text.empty() ? "null" : cell.text;
    if (cell.number) {
      value = fmt::format("{}", *cell.number);
    } else if (!is_boolean && !cell.text.empty()) {
      value = json_string(cell.text);
    }
    members.push_back(json_string(name) + ": " + value);
  }
  return '{' + join(members, ", ") + '}';
}

class RowCollector {
 public:
  void add(const Study& study, const Results& results, bool is_current) {
    const Observations& source = sources_.emplace_back(study, results);
    for (const std::string& axis : study.axes) {
      const bool has_column = axis == "instance" || axis == "algorithm";
      if (!has_column && std::ranges::count(axes, axis) == 0) axes.push_back(axis);
    }
    for (const Observation& observation : source.planned()) {
      if (observation.result == nullptr) continue;
      const auto [known, added] = positions_.emplace(observation.run.key, rows.size());
      if (added || rows[known->second].source == &source) {
        rows.push_back({&source, &observation, study.name, is_current});
      } else if (is_current && !rows[known->second].studies.ends_with(' ' + study.name)) {
        rows[known->second].studies += ' ' + study.name;
      }
    }
  }

  std::vector<Row> rows;
  std::vector<std::string> axes;

 private:
  std::deque<Observations> sources_;
  std::map<Digest, std::size_t> positions_;
};

/// A key is a column of the export, or else any setting of the run.
std::optional<std::string> value_in(const Row& row, const std::vector<Field>& fields,
                                    const std::string& key) {
  const auto field = std::ranges::find(fields, key, &Field::name);
  if (field != fields.end())
    return field->cell.number ? format_number(*field->cell.number) : field->cell.text;
  std::string level = row.source->study().level(row.observation->run, key);
  return level.empty() ? std::nullopt : std::optional(std::move(level));
}

bool matches(const std::string& key, const std::string& value,
             const std::vector<std::string>& wanted) {
  return std::ranges::any_of(wanted, [&](const std::string& text) {
    const bool may_be_a_start = key == "run" || key == "commit" || key == "finished_at";
    return may_be_a_start && !text.empty() ? value.starts_with(text) : same_level(value, text);
  });
}

}  // namespace

std::map<Digest, std::string> choose_runs(const Results& results, const Conditions& conditions) {
  std::map<Digest, std::string> chosen;
  std::set<std::string> known_keys;
  std::set<Digest> in_current_study;
  for (const std::vector<Study>* studies : {&results.studies(), &results.superseded()}) {
    for (const Study& study : *studies) {
      const Observations source(study, results);
      for (const Observation& one : source.planned()) {
        if (one.result == nullptr) continue;
        const Row row{&source, &one, study.name, studies == &results.studies()};
        const std::vector<Field> fields = fields_of(row, {}, results);
        // A run that a current study has is current, whatever earlier versions had it too.
        bool is_chosen = row.is_current || !in_current_study.contains(one.run.key);
        for (const auto& [key, wanted] : conditions) {
          const std::optional<std::string> value = value_in(row, fields, key);
          if (value) known_keys.insert(key);
          is_chosen = is_chosen && value && matches(key, *value, wanted);
        }
        if (row.is_current) in_current_study.insert(one.run.key);
        if (is_chosen)
          chosen.emplace(one.run.key, printable(study.name) + ": " + study.describe(one.run));
      }
    }
  }
  for (const auto& condition : conditions) {
    if (results.size() > 0 && !known_keys.contains(condition.first))
      throw InputError("no stored run has " + in_quotes(condition.first) +
                       "; give a column of 'clrip export' or a setting");
  }
  return chosen;
}

void export_runs(const Results& results, const ExportOptions& options, std::ostream& out) {
  RowCollector collected;
  if (options.study.empty()) {
    for (const Study& study : results.studies()) collected.add(study, results, true);
    for (const Study& study : results.superseded()) collected.add(study, results, false);
  } else {
    collected.add(results.study_named(options.study), results, true);
  }
  if (options.as_json) out << '[';
  for (const Row& row : collected.rows) {
    const bool is_first = &row == collected.rows.data();
    std::vector<Field> fields = fields_of(row, collected.axes, results);
    if (options.as_json) {
      out << (is_first ? "\n" : ",\n") << json_object(fields);
      continue;
    }
    std::vector<Cell> names;
    std::vector<Cell> cells;
    for (Field& field : fields) {
      if (is_first) names.push_back({field.name});
      cells.push_back(std::move(field.cell));
    }
    out << (is_first ? csv_line(names) : "") << csv_line(cells);
  }
  // Readers of CSV need a header, so with no run it has the columns that scripts rely on.
  if (!options.as_json && collected.rows.empty()) {
    out << "instance,algorithm,parameters,replicate,seed,status,cost,wall_seconds,cpu_seconds\n";
  }
  if (options.as_json) out << "\n]\n";
}

}  // namespace clrip
