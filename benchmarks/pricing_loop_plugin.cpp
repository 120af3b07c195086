#include "benchmarks/pricing_loop.hpp"

CLRIP_PLUGIN(plugin) {
  plugin.algorithms.push_back(clrip::bench::pricing_loop("pricing_loop"));
}
