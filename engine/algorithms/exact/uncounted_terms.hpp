#pragma once

#include <optional>

#include "engine/model/reference_terms.hpp"
#include "engine/model/term_floors.hpp"

namespace clrip::exact {

/// The part of the depots' terms that the columns leave out. The instance must outlive it.
class UncountedTerms {
 public:
  explicit UncountedTerms(const Instance& instance);
  UncountedTerms(const UncountedTerms&) = delete;
  UncountedTerms& operator=(const UncountedTerms&) = delete;

  /// Of the terms that have such a part, or a limit that is no row of the programs.
  [[nodiscard]] std::vector<std::string> names() const;

  /// What that part costs if the retailers have these depots; `unlimited` if a limit is broken.
  [[nodiscard]] double cost(std::span<const std::size_t> depots) const;

 private:
  const Instance& instance_;
  // These are set only if a depot has a term to heed.
  Instance with_one_vehicle_;
  std::optional<TermFloors> floors_;
  std::optional<ReferenceTerms> reference_;
};

}  // namespace clrip::exact
