#pragma once

// Gets timings from a result file of Google Benchmark, or by running two programs in turns.

#include <array>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace clrip::bench {

/// The seconds of each repetition, by the benchmark's name.
using Timings = std::map<std::string, std::vector<double>>;

/// Throws a located InputError if the file is not Google Benchmark's JSON.
Timings read_timings(const std::filesystem::path& file);

/// Times each benchmark that both programs have so many times in each. The two runs of a round come
/// straight after each other, and take turns to go first. `options` go to both programs.
std::array<Timings, 2> time_in_turns(const std::array<std::string, 2>& programs,
                                     const std::vector<std::string>& options, std::size_t rounds);

}  // namespace clrip::bench
