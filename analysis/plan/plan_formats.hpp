#pragma once

// The files that a plan can be written as, by their extensions.

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "clrip/solve.hpp"
#include "engine/support/location.hpp"

namespace clrip {

struct PlanFormat {
  enum class Kind { solution, stops, map };

  Kind kind;
  std::string_view extension;
  /// Throws InputError where gnuplot is needed and fails.
  std::string (*write)(const Instance&, const Outcome&);

  /// The format of the file, among those of one kind or of all. Throws InputError at `where` for
  /// any other extension, and where the instance's plans cannot be written in that format.
  static const PlanFormat& of(const std::filesystem::path& file, std::optional<Kind> among,
                              const Instance& instance, const Location& where);
};

}  // namespace clrip
