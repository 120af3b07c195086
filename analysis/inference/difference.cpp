#include "analysis/inference/difference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/sample_size.hpp"

namespace clrip {
namespace {

/// In per cent. Past a tenfold rise, "13 times" is easier to read than "+1200%".
constexpr double largest_percentage = 900;

Difference summarise(std::vector<double> by_block, bool is_relative, SignedRankTest test) {
  const double effect = by_block.empty() ? 0 : mean(by_block);
  const std::optional<Interval> interval = mean_interval(by_block);
  return {std::move(by_block), is_relative, effect, interval, test};
}

/// Such as "12,870".
std::string with_thousands(double value) {
  std::string digits = fmt::format("{:.0f}", value);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string text_of(double value, const Difference& difference) {
  if (difference.is_ratio()) return with_thousands(std::max(0.0, 1 + value / 100));
  return fmt::format("{:+.2f}{}", value, difference.is_relative ? "%" : "");
}

}  // namespace

bool Difference::is_ratio() const {
  return is_relative && effect > largest_percentage;
}

std::size_t Difference::ties() const {
  return static_cast<std::size_t>(std::ranges::count(by_block, 0.0));
}

std::optional<std::size_t> Difference::pairs_to_show_sign(std::size_t comparisons) const {
  const std::optional<double> spread = standard_deviation(by_block);
  const auto needed =
      spread ? pairs_to_detect(std::abs(effect), *spread, comparisons) : std::nullopt;
  if (!needed) return std::nullopt;
  // The test leaves ties out, so it needs its fewest pairs among the others.
  const std::size_t untied = pairs() - ties();
  return std::max(*needed, (fewest_pairs(comparisons) * pairs() + untied - 1) / untied);
}

std::string Difference::effect_text() const {
  return by_block.empty() ? "n/a" : text_of(effect, *this) + (is_ratio() ? " times" : "");
}

std::string Difference::interval_text() const {
  if (!interval) return "n/a";
  return text_of(interval->low, *this) + " to " + text_of(interval->high, *this) +
         (is_ratio() ? " times" : "");
}

Cell Difference::effect_cell() const {
  return {effect_text(), by_block.empty() ? std::nullopt : std::optional(effect)};
}

SignedRankTest test_between(const Pairing& pairing, std::size_t first, std::size_t second) {
  std::vector<double> values;
  for (const std::vector<double>& block : pairing.blocks) {
    // As a share of the two values' mean, a win and an equal loss weigh the same.
    const double base = (std::abs(block[first]) + std::abs(block[second])) / 2;
    values.push_back(change(block[second], block[first], base, pairing.is_relative));
  }
  return wilcoxon(values);
}

Difference compare(const Pairing& pairing, std::size_t first, std::size_t second) {
  std::vector<double> changes;
  for (const std::vector<double>& block : pairing.blocks)
    changes.push_back(change(block[second], block[first], block[second], pairing.is_relative));
  return summarise(std::move(changes), pairing.is_relative, test_between(pairing, first, second));
}

Difference trend(const Pairing& pairing) {
  std::vector<double> changes;
  for (const std::vector<double>& block : pairing.centred()) {
    const auto steps = static_cast<double>(block.size() - 1);
    double covariance = 0;
    double variance = 0;
    for (std::size_t i = 0; i < block.size(); ++i) {
      const double position = static_cast<double>(i) - steps / 2;
      covariance += position * block[i];
      variance += position * position;
    }
    changes.push_back(std::abs(covariance) < 1e-9 ? 0 : steps * covariance / variance);
  }
  return summarise(changes, pairing.is_relative, wilcoxon(changes));
}

std::string fewest_pairs_text(std::size_t comparisons) {
  return comparisons == 1 ? fmt::format("a test needs at least {}", fewest_pairs(1))
                          : fmt::format("{} comparisons need at least {}", comparisons,
                                        fewest_pairs(comparisons));
}

std::string blocks_needed_text(const Pairing& pairing, std::size_t comparisons,
                               std::optional<std::size_t> estimate) {
  const std::size_t blocks = pairing.blocks.size();
  const bool is_enough = blocks >= fewest_pairs(comparisons);
  std::string text = is_enough ? ""
                               : fmt::format("Not enough data: {}, where {}.", pairing.basis(),
                                             fewest_pairs_text(comparisons));
  if (estimate) {
    text += fmt::format("{}At the spread seen, about {} {} would decide.", is_enough ? "" : " ",
                        std::max(*estimate, blocks + 1),
                        pairing.is_one_instance ? "replicates" : "instances");
  } else if (is_enough) {
    text += "The difference seen is so small that no number of instances is likely to decide.";
  }
  return text;
}

std::string p_text(double p) {
  return p < 1e-4 ? "<0.0001" : fmt::format("{:.2g}", p);
}

Cell p_cell(double p, std::size_t pairs, bool is_fair) {
  if (!is_fair) return {"no verdict"};
  return pairs >= fewest_pairs(1) ? Cell{p_text(p), p} : Cell{"not enough data"};
}

}  // namespace clrip
