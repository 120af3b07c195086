#include "engine/files/sites/geojson.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "engine/files/sites/coordinate_systems.hpp"
#include "engine/files/sites/site_columns.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// RFC 7946 has only longitudes and latitudes. But QGIS still writes other systems, and names them
/// as the GeoJSON of 2008 did.
std::string system_of(const Node& document) {
  const Node* system = document.find("crs");
  if (system == nullptr || system->kind == Node::Kind::empty) return "EPSG:4326";
  if (!system->is_map()) return short_system_name(system->scalar());
  const Node& properties = system->at("properties");
  for (const char* key : {"code", "href", "urn"}) {
    if (const Node* name = properties.find(key)) return short_system_name(name->scalar());
  }
  return short_system_name(properties.at("name").scalar());
}

std::span<const Node> position_in(const Node& feature) {
  const Node& geometry = feature.at("geometry");
  if (!geometry.is_map()) feature.where.fail("this feature has no point");
  const std::string& kind = geometry.at("type").scalar();
  std::span<const Node> numbers = geometry.at("coordinates").items();
  if (kind == "MultiPoint" && numbers.size() == 1) {
    numbers = numbers.front().items();
  } else if (kind != "Point") {
    geometry.where.fail("a site must be one Point, not a " + printable(kind) +
                        "; take its centroid");
  }
  if (numbers.size() < 2) geometry.at("coordinates").fail("expected a longitude and a latitude");
  return numbers.first(2);
}

/// The feature's id and its properties, by the titles of their columns.
std::vector<std::pair<std::string, const Node*>> cells_in(const Node& feature) {
  std::vector<std::pair<std::string, const Node*>> cells;
  if (const Node* properties = feature.find("properties");
      properties != nullptr && properties->is_map()) {
    // The geometry is what a GIS shows, so a copy of it among the properties may be out of date.
    for (const Node& property : properties->children)
      cells.emplace_back((is_position_title(property.key) ? "property " : "") + property.key,
                         &property);
  }
  if (const Node* id = feature.find("id")) cells.emplace_back("feature id", id);
  std::erase_if(cells, [](const auto& cell) { return cell.second->kind != Node::Kind::scalar; });
  return cells;
}

}  // namespace

Sheet sheet_of_geojson(const Node& document, const Location& source) {
  const bool is_one = document.find("geometry") != nullptr;
  if (!is_one && document.find("features") == nullptr)
    source.fail("JSON, but not GeoJSON: expected a FeatureCollection of points");
  const std::span<const Node> features =
      is_one ? std::span(&document, 1) : document.at("features").items();
  const std::string system = system_of(document);
  TypedCells table(source);
  std::map<std::string, std::size_t> columns;
  const auto add_column = [&](const std::string& title) {
    if (columns.emplace(title, columns.size()).second)
      table.add(1, columns.size() - 1, CellKind::text, title);
  };
  const bool is_in_degrees = kind_of_system(system) == SystemKind::degrees;
  for (const char* title : is_in_degrees ? std::array{"lon", "lat"} : std::array{"x", "y"})
    add_column(title);
  for (const Node& feature : features) {
    for (const auto& cell : cells_in(feature)) add_column(cell.first);
  }

  std::vector<Location> lines = {document.where};
  for (const Node& feature : features) {
    lines.push_back(feature.where);
    const std::span<const Node> position = position_in(feature);
    std::map<std::size_t, const Node*> cells = {{0, &position.front()}, {1, &position.back()}};
    for (const auto& [title, cell] : cells_in(feature)) cells.emplace(columns.at(title), cell);
    for (const auto& [column, cell] : cells) {
      // Whole numbers stay as they are written, since they may be ids.
      const bool is_fraction = cell->is_json_number && cell->text.find('.') != std::string::npos;
      table.add(lines.size(), column, cell->is_json_number ? CellKind::number : CellKind::text,
                is_fraction ? format_number(cell->number()) : cell->scalar());
    }
  }
  return {.content = std::move(table),
          .source = source,
          .lines = std::move(lines),
          .coordinate_system = system};
}

}  // namespace clrip
