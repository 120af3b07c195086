#pragma once

#include <filesystem>
#include <optional>

#include "engine/algorithms/algorithm.hpp"
#include "engine/files/documents/assignments.hpp"

namespace clrip {

/// Checks an algorithm's parameters as they were typed, and fills in the defaults. Throws
/// InputError at the faulty key, or at `where` if the parameters do not go together.
Settings configure(const Algorithm& algorithm, const Assignments& assignments,
                   const Location& where);

bool has_memory_limit(const Settings& settings);

/// The name of the parameter by which the algorithm takes a start, if it has one.
std::optional<std::string> start_key_of(const Algorithm& algorithm);

/// The same, but it throws InputError at `where` if there is none.
std::string needed_start_key(const Algorithm& algorithm, const Location& where);

/// The file that this parameter names in the settings, if any.
std::optional<std::filesystem::path> start_file_in(const Algorithm& algorithm,
                                                   const Settings& settings);

/// The settings, with that file read for the instance. Throws a located InputError. `warnings`, if
/// given, is told of the names that the instance lacks.
Settings with_start_read(const Algorithm& algorithm, Settings settings, const Instance& instance,
                         std::vector<std::string>* warnings = nullptr);

/// `configure`, for a run that begins with a start which is no file.
Settings configure_with(Start start, const Algorithm& algorithm, Assignments assignments,
                        const Instance& instance);

}  // namespace clrip
