#include "analysis/export/route_columns.hpp"
#include "analysis/plan/plan_formats.hpp"
#include "analysis/plan/plan_tables.hpp"
#include "clrip/error.hpp"
#include "engine/files/documents/yaml.hpp"
#include "engine/files/solution_file.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/support/text.hpp"
#include "harness/chosen_algorithm.hpp"
#include "python/binding/binding.hpp"

namespace clrip::python {
namespace {

/// A plan may be that of another instance, so its sites go by their ids.
std::optional<Start> start_of(py::handle start, const Instance& instance,
                              std::vector<std::string>& warnings) {
  if (start.is_none()) return std::nullopt;
  if (!py::isinstance<SolvedPlan>(start)) return Start{solution_of(start, instance)};
  const auto& plan = start.cast<const SolvedPlan&>();
  const std::string text = solution_to_json(*plan.of.instance, plan.outcome);
  return start_from(parse_solution(text, Location("start"), instance), instance, &warnings);
}

SolvedPlan solve_instance(const SharedInstance& given, const std::string& algorithm,
                          const std::string& seed, const py::dict& parameters, std::size_t threads,
                          const std::vector<std::string>& plugins,
                          const std::vector<std::string>& python, SearchControl& control,
                          py::handle start, const py::function& warn) {
  const auto warn_of = [&](const std::vector<std::string>& sentences) {
    for (const std::string& sentence : sentences) {
      const py::gil_scoped_acquire locked;
      warn(as_utf8(sentence));
    }
  };
  std::vector<std::string> warnings;
  const SolveCall call{
      .parameters = assignments_of(parameters),
      .seed = whole_number({.kind = Node::Kind::scalar, .key = "seed", .text = seed}),
      .start = start_of(start, *given.instance, warnings),
      .interrupt = control.interrupt,
      .latest_cost = &control.latest_cost,
      .explains = control.explains,
      .warn_early = warn_of};
  warn_of(warnings);
  const py::gil_scoped_release unlocked;
  Catalogue catalogue;
  for (const std::string& file : plugins) catalogue.load(file, {});
  SolvedPlan plan{given,
                  ChosenAlgorithm(parse_yaml_value(algorithm, {}), std::move(catalogue), python)
                      .solve(*given.instance, call, threads)};
  if (control.explains) warn_of(plan.outcome.warnings);
  return plan;
}

SolvedPlan evaluate_routes(const SharedInstance& given, py::handle routes) {
  SolvedPlan plan{given, {}};
  plan.outcome.solution = solution_of(routes, *given.instance);
  plan.outcome.evaluation = price_solution(*given.instance, plan.outcome.solution);
  return plan;
}

py::dict figures_of(const SolvedPlan& plan) {
  using namespace py::literals;
  const Outcome& outcome = plan.outcome;
  const CostParts& cost = outcome.evaluation.cost;
  py::list routes;
  for (const Route& route : outcome.solution.routes)
    routes.append(py::make_tuple(route.depot, route.retailers));
  py::list trace;
  for (const TracePoint& point : outcome.trace)
    trace.append(py::make_tuple(point.seconds, point.evaluations, point.cost));
  const py::dict costs("opening"_a = cost.opening, "transport"_a = cost.transport,
                       "ordering"_a = cost.ordering, "holding"_a = cost.holding,
                       "shortage"_a = cost.shortage);
  const py::dict terms;
  for (std::size_t i = 0; i < outcome.evaluation.terms.size(); ++i)
    terms[py::str(as_utf8(plan.of.instance->model.terms[i].name))] = outcome.evaluation.terms[i];
  if (!terms.empty()) costs["terms"] = cost.terms;
  return py::dict(
      "cost"_a = cost.total(), "solution"_a = routes, "costs"_a = costs, "terms"_a = terms,
      "fill_rate"_a = plan.of.instance->model.objective == Objective::inventory
                          ? std::optional(outcome.evaluation.fill_rate())
                          : std::nullopt,
      "open_depots"_a = outcome.evaluation.open_depots, "lower_bound"_a = outcome.lower_bound,
      "optimal"_a = outcome.optimal, "evaluations"_a = outcome.evaluations,
      "wall_seconds"_a = outcome.wall_seconds, "cpu_seconds"_a = outcome.cpu_seconds,
      "metrics"_a = outcome.metrics, "_trace"_a = trace);
}

py::list routes_of(const SolvedPlan& plan) {
  Frame frame;
  RouteColumns(frame).add(*plan.of.instance, plan.outcome.solution, plan.outcome.evaluation);
  return columns_of(frame);
}

/// A row for each, with None for a retailer or a product that it is not particular to.
py::list stocks_of(const SolvedPlan& plan) {
  const Instance& instance = *plan.of.instance;
  py::list rows;
  for (std::size_t i = 0; i < plan.outcome.solution.routes.size(); ++i) {
    for (const Stock& stock : plan.outcome.evaluation.routes[i].stocks) {
      std::optional<std::string> retailer;
      std::optional<std::string> product;
      if (stock.stop)
        retailer =
            as_utf8(instance.retailers[plan.outcome.solution.routes[i].retailers[*stock.stop]].id);
      if (!instance.model.products.empty())
        product = as_utf8(instance.model.products[stock.product].name);
      rows.append(py::make_tuple(i + 1, retailer, product, stock.demand, stock.order_quantity,
                                 stock.reorder_point, stock.expected_shortage, stock.fill_rate()));
    }
  }
  return rows;
}

py::bytes content_of(const SolvedPlan& plan, const std::string& file) {
  const Instance& instance = *plan.of.instance;
  return PlanFormat::of(file, {}, instance, Location(file)).write(instance, plan.outcome);
}

}  // namespace

void bind_plans(py::module_& module) {
  py::class_<SearchControl>(module, "SearchControl")
      .def(py::init())
      .def_readwrite("explains", &SearchControl::explains)
      .def("interrupt", [](SearchControl& control) { *control.interrupt = true; })
      .def("is_interrupted", [](const SearchControl& control) { return control.interrupt->load(); })
      .def("latest_cost", [](const SearchControl& control) { return control.latest_cost.load(); });
  py::class_<SolvedPlan>(module, "Plan")
      .def("instance", [](const SolvedPlan& plan) { return plan.of; })
      .def("figures", figures_of)
      .def("routes", routes_of)
      .def("stocks", stocks_of)
      .def("content", content_of)
      .def("text", [](const SolvedPlan& plan) {
        return as_utf8(to_terminal(tabulate_plan(*plan.of.instance, plan.outcome)));
      });
  module.def("solve", solve_instance);
  module.def("evaluate", evaluate_routes);
}

}  // namespace clrip::python
