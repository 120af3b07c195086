#pragma once

#include <string>

#include "clrip/algorithm.hpp"
#include "clrip/operators.hpp"

namespace clrip {
class Catalogue;
}

namespace clrip::bench {

/// The paper's kind of instance, with 10 depots up to 1000 retailers and 100 beyond.
Instance paper_instance(std::size_t retailers);

void register_pricing();
/// The pricer that a search of this instance uses, on routes of its own retailers.
void register_pricer(const std::string& name, const Instance& instance);
/// EEA's decoders and those among `further`, on random genomes. EEA must support the instance.
void register_evaluation(const std::string& name, const Instance& instance,
                         std::span<const Operator> further);
/// The same on the genomes of a real run, and each one's share of a run's time.
void register_streams(const std::string& name, const Instance& instance,
                      std::span<const Operator> further);
/// Whole runs of an algorithm at its defaults, under "run/ALGORITHM/NAME".
void register_runs(const Algorithm& algorithm, const std::string& name, const Instance& instance);
/// What a worker adds to each run of a plug-in's algorithm, under "worker/ALGORITHM".
void register_worker(const Catalogue& catalogue, const Algorithm& algorithm);
void register_search();
void register_runner();

}  // namespace clrip::bench
