#include "engine/files/instance_file.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "engine/files/json.hpp"
#include "engine/files/lrp_formats.hpp"
#include "engine/files/model_settings.hpp"
#include "engine/files/yaml.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {
namespace {

Point position(const Node& site) {
  return {coordinate(site.at("x")), coordinate(site.at("y"))};
}

class IdReader {
 public:
  std::string read(const Node& site) {
    const Node& node = site.at("id");
    std::string id(trim(node.scalar()));
    if (id.empty()) node.fail("is empty");
    const auto [first, added] = lines_.emplace(id, node.where.line());
    if (!added)
      node.fail(fmt::format("{} is already used on line {}", in_quotes(id), first->second));
    return id;
  }

 private:
  std::map<std::string, std::size_t> lines_;
};

std::vector<Depot> read_depots(const Node& list) {
  const std::vector<std::string> keys = {"id", "x", "y", "opening_cost", "capacity"};
  std::vector<Depot> depots;
  IdReader ids;
  for (const Node& site : list.items()) {
    site.allow_only(keys);
    depots.push_back({ids.read(site), position(site), amount(site.at("opening_cost"))});
    if (const Node* capacity = site.find("capacity")) depots.back().capacity = amount(*capacity);
  }
  return depots;
}

std::vector<Retailer> read_retailers(const Node& list, const Model& model) {
  const std::vector<std::string> keys = {"id",          "x", "y", "demand", "lead_time_mean",
                                         "lead_time_sd"};
  std::vector<Retailer> retailers;
  IdReader ids;
  for (const Node& site : list.items()) {
    site.allow_only(keys);
    const auto own = [&](std::string_view key) -> std::optional<double> {
      const Node* node = site.find(key);
      if (node == nullptr) return std::nullopt;
      if (model.lead_time_demand.distribution != Distribution::normal) {
        node->fail("needs 'lead_time_demand: {distribution: normal}' in the model");
      }
      return amount(*node);
    };
    retailers.push_back({ids.read(site), position(site), amount(site.at("demand")),
                         own("lead_time_mean"), own("lead_time_sd")});
  }
  return retailers;
}

Instance parse_by_extension(const std::filesystem::path& file) {
  const std::string text = read_text(file);
  const Location source(file.string());
  const std::string extension = lowercase(file.extension().string());
  if (extension == ".dat") return parse_prodhon(text, source);
  if (extension != ".json") return instance_from(parse_yaml(text, source));
  const Node document = parse_json(text, source);
  return document.find("customers") != nullptr ? schneider_from(document) : instance_from(document);
}

std::string model_to_yaml(const Model& model) {
  std::string text = "model:\n";
  std::vector<std::string> lead_time;
  for (const auto& [key, value] : describe_model(model)) {
    if (const std::size_t dot = key.find('.'); dot != std::string::npos) {
      lead_time.push_back(key.substr(dot + 1) + ": " + to_text(value));
    } else if (value.index() != 0) {
      text += fmt::format("  {}: {}\n", key, to_text(value));
    }
  }
  if (!lead_time.empty())
    text += fmt::format("  lead_time_demand: {{{}}}\n", join(lead_time, ", "));
  return text;
}

std::string field(std::string_view key, std::optional<double> value) {
  if (!value || std::isinf(*value)) return "";
  return fmt::format(", {}: {}", key, format_number(*value));
}

std::string site_to_yaml(const std::string& id, Point at, const std::string& fields) {
  return fmt::format("  - {{id: {}{}{}{}}}\n", yaml_scalar(id), field("x", at.x), field("y", at.y),
                     fields);
}

}  // namespace

Instance instance_from(const Node& document) {
  document.allow_only({"name", "model", "depots", "retailers"});
  Instance instance;
  if (const Node* name = document.find("name")) instance.name = name->scalar();
  instance.depots = read_depots(document.at("depots"));
  if (const Node* model = document.find("model")) apply_model(flatten(*model), instance);
  instance.retailers = read_retailers(document.at("retailers"), instance.model);
  return instance;
}

Instance load_instance(const std::filesystem::path& file) {
  Instance instance = parse_by_extension(file);
  if (instance.name.empty()) instance.name = file.stem().string();
  return instance;
}

Instance read_instance(const std::filesystem::path& file) {
  Instance instance = load_instance(file);
  if (const auto flaw = find_flaw(instance)) Location(file.string()).fail(*flaw);
  return instance;
}

std::string instance_to_yaml(const Instance& instance) {
  std::string text = instance.name.empty() ? "" : "name: " + yaml_scalar(instance.name) + '\n';
  text += model_to_yaml(instance.model) + "depots:\n";
  for (const Depot& depot : instance.depots) {
    text +=
        site_to_yaml(depot.id, depot.at,
                     field("opening_cost", depot.opening_cost) + field("capacity", depot.capacity));
  }
  text += "retailers:\n";
  const bool normal = instance.model.objective == Objective::inventory &&
                      instance.model.lead_time_demand.distribution == Distribution::normal;
  for (const Retailer& retailer : instance.retailers) {
    std::string fields = field("demand", retailer.demand);
    if (normal) {
      fields += field("lead_time_mean", retailer.lead_time_mean) +
                field("lead_time_sd", retailer.lead_time_sd);
    }
    text += site_to_yaml(retailer.id, retailer.at, fields);
  }
  return text;
}

}  // namespace clrip
