#include <algorithm>
#include <array>

#include "engine/algorithms/eea/priced_decoder.hpp"
#include "engine/algorithms/eea/sequence_batch.hpp"
#include "engine/support/simd.hpp"

namespace clrip::eea {
namespace {

/// Finds the cheapest cuts by dynamic programming. The best way to serve the stops up to one is
/// some route that ends there, plus the best way to serve the stops before that route.
///
/// A route that costs more than serving each of its stops alone is never chosen. So a vectorised
/// pass over the routes' floors first finds how far back each stop's routes are worth pricing.
template <class Pricer>
class SplitDecoder final : public PricedDecoder<Pricer> {
 public:
  SplitDecoder(const Instance& instance, const Distances& distances, const Pricer& pricer)
      : PricedDecoder<Pricer>(instance, distances, pricer),
        retailers_(instance.retailers.size()),
        batch_(retailers_),
        prefixes_(retailers_) {
    for (std::vector<double>* column :
         {&demand_, &demand_before_, &leg_, &out_, &back_, &alone_, &reach_})
      column->resize(retailers_ + 2 * margin);
    if (retailers_ * instance.depots.size() > most_kept_costs) return;
    for (std::size_t depot = 0; depot < instance.depots.size(); ++depot) {
      for (std::size_t stop = 0; stop < retailers_; ++stop)
        costs_alone_.push_back(
            cost_of(this->loads_[stop], distances.depot_legs(depot, {&stop, 1})));
    }
  }

 private:
  using Load = typename Pricer::Load;

  /// The pass takes so many stops side by side, and so many steps back between two tests of whether
  /// to go on. It may read that far beyond either end of the batch.
  static constexpr std::size_t lanes = 8;
  static constexpr std::size_t steps_a_round = 4;
  static constexpr std::size_t margin = lanes + steps_a_round;
  /// The costs of routes to one retailer are kept if there are at most so many.
  static constexpr std::size_t most_kept_costs = 1 << 15;
  /// As a demand, it ends a route: no capacity can carry it, not even an unlimited one.
  static constexpr double barrier = std::numeric_limits<double>::quiet_NaN();

  /// Stands for the depot before the first of a batch.
  static constexpr std::size_t no_depot = max_depots;

  struct Prefix {
    double cost_before = 0;  ///< The least for the stops of the same depot before this one.
    std::size_t start = 0;   ///< Of the last route, in the best way up to and with this stop.
  };

  [[nodiscard]] double cost_of(Load load, double length) const {
    return summable(this->pricer_.cost(load, length));
  }

  void price(const DepotSequences& sequences, Genes depots, std::span<double> costs) override {
    batch_.assign(sequences, depots);
    measure();
    find_reaches(batch_.stops().size());
    const Genes stops = batch_.stops();
    std::size_t depot = no_depot;
    double least = 0;
    for (std::size_t last = 0; last < stops.size(); ++last) {
      const bool goes_on = std::exchange(depot, batch_.depots()[last]) == batch_.depots()[last];
      prefixes_[last] = {static_cast<double>(goes_on) * least, last};
      least = prefixes_[last].cost_before + alone_[margin + last];
      Load load = this->loads_[stops[last]];
      double to_home = back_[margin + last];
      const std::size_t earliest = last - static_cast<std::uint32_t>(reach_[margin + last]);
      for (std::size_t start = last; start-- > earliest;) {
        load = load + this->loads_[stops[start]];
        to_home += leg_[margin + start + 1];
        const double total =
            prefixes_[start].cost_before + cost_of(load, out_[margin + start] + to_home);
        prefixes_[last].start = total < least ? start : prefixes_[last].start;
        least = std::min(least, total);
      }
      costs[depot] = least;
    }
  }

  Solution cut(const DepotSequences& sequences, Genes depots) override {
    std::vector<double> unused(depots.back() + std::size_t{1});
    price(sequences, depots, unused);
    Solution solution;
    for (std::size_t end = batch_.stops().size(); end > 0; end = prefixes_[end - 1].start) {
      const Genes stops = batch_.stops().first(end).subspan(prefixes_[end - 1].start);
      solution.routes.push_back({batch_.depots()[end - 1], {stops.begin(), stops.end()}});
    }
    std::ranges::reverse(solution.routes);
    return solution;
  }

  /// Fills in the columns for each stop of the batch.
  void measure() {
    const Genes stops = batch_.stops();
    this->distances_.with_lookup([&](const auto between) {
      std::size_t depot = no_depot;
      std::size_t previous = 0;
      for (std::size_t i = 0; i < stops.size(); ++i) {
        const std::size_t stop = stops[i];
        const bool goes_on = std::exchange(depot, batch_.depots()[i]) == batch_.depots()[i];
        const std::size_t home = this->distances_.depot_node(depot);
        const double out = out_[margin + i] = between(home, stop);
        const double back = back_[margin + i] = between(stop, home);
        demand_[margin + i] = this->loads_[stop].demand;
        demand_before_[margin + i] =
            this->loads_[previous].demand + std::array{barrier, 0.0}[goes_on ? 1 : 0];
        leg_[margin + i] = between(std::exchange(previous, stop), stop);
        alone_[margin + i] = costs_alone_.empty() ? cost_of(this->loads_[stop], out + back)
                                                  : costs_alone_[depot * retailers_ + stop];
      }
    });
    std::fill_n(&demand_[margin + stops.size()], lanes, barrier);
  }

  /// Each lane grows a route backwards from one stop, until no lane's route fits any more.
  void find_reaches(std::size_t stops) {
    vectorised([stops, pricer = this->pricer_, demand = demand_.data(),
                before = demand_before_.data(), leg = leg_.data(), out = out_.data(),
                back = back_.data(), alone = alone_.data(), reaches = reach_.data()] {
      for (std::size_t block = margin; block < margin + stops; block += lanes) {
        std::array<double, lanes> load;
        std::array<double, lanes> to_home;
        std::array<double, lanes> apart;
        std::array<double, lanes> reach{};
        std::copy_n(demand + block, lanes, load.begin());
        std::copy_n(back + block, lanes, to_home.begin());
        std::copy_n(alone + block, lanes, apart.begin());
        double steps = 0;
        for (std::size_t first = block, fitting = 1; fitting > 0;) {
          for (std::size_t step = 0; step < steps_a_round; ++step, --first) {
            ++steps;
#pragma omp simd
            for (std::size_t lane = 0; lane < lanes; ++lane) {
              load[lane] += before[first + lane];
              to_home[lane] += leg[first + lane];
              apart[lane] += alone[first + lane - 1];
              const double floor = pricer.floor(load[lane], out[first + lane - 1] + to_home[lane]);
              // The allowance is far above what rounding and `summable` take off a cost.
              const double if_it_fits = floor * (1 - 1e-9) <= apart[lane] ? steps : reach[lane];
              reach[lane] = pricer.can_carry(load[lane]) ? if_it_fits : reach[lane];
            }
          }
          fitting = 0;
#pragma omp simd reduction(| : fitting)
          for (std::size_t lane = 0; lane < lanes; ++lane)
            fitting |= pricer.can_carry(load[lane]) ? 1U : 0U;
        }
        std::ranges::copy(reach, reaches + block);
      }
    });
  }

  std::size_t retailers_;
  SequenceBatch batch_;
  std::vector<Prefix> prefixes_;
  std::vector<double> costs_alone_;  ///< By depot and retailer; empty on a large instance.

  // Columns, with an entry for each stop of the batch, between two margins.
  std::vector<double> demand_;
  std::vector<double> demand_before_;  ///< Of the previous stop; a barrier at a depot's first.
  std::vector<double> leg_;            ///< From the previous stop.
  std::vector<double> out_;            ///< From the depot.
  std::vector<double> back_;           ///< To the depot.
  std::vector<double> alone_;          ///< The cost of a route to this stop alone.
  std::vector<double> reach_;          ///< How many stops before it a route to it may have.
};

}  // namespace

std::unique_ptr<Decoder> make_split_decoder(const Instance& instance, const Distances& distances) {
  return make_decoder<SplitDecoder>(instance, distances);
}

}  // namespace clrip::eea
