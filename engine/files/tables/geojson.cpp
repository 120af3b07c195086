#include "engine/files/tables/geojson.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "engine/files/sites/site_columns.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// RFC 7946 has only longitudes and latitudes, but QGIS still writes other systems, and names them.
/// Those that EPSG numbers from 4000 to 4999 are in degrees too.
bool is_projected(const Node& document) {
  const Node* system = document.find("crs");
  if (system == nullptr || !system->is_map()) return false;
  const std::string& name = system->at("properties").at("name").scalar();
  const double code = parse_number(name.substr(name.rfind(':') + 1)).value_or(0);
  return code > 0 && (code < 4000 || code >= 5000);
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

Sheet sheet_of_geojson(const Node& document, const Location& source, DecimalSign decimal) {
  const bool is_one = document.find("geometry") != nullptr;
  if (!is_one && document.find("features") == nullptr)
    source.fail("JSON, but not GeoJSON: expected a FeatureCollection of points");
  const std::span<const Node> features =
      is_one ? std::span(&document, 1) : document.at("features").items();
  SheetWriter writer(source);
  std::map<std::string, std::size_t> columns;
  const auto add_column = [&](const std::string& title) {
    if (!columns.emplace(title, columns.size() + 1).second) return;
    writer.move_to(1, columns.size());
    writer.write_text(title);
  };
  for (const char* title : is_projected(document) ? std::array{"x", "y"} : std::array{"lon", "lat"})
    add_column(title);
  for (const Node& feature : features) {
    for (const auto& cell : cells_in(feature)) add_column(cell.first);
  }

  std::vector<Location> lines = {document.where};
  for (const Node& feature : features) {
    lines.push_back(feature.where);
    const std::span<const Node> position = position_in(feature);
    std::map<std::size_t, const Node*> cells = {{1, &position.front()}, {2, &position.back()}};
    for (const auto& [title, cell] : cells_in(feature)) cells.emplace(columns.at(title), cell);
    for (const auto& [column, cell] : cells) {
      writer.move_to(lines.size(), column);
      // Whole numbers stay as they are written, since they may be ids.
      const bool is_fraction =
          cell->scalar().find('.') != std::string::npos && parse_number(cell->text);
      is_fraction ? writer.write_number(cell->number()) : writer.write_text(cell->text);
    }
  }
  Sheet sheet = std::move(writer).finish(decimal);
  sheet.lines = std::move(lines);
  return sheet;
}

}  // namespace clrip
