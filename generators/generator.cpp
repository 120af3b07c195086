#include "generators/generator.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "clrip/detail/limits.hpp"
#include "clrip/error.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/files/model_keys/term_settings.hpp"
#include "engine/model/validation.hpp"
#include "engine/support/digest.hpp"
#include "engine/support/text.hpp"
#include "generators/sampler.hpp"

namespace clrip {

std::span<const SettingSpec> generator_settings() {
  using Type = SettingSpec::Type;
  static const std::vector<SettingSpec> specs = [] {
    std::vector<SettingSpec> all = {
        {"depots", Type::integer, std::int64_t{10}, "candidate depots", 1, max_depots},
        {"retailers", Type::integer, std::int64_t{100}, "retailers", 1, max_retailers},
        {"count", Type::integer, std::int64_t{1}, "independent instances of each kind", 1, 1e6},
        {"seed", Type::integer, {}, "the family's seed; the spec's if not set"}};
    for (const auto& [name, help] :
         {std::pair("name", "of its first instance; the second is NAME-2"),
          {"depot_numbers", "further numbers of each depot, by name"},
          {"retailer_numbers", "the same for each retailer"}})
      all.push_back({.name = name, .type = Type::names, .help = help, .is_later_addition = true});
    for (const auto& group : {Sampler::declare("coordinates", 0, 200, true),
                              Sampler::declare("depot_coordinates", 0, 200, true),
                              Sampler::declare("demand", 200, 600, false),
                              Sampler::declare("opening_cost", 600, 1000, false)}) {
      all.insert(all.end(), group.begin(), group.end());
    }
    return all;
  }();
  return specs;
}

namespace {

Settings settings_of_family(Assignments assignments, std::span<const SiteNumber> numbers) {
  std::erase_if(assignments, [](const Node& node) { return node.key == "name"; });
  std::vector<SettingSpec> specs(generator_settings().begin(), generator_settings().end());
  for (const SiteNumber& number : numbers)
    std::ranges::copy(Sampler::declare(number.group(), 0, 0, false), std::back_inserter(specs));
  return read_settings(specs, assignments);
}

}  // namespace

InstanceFamily::InstanceFamily(const Assignments& assignments, std::uint64_t default_seed,
                               const Location& where)
    : numbers_(SiteNumber::all_in(assignments)),
      settings_(settings_of_family(assignments, numbers_)),
      seed_(settings_.is_set("seed") ? settings_.count("seed") : default_seed),
      depots_have_own_layout_(std::ranges::any_of(assignments, [](const Node& node) {
        return node.key.starts_with("depot_coordinates.");
      })) {
  for (const char* group : {"coordinates", "depot_coordinates", "demand", "opening_cost"}) {
    Sampler::check(group, settings_, assignments, where);
  }
  for (const SiteNumber& number : numbers_)
    Sampler::check(number.group(), settings_, assignments, where);
  if (const Node* name = find_assignment(assignments, "name")) {
    name_ = trim(name->scalar());
    if (name_.empty()) name->fail("expected a name");
  }
}

void InstanceFamily::check_numbers(const Instance& instance, const Assignments& formulas) const {
  OwnNames names = own_names_in(instance.model);
  names.add(own_names_in(formulas));
  for (const SiteNumber& number : numbers_) number.check_used(instance, names);
}

std::uint64_t InstanceFamily::seed_of(std::string_view stream, std::size_t sample) const {
  return Digest::of(fmt::format("{} {} {}", seed_, sample, stream)).low;
}

void InstanceFamily::draw_products(Instance& instance, std::size_t sample) const {
  const Sampler demands("demand", settings_);
  const std::vector<Product>& products = instance.model.products;
  for (std::size_t product = 0; product < products.size(); ++product) {
    Random stream(seed_of("demands of " + products[product].name, sample));
    for (Retailer& retailer : instance.retailers) retailer.demands[product] = demands.value(stream);
  }
  for (Retailer& retailer : instance.retailers)
    retailer.demand = volume_of(instance.model, retailer);
}

Instance InstanceFamily::member(std::size_t sample) const {
  const auto stream = [&](std::string_view name) { return seed_of(name, sample); };
  const std::size_t depots = settings_.count("depots");
  const std::size_t retailers = settings_.count("retailers");
  Instance instance;
  instance.name = fmt::format("{}x{}-s{}-{}", depots, retailers, seed_, sample);
  if (!name_.empty()) instance.name = sample == 1 ? name_ : fmt::format("{}-{}", name_, sample);

  const Sampler depot_sites(depots_have_own_layout_ ? "depot_coordinates" : "coordinates",
                            settings_, stream("clusters"));
  const Sampler opening_costs("opening_cost", settings_);
  Random depot_stream(stream("depots"));
  Random cost_stream(stream("opening costs"));
  for (std::size_t i = 1; i <= depots; ++i) {
    instance.depots.push_back(
        {fmt::format("D{}", i), depot_sites.point(depot_stream), opening_costs.value(cost_stream)});
  }

  const Sampler retailer_sites("coordinates", settings_, stream("clusters"));
  const Sampler demands("demand", settings_);
  Random retailer_stream(stream("retailers"));
  Random demand_stream(stream("demands"));
  for (std::size_t i = 1; i <= retailers; ++i) {
    instance.retailers.push_back({fmt::format("R{}", i), retailer_sites.point(retailer_stream),
                                  demands.value(demand_stream)});
  }
  for (const SiteNumber& number : numbers_) {
    const Sampler values(number.group(), settings_);
    Random own_stream(stream(number.group()));
    number.give(instance, [&] { return values.value(own_stream); });
  }
  return instance;
}

Instance generate_instance(const Assignments& assignments, std::size_t sample) {
  Assignments family;
  Assignments model;
  for (Node assignment : assignments) {
    const bool has_prefix = assignment.key.starts_with("model.");
    if (has_prefix) assignment.key.erase(0, assignment.key.find('.') + 1);
    const bool is_model = has_prefix || is_model_key(assignment.key);
    (is_model ? model : family).push_back(std::move(assignment));
  }
  if (const Node* count = find_assignment(family, "count"))
    count->fail("this makes one instance; choose it by its sample number");
  const InstanceFamily members(family, 1, {});
  Instance instance = members.member(sample);
  apply_model(model, instance);
  members.check_numbers(instance, {});
  check_formulas(instance, model);
  members.draw_products(instance, sample);
  instance = with_demand_scaled(std::move(instance), demand_scale_in(model));
  if (const auto flaw = find_flaw(instance)) throw InputError(*flaw);
  return instance;
}

}  // namespace clrip
