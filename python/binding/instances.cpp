#include <fmt/format.h>

#include "engine/files/documents/yaml.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/files/model_keys/model_settings.hpp"
#include "engine/model/field_checks.hpp"
#include "engine/model/geometry.hpp"
#include "engine/solving.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/external/instance_json.hpp"
#include "generators/generator.hpp"
#include "python/binding/binding.hpp"

namespace clrip::python {
namespace {

SharedInstance shared(Instance instance) {
  return {std::make_shared<const Instance>(std::move(instance))};
}

/// The first row has the titles, and a cell is a float, a text or None. Errors name a row as pandas
/// does, from 0.
Sheet sheet_of(const std::string& name, const py::list& rows) {
  TypedCells cells{Location(name)};
  std::vector<Location> lines;
  for (const py::handle row : rows) {
    lines.emplace_back(lines.empty() ? name : fmt::format("{}, row {}", name, lines.size() - 1));
    std::size_t column = 0;
    for (const py::handle cell : row) {
      if (py::isinstance<py::float_>(cell))
        cells.add(lines.size(), column, CellKind::number, format_number(cell.cast<double>()));
      if (py::isinstance<py::str>(cell))
        cells.add(lines.size(), column, CellKind::text, cell.cast<std::string>());
      ++column;
    }
  }
  return {.content = std::move(cells), .source = Location(name), .lines = std::move(lines)};
}

py::tuple load(const std::string& file, const py::dict& tables,
               const std::map<std::string, py::list>& sheets, const py::dict& csv,
               const py::dict& model, const std::optional<std::string>& name) {
  InstanceChanges changes{assignments_of(tables), assignments_of(csv), assignments_of(model)};
  for (const auto& [key, rows] : sheets) changes.sheets.emplace(key, sheet_of(key, rows));
  Reading reading;
  Instance instance = [&] {
    const py::gil_scoped_release unlocked;
    Instance loaded = load_as_given(file, changes, reading);
    refuse_if_infeasible(loaded, Location(file));
    return loaded;
  }();
  if (name) instance.name = *name;
  for (std::string& warning : reading.warnings) warning = as_utf8(warning);
  return py::make_tuple(shared(std::move(instance)), reading.warnings);
}

SharedInstance with_model(const SharedInstance& given, const py::dict& model) {
  Instance instance = *given.instance;
  const Assignments keys = assignments_of(model);
  apply_model(keys, instance);
  instance = with_demand_scaled(std::move(instance), demand_scale_in(keys));
  if (const auto flaw = find_bad_field(instance)) throw InputError(*flaw);
  refuse_if_infeasible(instance);
  return shared(std::move(instance));
}

std::string sites_and_model(const SharedInstance& given) {
  Instance instance = *given.instance;
  instance.distances.reset();
  return instance_to_json(instance);
}

py::bytes distances(const SharedInstance& given) {
  const std::vector<std::size_t> nodes = nodes_in_file_order(*given.instance);
  std::vector<double> ways;
  ways.reserve(nodes.size() * nodes.size());
  for (const std::size_t from : nodes) {
    for (const std::size_t to : nodes)
      ways.push_back(reference_distance(*given.instance, from, to));
  }
  return bytes_of(ways);
}

py::bytes demands(const SharedInstance& given) {
  std::vector<double> all;
  for (const Retailer& retailer : given.instance->retailers) all.push_back(retailer.demand);
  return bytes_of(all);
}

}  // namespace

void bind_instances(py::module_& module) {
  using Held = const SharedInstance&;
  py::class_<SharedInstance>(module, "Instance")
      .def("name", [](Held held) { return as_utf8(held.instance->name); })
      .def("depot_count", [](Held held) { return held.instance->depots.size(); })
      .def("retailer_count", [](Held held) { return held.instance->retailers.size(); })
      .def("has_positions", [](Held held) { return held.instance->has_positions; })
      .def("yaml", [](Held held) { return as_utf8(instance_to_yaml(*held.instance)); })
      .def("sites_and_model", sites_and_model)
      .def("distances", distances)
      .def("demands", demands)
      .def("with_model", with_model);
  module.def("load", load);
  module.def("instance_from_yaml", [](const std::string& text) {
    return shared(instance_from(parse_own_yaml(text, {})));
  });
  module.def("generate", [](const py::dict& keys, const std::string& sample) {
    const Node number{.kind = Node::Kind::scalar, .key = "sample", .text = sample};
    return shared(generate_instance(assignments_of(keys), whole_number(number, 1)));
  });
  module.def("write_file", [](const std::string& file, const std::string& content) {
    write_atomically(file, content);
  });
}

}  // namespace clrip::python
