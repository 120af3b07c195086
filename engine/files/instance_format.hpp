#pragma once

#include <filesystem>
#include <string_view>

namespace clrip {

enum class InstanceFormat { yaml, json, prodhon, akca, cordeau, vrplib, solomon, unknown };

/// Goes by the content. The extension decides only where that fits no format, so that a damaged
/// file still gets its own reader's message.
InstanceFormat format_of(std::string_view text, const std::filesystem::path& file);

inline constexpr const char* unknown_format_message =
    "this is not an instance in a format that clrip knows: its own YAML or JSON, Prodhon's .dat, "
    "Schneider and Löffler's JSON, Akca's, Cordeau's, or VRPLIB's .vrp";

}  // namespace clrip
