#pragma once

#include <string>
#include <vector>

#include "analysis/inference/ranking.hpp"
#include "analysis/tables/table.hpp"

// A ranking as its reader gets it. Those but `findings_on_missing` need one that has places.

namespace clrip {

Table ranking_table(const Ranking& ranking, const std::string& study);

/// On the settings that are not ranked, or on why none is.
std::vector<std::string> findings_on_missing(const Ranking& ranking);

/// On the leader, as run and at equal time.
std::vector<std::string> findings_on_leader(const Ranking& ranking);

/// Sentences that name the settings which lack results, and say if they were cheaper where they had
/// one. Empty where none does.
std::string failures_text(const Ranking& ranking);

/// Where some settings that are not ruled out would be, if each were the leader's only rival: a
/// sentence that says so, after a space. A claim on just that pair would otherwise seem to
/// disagree.
std::string multiplicity_text(const Ranking& ranking);

}  // namespace clrip
