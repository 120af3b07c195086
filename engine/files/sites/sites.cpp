#include "engine/files/sites/sites.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/files/documents/assignments.hpp"
#include "engine/files/sites/degrees.hpp"
#include "engine/files/sites/site_columns.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// Reads the ids and positions of one list, all of the kind that the first depot has.
class SiteReader {
 public:
  SiteReader(const Instance& instance, Role role, const TableOptions& options)
      : instance_(instance),
        own_names_(options.own_numbers.at(static_cast<std::size_t>(role))),
        keys_(keys_of(site_columns(role, {.own_numbers = options.own_numbers}))) {}

  std::string id(const Node& site) {
    site.allow_only(keys_);
    const Node& node = site.at("id");
    std::string text(trim(node.scalar()));
    if (text.empty()) node.fail("is empty");
    const auto [first, added] = lines_.emplace(text, node.where.line());
    if (!added)
      node.fail(fmt::format("{} is already used on line {}", in_quotes(text), first->second));
    return text;
  }

  [[nodiscard]] Point position(const Node& site) const {
    if (!instance_.has_positions) {
      for (const char* key : {"x", "y", "lat", "lon"}) {
        if (const Node* stray = site.find(key))
          stray->fail("the first depot has no position; give one for every site or for none");
      }
      return {};
    }
    if (instance_.model.metric != Metric::great_circle)
      return {coordinate(part(site, "x")), coordinate(part(site, "y"))};
    return {degrees(part(site, "lon"), Axis::longitude),
            degrees(part(site, "lat"), Axis::latitude)};
  }

  [[nodiscard]] NamedNumbers numbers(const Node& site) const {
    NamedNumbers own;
    for (const std::string& name : own_names_) {
      if (const Node* given = site.find(name)) own[name] = coordinate(*given);
    }
    return own;
  }

 private:
  static const Node& part(const Node& site, const char* key) {
    const Node* found = site.find(key);
    if (found == nullptr)
      site.fail(fmt::format(
          "this site has no {}; every site needs x and y, or every site lat and lon", key));
    return *found;
  }

  static double degrees(const Node& node, Axis axis) {
    const bool is_latitude = axis == Axis::latitude;
    const std::optional<double> value = parse_degrees(node.scalar(), axis);
    if (!value && parse_degrees(node.text, is_latitude ? Axis::longitude : Axis::latitude))
      node.fail(in_quotes(node.text) +
                " has the other one's compass letter; are lat and lon swapped?");
    if (!value)
      node.fail("expected degrees, such as 37.75 or 37°45'00\"N, found " + in_quotes(node.text));
    const auto [least, most] = is_latitude ? std::pair(-90, 90) : std::pair(-180, 360);
    if (*value >= least && *value <= most) return *value;
    node.fail(fmt::format("{} is not from {} to {} degrees; are lat and lon swapped?",
                          in_quotes(node.text), least, most));
  }

  const Instance& instance_;
  const std::vector<std::string>& own_names_;
  std::vector<std::string> keys_;
  std::map<std::string, std::size_t> lines_;
};

std::optional<double> optional_amount(const Node& site, std::string_view key) {
  const Node* node = site.find(key);
  return node == nullptr ? std::nullopt : std::optional(amount(*node));
}

/// The model has the products' names by now, but not yet their sizes.
void read_demands(const Node& given, const std::vector<std::string>& products, Retailer& retailer) {
  if (products.empty() && given.is_map()) {
    const Node& first = given.children.empty() ? given : given.children.front();
    first.where.fail("unknown product " + in_quotes(first.key) + "; the model has no products");
  }
  if (products.empty()) {
    retailer.demand = amount(given);
    return;
  }
  if (!given.is_map())
    given.fail(fmt::format("the model has products, so give one for each, as in {{{}: 300}}",
                           printable(products.front())));
  retailer.demands.resize(products.size());
  for (const Node& entry : given.children) {
    const auto product = std::ranges::find(products, entry.key);
    if (product == products.end())
      entry.where.fail("unknown product " + in_quotes(entry.key) + suggestion(entry.key, products));
    retailer.demand += retailer.demands[static_cast<std::size_t>(product - products.begin())] =
        amount(entry);
  }
  if (retailer.demand == 0)
    given.where.fail("retailer " + in_quotes(retailer.id) +
                     " buys none of the products; leave it out");
}

/// Where some sites have an own number, the others need it too. One without demand may be left out
/// later, so it is not asked.
void refuse_gaps(const Node& sites, const std::vector<std::string>& own_names) {
  for (const std::string& name : own_names) {
    const auto has_it = [&](const Node& site) { return site.find(name) != nullptr; };
    if (std::ranges::none_of(sites.items(), has_it)) continue;
    for (const Node& site : sites.items()) {
      const Node* demand = site.find("demand");
      if (has_it(site) || (demand != nullptr && parse_number(demand->text) == 0.0)) continue;
      site.where.fail(in_quotes(site.at("id").text) + " has no " + name +
                      ", which a formula names");
    }
  }
}

}  // namespace

void read_sites(const Node& depots, const Node& retailers, const Node* metric,
                const TableOptions& options, Instance& instance) {
  const Node& first = depots.items().front();
  const bool is_on_plane = first.find("x") != nullptr || first.find("y") != nullptr;
  const bool is_on_earth = first.find("lat") != nullptr || first.find("lon") != nullptr;
  if (is_on_plane && is_on_earth && metric == nullptr) {
    first.fail(
        "this site has both x and y, and lat and lon; choose with the model's metric: euclidean or "
        "great_circle");
  }
  instance.has_positions = is_on_plane || is_on_earth;
  if (is_on_earth && (!is_on_plane || lowercase(trim(metric->scalar())) == "great_circle")) {
    instance.model.metric = Metric::great_circle;
  }
  SiteReader depot(instance, Role::depot, options);
  for (const Node& site : depots.items()) {
    instance.depots.push_back({depot.id(site), depot.position(site),
                               amount(site.at("opening_cost")),
                               optional_amount(site, "capacity").value_or(unlimited)});
    if (const Node* most = site.find("max_routes"); most != nullptr && !says_none(*most))
      instance.depots.back().max_routes = whole_number(*most);
    instance.depots.back().numbers = depot.numbers(site);
  }
  SiteReader retailer(instance, Role::retailer, options);
  std::vector<std::string> products(instance.model.products.size());
  std::ranges::transform(instance.model.products, products.begin(), &Product::name);
  for (const Node& site : retailers.items()) {
    instance.retailers.push_back({retailer.id(site), retailer.position(site), 0,
                                  optional_amount(site, "lead_time_mean"),
                                  optional_amount(site, "lead_time_sd")});
    read_demands(site.at("demand"), products, instance.retailers.back());
    instance.retailers.back().numbers = retailer.numbers(site);
  }
  refuse_gaps(depots, options.own_numbers[0]);
  refuse_gaps(retailers, options.own_numbers[1]);
}

}  // namespace clrip
