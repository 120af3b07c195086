#include "engine/algorithms/eea/breeder.hpp"

#include <fmt/format.h>

#include <stdexcept>

#include "engine/support/text.hpp"

namespace clrip::eea {

Breeder::Breeder(const OperatorContext& context, const ChosenOperators& chosen)
    : context_(context),
      depot_crossover_(chosen[0]),
      depot_mutation_(chosen[1]),
      order_crossover_(chosen[2]),
      order_mutation_(chosen[3]),
      open_(context.instance),
      is_seen_(context.instance.retailers.size()) {}

void Breeder::check(Half half, const Operator& maker, Genes child) {
  const auto fail = [&](const std::string& cause) {
    throw std::runtime_error(fmt::format("the {} {} made an invalid genome: {}",
                                         parameter_of(maker), in_quotes(maker.name), cause));
  };
  if (child.size() != is_seen_.size())
    fail(fmt::format("it has {} genes for {} retailers", child.size(), is_seen_.size()));
  const std::size_t values = half == Half::l ? context_.instance.depots.size() : child.size();
  SiteIndex largest = 0;
  for (const SiteIndex gene : child) largest = std::max(largest, gene);
  if (largest >= values) {
    fail(fmt::format("it holds {}, but the {} are numbered from 0 to {}", largest,
                     half == Half::l ? "depots" : "retailers", values - 1));
  }
  if (half == Half::l) return;
  std::ranges::fill(is_seen_, 0);
  std::uint8_t* const is_seen = is_seen_.data();
  for (const SiteIndex gene : child) {
    if (is_seen[gene] != 0) fail(fmt::format("it holds {} twice, so it is no permutation", gene));
    is_seen[gene] = 1;
  }
}

bool Breeder::is_affordable(Genes depots) {
  if (context_.instance.model.budget == unlimited) return true;
  open_.clear();
  for (const SiteIndex depot : depots) {
    if (open_.is_open(depot)) continue;
    if (!open_.admits(depot)) return false;
    open_.open(depot);
  }
  return true;
}

}  // namespace clrip::eea
