#pragma once

#include <memory>
#include <span>

#include "clrip/detail/fleet_pricer.hpp"
#include "clrip/detail/served.hpp"

namespace clrip {

/// The pricer of one vehicle under a model that has terms. It adds those of a route to what the
/// model's other pricer asks. Its copies share their formulas, and so must stay on one thread.
///
/// A call throws InputError where an amount is negative or not finite.
class TermPricer : public RouteLimits {
 public:
  struct Load : Served {
    double mean = 0;  ///< Of the lead-time demand, like the variance.
    double variance = 0;
    /// Only where the model `has_stock_items`. Other models then do not pay for copying it.
    std::shared_ptr<const StockPricer::Load> stock = nullptr;

    Load operator+(const Load& other) const {
      Load both{Served::operator+(other), mean + other.mean, variance + other.variance};
      if (stock || other.stock) [[unlikely]]
        both.stock = stock_with(other);
      return both;
    }

    [[nodiscard]] std::shared_ptr<const StockPricer::Load> stock_with(const Load& other) const;
  };

  explicit TermPricer(const Model& model, QuantityMethod method = QuantityMethod::secant);

  [[nodiscard]] Load load_of(const Retailer& retailer) const;

  /// `unlimited` where an amount is above its `max_each`.
  [[nodiscard]] double cost(const Load& load, double length) const;

  /// This heeds no limit, and sets the amounts of the route terms that have a price or a limit.
  double cost(const Load& load, double length, Amounts& amounts) const;

  /// For figures that no real route need have. It heeds no limit, and leaves a bad amount out.
  [[nodiscard]] double rough_cost(const Load& load, double length) const;

  void costs(std::span<const Load> loads, std::span<const double> lengths,
             std::span<double> out) const {
    for (std::size_t i = 0; i < loads.size(); ++i) out[i] = cost(loads[i], lengths[i]);
  }

  [[nodiscard]] double floor(double demand, double length) const {
    return (stock_ != nullptr ? stock_->floor(demand, length) : plain_->floor(demand, length)) +
           length * (per_length_ + per_haul_ * demand);
  }

  /// Without the terms.
  [[nodiscard]] double haulage_rate(double all_demand, double length) const;

 private:
  struct Parts;

  double without_terms(const Load& load, double length, double& quantity) const;
  double with_stock_items(const Load& load, double length, double& quantity) const;

  std::shared_ptr<const Parts> parts_;
  // These point into the parts.
  const AnyVehicle* plain_;
  const StockPricer* stock_;
  // What the terms surely cost for a unit of length, and of length times demand.
  double per_length_ = 0;
  double per_haul_ = 0;
};

}  // namespace clrip
