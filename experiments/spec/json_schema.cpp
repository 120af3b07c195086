#include "experiments/spec/json_schema.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "engine/algorithms/algorithm.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/model_keys/fleet_settings.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/files/model_keys/product_settings.hpp"
#include "engine/support/text.hpp"
#include "experiments/run_fields.hpp"
#include "experiments/study.hpp"
#include "generators/generator.hpp"

namespace clrip {

/// The files of schema_outlines/, built into the program. They hold the structure, and refer to
/// definitions that are added here from the settings' declarations.
std::map<std::string, std::string> schema_outlines();

namespace {

using Json = nlohmann::json;
using Type = SettingSpec::Type;

/// What may stand where one value belongs.
enum class Takes { one_value, axes };

Json reference(const std::string& name) {
  return {{"$ref", "#/definitions/" + name}};
}

Json any_of(Json::array_t choices) {
  return {{"anyOf", std::move(choices)}};
}

Json one_or_list(const Json& one) {
  return any_of({one, {{"type", "array"}, {"minItems", 1}, {"items", one}}});
}

Json value_schema(const SettingSpec& spec) {
  if (spec.type == Type::boolean) return reference("boolean");
  if (spec.type == Type::names) return reference("texts");
  if (spec.type == Type::plan) return {{"type", "string"}};
  if (spec.type == Type::choice) return {{"enum", spec.choices}};
  Json::array_t forms = {
      {{"type", spec.type == Type::integer ? "integer" : "number"},
       {spec.type == Type::positive_real || spec.type == Type::time_limit ? "exclusiveMinimum"
                                                                          : "minimum",
        spec.min},
       {"maximum", spec.max}},
      reference("spelt_number")};
  if (spec.type == Type::time_limit) forms.push_back(reference("seconds_in_words"));
  if (spec.fallback.index() == 0) forms.push_back({{"const", "none"}});
  return any_of(forms);
}

/// A dotted key may be written as it is, or nested.
Json map_schema(std::span<const SettingSpec> specs, Takes takes) {
  Json map = {{"type", "object"}, {"additionalProperties", false}};
  std::map<std::string, std::vector<SettingSpec>> groups;
  for (const SettingSpec& spec : specs) {
    Json& property = map["properties"][spec.name];
    const bool is_number = spec.type != Type::boolean && spec.type != Type::choice &&
                           spec.type != Type::names && spec.type != Type::plan;
    const Json level =
        is_number ? any_of({value_schema(spec), reference("range")}) : value_schema(spec);
    property = takes == Takes::one_value ? any_of({value_schema(spec)}) : one_or_list(level);
    property["description"] =
        fmt::format("{} ({}; default: {})", spec.help, spec.accepted(), to_text(spec.fallback));
    if (const std::size_t dot = spec.name.find('.'); dot != std::string::npos) {
      groups[spec.name.substr(0, dot)].emplace_back(spec).name.erase(0, dot + 1);
    }
  }
  for (const auto& [name, members] : groups) {
    const Json group = map_schema(members, takes);
    map["properties"][name] = takes == Takes::one_value ? group : one_or_list(group);
  }
  return map;
}

/// `fleet` and `products` are maps from the user's names, and their keys may be written with dots.
Json model_schema(Takes takes) {
  const auto as_taken = [&](const Json& one) {
    return takes == Takes::axes ? one_or_list(one) : one;
  };
  const Json none = {{"const", "none"}};
  Json model = map_schema(model_settings(), takes);
  for (const auto& [list, keys] :
       {std::pair<std::string, std::span<const SettingSpec>>("fleet", vehicle_settings()),
        {"products", product_settings()}}) {
    const Json entry = any_of({map_schema(keys, takes), none, {{"type", "null"}}});
    model["properties"][list]["anyOf"] = as_taken(
        any_of({{{"type", "object"}, {"additionalProperties", as_taken(entry)}}, none}))["anyOf"];
    model["patternProperties"]['^' + list + "\\."] = true;
  }
  return model;
}

Json outline(const std::string& file) {
  Json schema = Json::parse(schema_outlines().at(file));
  schema["definitions"].update(Json::parse(schema_outlines().at("values.json")));
  return schema;
}

}  // namespace

std::string spec_schema() {
  Json schema = outline("spec.json");
  Json& definitions = schema["definitions"];
  definitions["model"] = model_schema(Takes::axes);
  definitions["generate"] = map_schema(generator_settings(), Takes::axes);
  definitions["exact"] = map_schema(all_parameters(find_algorithm("exact", {})), Takes::one_value);
  definitions["measure"]["anyOf"] = {{{"enum", measures()}},
                                     {{"type", "string"}, {"pattern", "^metrics\\.."}}};
  definitions["statistic"]["enum"] = statistics.all();
  Json& claim = definitions["claim"];
  claim["else"] = claim["then"];
  claim["else"]["properties"].update(definitions["assertion"]["properties"]);
  for (const Algorithm& algorithm : built_in_algorithms()) {
    Json parameters = map_schema(all_parameters(algorithm), Takes::axes);
    parameters["properties"]["name"]["description"] = algorithm.summary;
    parameters["properties"]["label"] = true;
    Json& rule = definitions["built_in_parameters"]["allOf"].emplace_back();
    rule["if"]["properties"]["name"]["const"] = algorithm.name;
    rule["then"] = std::move(parameters);
    definitions["built_in_name"]["enum"].push_back(algorithm.name);
  }
  return schema.dump(2) + '\n';
}

std::string instance_schema() {
  Json schema = outline("instance.json");
  schema["definitions"]["model"] = model_schema(Takes::one_value);
  for (const std::string& key : column_keys()) {
    schema["definitions"]["columns"]["properties"][key] = reference("texts");
  }
  return schema.dump(2) + '\n';
}

}  // namespace clrip
