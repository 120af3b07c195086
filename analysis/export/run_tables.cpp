#include "analysis/export/run_tables.hpp"

#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

#include "analysis/export/route_columns.hpp"
#include "analysis/observations.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/support/text.hpp"
#include "experiments/features.hpp"
#include "experiments/metrics.hpp"

namespace clrip {
namespace {

constexpr std::size_t most_instances_at_once = 8;

/// Neighbouring runs on one instance, by their rows.
struct PlansOfInstance {
  std::vector<std::uint32_t> rows;
  std::string yaml;
  Instance instance;
  std::vector<Solution> solutions;
  std::vector<Evaluation> evaluations;
};

struct StoredRun {
  const Observations* source;
  const Observation* observation;
  std::string studies;
  bool is_current;

  [[nodiscard]] const Study& study() const { return source->study(); }
  [[nodiscard]] const PlannedRun& run() const { return observation->run; }
  [[nodiscard]] const RunResult& result() const { return *observation->result; }
  [[nodiscard]] const Case& one_case() const { return study().cases[run().case_index]; }
  [[nodiscard]] const Setup& setup() const { return study().setups[run().setup_index]; }
};

/// Collects the stored runs of some studies, and makes the tables of them.
class Exporter {
 public:
  explicit Exporter(const Results& results) : results_(results) {}

  void add(const Study& study, bool is_current) {
    const Observations& source = sources_.emplace_back(study, results_);
    if (is_current) current_.push_back(&source);
    for (const std::string& axis : study.axes) {
      const bool has_column = axis == "instance" || axis == "algorithm";
      if (!has_column && std::ranges::count(axes_, axis) == 0) axes_.push_back(axis);
    }
    for (const Observation& observation : source.planned()) {
      if (observation.result == nullptr) continue;
      const auto [known, added] = positions_.emplace(observation.run.key, rows_.size());
      if (added || rows_[known->second].source == &source) {
        rows_.push_back({&source, &observation, study.name, is_current});
      } else if (is_current && !rows_[known->second].studies.ends_with(' ' + study.name)) {
        rows_[known->second].studies += ' ' + study.name;
      }
    }
  }

  [[nodiscard]] const std::vector<StoredRun>& rows() const { return rows_; }

  [[nodiscard]] Frame runs() const {
    Frame frame = names(axes_);
    for (const RunField& field : run_fields()) {
      if (field.name != "metrics" && !field.name.ends_with("terms")) add_field(field, frame);
      // These stand after the fields that they have always followed, since scripts may read the
      // columns by their position.
      if (field.name == "open_depots") add_gaps(frame);
      if (field.name == "message") add_origins(frame);
    }
    add_figures(metric_list, frame);
    // These come last and only where they are needed, so that no other column moves.
    if (std::ranges::any_of(
            rows_, [](const StoredRun& row) { return row.result().cost_terms.has_value(); }))
      add_field(run_field("cost_terms"), frame);
    add_figures(term_list, frame);
    return frame;
  }

  [[nodiscard]] Frame traces() const {
    Frame frame;
    FrameColumn& seconds = frame.add("seconds", Type::number);
    FrameColumn& cpu_seconds = frame.add("cpu_seconds", Type::number);
    FrameColumn& evaluations = frame.add("evaluations", Type::whole);
    FrameColumn& cost = frame.add("cost", Type::number);
    const std::vector<std::string> texts = texts_of(Results::Text::trace);
    std::vector<std::uint32_t> run_of_point;
    for (std::uint32_t row = 0; row < rows_.size(); ++row) {
      if (!rows_[row].result().is_ok()) continue;
      for (const TracePoint& point : decode_trace(texts[row])) {
        seconds.add(point.seconds);
        cpu_seconds.add(cpu_seconds_at(point.seconds, rows_[row].result()));
        evaluations.add(point.evaluations > 0 ? std::optional(real(point.evaluations))
                                              : std::nullopt);
        cost.add(point.cost);
        run_of_point.push_back(row);
      }
    }
    return after_names(std::move(frame), run_of_point);
  }

  [[nodiscard]] Frame series() const {
    Frame frame;
    FrameColumn& curve = frame.add("curve", Type::text);
    FrameColumn& evaluations = frame.add("evaluations", Type::whole);
    FrameColumn& cpu_seconds = frame.add("cpu_seconds", Type::number);
    FrameColumn& values = frame.add("value", Type::number);
    const std::vector<std::string> texts = texts_of(Results::Text::series);
    std::vector<std::uint32_t> run_of_point;
    for (std::uint32_t row = 0; row < rows_.size(); ++row) {
      for (const SeriesPoint& point : decode_series(texts[row])) {
        for (const auto& [name, value] : point.values) {
          curve.add(name);
          evaluations.add(real(point.evaluations));
          cpu_seconds.add(point.cpu_seconds);
          values.add(value);
          run_of_point.push_back(row);
        }
      }
    }
    return after_names(std::move(frame), run_of_point);
  }

  /// The store has only each route's stops. Reading the instances and pricing the routes takes most
  /// of the time, so that is done on all cores.
  [[nodiscard]] Frame routes() const {
    Frame frame;
    RouteColumns columns(frame);
    const std::vector<std::string> texts = texts_of(Results::Text::solution);
    std::vector<std::uint32_t> run_of_route;
    std::uint32_t next = 0;
    const auto take = [&](tbb::flow_control& flow) {
      PlansOfInstance plans;
      if (next == rows_.size()) {
        flow.stop();
        return plans;
      }
      const Digest instance = rows_[next].one_case().instance;
      for (; next < rows_.size() && rows_[next].one_case().instance == instance; ++next) {
        if (rows_[next].result().is_ok()) plans.rows.push_back(next);
      }
      if (!plans.rows.empty()) plans.yaml = results_.instance_yaml(instance);
      return plans;
    };
    const auto price = [&](PlansOfInstance plans) {
      if (plans.rows.empty()) return plans;
      plans.instance =
          instance_from(parse_own_yaml(plans.yaml, Location(rows_[plans.rows[0]].one_case().name)));
      for (const std::uint32_t row : plans.rows) {
        plans.solutions.push_back(decode_solution(texts[row]));
        plans.evaluations.push_back(price_solution(plans.instance, plans.solutions.back()));
      }
      return plans;
    };
    const auto add = [&](const PlansOfInstance& plans) {
      for (std::size_t i = 0; i < plans.rows.size(); ++i) {
        columns.add(plans.instance, plans.solutions[i], plans.evaluations[i]);
        run_of_route.resize(frame.size(), plans.rows[i]);
      }
    };
    tbb::parallel_pipeline(
        most_instances_at_once,
        tbb::make_filter<void, PlansOfInstance>(tbb::filter_mode::serial_in_order, take) &
            tbb::make_filter<PlansOfInstance, PlansOfInstance>(tbb::filter_mode::parallel, price) &
            tbb::make_filter<PlansOfInstance, void>(tbb::filter_mode::serial_in_order, add));
    return after_names(std::move(frame), run_of_route);
  }

  [[nodiscard]] Frame instances() const {
    struct Row {
      const Observations* source;
      std::size_t index;
      const Case* one;
      std::vector<double> features;
    };
    std::vector<Row> rows;
    for (const Observations* source : current_) {
      std::size_t index = 0;
      for (const Case& one : source->study().cases)
        rows.push_back({source, index++, &one, results_.features(one)});
    }
    Frame frame;
    frame.add("study", Type::text, rows, [](const Row& row) { return row.source->study().name; });
    frame.add("instance", Type::text, rows, [](const Row& row) { return row.one->name; });
    for (const std::string& axis : axes_) {
      const auto level = [&](const Row& row) {
        const std::string* found = row.source->study().case_level(row.index, axis);
        return found == nullptr ? "" : *found;
      };
      const bool is_feature =
          std::ranges::count(instance_features, axis, &InstanceFeature::name) > 0;
      if (!is_feature &&
          std::ranges::any_of(rows, [&](const Row& row) { return !level(row).empty(); }))
        frame.add(axis, Type::level, rows, level);
    }
    for (std::size_t f = 0; f < instance_features.size(); ++f) {
      const std::string name(instance_features[f].name);
      frame.add(name, name == "depots" || name == "retailers" ? Type::whole : Type::number, rows,
                [&](const Row& row) { return row.features[f]; });
    }
    frame.add("best_known", Type::number, rows, [](const Row& row) { return row.one->best_known; });
    frame.add("reference", Type::number, rows,
              [](const Row& row) { return row.source->reference(row.index); });
    frame.add("instance_key", Type::text, rows,
              [](const Row& row) { return row.one->instance.hex(); });
    return frame;
  }

 private:
  using Type = FrameColumn::Type;

  static double real(std::uint64_t count) { return static_cast<double>(count); }

  /// The columns that say which run a row is of.
  [[nodiscard]] Frame names(const std::vector<std::string>& axes) const {
    Frame frame;
    frame.add("study", Type::text, rows_, [](const auto& row) { return row.studies; });
    frame.add("instance", Type::text, rows_, [](const auto& row) { return row.one_case().name; });
    frame.add("algorithm", Type::text, rows_,
              [](const auto& row) { return row.setup().algorithm; });
    frame.add("label", Type::text, rows_, [](const auto& row) { return row.setup().label; });
    frame.add("parameters", Type::text, rows_,
              [](const auto& row) { return row.setup().parameter_text(); });
    // The column `threads` has always been the runner's, so an axis of that name gets another.
    for (const std::string& axis : axes) {
      frame.add(axis == "threads" ? "entry_threads" : axis, Type::level, rows_,
                [&](const auto& row) { return row.study().level(row.run(), axis); });
    }
    frame.add("replicate", Type::whole, rows_,
              [](const auto& row) { return real(row.run().replicate); });
    frame.add("seed", Type::whole, rows_, [](const auto& row) { return real(row.run().seed); });
    return frame;
  }

  void add_keys(Frame& frame) const {
    frame.add("run", Type::text, rows_, [](const auto& row) { return row.run().key.hex(); });
  }

  void add_field(const RunField& field, Frame& frame) const {
    // An external solver's parameter may be older than a field of the same name, and keeps it.
    const std::string name = (std::ranges::count(axes_, field.name) > 0 ? "run_" : "") + field.name;
    if (field.unit == Unit::text) {
      frame.add(name, Type::text, rows_,
                [&](const auto& row) { return field.text_in(row.result()); });
      return;
    }
    const bool is_flag = std::holds_alternative<bool RunResult::*>(field.member);
    const bool is_whole = std::holds_alternative<std::uint64_t RunResult::*>(field.member);
    frame.add(name,
              is_flag    ? Type::flag
              : is_whole ? Type::whole
                         : Type::number,
              rows_, [&](const auto& row) { return field.number_in(row.result()); });
  }

  void add_gaps(Frame& frame) const {
    for (const std::string name : {"reference", "gap"}) {
      frame.add(name, Type::number, rows_,
                [&](const auto& row) { return row.source->measure(name)(*row.observation); });
    }
  }

  void add_origins(Frame& frame) const {
    const auto origin = [&](const StoredRun& row) -> const Provenance& {
      return results_.provenance().at(row.result().provenance);
    };
    add_keys(frame);
    frame.add("current", Type::flag, rows_,
              [](const auto& row) { return row.is_current ? 1. : 0.; });
    frame.add("revision", Type::level, rows_, [](const auto& row) { return row.setup().revision; });
    frame.add("version", Type::text, rows_, [&](const auto& row) { return origin(row).version; });
    frame.add("commit", Type::text, rows_, [&](const auto& row) { return origin(row).commit; });
    frame.add("compiler", Type::text, rows_, [&](const auto& row) {
      const std::string& with_system = origin(row).compiler;
      return with_system.substr(0, with_system.find(", "));
    });
    frame.add("cpu", Type::text, rows_, [&](const auto& row) { return origin(row).cpu; });
    frame.add("threads", Type::whole, rows_,
              [&](const auto& row) { return real(origin(row).threads); });
  }

  void add_figures(const FigureList& list, Frame& frame) const {
    // Each run may have names of its own.
    std::map<std::string, std::vector<std::pair<std::size_t, double>>> columns;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      for (const auto& [name, value] : decode_metrics(rows_[row].result().*list.member))
        columns[name].emplace_back(row, value);
    }
    for (const auto& [name, values] : columns) {
      frame.add(std::string(list.field) + '.' + name, Type::number)
          .fill_sparsely(rows_.size(), values);
    }
  }

  [[nodiscard]] std::vector<std::string> texts_of(Results::Text which) const {
    std::vector<Digest> keys;
    for (const StoredRun& row : rows_) keys.push_back(row.run().key);
    return results_.texts(keys, which);
  }

  /// Puts before each row of `parts` the names of the run that it belongs to.
  [[nodiscard]] Frame after_names(Frame parts,
                                  const std::vector<std::uint32_t>& run_of_part) const {
    Frame frame = names({});
    add_keys(frame);
    for (FrameColumn& column : frame.columns) column = column.at_rows(run_of_part);
    std::ranges::move(parts.columns, std::back_inserter(frame.columns));
    return frame;
  }

  const Results& results_;
  std::deque<Observations> sources_;
  std::vector<const Observations*> current_;
  std::vector<StoredRun> rows_;
  std::unordered_map<Digest, std::size_t> positions_;
  std::vector<std::string> axes_;
};

/// A key is a column of the runs, or else any setting of the run.
std::optional<std::string> value_in(const Frame& runs, std::size_t index, const StoredRun& row,
                                    const std::string& key) {
  const auto column = std::ranges::find(runs.columns, key, &FrameColumn::name);
  if (column != runs.columns.end()) return column->text_at(index);
  std::string level = row.study().level(row.run(), key);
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

Frame table_of(const Results& results, RunTable table, const std::string& study) {
  Exporter exporter(results);
  if (study.empty()) {
    for (const Study& current : results.studies()) exporter.add(current, true);
    for (const Study& earlier : results.superseded()) exporter.add(earlier, false);
  } else {
    exporter.add(results.study_named(study), true);
  }
  if (table == RunTable::traces) return exporter.traces();
  if (table == RunTable::series) return exporter.series();
  if (table == RunTable::routes) return exporter.routes();
  return table == RunTable::runs ? exporter.runs() : exporter.instances();
}

std::map<Digest, std::string> choose_runs(const Results& results, const Conditions& conditions) {
  std::map<Digest, std::string> chosen;
  std::set<std::string> known_keys;
  std::set<Digest> in_current_study;
  for (const std::vector<Study>* studies : {&results.studies(), &results.superseded()}) {
    for (const Study& study : *studies) {
      Exporter exporter(results);
      exporter.add(study, studies == &results.studies());
      const Frame runs = exporter.runs();
      for (std::size_t index = 0; index < runs.size(); ++index) {
        const StoredRun& row = exporter.rows()[index];
        // A run that a current study has is current, whatever earlier versions had it too.
        bool is_chosen = row.is_current || !in_current_study.contains(row.run().key);
        for (const auto& [key, wanted] : conditions) {
          const std::optional<std::string> value = value_in(runs, index, row, key);
          if (value) known_keys.insert(key);
          is_chosen = is_chosen && value && matches(key, *value, wanted);
        }
        if (row.is_current) in_current_study.insert(row.run().key);
        if (is_chosen)
          chosen.emplace(row.run().key, printable(study.name) + ": " + study.describe(row.run()));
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

}  // namespace clrip
