#include <fmt/format.h>

#include "engine/support/text.hpp"
#include "python/binding/binding.hpp"

namespace clrip::python {
namespace {

Node node_of(py::handle value, std::string key, std::size_t depth) {
  Node node{.kind = Node::Kind::scalar, .key = std::move(key)};
  if (depth > max_depth) node.fail("is nested too deeply");
  if (py::isinstance<py::dict>(value)) {
    node.kind = Node::Kind::map;
    for (const auto& [name, entry] : value.cast<py::dict>())
      node.children.push_back(node_of(entry, py::str(name), depth + 1));
  } else if (py::isinstance<py::list>(value)) {
    node.kind = Node::Kind::list;
    for (const py::handle item : value) node.children.push_back(node_of(item, "", depth + 1));
  } else {
    node.text = py::str(value);
  }
  return node;
}

}  // namespace

Assignments assignments_of(const py::dict& keys) {
  return flatten(node_of(keys, "", 0));
}

std::size_t index_of(py::handle number, std::size_t count, const char* noun) {
  const Py_ssize_t index =
      PyLong_CheckExact(number.ptr()) != 0 && count > 0 ? PyLong_AsSsize_t(number.ptr()) : -1;
  if (index >= 0 && static_cast<std::size_t>(index) < count) return static_cast<std::size_t>(index);
  PyErr_Clear();
  if (PyIndex_Check(number.ptr()) == 0 || PyBool_Check(number.ptr()) != 0) {
    throw py::type_error(fmt::format("a {} is given by its index, an integer, and not as {}", noun,
                                     shortened_text(std::string(py::repr(number)), 80)));
  }
  const Py_ssize_t other = PyNumber_AsSsize_t(number.ptr(), nullptr);
  if (PyErr_Occurred() != nullptr) throw py::error_already_set();
  if (other >= 0 && static_cast<std::size_t>(other) < count) return static_cast<std::size_t>(other);
  throw py::index_error(fmt::format("there is no {} {}; the indices are from 0 to {}", noun,
                                    std::string(py::str(number)), count - 1));
}

Solution solution_of(py::handle routes, const Instance& instance) {
  Solution solution;
  for (const py::handle entry : py::iter(routes)) {
    const bool is_pair = PySequence_Check(entry.ptr()) != 0 && py::len(entry) == 2;
    if (!is_pair)
      throw py::type_error("a route is a pair of a depot and its retailers, as in (0, [5, 2])");
    const auto pair = py::reinterpret_borrow<py::sequence>(entry);
    Route& route = solution.routes.emplace_back();
    route.depot = index_of(py::object(pair[0]), instance.depots.size(), "depot");
    for (const py::handle stop : py::iter(pair[1])) {
      route.retailers.push_back(index_of(stop, instance.retailers.size(), "retailer"));
      // An endless iterator must not take all memory.
      if (route.retailers.size() > instance.retailers.size()) return solution;
    }
    if (solution.routes.size() > instance.retailers.size()) break;
  }
  return solution;
}

py::list columns_of(const Frame& frame) {
  constexpr Names<FrameColumn::Type, 6> types{{"number", "whole", "flag", "text", "level", "list"}};
  py::list columns;
  for (const FrameColumn& column : frame.columns) {
    py::list words;
    for (const std::string& word : column.words()) words.append(as_utf8(word));
    if (column.type() == FrameColumn::Type::list) {
      py::list rows;
      for (std::size_t row = 0; row < column.size(); ++row) {
        const std::span<const std::uint32_t> codes = column.list_at(row);
        const py::tuple items(codes.size());
        for (std::size_t i = 0; i < codes.size(); ++i) items[i] = words[codes[i]];
        rows.append(items);
      }
      words = rows;
    }
    std::vector<double> numbers(column.holds_numbers() ? column.size() : 0);
    for (std::size_t row = 0; row < numbers.size(); ++row) numbers[row] = column.number_at(row);
    columns.append(py::make_tuple(
        as_utf8(column.name()), types.of(column.type()),
        column.holds_numbers() ? bytes_of(numbers) : bytes_of(column.codes()), words));
  }
  return columns;
}

}  // namespace clrip::python
