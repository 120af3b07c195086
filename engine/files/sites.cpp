#include "engine/files/sites.hpp"

#include <fmt/core.h>

#include <map>

#include "engine/files/assignments.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

std::vector<CsvColumn> site_columns(const std::vector<std::string>& nouns,
                                    const std::vector<CsvColumn>& own) {
  std::vector<CsvColumn> columns = {{{"id"}, false},
                                    {{"x", "x coord", "x coordinate", "easting"}, true, false},
                                    {{"y", "y coord", "y coordinate", "northing"}, true, false},
                                    {{"lat", "latitude"}, true, false},
                                    {{"lon", "longitude", "lng", "long"}, true, false}};
  std::vector<std::string>& ids = columns.front().names;
  for (const std::string& noun : nouns) ids.push_back(noun + " id");
  ids.insert(ids.end(), {"code", "name"});
  for (const std::string& noun : nouns) ids.insert(ids.end(), {noun, noun + " name"});
  columns.insert(columns.end(), own.begin(), own.end());
  return columns;
}

/// Reads the ids and positions of one list, all of the kind that the first depot has.
class SiteReader {
 public:
  SiteReader(const Instance& instance, const std::vector<CsvColumn>& columns)
      : instance_(instance), keys_(keys_of(columns)) {}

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
    return {degrees(part(site, "lon"), -180, 360), degrees(part(site, "lat"), -90, 90)};
  }

 private:
  static const Node& part(const Node& site, const char* key) {
    const Node* found = site.find(key);
    if (found == nullptr)
      site.fail(fmt::format(
          "this site has no {}; every site needs x and y, or every site lat and lon", key));
    return *found;
  }

  static double degrees(const Node& node, double least, double most) {
    const double value = node.number();
    if (value >= least && value <= most) return value;
    node.fail(fmt::format("{} is not from {} to {} degrees; are lat and lon swapped?",
                          in_quotes(node.text), least, most));
  }

  const Instance& instance_;
  std::vector<std::string> keys_;
  std::map<std::string, std::size_t> lines_;
};

std::optional<double> optional_amount(const Node& site, std::string_view key) {
  const Node* node = site.find(key);
  return node == nullptr ? std::nullopt : std::optional(amount(*node));
}

}  // namespace

const std::vector<CsvColumn>& depot_columns() {
  static const std::vector<CsvColumn> columns =
      site_columns({"depot", "warehouse", "site"},
                   {{{"opening_cost", "fixed cost", "cost"}}, {{"capacity"}, true, false}});
  return columns;
}

const std::vector<CsvColumn>& retailer_columns() {
  static const std::vector<CsvColumn> columns = site_columns(
      {"retailer", "customer", "store", "shop", "site"},
      {{{"demand"}}, {{"lead_time_mean"}, true, false}, {{"lead_time_sd"}, true, false}});
  return columns;
}

std::vector<std::string> keys_of(const std::vector<CsvColumn>& columns) {
  std::vector<std::string> keys;
  keys.reserve(columns.size());
  for (const CsvColumn& column : columns) keys.push_back(column.names.front());
  return keys;
}

void read_sites(const Node& depots, const Node& retailers, const Node* metric, Instance& instance) {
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
  SiteReader depot(instance, depot_columns());
  for (const Node& site : depots.items()) {
    instance.depots.push_back({depot.id(site), depot.position(site),
                               amount(site.at("opening_cost")),
                               optional_amount(site, "capacity").value_or(unlimited)});
  }
  SiteReader retailer(instance, retailer_columns());
  for (const Node& site : retailers.items()) {
    instance.retailers.push_back(
        {retailer.id(site), retailer.position(site), amount(site.at("demand")),
         optional_amount(site, "lead_time_mean"), optional_amount(site, "lead_time_sd")});
  }
}

}  // namespace clrip
