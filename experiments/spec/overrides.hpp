#pragma once

// Changes a parsed spec from the command line.

#include <span>
#include <string>

#include "engine/algorithms/algorithm.hpp"
#include "engine/files/documents/assignments.hpp"

namespace clrip {

/// The keys at the top of a spec.
const std::vector<std::string>& spec_keys();

/// Gives `algorithms` and `instances` their full form: lists of maps.
void normalise(Node& spec);

/// Applies one `--set KEY=VALUE` to a normalised spec. KEY is a dotted path or its short form.
void apply_override(Node& spec, const std::string& text, std::span<const Algorithm> algorithms);

}  // namespace clrip
