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
      opening_rows_(opening_rows(instance)),
      sides_(
          instance, nullptr,
          static_cast<double>(instance.retailers.size()) / static_cast<double>(solution.size())) {
  at_[sides].resize(sides_.size());
  at_[depots].resize(instance.depots.size());
  at_[covers].resize(instance.retailers.size());
  at_[openings].resize(opening_rows_.size());
  replace_routes(solution);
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
  sides_.for_each_element(column, [&](std::size_t row, double element) {
    side_elements_.push_back(
        {static_cast<std::uint32_t>(costs_.size()), static_cast<std::uint32_t>(row), element});
  });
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

void RoughMaster::clear_routes() {
  columns_.clear();
  at_[routes].clear();
  known_ = {};
  costs_.clear();
  stops_.clear();
  side_elements_.clear();
  starts_.resize(1);
}

void RoughMaster::replace_routes(std::span<const Column> solution) {
  clear_routes();
  std::ranges::fill(at_[depots], 0);
  for (const Column& column : solution) {
    append(column, 1);
    at_[depots][column.route.depot] = 1;
  }
}

void RoughMaster::drop_unpromising_routes() {
  const std::vector<double> reduced = reduced_costs();
  std::vector<double> rising = reduced;
  std::ranges::sort(rising);
  std::vector<Column> columns = std::exchange(columns_, {});
  const std::vector<double> shares = at_[routes];
  clear_routes();
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (reduced[i] <= rising[rising.size() / 2] || shares[i] > 0.01)
      append(std::move(columns[i]), shares[i]);
  }
}

std::vector<double> RoughMaster::link_prizes() const {
  std::vector<double> prizes = at_[links];
  for (std::size_t i = 0; i < links_.size(); ++i) prizes[i] += at_[covers][links_[i].retailer];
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
  for (const auto& [route, row, element] : side_elements_)
    reduced[route] -= element * at_[sides][row];
  return reduced;
}

/// With only the links.
std::vector<double> RoughMaster::depot_costs() const {
  std::vector<double> costs;
  costs.reserve(instance_.depots.size());
  for (const Depot& depot : instance_.depots) costs.push_back(depot.opening_cost);
  for (std::size_t i = 0; i < links_.size(); ++i) costs[links_[i].depot] += at_[links][i];
  return costs;
}

/// An opening row moves as if it were scaled to have this largest element, which is about the
/// number of links at a depot. Its multiplier has that much further to go than a link's.
double RoughMaster::opening_weight() const {
  return static_cast<double>(instance_.retailers.size()) /
         static_cast<double>(instance_.depots.size());
}

/// Each variable moves by one over the sum of its elements, which Pock and Chambolle show to
/// converge.
RoughMaster::Point RoughMaster::step_sizes(double stride) const {
  Point sizes;
  for (std::size_t group = 0; group < group_count; ++group) sizes[group].resize(at_[group].size());
  for (std::size_t route = 0; route < costs_.size(); ++route) {
    for (std::size_t i = starts_[route]; i < starts_[route + 1]; ++i) {
      const Link& link = links_[stops_[i]];
      sizes[routes][route] += 2;
      sizes[covers][link.retailer] += 1;
      sizes[links][stops_[i]] += 1;
    }
  }
  for (const auto& [route, row, element] : side_elements_) {
    sizes[routes][route] += element;
    sizes[sides][row] += element;
  }
  for (std::size_t i = 0; i < links_.size(); ++i) {
    sizes[links][i] += 1;
    sizes[depots][links_[i].depot] += 1;
  }
  for (std::size_t row = 0; row < sides_.size(); ++row) {
    if (const std::optional<std::size_t> depot = sides_[row].side.depot) {
      sizes[sides][row] += sides_[row].limit();
      sizes[depots][*depot] += sides_[row].limit();
    }
  }
  for (double& size : sizes[depots])
    size += static_cast<double>(opening_rows_.size()) * opening_weight();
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
  for (std::size_t row = 0; row < sides_.size(); ++row) {
    if (const std::optional<std::size_t> depot = sides_[row].side.depot)
      open[*depot] += at_[sides][row] * sides_[row].limit();
  }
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
  std::vector<double> taken(sides_.size());
  for (const auto& [route, row, element] : side_elements_) taken[row] += element * moves[route];
  for (std::size_t row = 0; row < taken.size(); ++row) {
    const std::optional<std::size_t> depot = sides_[row].side.depot;
    relax(sides, row, (depot ? open[*depot] : 1) * sides_[row].limit() - taken[row]);
  }

  std::vector<double> uncovered(at_[covers].size(), 1);
  for (std::size_t i = 0; i < links_.size(); ++i) {
    uncovered[links_[i].retailer] -= flows[i];
    relax(links, i, open[links_[i].depot] - flows[i]);
  }
  for (std::size_t i = 0; i < uncovered.size(); ++i)
    at_[covers][i] += sizes[covers][i] * uncovered[i];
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
  duals.prizes.assign(instance_.depots.size(), at_[covers]);
  for (std::size_t i = 0; i < links_.size(); ++i)
    duals.prizes[links_[i].depot][links_[i].retailer] += at_[links][i];
  for (std::size_t row = 0; row < opening_rows_.size(); ++row)
    duals.add_opening_row(opening_rows_[row], at_[openings][row]);
  for (std::size_t row = 0; row < sides_.size(); ++row)
    duals.add_side_row(sides_[row], at_[sides][row], instance_);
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
