#include "experiments/store/records.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace clrip {

using Json = nlohmann::json;

// These names are the store's format. A key added later needs a default when it is read.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Setup, label, algorithm, revision, parameters, is_reference,
                                   only)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Assertion, kind, value, subject, rival, axis, where, at_every)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ClaimSpec, text, parts, separately_for)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ColumnSpec, title, value, statistic, where, improvement_over,
                                   published)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(TableSpec, name, title, rows, where, columns, published)

void to_json(Json& json, const Case& one) {
  json = {one.name,           one.family,     one.sample,
          one.instance.hex(), one.first_seed, one.best_known ? Json(*one.best_known) : Json()};
}

void from_json(const Json& json, Case& one) {
  one = {json.at(0).get<std::string>(), json.at(1).get<std::size_t>(),
         json.at(2).get<std::size_t>(), Digest::from_hex(json.at(3).get<std::string>()),
         json.at(4).get<std::uint64_t>()};
  if (!json.at(5).is_null()) one.best_known = json.at(5).get<double>();
}

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Study, name, title, notes, command, spec_file, spec_text,
                                   overrides, replicates, axes, families, cases, setups, tables,
                                   claims)

std::string encode_solution(const Solution& solution) {
  std::string json = "[";
  for (const Route& route : solution.routes) {
    fmt::format_to(std::back_inserter(json), "{}[{},{}]", json.size() > 1 ? "," : "", route.depot,
                   fmt::join(route.retailers, ","));
  }
  return json + ']';
}

Solution decode_solution(const std::string& json) {
  Solution solution;
  for (const Json& entry : Json::parse(json)) {
    const auto sites = entry.get<std::vector<std::size_t>>();
    const std::size_t depot = sites.at(0);
    solution.routes.push_back({depot, {sites.begin() + 1, sites.end()}});
  }
  return solution;
}

std::string encode_trace(const std::vector<TracePoint>& trace) {
  std::string json = "[";
  for (const TracePoint& point : trace) {
    fmt::format_to(std::back_inserter(json), "{}[{},{},{}]", json.size() > 1 ? "," : "",
                   static_cast<float>(point.seconds), point.evaluations, point.cost);
  }
  return json + ']';
}

std::vector<TracePoint> decode_trace(const std::string& json) {
  std::vector<TracePoint> trace;
  for (const Json& point : Json::parse(json)) {
    trace.push_back(
        {point.at(0).get<double>(), point.at(1).get<std::uint64_t>(), point.at(2).get<double>()});
  }
  return trace;
}

std::string encode_study(const Study& study) {
  return Json(study).dump(-1, ' ', false, Json::error_handler_t::replace);
}

Study decode_study(const std::string& json) {
  return Json::parse(json).get<Study>();
}

}  // namespace clrip
