#include "engine/model/model_keys.hpp"

#include "engine/support/names.hpp"

namespace clrip {
namespace {

using KeyType = SettingSpec::Type;
using IfIdle = ModelKey::IfIdle;

constexpr FieldRange a_positive_limit{1 / largest_amount, unlimited,
                                      "above 0, from 1e-30, or unlimited"};
constexpr FieldRange a_fill_rate{0, highest_promise, "from 0 to 0.999999"};

template <class T>
auto& field_of(auto& model, T Model::*member) {
  return model.*member;
}

template <class T>
auto& field_of(auto& model, T LeadTimeDemand::*member) {
  return model.lead_time_demand.*member;
}

/// With a `none`, the key's default is none, and the field then has that value.
ModelKey number_key(const char* name, auto member, FieldRange range, const char* help,
                    std::optional<double> none = std::nullopt) {
  ModelKey key{{name, range.least > 0 ? KeyType::positive_real : KeyType::real, {}, help},
               [=](const Model& model) {
                 return field_of(model, member) == none ? Value() : Value(field_of(model, member));
               },
               [=](Model& model, const Value& value) {
                 const double* number = std::get_if<double>(&value);
                 field_of(model, member) = number != nullptr ? *number : none.value();
               },
               range};
  key.spec.fallback = key.get({});
  if (range.most < largest_amount) key.spec.max = range.most;
  return key;
}

/// The default is none, and the field then has its own default.
template <class Count>
ModelKey count_key(const char* name, Count Model::*member, double least, const char* help) {
  return {{name, KeyType::integer, {}, help, least},
          [=](const Model& model) {
            if (model.*member == Count()) return Value();
            return Value(static_cast<std::int64_t>(std::optional(model.*member).value_or(0)));
          },
          [=](Model& model, const Value& value) {
            const std::int64_t* count = std::get_if<std::int64_t>(&value);
            model.*member = count != nullptr ? Count(static_cast<std::size_t>(*count)) : Count();
          }};
}

ModelKey flag_key(const char* name, bool Model::*member, const char* help) {
  return {{name, KeyType::boolean, Model().*member, help},
          [=](const Model& model) { return Value(model.*member); },
          [=](Model& model, const Value& value) { model.*member = std::get<bool>(value); }};
}

/// The first choice is the default.
ModelKey choice_key(const char* name, auto member, auto names, const char* help) {
  return {{name, KeyType::choice, names.all().front(), help, 0, 0, names.all()},
          [=](const Model& model) { return Value(names.of(field_of(model, member))); },
          [=](Model& model, const Value& value) {
            field_of(model, member) = names.find(std::get<std::string>(value)).value();
          }};
}

bool has_inventory(const Model& model) {
  return model.objective == Objective::inventory;
}

ModelKey with_stock(ModelKey key, IfIdle if_idle = IfIdle::refused) {
  key.has_effect = has_inventory;
  key.if_idle = if_idle;
  return key;
}

template <Distribution distribution>
ModelKey lead_time_key(const char* name, double LeadTimeDemand::*member, const char* help) {
  ModelKey key = number_key(name, member, any_amount, help);
  key.has_effect = [](const Model& model) {
    return has_inventory(model) && model.lead_time_demand.distribution == distribution;
  };
  return key;
}

/// The keys that every stored run knows.
std::vector<ModelKey> first_keys() {
  using enum Distribution;
  return {choice_key("objective", &Model::objective, Names<Objective, 2>{{"inventory", "distance"}},
                     "what a route costs: equation (16), or its fixed cost and length"),
          choice_key("metric", &Model::metric,
                     Names<Metric, 5>{{"euclidean", "euclidean_x100_ceil", "great_circle",
                                       "euclidean_round", "euclidean_ceil"}},
                     "how coordinates give distances"),
          number_key("budget", &Model::budget, any_limit,
                     "E: the most that the open depots may cost together", unlimited),
          {{"budget_share", KeyType::real, {}, "the budget as a share of all opening costs", 0, 1}},
          with_stock(flag_key("order_cost_in_quantity", &Model::order_cost_in_quantity,
                              "whether A counts in equation (14)"),
                     IfIdle::allowed),
          with_stock(choice_key("lead_time_demand.distribution", &LeadTimeDemand::distribution,
                                Names<Distribution, 2>{{"uniform", "normal"}},
                                "each retailer's demand during lead time"),
                     IfIdle::allowed),
          with_stock(number_key("vehicle_capacity", &Model::vehicle_capacity, a_positive_limit,
                                "s: the largest load of one trip")),
          number_key("route_capacity", &Model::route_capacity, a_positive_limit,
                     "the largest total demand of one route"),
          number_key("dispatch_cost", &Model::dispatch_cost, any_amount,
                     "f: the fixed cost of one trip"),
          number_key("distance_cost", &Model::distance_cost, any_amount,
                     "c: the cost of a unit of distance"),
          with_stock(
              number_key("order_cost", &Model::order_cost, any_amount, "A: the cost of one order")),
          with_stock(number_key("holding_cost", &Model::holding_cost, a_divisor,
                                "h+: the cost of holding a unit for a period")),
          with_stock(number_key("shortage_cost", &Model::shortage_cost, any_amount,
                                "h-: the cost of a unit short")),
          lead_time_key<uniform>("lead_time_demand.min", &LeadTimeDemand::min,
                                 "uniform: a retailer's least lead-time demand"),
          lead_time_key<uniform>("lead_time_demand.max", &LeadTimeDemand::max,
                                 "uniform: a retailer's greatest lead-time demand"),
          lead_time_key<normal>("lead_time_demand.mean", &LeadTimeDemand::mean,
                                "normal: a retailer's mean lead-time demand"),
          lead_time_key<normal>("lead_time_demand.sd", &LeadTimeDemand::sd,
                                "normal: its standard deviation")};
}

/// These are younger than some stored runs, so at their defaults they leave no trace in a run's
/// identity. A new key goes here.
std::vector<ModelKey> later_keys() {
  return {
      number_key("max_route_length", &Model::max_route_length, a_positive_limit,
                 "the longest route, there and back", unlimited),
      {{"fleet", KeyType::names, {}, "types of vehicle, each with its keys and perhaps a count"}},
      {{"force_open", KeyType::names, {}, "depots that are open and paid for in any case"}},
      {{"force_closed", KeyType::names, {}, "depots that may not open"}},
      count_key("min_open_depots", &Model::min_open_depots, 0,
                "the fewest depots that are open and paid for"),
      count_key("max_open_depots", &Model::max_open_depots, 1, "the most depots that may open"),
      number_key("service_time", &Model::service_time, any_amount,
                 "what each stop uses up of max_route_length; it costs nothing", 0),
      {{"demand_scale", KeyType::positive_real, 1.0,
        "multiplies every demand, and the lead-time demand with it"}},
      count_key("max_routes", &Model::max_routes, 1, "the most routes, from all depots together"),
      with_stock(number_key("min_fill_rate", &Model::min_fill_rate, a_fill_rate,
                            "the share of demand that each stock must serve at once", 0),
                 IfIdle::refused_unless_default),
      with_stock(choice_key("safety_stock", &Model::safety_stock,
                            Names<SafetyStock, 2>{{"route", "retailer"}},
                            "whether a route's retailers share it, or each has its own"),
                 IfIdle::refused_unless_default),
      {{"products",
        KeyType::names,
        {},
        "several products that share the trips, each with its keys"}},
      {{"terms", KeyType::names, {}, "costs and limits of your own, each with a formula"}},
      {{"constants", KeyType::names, {}, "numbers that those formulas name"}}};
}

}  // namespace

std::span<const ModelKey> model_keys() {
  static const std::vector<ModelKey> keys = [] {
    std::vector<ModelKey> all = first_keys();
    for (ModelKey& key : later_keys()) {
      key.spec.is_later_addition = true;
      all.push_back(std::move(key));
    }
    return all;
  }();
  return keys;
}

}  // namespace clrip
