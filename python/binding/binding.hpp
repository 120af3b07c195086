#pragma once

// The module clrip._core. It is private: the package's Python files check and convert what users
// give, and python/clrip/_core.pyi lists what is here.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <memory>

#include "analysis/export/frame.hpp"
#include "clrip/solve.hpp"
#include "engine/files/documents/assignments.hpp"

namespace clrip::python {

namespace py = pybind11;

/// An instance never changes, and lives as long as any pricer or plan that uses it.
struct SharedInstance {
  std::shared_ptr<const Instance> instance;
};

struct SolvedPlan {
  SharedInstance of;
  Outcome outcome;
};

/// Through this, one thread follows and ends a search that another does.
struct SearchControl {
  std::atomic<bool> own_interrupt = false;
  /// In a run, this is the flag that says that its time is up.
  std::atomic<bool>* interrupt = &own_interrupt;
  std::atomic<double> latest_cost = unlimited;
  /// Whether a search warns of its plan, and goes on to find out why if it has none.
  bool explains = false;
};

/// A dict of texts, lists and dicts, with nested keys joined by dots.
Assignments assignments_of(const py::dict& keys);

/// Throws TypeError for anything but an integer, and IndexError unless it is below `count`.
std::size_t index_of(py::handle number, std::size_t count, const char* noun);

/// Routes as (depot, retailers), by index. It does not ask whether they are feasible.
Solution solution_of(py::handle routes, const Instance& instance);

/// One tuple for each column: its name, its type, its numbers or codes as bytes, and its words. A
/// list's rows stand in place of the words, as tuples.
py::list columns_of(const Frame& frame);

template <class Number>
py::bytes bytes_of(const std::vector<Number>& numbers) {
  return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(Number)};
}

void bind_instances(py::module_& module);
void bind_pricer(py::module_& module);
void bind_plans(py::module_& module);
void bind_studies(py::module_& module);
void bind_worker(py::module_& module);

}  // namespace clrip::python
