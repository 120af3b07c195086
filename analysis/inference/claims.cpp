#include "analysis/inference/claims.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/inference/design.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

class Collector {
 public:
  Collector(const Observations& observations, const Assertion& assertion,
            std::vector<Evidence>& evidence)
      : observations_(observations), assertion_(assertion), evidence_(evidence) {}

  void collect(Sample sample) {
    std::erase_if(sample, [&](const Observation* one) {
      return std::ranges::any_of(assertion_.where, [&](const auto& condition) {
        const std::string level = observations_.study().level(one->run, condition.first);
        return !level.empty() && std::ranges::count(condition.second, level) == 0;
      });
    });
    const std::size_t before = evidence_.size();
    for (const Group& stratum : observations_.group(sample, assertion_.at_every)) {
      place_ = assertion_.at_every.empty()
                   ? ""
                   : " at " + describe_levels(assertion_.at_every, stratum.levels);
      if (assertion_.kind == "better") {
        add_pair(describe_levels(assertion_.subject), having(stratum.members, assertion_.subject),
                 describe_levels(assertion_.rival), having(stratum.members, assertion_.rival));
      } else if (assertion_.kind == "best") {
        add_rivals(stratum.members);
      } else {
        add_trend(stratum.members);
      }
    }
    if (evidence_.size() == before) evidence_.push_back({"no runs to compare", {}, {}});
  }

 private:
  /// Unlike a filter, a subject must have the settings that name it.
  [[nodiscard]] Sample having(Sample sample, const Levels& levels) const {
    std::erase_if(sample, [&](const Observation* one) {
      return std::ranges::any_of(levels, [&](const auto& level) {
        return observations_.study().level(one->run, level.first) != level.second;
      });
    });
    return sample;
  }

  [[nodiscard]] std::vector<Group> levels_along(const Sample& sample,
                                                const std::vector<std::string>& keys) const {
    std::vector<Group> groups = observations_.group(sample, keys);
    std::erase_if(groups, [](const Group& group) { return join(group.levels, "").empty(); });
    return groups;
  }

  void add_pair(const std::string& name, const Sample& runs, const std::string& rival,
                const Sample& rival_runs, bool is_needed = true) {
    const Pairing pairing = pair_up(observations_, {runs, rival_runs}, assertion_.value);
    evidence_.push_back(
        {fmt::format("{} of {} against {}{}", assertion_.value, name, rival, place_), pairing,
         compare(pairing, 0, 1), assertion_.kind != "rises", is_needed});
  }

  void add_rivals(const Sample& sample) {
    std::vector<std::string> keys;
    for (const auto& level : assertion_.subject) keys.push_back(level.first);
    const std::string name = describe_levels(assertion_.subject);
    for (const Group& rival : levels_along(sample, keys)) {
      const std::string rival_name = describe_levels(keys, rival.levels);
      if (rival_name != name)
        add_pair(name, having(sample, assertion_.subject), rival_name, rival.members);
    }
  }

  void add_trend(const Sample& sample) {
    const std::vector<Group> steps = levels_along(sample, {assertion_.axis});
    if (steps.size() < 2) return;
    const Pairing pairing = pair_up(observations_, members_of(steps), assertion_.value);
    evidence_.push_back(
        {fmt::format("trend of {} as {} goes from {} to {}{}", assertion_.value, assertion_.axis,
                     steps.front().levels[0], steps.back().levels[0], place_),
         pairing, trend(pairing), assertion_.kind == "falls"});
    for (std::size_t i = 1; steps.size() > 2 && i < steps.size(); ++i) {
      add_pair(assertion_.axis + '=' + steps[i].levels[0], steps[i].members, steps[i - 1].levels[0],
               steps[i - 1].members, false);
    }
  }

  const Observations& observations_;
  const Assertion& assertion_;
  std::vector<Evidence>& evidence_;
  std::string place_;
};

std::string wording_of(const ClaimSpec& claim) {
  if (!claim.text.empty()) return claim.text;
  std::vector<std::string> parts;
  for (const Assertion& part : claim.parts) {
    const std::string subject = describe_levels(part.subject);
    if (part.kind == "best") {
      parts.push_back(fmt::format("{} has the lowest {}", subject, part.value));
    } else if (part.kind == "better") {
      parts.push_back(fmt::format("{} has a lower {} than {}", subject, part.value,
                                  describe_levels(part.rival)));
    } else {
      parts.push_back(fmt::format("{} {} along {}", part.value, part.kind, part.axis));
    }
  }
  return join(parts, ", and ");
}

Verdict decide(std::string claim, std::vector<Evidence> evidence) {
  std::vector<double> raw(evidence.size());
  std::ranges::transform(evidence, raw.begin(),
                         [](const Evidence& one) { return one.comparison.test.p; });
  const std::vector<double> adjusted = holm(raw);
  for (std::size_t i = 0; i < evidence.size(); ++i) evidence[i].p = adjusted[i];
  const auto contradicts = [](const Evidence& one) {
    return one.p < significance && !one.agrees();
  };
  std::ranges::stable_sort(evidence, {}, [&](const Evidence& one) {
    const double p = one.comparison.test.p;
    const double lean = one.expects_less ? -one.comparison.effect : one.comparison.effect;
    return std::tuple(!contradicts(one), !one.is_needed, one.comparison.pairs >= fewest_pairs,
                      one.agrees(), one.agrees() ? -p : p, lean);
  });
  const Evidence& decisive = evidence.front();
  const char* outcome = decisive.p >= significance ? "inconclusive"
                        : decisive.agrees()        ? "supported"
                                                   : "contradicted";
  return {std::move(claim), outcome, std::move(evidence)};
}

std::vector<Cell> cells_of(const Evidence& one) {
  const Comparison& comparison = one.comparison;
  const bool is_enough = comparison.pairs >= fewest_pairs;
  const std::string shortfall = one.pairing.runs.shortfall();
  return {{one.subject},
          {comparison.effect_text(),
           comparison.pairs > 0 ? std::optional(comparison.effect) : std::nullopt},
          {comparison.interval_text()},
          Cell::fixed(comparison.test.effect, 2),
          is_enough ? Cell{p_text(one.p), one.p} : Cell{"not enough data"},
          {one.pairing.basis() + (shortfall.empty() ? "" : "; " + shortfall)}};
}

const std::vector<std::string> evidence_header = {"comparison",    "effect",   "95% interval",
                                                  "rank-biserial", "p (Holm)", "basis"};

}  // namespace

bool Evidence::agrees() const {
  return expects_less ? comparison.test.effect < 0 : comparison.test.effect > 0;
}

std::string Verdict::reason() const {
  const Evidence& one = evidence.front();
  const std::string which = evidence.size() == 1        ? "Evidence"
                            : outcome == "contradicted" ? "Strongest evidence against"
                                                        : "Weakest evidence for";
  if (one.comparison.pairs < fewest_pairs) {
    return fmt::format("Not enough data: {}, where a test needs {}. Seen so far, {}: {}.{}",
                       one.pairing.basis(), fewest_pairs, one.subject, one.comparison.effect_text(),
                       one.pairing.caveats());
  }
  return fmt::format("{}, {}: {} (95% interval {}; p {}; {}).{}", which, one.subject,
                     one.comparison.effect_text(), one.comparison.interval_text(), p_text(one.p),
                     one.pairing.basis(),
                     power_warning(one.comparison.pairs, evidence.size()) + one.pairing.caveats());
}

std::vector<Verdict> judge_claims(const Observations& observations) {
  std::vector<Verdict> verdicts;
  for (const ClaimSpec& claim : observations.study().claims) {
    for (const Group& group : observations.group(observations.compared(), claim.separately_for)) {
      std::vector<Evidence> evidence;
      for (const Assertion& part : claim.parts)
        Collector(observations, part, evidence).collect(group.members);
      const std::string place = describe_levels(claim.separately_for, group.levels);
      verdicts.push_back(decide(wording_of(claim) + (place.empty() ? "" : " (" + place + ')'),
                                std::move(evidence)));
    }
  }
  return verdicts;
}

Table verdict_table(const std::vector<Verdict>& verdicts) {
  Table table{"verdicts", "Verdicts, each with its decisive comparison", evidence_header};
  table.header.insert(table.header.begin(), {"claim", "verdict"});
  for (const Verdict& verdict : verdicts) {
    std::vector<Cell>& row = table.rows.emplace_back(cells_of(verdict.evidence.front()));
    row.insert(row.begin(), {Cell{verdict.claim}, Cell{verdict.outcome}});
  }
  return table;
}

Table evidence_table(const std::vector<Verdict>& verdicts) {
  Table table{"evidence", "Every comparison behind the verdicts", evidence_header};
  table.header.insert(table.header.begin(), "claim");
  for (const Verdict& verdict : verdicts) {
    for (const Evidence& one : verdict.evidence) {
      std::vector<Cell>& row = table.rows.emplace_back(cells_of(one));
      row.insert(row.begin(), Cell{verdict.claim});
    }
  }
  return table;
}

}  // namespace clrip
