#include "experiments/store/records.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "clrip/error.hpp"
#include "engine/files/documents/json.hpp"
#include "engine/support/text.hpp"
#include "experiments/metrics.hpp"

namespace clrip {

using Json = nlohmann::json;

namespace {

/// The library's own macro for enums would read an unknown name as the first value.
template <class Enum, std::size_t count>
Enum enum_from(const Json& json, const Names<Enum, count>& names) {
  if (const std::optional<Enum> value = names.find(json.get<std::string>())) return *value;
  throw InputError("a stored study has the unknown value " + json.dump() +
                   "; a newer clrip may have written it");
}

/// Calls `use` with the numbers of each row of a text such as [[1,2],[3]]. A JSON parser would take
/// most of the time of an export.
template <class Use>
void for_each_row(const std::string& json, Use use) {
  const auto fail = [] { throw InputError("a stored solution or trace is damaged"); };
  if (!json.starts_with('[') || !json.ends_with(']')) fail();
  std::vector<double> row;
  const char* const end = json.data() + json.size() - 1;
  for (const char* at = json.data() + 1; at < end;) {
    if (*at == '[' || *at == ',' || *at == ' ') {
      ++at;
    } else if (*at == ']') {
      if (!use(row)) fail();
      row.clear();
      ++at;
    } else {
      const std::from_chars_result read = std::from_chars(at, end, row.emplace_back());
      if (read.ec != std::errc()) fail();
      at = read.ptr;
    }
  }
  if (!row.empty()) fail();
}

bool is_whole_count(double number) {
  return number >= 0 && number < 0x1p63 && number == std::floor(number);
}

}  // namespace

void to_json(Json& json, Assertion::Kind kind) {
  json = Assertion::kinds.of(kind);
}

void from_json(const Json& json, Assertion::Kind& kind) {
  kind = enum_from(json, Assertion::kinds);
}

void to_json(Json& json, Statistic statistic) {
  json = statistics.of(statistic);
}

void from_json(const Json& json, Statistic& statistic) {
  statistic = enum_from(json, statistics);
}

// The names of these members are the store's format. A member that an older record lacks keeps its
// default. The library has a macro for that only from its version 3.11.
#define CLRIP_WRITE_MEMBER(name) json[#name] = value.name;
#define CLRIP_READ_MEMBER(name) \
  if (json.contains(#name)) json.at(#name).get_to(value.name);
#define CLRIP_STORE_AS_JSON(Type, ...)                                                     \
  void to_json(Json& json, const Type& value) {                                            \
    NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(CLRIP_WRITE_MEMBER, __VA_ARGS__))             \
  }                                                                                        \
  void from_json(const Json& json, Type& value) { /* NOLINT(bugprone-macro-parentheses) */ \
    NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(CLRIP_READ_MEMBER, __VA_ARGS__))              \
  }

CLRIP_STORE_AS_JSON(Setup, label, algorithm, revision, parameters, is_reference, only, unstated,
                    excluded_families, entry, reach, literals, common_spellings)
CLRIP_STORE_AS_JSON(EntryFacts, command, defaults, least, greatest)
CLRIP_STORE_AS_JSON(Assertion, kind, value, subject, rival, axis, where, at_every, reported, margin)
CLRIP_STORE_AS_JSON(ClaimSpec, text, parts, separately_for, name, not_testable)
CLRIP_STORE_AS_JSON(ColumnSpec, title, value, statistic, where, improvement_over, published,
                    distance_from, block)
CLRIP_STORE_AS_JSON(TableSpec, name, title, rows, where, columns, published, published_by)

/// A study may have millions of cases, so each is a list. An older one has only its first items.
void to_json(Json& json, const Case& one) {
  json = {one.name,           one.family,     one.sample,
          one.instance.hex(), one.first_seed, one.best_known ? Json(*one.best_known) : Json()};
  json.push_back(one.network);
  json.push_back(one.is_further);
  json.push_back(one.features);
  json.push_back(one.turn);
  if (one.proven_bound) json.push_back(*one.proven_bound);
}

void from_json(const Json& json, Case& one) {
  one = {json.at(0).get<std::string>(), json.at(1).get<std::size_t>(),
         json.at(2).get<std::size_t>(), Digest::from_hex(json.at(3).get<std::string>()),
         json.at(4).get<std::uint64_t>()};
  if (!json.at(5).is_null()) one.best_known = json.at(5).get<double>();
  if (json.size() == 6) return;
  json.at(6).get_to(one.network);
  json.at(7).get_to(one.is_further);
  if (json.size() == 8) return;
  json.at(8).get_to(one.features);
  json.at(9).get_to(one.turn);
  if (json.size() > 10) one.proven_bound = json.at(10).get<double>();
}

CLRIP_STORE_AS_JSON(Study, name, title, notes, command, spec_file, spec_text, overrides, replicates,
                    axes, families, cases, setups, tables, claims, source, is_brief, part_of,
                    target_gap, entries, spec_without_algorithms, most_turns, margin,
                    working_folder, least_turns, max_failure_rate, has_series, notice)

void set_solution_fields(RunResult& result, const Instance& instance,
                         const Evaluation& evaluation) {
  const CostParts& cost = evaluation.cost;
  result.cost = cost.total();
  result.cost_opening = cost.opening;
  result.cost_transport = cost.transport;
  result.cost_ordering = cost.ordering;
  result.cost_holding = cost.holding;
  result.cost_shortage = cost.shortage;
  std::vector<std::string> sites;
  sites.reserve(evaluation.open_depots.size());
  for (const std::size_t depot : evaluation.open_depots) sites.push_back(instance.depots[depot].id);
  const bool has_spaces = std::ranges::any_of(
      sites, [](const std::string& id) { return id.find(' ') != std::string::npos; });
  result.open_depots = sites.size();
  result.sites = join(sites, has_spaces ? ", " : " ");
  result.routes = evaluation.routes.size();
  if (instance.model.objective == Objective::inventory) result.fill_rate = evaluation.fill_rate();
  Metrics amounts;
  for (std::size_t i = 0; i < evaluation.terms.size(); ++i)
    amounts[instance.model.terms[i].name] = evaluation.terms[i];
  result.terms = encode_metrics(amounts);
  if (!amounts.empty()) result.cost_terms = cost.terms;
}

std::string encode_solution(const Solution& solution) {
  std::string json = "[";
  for (const Route& route : solution.routes) {
    json += (json.size() > 1 ? ",[" : "[") + std::to_string(route.depot);
    for (const std::size_t stop : route.retailers) json.append(",").append(std::to_string(stop));
    json += ']';
  }
  return json + ']';
}

Solution decode_solution(const std::string& json) {
  Solution solution;
  for_each_row(json, [&](const std::vector<double>& sites) {
    if (sites.empty() || !std::ranges::all_of(sites, is_whole_count)) return false;
    Route& route = solution.routes.emplace_back(Route{static_cast<std::size_t>(sites[0]), {}});
    for (const double stop : std::span(sites).subspan(1))
      route.retailers.push_back(static_cast<std::size_t>(stop));
    return true;
  });
  return solution;
}

std::string encode_trace(const std::vector<TracePoint>& trace) {
  std::string json = "[";
  for (const TracePoint& point : trace) {
    json += fmt::format("{}[{},{},{}]", json.size() > 1 ? "," : "",
                        static_cast<float>(point.seconds), point.evaluations, point.cost);
  }
  return json + ']';
}

std::vector<TracePoint> decode_trace(const std::string& json) {
  std::vector<TracePoint> trace;
  for_each_row(json, [&](const std::vector<double>& point) {
    if (point.size() != 3 || !is_whole_count(point[1])) return false;
    trace.push_back({point[0], static_cast<std::uint64_t>(point[1]), point[2]});
    return true;
  });
  return trace;
}

std::string encode_series(const std::vector<SeriesPoint>& series) {
  std::string json = "[";
  std::vector<std::string> block;
  for (const SeriesPoint& point : series) {
    std::vector<std::string> names;
    std::string row = fmt::format("[{},{:.4g}", point.evaluations, point.cpu_seconds);
    for (const auto& [name, value] : point.values) {
      names.push_back(json_string(name));
      row += std::isfinite(value) ? fmt::format(",{:.7g}", value) : ",null";
    }
    if (names.empty()) continue;
    json += names == block ? ","
                           : fmt::format(R"({}{{"names":[{}],"points":[)",
                                         block.empty() ? "" : "]},", join(names, ","));
    json += row + ']';
    block = std::move(names);
  }
  return json + (block.empty() ? "]" : "]}]");
}

std::vector<SeriesPoint> decode_series(const std::string& json) try {
  std::vector<SeriesPoint> series;
  if (json.empty()) return series;
  for (const Json& block : Json::parse(json)) {
    const auto names = block.at("names").get<std::vector<std::string>>();
    for (const Json& row : block.at("points")) {
      SeriesPoint point{row.at(0).get<std::uint64_t>(), row.at(1).get<double>()};
      for (std::size_t i = 0; i < names.size(); ++i) {
        if (!row.at(i + 2).is_null()) point.values[names[i]] = row[i + 2].get<double>();
      }
      series.push_back(std::move(point));
    }
  }
  return series;
} catch (const Json::exception&) {
  throw InputError("a run's stored series are damaged");
}

std::string encode_study(const Study& study) {
  return Json(study).dump(-1, ' ', false, Json::error_handler_t::replace);
}

Study decode_study(const std::string& json) {
  return Json::parse(json).get<Study>();
}

}  // namespace clrip
