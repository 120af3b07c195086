#pragma once

#include <string>
#include <vector>

#include "analysis/inference/pairing.hpp"
#include "analysis/tables/table.hpp"

namespace clrip {

/// One comparison that a claim rests on.
struct Evidence {
  std::string subject;
  Pairing pairing;
  Comparison comparison;
  bool expects_less = true;
  /// A step along an axis can contradict a trend, but need not be significant to support it.
  bool is_needed = true;
  double p = 1;  ///< Holm-adjusted within the claim.

  [[nodiscard]] bool agrees() const;
};

struct Verdict {
  std::string claim;
  std::string outcome;  ///< "supported", "contradicted" or "inconclusive".
  /// The decisive one first: the strongest contradiction, or else the weakest support.
  std::vector<Evidence> evidence;

  /// One or two sentences with the effect, its interval and the p-value.
  [[nodiscard]] std::string reason() const;
};

std::vector<Verdict> judge_claims(const Observations& observations);

/// A row for each verdict, and a row for each piece of evidence.
Table verdict_table(const std::vector<Verdict>& verdicts);
Table evidence_table(const std::vector<Verdict>& verdicts);

}  // namespace clrip
