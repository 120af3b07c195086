#include "engine/algorithms/exact/term_search.hpp"

#include "clrip/pricer.hpp"
#include "engine/model/evaluate.hpp"
#include "engine/model/reference_terms.hpp"
#include "engine/model/term_floors.hpp"

namespace clrip::exact {
namespace {

/// The reference evaluator decides about an amount that is within this share of its `max_each`.
constexpr double doubtful_share = 1e-7;

/// Lets the search of a relaxed instance propose routes by their floors, and prices those in full.
class TermSearch final : public RouteSearch {
 public:
  TermSearch(const Instance& instance, const CostFloor& cost_floor, const Distances& distances,
             const Distances& shortest, std::size_t vehicle)
      : instance_(instance),
        own_floor_(cost_floor),
        distances_(distances),
        shortest_(shortest),
        vehicle_(vehicle),
        floors_(instance),
        pricer_(instance.model),
        loads_(loads_of(pricer_, instance)),
        reference_(instance),
        route_terms_(terms_to_heed(instance.model, Term::Scope::route)),
        depot_terms_(terms_to_heed(instance.model, Term::Scope::depot)) {}

  std::vector<std::size_t> aim_at(std::size_t depot, const Duals& duals, double threshold,
                                  std::uint64_t most_paths, SearchHistory& history,
                                  const Stop& stop) override {
    row_prices_ = duals.term_prices;
    std::vector<double> prices;
    for (const Term& term : instance_.model.terms)
      prices.push_back(term.price + row_prices_.at(prices.size()));
    if (prices != prices_) relax(prices);

    duals_ = duals.cuts_at(depot);
    duals_.tolls = duals.tolls;
    duals_.prizes.resize(depot + 1);
    duals_.prizes[depot] = duals.prizes[depot];
    shares_.assign(loads_.size(), 0);
    for (std::size_t i = 0; i < loads_.size(); ++i) {
      for (std::size_t term = 0; term < prices.size(); ++term)
        shares_[i] += prices[term] * floors_.share(term, depot, floors_.served_by(i));
      duals_.prizes[depot][i] -= shares_[i];
    }
    return search_->aim_at(depot, duals_, threshold, most_paths, history, stop);
  }

  double explore(std::size_t first, double threshold, const Receiver& receive) override {
    return search_->explore(first, threshold, [&](const Column& proposed, double reduced) {
      column_.route = proposed.route;
      price(column_);
      reduced += column_.cost;
      for (const std::size_t stop : column_.route.retailers) reduced -= shares_[stop];
      for (std::size_t term = 0; term < column_.amounts.size(); ++term)
        reduced += row_prices_[term] * column_.amounts[term];
      if (reduced < threshold) threshold = receive(column_, reduced);
      return threshold;
    });
  }

  [[nodiscard]] Column column_of(const Route& route) const override {
    Column column{route, unlimited, vehicle_};
    const RouteSummary summary = summarise(instance_, route);
    if (summary.length != no_road && breaches_of(instance_.model, summary).empty()) price(column);
    return column;
  }

 private:
  void relax(const std::vector<double>& prices) {
    prices_ = prices;
    search_.reset();
    relaxed_ = floors_.relaxed(prices);
    const Model& model = instance_.model;
    const auto rises = [this, &model](double length, double demand) {
      if (model.objective == Objective::distance) return floors_.rise_with_length(true);
      return own_floor_.rises_with_length(length, demand) &&
             floors_.rise_with_length(!has_stock_items(model) &&
                                      own_floor_.is_capped(demand, length));
    };
    search_ =
        make_route_search(relaxed_, CostFloor(relaxed_), distances_, shortest_, vehicle_, rises);
  }

  /// The route must keep to the vehicle's limits.
  void price(Column& column) const {
    const auto& [depot, stops] = column.route;
    const std::vector<Term>& terms = instance_.model.terms;
    TermPricer::Load load;
    for (const std::size_t stop : stops) load = load + loads_[stop];
    Amounts amounts = {};
    column.vehicle = vehicle_;
    column.cost =
        pricer_.cost(load, distances_.path(stops) + distances_.depot_legs(depot, stops), amounts);
    for (const std::size_t term : depot_terms_) {
      amounts.at(term) = floors_.share(term, depot, load);
      column.cost += terms[term].price * amounts.at(term);
    }
    if (!keeps_to_limits(column.route, amounts)) column.cost = unlimited;
    column.set_amounts(instance_, amounts);
  }

  [[nodiscard]] bool keeps_to_limits(const Route& route, const Amounts& amounts) const {
    const auto is_within = [&](double factor) {
      return std::ranges::all_of(route_terms_, [&](std::size_t term) {
        return amounts.at(term) <= factor * instance_.model.terms[term].max_each;
      });
    };
    if (is_within(1 - doubtful_share)) return true;
    if (!is_within(1 + doubtful_share)) return false;
    PricedRoute priced = price_route(instance_.model, summarise(instance_, route));
    reference_.add_to(priced, route);
    return reference_.breaches_of(priced.terms).empty();
  }

  const Instance& instance_;
  const CostFloor& own_floor_;
  const Distances& distances_;
  const Distances& shortest_;
  std::size_t vehicle_;
  TermFloors floors_;
  TermPricer pricer_;
  std::vector<TermPricer::Load> loads_;
  ReferenceTerms reference_;
  std::vector<std::size_t> route_terms_;
  std::vector<std::size_t> depot_terms_;

  // The relaxation, at the terms' own prices plus those of their rows.
  std::vector<double> prices_;
  Amounts row_prices_ = {};
  Instance relaxed_;
  std::unique_ptr<RouteSearch> search_;

  // The depot aimed at.
  Duals duals_;
  std::vector<double> shares_;  ///< What has been taken off each retailer's prize.
  Column column_;
};

}  // namespace

std::unique_ptr<RouteSearch> make_term_search(const Instance& instance, const CostFloor& cost_floor,
                                              const Distances& distances, const Distances& shortest,
                                              std::size_t vehicle) {
  return std::make_unique<TermSearch>(instance, cost_floor, distances, shortest, vehicle);
}

}  // namespace clrip::exact
