#include "clrip/detail/interface.hpp"
#include "engine/solving.hpp"
#include "engine/support/text.hpp"
#include "experiments/run/provenance.hpp"
#include "python/binding/binding.hpp"
#include "system/cores.hpp"

namespace clrip::python {
namespace {

/// A message may quote a file in any encoding, and Python takes only UTF-8.
template <class Error>
void add_exception(py::module_& module, const char* name, PyObject* base, const char* help) {
  static PyObject* const type =
      PyErr_NewExceptionWithDoc((std::string("clrip.") + name).c_str(), help, base, nullptr);
  module.attr(name) = py::handle(type);
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const Error& error) {
      PyErr_SetString(type, as_utf8(error.what()).c_str());
    }
  });
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = build_version();
  module.attr("interface") = CLRIP_INTERFACE;
  module.def("default_threads", default_thread_count);
  add_exception<InputError>(module, "InputError", PyExc_ValueError, "Input that cannot be used.");
  add_exception<InfeasibleSolution>(module, "InfeasibleSolution", PyExc_ValueError,
                                    "A solution that breaks a constraint of its instance.");
  add_exception<NoSolutionExists>(module, "NoSolutionExists", PyExc_RuntimeError,
                                  "A proof that the instance has no solution.");
  add_exception<SearchGaveUp>(module, "SearchGaveUp", PyExc_RuntimeError,
                              "A search that found no solution, though there may be one.");
  const py::tuple both =
      py::make_tuple(module.attr("NoSolutionExists"), module.attr("SearchGaveUp"));
  add_exception<ProvenAfterGivingUp>(
      module, "_NoSolutionExists", both.ptr(),
      "A search gave up, and a proof then showed that there is none.");
  bind_instances(module);
  bind_pricer(module);
  bind_plans(module);
  bind_studies(module);
  bind_worker(module);
}

}  // namespace clrip::python
