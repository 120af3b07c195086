#include "clrip/pricer.hpp"

#include "clrip/depot_rules.hpp"
#include "clrip/depot_terms.hpp"
#include "clrip/distances.hpp"
#include "python/binding/binding.hpp"

namespace clrip::python {
namespace {

/// Routes are priced so many at a time, which keeps their figures in the processor's cache.
constexpr std::size_t batch_size = 256;
constexpr std::int64_t padding = -1;

/// A buffer of 64-bit items with so many dimensions, one row after the other.
std::span<const std::int64_t> words_in(const py::buffer_info& buffer, py::ssize_t dimensions) {
  if (buffer.ndim != dimensions || buffer.itemsize != sizeof(std::int64_t) ||
      PyBuffer_IsContiguous(buffer.view(), 'C') == 0)
    throw py::type_error("expected a contiguous array of 64-bit items");
  return {static_cast<const std::int64_t*>(buffer.ptr), static_cast<std::size_t>(buffer.size)};
}

/// Every call holds the interpreter's lock, so no two run at once.
template <RoutePricer Pricer>
class RoutePrices {
 public:
  RoutePrices(std::shared_ptr<const Instance> instance, Pricer pricer)
      : instance_(std::move(instance)),
        pricer_(std::move(pricer)),
        loads_(loads_of(pricer_, *instance_)),
        distances_(*instance_),
        last_seen_(loads_.size()) {}

  double route_cost(py::handle depot, py::handle retailers) {
    const std::size_t home = index_of(depot, instance_->depots.size(), "depot");
    // A tuple cannot change while its items are converted, which may run Python code.
    const auto items = py::reinterpret_steal<py::tuple>(PySequence_Tuple(retailers.ptr()));
    if (!items) throw py::error_already_set();
    constexpr std::size_t most_on_stack = 64;
    std::array<std::int64_t, most_on_stack> few;
    std::vector<std::int64_t> many(items.size() > few.size() ? items.size() : 0);
    const std::span stops(many.empty() ? few.data() : many.data(), items.size());
    std::size_t count = 0;
    for (const py::handle item : items)
      stops[count++] = static_cast<std::int64_t>(index_of(item, loads_.size(), "retailer"));
    typename Pricer::Load load;
    double length = 0;
    const std::optional<double> settled = summarise(home, stops, distances_, load, length);
    return settled ? *settled : pricer().cost(load, length);
  }

  void route_costs(std::span<const std::int64_t> depots, std::span<const std::int64_t> stops,
                   std::span<double> out) {
    const std::size_t width = depots.empty() ? 0 : stops.size() / depots.size();
    std::array<typename Pricer::Load, batch_size> loads;
    std::array<double, batch_size> lengths;
    std::array<double, batch_size> costs;
    std::array<std::size_t, batch_size> rows;
    distances_.with_lookup([&](const auto& between) {
      for (std::size_t row = 0; row < depots.size();) {
        std::size_t count = 0;
        for (; row < depots.size() && count < batch_size; ++row) {
          const std::optional<double> settled =
              summarise(checked(depots[row], instance_->depots.size(), "depot"),
                        stops.subspan(row * width, width), between, loads[count], lengths[count]);
          if (settled) out[row] = *settled;
          if (!settled) rows[count++] = row;
        }
        pricer().costs(std::span(loads).first(count), std::span(lengths).first(count),
                       std::span(costs).first(count));
        for (std::size_t i = 0; i < count; ++i) out[rows[i]] = costs[i];
      }
    });
  }

 private:
  static std::size_t checked(std::int64_t index, std::size_t count, const char* noun) {
    if (static_cast<std::size_t>(index) < count) [[likely]]
      return static_cast<std::size_t>(index);
    return index_of(py::int_(index), count, noun);
  }

  /// Sets the load and the length. Returns the cost if that needs no pricing: 0 for a route with no
  /// stop, and infinity for one that is not allowed.
  std::optional<double> summarise(std::size_t depot, std::span<const std::int64_t> stops,
                                  const auto& between, typename Pricer::Load& load_out,
                                  double& length_out) {
    const std::size_t home = distances_.depot_node(depot);
    const std::uint64_t route = ++routes_seen_;
    typename Pricer::Load load = {};
    double length = 0;
    std::size_t previous = home;
    bool repeats = false;
    for (const std::int64_t index : stops) {
      if (index == padding) continue;
      const std::size_t stop = checked(index, loads_.size(), "retailer");
      repeats |= std::exchange(last_seen_[stop], route) == route;
      load = load + loads_[stop];
      length += between(std::exchange(previous, stop), stop);
    }
    if (previous == home) return 0;
    load_out = load;
    length_out = length + between(previous, home);
    if (repeats || length_out == no_road || !pricer_.can_drive(load.demand, length_out))
      return unlimited;
    return std::nullopt;
  }

  /// A pricer uses the tables of the thread that made it, and Python may call from any thread.
  const Pricer& pricer() {
    const StockTable* const own = &StockTable::of_this_thread();
    if (std::exchange(table_, own) != own) pricer_ = Pricer(instance_->model);
    return pricer_;
  }

  std::shared_ptr<const Instance> instance_;
  Pricer pricer_;
  const StockTable* table_ = &StockTable::of_this_thread();
  std::vector<typename Pricer::Load> loads_;
  Distances distances_;
  std::uint64_t routes_seen_ = 0;
  std::vector<std::uint64_t> last_seen_;  ///< For each retailer, the last route that had it.
};

py::cpp_function opening_cost_function(const std::shared_ptr<const Instance>& instance) {
  return py::cpp_function([instance, rules = DepotRules(*instance)](py::handle depots) {
    DepotSet used;
    for (const py::handle depot : py::tuple(py::reinterpret_borrow<py::object>(depots)))
      used.push_back(index_of(depot, instance->depots.size(), "depot"));
    std::ranges::sort(used);
    used.erase(std::unique(used.begin(), used.end()), used.end());
    return rules.allows(used) ? rules.opening_cost(used) : unlimited;
  });
}

py::cpp_function depot_cost_function(const std::shared_ptr<const Instance>& instance) {
  return py::cpp_function(
      [instance, terms = DepotTerms(*instance)](py::handle depot, py::handle retailers) {
        const std::size_t home = index_of(depot, instance->depots.size(), "depot");
        std::vector<std::size_t> served;
        for (const py::handle stop : py::tuple(py::reinterpret_borrow<py::object>(retailers)))
          served.push_back(index_of(stop, instance->retailers.size(), "retailer"));
        return terms.cost(home, served);
      });
}

/// Functions are quicker to call than methods, whose object must be looked up first.
py::tuple pricing_functions(const SharedInstance& given) {
  return with_pricer(given.instance->model, [&]<class Pricer>(const Pricer& pricer) -> py::tuple {
    const auto prices = std::make_shared<RoutePrices<Pricer>>(given.instance, pricer);
    const auto one = [prices](py::handle depot, py::handle retailers) {
      return prices->route_cost(depot, retailers);
    };
    const auto many = [prices](const py::buffer& depots, const py::buffer& stops,
                               const py::buffer& out) {
      const py::buffer_info homes = depots.request();
      const py::buffer_info rows = stops.request();
      const py::buffer_info costs = out.request(true);
      const std::size_t count = words_in(costs, 1).size();
      if (homes.size != costs.size || rows.ndim != 2 || rows.shape[0] != costs.size)
        throw py::value_error("expected as many rows of stops as depots");
      prices->route_costs(words_in(homes, 1), words_in(rows, 2),
                          {static_cast<double*>(costs.ptr), count});
    };
    return py::make_tuple(py::cpp_function(one), py::cpp_function(many),
                          opening_cost_function(given.instance),
                          depot_cost_function(given.instance));
  });
}

}  // namespace

void bind_pricer(py::module_& module) {
  module.def("pricing_functions", pricing_functions);
}

}  // namespace clrip::python
