#include "analysis/export/route_columns.hpp"

namespace clrip {

void RouteColumns::add(const Instance& instance, const Solution& solution,
                       const Evaluation& evaluation) {
  const Model& model = instance.model;
  const auto of_stock = [&](double figure) {
    return model.objective == Objective::inventory ? std::optional(figure) : std::nullopt;
  };
  for (std::size_t i = 0; i < solution.routes.size(); ++i) {
    const Route& route = solution.routes[i];
    const PricedRoute& priced = evaluation.routes[i];
    route_.add(static_cast<double>(i + 1));
    depot_.add(instance.depots[route.depot].id);
    vehicle_.add(model.fleet.empty() ? std::string() : model.fleet[priced.vehicle].name);
    stops_.add(static_cast<double>(route.retailers.size()));
    for (const std::size_t stop : route.retailers) retailers_.add(instance.retailers[stop].id);
    retailers_.end_list();
    length_.add(priced.length);
    demand_.add(priced.demand);
    order_quantity_.add(of_stock(priced.order_quantity));
    reorder_point_.add(of_stock(priced.reorder_point));
    expected_shortage_.add(of_stock(priced.expected_shortage));
    cost_.add(priced.cost.total());
    fill_rate_.add(of_stock(priced.fill_rate()));
    add_terms(model, priced);
  }
}

void RouteColumns::add_terms(const Model& model, const PricedRoute& priced) {
  const auto fill_up = [](FrameColumn& column, std::size_t rows) {
    while (column.size() < rows) column.add(std::nullopt);
  };
  for (std::size_t i = 0; i < priced.terms.size(); ++i) {
    if (model.terms[i].scope != Term::Scope::route) continue;
    FrameColumn*& column = terms_[model.terms[i].name];
    if (column == nullptr) column = &frame_.add("terms." + model.terms[i].name, Type::number);
    fill_up(*column, route_.size() - 1);
    column->add(priced.terms[i]);
  }
  for (const auto& [name, column] : terms_) fill_up(*column, route_.size());
}

}  // namespace clrip
