#include "clrip/parameters.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "engine/support/text.hpp"

namespace clrip {

std::string to_text(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return std::to_string(*whole);
  if (const auto* real = std::get_if<double>(&value)) return format_number(*real);
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  return "none";
}

std::string SettingSpec::accepted() const {
  if (type == Type::boolean) return "true or false";
  if (type == Type::choice)
    return "one of " + join(choices, ", ") + (fallback.index() == 0 ? ", or none" : "");
  if (type == Type::names) return "names, or none";
  if (type == Type::plan) return "a solution's file, or none";
  if (type == Type::time_limit)
    return "seconds above 0, such as 30, '30 cpu' or '0.1 per retailer', or none";
  std::string words = type == Type::integer ? "a whole number" : "a number";
  if (type == Type::positive_real) {
    words += " above 0";
  } else if (min > -largest) {
    words += " from " + format_number(min);
  }
  if (max < largest) words += " up to " + format_number(max);
  return fallback.index() == 0 ? words + ", or none" : words;
}

std::vector<std::string> names_of(std::span<const SettingSpec> specs) {
  std::vector<std::string> names;
  for (const SettingSpec& spec : specs) names.push_back(spec.name);
  return names;
}

Settings::Settings(std::span<const SettingSpec> specs, Values given) : values_(std::move(given)) {
  for (const SettingSpec& spec : specs) values_.try_emplace(spec.name, spec.fallback);
}

const Value& Settings::at(std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) throw std::logic_error(fmt::format("undeclared setting {}", name));
  return found->second;
}

std::size_t Settings::count(std::string_view name) const {
  return static_cast<std::size_t>(std::get<std::int64_t>(at(name)));
}

double Settings::real_or(std::string_view name, double if_none) const {
  return is_set(name) ? real(name) : if_none;
}

const std::string& Settings::choice(std::string_view name) const {
  return std::get<std::string>(at(name));
}

Settings::Values stated_values(Settings::Values values, std::span<const SettingSpec> specs) {
  for (const SettingSpec& spec : specs) {
    const auto found = values.find(spec.name);
    if (found != values.end() && spec.is_unstated(found->second)) values.erase(found);
  }
  return values;
}

}  // namespace clrip
