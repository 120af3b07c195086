#include "engine/algorithms/exact/rough_master.hpp"

#include <cmath>
#include <numeric>
#include "engine/support/order.hpp"

namespace clrip::exact {
namespace {

/// Past so many routes for each retailer, the worse half is dropped.
constexpr std::size_t rough_routes_a_retailer = 16;

}  // namespace

RoughMaster::RoughMaster(const Instance& instance, std::span<const Column> solution,
                         std::span<const CostShare> shares)
    : instance_(instance),
      mean_demand_(demand_scale(instance)),
      opening_rows_(opening_rows(instance)),
      capacities_(binding_capacities(instance)),
      quotas_(quotas_of(instance)),
      quota_weight_(static_cast<double>(instance.retailers.size()) /
                    static_cast<double>(solution.size())) {
  at_[quotas].resize(quotas_.size());
  at_[depots].resize(instance.depots.size());
  at_[capacities].resize(instance.depots.size());
  at_[covers].resize(instance.retailers.size());
  at_[openings].resize(opening_rows_.size());
  for (const Column& column : solution) {
    append(column, 1);
    at_[depots][column.route.depot] = 1;
  }
  for (std::size_t i = 0; i < links_.size(); ++i) {
    const CostShare& share = shares[links_[i].retailer];
    at_[links][i] = -share.of_depot;
    at_[covers][links_[i].retailer] = share.of_route + share.of_depot;
  }
}

/// Skips a route that is known already.
void RoughMaster::append(Column column, double share) {
  if (!known_.offer(column)) return;
  const std::size_t depot = column.route.depot;
  for (const std::size_t stop : column.route.retailers) {
    const auto [number, is_new] = link_numbers_.try_emplace(
        depot * instance_.retailers.size() + stop, static_cast<std::uint32_t>(links_.size()));
    if (is_new) {
      links_.push_back({static_cast<std::uint32_t>(depot), static_cast<std::uint32_t>(stop)});
      at_[links].push_back(0);
    }
    stops_.push_back(number->second);
  }
  starts_.push_back(stops_.size());
  for (std::size_t i = 0; i < quotas_.size(); ++i) {
    if (quotas_[i].counts(depot, column.vehicle)) counted_.emplace_back(costs_.size(), i);
  }
  at_[routes].push_back(share);
  costs_.push_back(column.cost);
  columns_.push_back(std::move(column));
}

std::size_t RoughMaster::add(std::span<const Column> columns) {
  if (columns_.size() > rough_routes_a_retailer * instance_.retailers.size())
    drop_unpromising_routes();
  const std::size_t before = columns_.size();
  for (const Column& column : columns) append(column, 0);
  return columns_.size() - before;
}

void RoughMaster::drop_unpromising_routes() {
  const std::vector<double> reduced = reduced_costs();
  std::vector<double> rising = reduced;
  std::ranges::sort(rising);
  std::vector<Column> columns = std::exchange(columns_, {});
  const std::vector<double> shares = std::exchange(at_[routes], {});
  known_ = {};
  costs_.clear();
  stops_.clear();
  counted_.clear();
  starts_.resize(1);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (reduced[i] <= rising[rising.size() / 2] || shares[i] > 0.01)
      append(std::move(columns[i]), shares[i]);
  }
}

/// The link's element in its depot's capacity row.
double RoughMaster::weight_of(const Link& link) const {
  return capacities_[link.depot] < unlimited
             ? instance_.retailers[link.retailer].demand / mean_demand_
             : 0;
}

std::vector<double> RoughMaster::link_prizes() const {
  std::vector<double> prizes = at_[links];
  for (std::size_t i = 0; i < links_.size(); ++i) {
    prizes[i] +=
        at_[covers][links_[i].retailer] + at_[capacities][links_[i].depot] * weight_of(links_[i]);
  }
  return prizes;
}

std::vector<double> RoughMaster::reduced_costs() const {
  const std::vector<double> prizes = link_prizes();
  std::vector<double> reduced = costs_;
  for (std::size_t route = 0; route < reduced.size(); ++route) {
    double prize = 0;
    for (std::size_t i = starts_[route]; i < starts_[route + 1]; ++i) prize += prizes[stops_[i]];
    reduced[route] -= prize;
  }
  for (const auto& [route, quota] : counted_) reduced[route] -= quota_weight_ * at_[quotas][quota];
  return reduced;
}

/// Without the opening rows.
std::vector<double> RoughMaster::depot_costs() const {
  std::vector<double> costs;
  for (const Depot& depot : instance_.depots) {
    const double per_demand = at_[capacities][costs.size()] / mean_demand_;
    costs.push_back(depot.opening_cost +
                    (per_demand < 0 ? per_demand * capacities_[costs.size()] : 0));
  }
  for (std::size_t i = 0; i < links_.size(); ++i) costs[links_[i].depot] += at_[links][i];
  return costs;
}

/// An opening row moves as if it were scaled to have this largest element, which is about the
/// number of links at a depot. Its multiplier has that much further to go than a link's.
double RoughMaster::opening_weight() const {
  return static_cast<double>(instance_.retailers.size()) / static_cast<double>(capacities_.size());
}

/// Each variable moves by one over the sum of its elements, which Pock and Chambolle show to
/// converge.
RoughMaster::Point RoughMaster::step_sizes(double stride) const {
  Point sizes;
  for (std::size_t group = 0; group < group_count; ++group) sizes[group].resize(at_[group].size());
  for (std::size_t route = 0; route < costs_.size(); ++route) {
    for (std::size_t i = starts_[route]; i < starts_[route + 1]; ++i) {
      const Link& link = links_[stops_[i]];
      sizes[routes][route] += 2 + weight_of(link);
      sizes[covers][link.retailer] += 1;
      sizes[links][stops_[i]] += 1;
      sizes[capacities][link.depot] += weight_of(link);
    }
  }
  for (const auto& [route, quota] : counted_) {
    sizes[routes][route] += quota_weight_;
    sizes[quotas][quota] += quota_weight_;
  }
  for (std::size_t i = 0; i < links_.size(); ++i) {
    sizes[links][i] += 1;
    sizes[depots][links_[i].depot] += 1;
  }
  for (std::size_t depot = 0; depot < capacities_.size(); ++depot) {
    const double room = capacities_[depot] < unlimited ? capacities_[depot] / mean_demand_ : 0;
    sizes[capacities][depot] += room;
    sizes[depots][depot] += room + static_cast<double>(opening_rows_.size()) * opening_weight();
  }
  for (std::size_t row = 0; row < opening_rows_.size(); ++row) {
    const std::vector<double>& weights = opening_rows_[row].weights;
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    sizes[openings][row] = sum * std::ranges::max(weights) / opening_weight();
  }
  for (std::size_t group = 0; group < group_count; ++group) {
    const double scale = group == routes || group == depots ? 1 / stride : stride;
    for (double& size : sizes[group]) size = scale / (size > 0 ? size : 1);
  }
  return sizes;
}

/// The routes and depots move against their reduced costs. The multipliers then move by how much
/// their rows would be broken if that move were made twice.
void RoughMaster::step(const Point& sizes) {
  const auto move = [](double& share, double by, double most) {
    const double before = std::exchange(share, std::clamp(share - by, 0.0, most));
    return 2 * share - before;
  };
  std::vector<double> flows(links_.size());
  std::vector<double> moves = reduced_costs();
  for (std::size_t route = 0; route < moves.size(); ++route) {
    // With an upper limit, a route could keep a negative reduced cost.
    const double ahead = moves[route] =
        move(at_[routes][route], sizes[routes][route] * moves[route], unlimited);
    if (ahead == 0) continue;
    for (std::size_t i = starts_[route]; i < starts_[route + 1]; ++i) flows[stops_[i]] += ahead;
  }
  std::vector<double> open = depot_costs();
  for (std::size_t depot = 0; depot < open.size(); ++depot) {
    for (std::size_t row = 0; row < opening_rows_.size(); ++row)
      open[depot] -= at_[openings][row] * opening_rows_[row].weights[depot];
    const DepotStatus status = instance_.depots[depot].status;
    open[depot] = status == DepotStatus::undecided
                      ? move(at_[depots][depot], sizes[depots][depot] * open[depot], 1)
                      : static_cast<double>(status == DepotStatus::open);
  }

  const auto relax = [&](Group group, std::size_t row, double slack) {
    at_[group][row] = std::min(0.0, at_[group][row] + sizes[group][row] * slack);
  };
  std::vector<double> taken(quotas_.size());
  for (const auto& [route, quota] : counted_) taken[quota] += moves[route];
  for (std::size_t i = 0; i < taken.size(); ++i)
    relax(quotas, i, quota_weight_ * (static_cast<double>(quotas_[i].limit) - taken[i]));

  std::vector<double> uncovered(at_[covers].size(), 1);
  std::vector<double> loads(open.size());
  for (std::size_t i = 0; i < links_.size(); ++i) {
    uncovered[links_[i].retailer] -= flows[i];
    loads[links_[i].depot] += flows[i] * weight_of(links_[i]);
    relax(links, i, open[links_[i].depot] - flows[i]);
  }
  for (std::size_t i = 0; i < uncovered.size(); ++i)
    at_[covers][i] += sizes[covers][i] * uncovered[i];
  for (std::size_t depot = 0; depot < open.size(); ++depot) {
    if (capacities_[depot] < unlimited)
      relax(capacities, depot, open[depot] * capacities_[depot] / mean_demand_ - loads[depot]);
  }
  for (std::size_t row = 0; row < opening_rows_.size(); ++row)
    relax(openings, row,
          opening_rows_[row].limit - std::inner_product(open.begin(), open.end(),
                                                        opening_rows_[row].weights.begin(), 0.0));
}

void RoughMaster::improve(std::size_t steps, double stride, const Stop& stop) {
  const Point sizes = step_sizes(stride);
  // The steps circle round the solution, so their mean is nearer to it than the last one. Every
  // fourth of the later steps is enough for that mean.
  Point sum;
  for (std::size_t group = 0; group < group_count; ++group) sum[group].resize(at_[group].size());
  double count = 0;
  for (std::size_t done = 0; done < steps && !stop.reached(); ++done) {
    step(sizes);
    if (2 * done < steps || done % 4 != 0) continue;
    ++count;
    for (std::size_t group = 0; group < group_count; ++group)
      std::ranges::transform(sum[group], at_[group], sum[group].begin(), std::plus());
  }
  for (std::size_t group = 0; count > 0 && group < group_count; ++group)
    std::ranges::transform(sum[group], at_[group].begin(), [&](double one) { return one / count; });
}

Duals RoughMaster::duals() const {
  Duals duals;
  duals.depot_costs = depot_costs();
  duals.add_covers(at_[covers], instance_);
  for (const double per_share : at_[capacities]) {
    std::vector<double>& prizes = duals.prizes.emplace_back(at_[covers]);
    for (std::size_t i = 0; per_share < 0 && i < prizes.size(); ++i)
      prizes[i] += per_share * instance_.retailers[i].demand / mean_demand_;
  }
  for (std::size_t i = 0; i < links_.size(); ++i)
    duals.prizes[links_[i].depot][links_[i].retailer] += at_[links][i];
  for (std::size_t row = 0; row < opening_rows_.size(); ++row)
    duals.add_opening_row(opening_rows_[row], at_[openings][row]);
  for (std::size_t i = 0; i < quotas_.size(); ++i)
    duals.add_quota(quotas_[i], quota_weight_ * at_[quotas][i]);
  return duals;
}

std::vector<Column> RoughMaster::best_columns(std::size_t most) const {
  const std::vector<double> reduced = reduced_costs();
  const std::vector<std::size_t> order = rising_order(reduced);
  std::vector<Column> best;
  for (std::size_t i = 0; i < std::min(most, order.size()); ++i) best.push_back(columns_[order[i]]);
  return best;
}

}  // namespace clrip::exact
