#pragma once

#include "benchmarks/genome_sample.hpp"
#include "engine/algorithms/eea/evolution.hpp"

namespace clrip::bench {

/// The pairs that the decoder prices in a run of `eea` at its defaults, from after so many
/// generations. Without the caches, that is every pair that the run asks about.
GenomeSample stream_of_run(const Instance& instance, std::size_t generations, bool cache);

/// The share of the CPU time of such a run that this decoder takes, the first population aside.
double share_of_run(const Instance& instance, const Operator& decoder, const Settings& settings);

}  // namespace clrip::bench
