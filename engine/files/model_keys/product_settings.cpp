#include "engine/files/model_keys/product_settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "clrip/detail/limits.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/files/model_keys/named_entries.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr std::string_view products_prefix = "products.";
constexpr std::string_view lead_time_prefix = "lead_time_demand.";

/// What follows `products.`: a name, and perhaps one of its keys.
struct ProductKey {
  std::string name;
  const SettingSpec* spec = nullptr;
};

/// A product's name may have dots, as in `products.0.5l.size`, so the key is read from its end.
ProductKey product_key_of(const Node& given) {
  const std::string rest = given.key.substr(products_prefix.size());
  for (const SettingSpec& spec : product_settings()) {
    if (rest.ends_with('.' + spec.name))
      return {rest.substr(0, rest.size() - spec.name.size() - 1), &spec};
  }
  if (rest.ends_with(".lead_time_demand"))
    given.fail("expected a map, such as {distribution: normal, mean: 4, sd: 2}");
  if (given.is_map() || given.kind == Node::Kind::empty || says_none(given)) return {rest};
  const std::size_t dot = rest.find('.');
  if (dot == std::string::npos)
    given.fail("expected a product, such as milk: {size: 0.4}, or none");
  given.where.fail("unknown key " + in_quotes(given.key) +
                   suggestion(rest.substr(dot + 1), names_of(product_settings())));
}

Product& product_named(const std::string& name, const Node& given, Instance& instance) {
  std::vector<Product>& products = instance.model.products;
  const auto known = std::ranges::find(products, name, &Product::name);
  if (known != products.end()) return *known;
  if (trim(name).empty() || trim(name) != name)
    given.fail("a product's name must not be empty, or start or end with a space");
  if (products.size() == max_products)
    given.fail("past the limit of " + counted(max_products, "product"));
  for (Retailer& retailer : instance.retailers) retailer.demands.resize(products.size() + 1);
  return products.emplace_back(Product{name});
}

void remove_product(const std::string& name, Instance& instance) {
  std::vector<Product>& products = instance.model.products;
  const auto known = std::ranges::find(products, name, &Product::name);
  if (known == products.end()) return;
  for (Retailer& retailer : instance.retailers)
    retailer.demands.erase(retailer.demands.begin() + (known - products.begin()));
  products.erase(known);
}

/// A model in which the product's values are the model's own, so that the same code reads and
/// describes both.
Instance with_values_of(const Product& product, const Model& model) {
  Instance alone;
  alone.model.objective = model.objective;
  alone.model.holding_cost = product.holding_cost.value_or(model.holding_cost);
  alone.model.shortage_cost = product.shortage_cost.value_or(model.shortage_cost);
  alone.model.min_fill_rate = product.min_fill_rate.value_or(model.min_fill_rate);
  alone.model.lead_time_demand = product.lead_time_demand.value_or(model.lead_time_demand);
  return alone;
}

/// The keys are without the product's name.
void set_values(const Assignments& keys, const Model& model, Product& product) {
  if (const Node* size = find_assignment(keys, "size")) product.size = positive_amount(*size);
  Assignments of_stock = keys;
  std::erase_if(of_stock, [](const Node& key) { return key.key == "size"; });
  Instance alone = with_values_of(product, model);
  apply_model(of_stock, alone);
  for (const Node& given : of_stock) {
    if (given.key == "holding_cost") product.holding_cost = alone.model.holding_cost;
    if (given.key == "shortage_cost") product.shortage_cost = alone.model.shortage_cost;
    if (given.key == "min_fill_rate") product.min_fill_rate = alone.model.min_fill_rate;
    if (given.key.starts_with(lead_time_prefix))
      product.lead_time_demand = alone.model.lead_time_demand;
  }
}

/// The keys that the product sets, and that have an effect.
Settings::Values own_values(const Product& product, const Model& model) {
  Settings::Values values = describe_model(with_values_of(product, model));
  std::erase_if(values, [&](const auto& entry) {
    const std::string& key = entry.first;
    return !(key == "holding_cost" && product.holding_cost) &&
           !(key == "shortage_cost" && product.shortage_cost) &&
           !(key == "min_fill_rate" && product.min_fill_rate) &&
           !(key.starts_with(lead_time_prefix) && product.lead_time_demand);
  });
  if (product.size != 1) values["size"] = product.size;
  return values;
}

}  // namespace

std::span<const SettingSpec> product_settings() {
  static const std::vector<SettingSpec> specs = [] {
    std::vector<SettingSpec> own = {
        {"size", SettingSpec::Type::positive_real, 1.0, "what a unit takes of any capacity"}};
    std::ranges::copy_if(model_settings(), std::back_inserter(own), [](const SettingSpec& spec) {
      return spec.name == "holding_cost" || spec.name == "shortage_cost" ||
             spec.name == "min_fill_rate" || spec.name.starts_with(lead_time_prefix);
    });
    return own;
  }();
  return specs;
}

bool is_product_key(std::string_view key) {
  return key == "products" || key.starts_with(products_prefix);
}

std::vector<std::string> products_named_in(const Assignments& assignments) {
  Instance named;
  for (const Node& given : assignments) {
    if (!given.key.starts_with(products_prefix)) continue;
    const auto [name, spec] = product_key_of(given);
    if (spec != nullptr || !says_none(given)) product_named(name, given, named);
  }
  std::vector<std::string> names;
  for (const Product& product : named.model.products) names.push_back(product.name);
  return names;
}

void apply_products(const Assignments& assignments, Instance& instance) {
  std::map<std::string, Assignments> keys;
  for (const Node& given : assignments) {
    if (given.key == "products") {
      if (!says_none(given))
        given.fail("expected a map of products, such as {milk: {size: 0.4}}, or none");
      instance.model.products.clear();
      for (Retailer& retailer : instance.retailers) retailer.demands.clear();
      keys.clear();
    } else if (is_product_key(given.key)) {
      const auto [name, spec] = product_key_of(given);
      if (spec == nullptr && says_none(given)) {
        remove_product(name, instance);
        keys.erase(name);
        continue;
      }
      product_named(name, given, instance);
      if (spec != nullptr) keys[name].emplace_back(given).key = spec->name;
    }
  }
  for (Product& product : instance.model.products) {
    if (keys.contains(product.name)) set_values(keys.at(product.name), instance.model, product);
  }
  for (Retailer& retailer : instance.retailers)
    retailer.demand = volume_of(instance.model, retailer);
}

Settings::Values describe_products(const Model& model) {
  return describe_entries("products", model.products,
                          [&](const Product& product) { return own_values(product, model); });
}

std::string products_to_yaml(const Model& model) {
  std::string text = model.products.empty() ? "" : "  products:\n";
  for (const Product& product : model.products) {
    std::vector<std::string> pairs;
    std::vector<std::string> lead_time;
    for (const auto& [key, value] : own_values(product, model)) {
      const bool is_nested = key.starts_with(lead_time_prefix);
      (is_nested ? lead_time : pairs)
          .push_back(key.substr(is_nested ? lead_time_prefix.size() : 0) + ": " + to_text(value));
    }
    if (!lead_time.empty()) pairs.push_back("lead_time_demand: {" + join(lead_time, ", ") + '}');
    text += fmt::format("    {}: {{{}}}\n", yaml_scalar(product.name), join(pairs, ", "));
  }
  return text;
}

}  // namespace clrip
