#include "experiments/spec/json_schema.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "engine/algorithms/algorithm.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/model_keys/fleet_settings.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/files/model_keys/product_settings.hpp"
#include "engine/files/model_keys/term_settings.hpp"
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
  if (spec.type == Type::choice) {
    std::vector<std::string> choices = spec.choices;
    if (spec.fallback.index() == 0) choices.emplace_back("none");
    return {{"enum", choices}};
  }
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

/// A schema cannot read formulas. So it allows any own number, unless the model is one of these.
Json without_terms() {
  return {{"propertyNames", {{"not", {{"pattern", "^terms"}}}}}};
}

/// Some keys, such as `fleet`, are maps from the user's names. Their keys may be written with dots.
Json model_schema(Takes takes) {
  const auto as_taken = [&](const Json& one) {
    return takes == Takes::axes ? one_or_list(one) : one;
  };
  const Json none = {{"const", "none"}};
  const Json null = {{"type", "null"}};
  const Json number = takes == Takes::axes ? any_of({reference("number"), reference("range")})
                                           : reference("number");
  const Json plain_vehicle = map_schema(vehicle_settings(), takes);
  Json vehicle = plain_vehicle;
  vehicle["additionalProperties"] = as_taken(number);
  Json term = map_schema(term_settings(), takes);
  for (const char* scope : {"route", "depot"})
    term["properties"][scope] = as_taken({{"type", {"string", "number"}}});
  const std::map<std::string, Json> entries = {
      {"fleet", any_of({vehicle, none, null})},
      {"products", any_of({map_schema(product_settings(), takes), none, null})},
      {"terms", any_of({term, none})},
      {"constants", any_of({number, none})}};
  Json model = map_schema(model_settings(), takes);
  const auto list_of = [&](const Json& entry) {
    return as_taken(
        any_of({{{"type", "object"}, {"additionalProperties", as_taken(entry)}}, none}));
  };
  for (const auto& [list, entry] : entries) {
    model["properties"][list]["anyOf"] = list_of(entry)["anyOf"];
    model["patternProperties"]['^' + list + "\\."] = true;
  }
  model["if"] = without_terms();
  model["then"]["properties"]["fleet"] = list_of(any_of({plain_vehicle, none, null}));
  return model;
}

Json generate_schema() {
  Json family = map_schema(generator_settings(), Takes::axes);
  Json& keys = family["properties"];
  for (const std::string_view list : SiteNumber::lists) {
    // A further number takes the keys that the demand does.
    keys[std::string(list)] = one_or_list(
        {{"type", "object"}, {"patternProperties", {{"\\.", true}, {"^[^.]*$", keys["demand"]}}}});
    family["patternProperties"][fmt::format("^{}\\.", list)] = true;
  }
  return family;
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
  definitions["generate"] = generate_schema();
  definitions["exact"] = map_schema(all_parameters(find_algorithm("exact", {})), Takes::one_value);
  definitions["measure"]["anyOf"] = {{{"enum", measures()}},
                                     {{"type", "string"}, {"pattern", "^(metrics|terms)\\.."}}};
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
  Json& rule = schema["allOf"].emplace_back();
  rule["if"]["properties"]["model"] = without_terms();
  const auto allow_own_keys = [&](const std::string& name, const Json& value, Json& otherwise) {
    Json& map = schema["definitions"][name];
    map["additionalProperties"] = value;
    otherwise["additionalProperties"] = false;
    for (const std::string group : {"properties", "patternProperties"}) {
      const Json keys = map.value(group, Json::object());
      for (const auto& key : keys.items()) otherwise[group][key.key()] = true;
    }
  };
  Json& strict = rule["then"]["properties"];
  allow_own_keys("depot", reference("number"), strict["depots"]["items"]);
  allow_own_keys("retailer", reference("number"), strict["retailers"]["items"]);
  allow_own_keys("columns", reference("texts"), strict["csv"]["properties"]["columns"]);
  return schema.dump(2) + '\n';
}

}  // namespace clrip
