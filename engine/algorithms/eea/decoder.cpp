#include "engine/algorithms/eea/decoder.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "engine/support/text.hpp"

namespace clrip::eea {
namespace {

class UsersDecoder final : public Decoder {
 public:
  UsersDecoder(const Operator& entry, const OperatorContext& context)
      : Decoder(context.instance),
        name_(entry.name),
        serve_(Decoding(std::get<Decoding>(entry.apply)).call(context)) {
    if (!serve_) throw std::runtime_error("the decoder " + in_quotes(name_) + " made no function");
  }

 private:
  void price(const DepotSequences& sequences, Genes depots, std::span<double> costs) override {
    for (const std::size_t depot : depots) {
      const double cost = serve_(depot, sequences.of(depot), nullptr);
      if (!std::isfinite(cost)) {
        throw std::runtime_error(
            fmt::format("the decoder {} gave a depot the cost {}", in_quotes(name_), cost));
      }
      costs[depot] = summable(cost);
    }
  }

  Solution cut(const DepotSequences& sequences, Genes depots) override {
    Solution solution;
    for (const std::size_t depot : depots) {
      std::vector<Route> routes;
      serve_(depot, sequences.of(depot), &routes);
      std::vector<std::size_t> served;
      for (Route& route : routes) {
        if (route.depot == depot && !route.retailers.empty())
          served.insert(served.end(), route.retailers.begin(), route.retailers.end());
        solution.routes.push_back(std::move(route));
      }
      if (!std::ranges::is_permutation(served, sequences.of(depot))) {
        throw std::runtime_error("the routes of the decoder " + in_quotes(name_) +
                                 " do not serve each of a depot's stops once, from that depot");
      }
    }
    return solution;
  }

  const std::string& name_;
  SequenceDecoder serve_;
};

}  // namespace

std::vector<Operator> built_in_decoders() {
  return {{"greedy", "the paper's: a route ends where the next retailer does not fit", Decoding{}},
          {"optimal_split", "cuts where that is cheapest", Decoding{}}};
}

std::unique_ptr<Decoder> decoder_for(const Operator& chosen, const OperatorContext& context) {
  if (chosen.name == "greedy") return make_greedy_decoder(context.instance, context.distances);
  if (chosen.name == "optimal_split")
    return make_split_decoder(context.instance, context.distances);
  return std::make_unique<UsersDecoder>(chosen, context);
}

Decoder::Decoder(const Instance& instance)
    : sequences_(instance),
      route_costs_(instance.depots.size()),
      slots_(instance.depots.size()),
      is_missed_(slots_.size()),
      misses_(slots_.size()),
      missed_slots_(slots_.size()),
      depot_terms_(instance) {
  for (const Depot& depot : instance.depots) opening_costs_.push_back(summable(depot.opening_cost));
}

double Decoder::cost(Genes depots, Genes order, SequenceCache* cache) {
  const Genes open = sequences_.sort_out(depots, order);
  if (cache == nullptr) {
    price(sequences_, open, route_costs_);
    if (!depot_terms_.empty()) add_depot_terms(open);
  } else {
    price_misses(open, *cache);
  }
  double total = 0;
  for (const std::size_t depot : open) total += opening_costs_[depot] + route_costs_[depot];
  return total;
}

/// Takes what it can from the cache, and prices the rest together. Whether a sequence is cached
/// cannot be predicted, so no branch depends on it. Short loops let the processor work on the
/// look-ups side by side. The cache leaves about two sequences to price in an EEA run, so pricing
/// four at once in vectors would gain nothing.
void Decoder::price_misses(Genes open, SequenceCache& cache) {
  for (std::size_t i = 0; i < open.size(); ++i)
    slots_[i] = cache.slot_of(open[i], sequences_.of(open[i]));
  for (std::size_t i = 0; i < open.size(); ++i) {
    is_missed_[i] = cache.holds(slots_[i], open[i], sequences_.of(open[i])) ? 0 : 1;
    route_costs_[open[i]] = cache.cost_in(slots_[i]);
  }
  std::size_t count = 0;
  for (std::size_t i = 0; i < open.size(); ++i) {
    const std::size_t place = std::exchange(count, count + is_missed_[i]);
    missed_slots_[place] = slots_[i];
    misses_[place] = open[i];
  }
  if (count == 0) return;
  price(sequences_, {misses_.data(), count}, route_costs_);
  if (!depot_terms_.empty()) add_depot_terms({misses_.data(), count});
  for (std::size_t i = 0; i < count; ++i)
    cache.store(missed_slots_[i], misses_[i], sequences_.of(misses_[i]), route_costs_[misses_[i]]);
}

void Decoder::add_depot_terms(Genes depots) {
  for (const std::size_t depot : depots) {
    Served served;
    for (const std::size_t stop : sequences_.of(depot))
      served = served + depot_terms_.served_by(stop);
    route_costs_[depot] += summable(depot_terms_.cost_of(depot, served));
  }
}

Solution Decoder::decode(Genes depots, Genes order) {
  return cut(sequences_, sequences_.sort_out(depots, order));
}

}  // namespace clrip::eea
