#include "experiments/run_fields.hpp"

#include <algorithm>
#include <stdexcept>

#include "experiments/metrics.hpp"

namespace clrip {

bool RunField::is_known_in(const RunResult& result) const {
  if (known == Known::if_counted && result.*std::get<std::uint64_t RunResult::*>(member) == 0)
    return false;
  return known == Known::always || result.is_ok();
}

std::optional<double> RunField::number_in(const RunResult& result) const {
  if (!is_known_in(result)) return std::nullopt;
  return std::visit(
      [&]<class Type>(Type RunResult::*pointer) -> std::optional<double> {
        if constexpr (std::is_arithmetic_v<Type>) return static_cast<double>(result.*pointer);
        if constexpr (std::is_same_v<Type, std::optional<double>>) return result.*pointer;
        return std::nullopt;
      },
      member);
}

std::string RunField::text_in(const RunResult& result) const {
  return std::visit(
      [&]<class Type>(Type RunResult::*pointer) -> std::string {
        if constexpr (std::is_same_v<Type, Status>) return statuses.of(result.*pointer);
        if constexpr (std::is_same_v<Type, bool>) return result.*pointer ? "true" : "false";
        if constexpr (std::is_same_v<Type, std::string>) return result.*pointer;
        return "";
      },
      member);
}

std::span<const RunField> run_fields() {
#define CLRIP_DESCRIBE(Type, name, unit, known, format, help) \
  {#name, &RunResult::name, Unit::unit, Known::known, format, help},
  static const std::vector<RunField> fields = {CLRIP_RUN_FIELDS(CLRIP_DESCRIBE)};
#undef CLRIP_DESCRIBE
  return fields;
}

const RunField& run_field(std::string_view name) {
  const auto found = std::ranges::find(run_fields(), name, &RunField::name);
  if (found == run_fields().end())
    throw std::logic_error("a run has no field " + std::string(name));
  return *found;
}

const std::vector<std::string>& measures() {
  static const std::vector<std::string> all = [] {
    std::vector<std::string> names;
    for (const RunField& field : run_fields()) {
      if (field.unit != Unit::text) names.push_back(field.name);
    }
    names.insert(names.end(), {"sites", "gap", "bound_gap", "reference", "primal_integral"});
    return names;
  }();
  return all;
}

Unit unit_of(std::string_view measure) {
  if (measure.starts_with("terms.")) return Unit::cost;
  if (figure_named_by(measure)) return measure.ends_with("seconds") ? Unit::seconds : Unit::number;
  if (measure == "gap" || measure == "bound_gap") return Unit::per_cent;
  if (measure == "primal_integral") return Unit::seconds;
  return measure == "reference" ? Unit::cost : run_field(measure).unit;
}

}  // namespace clrip
