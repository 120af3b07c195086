#include "analysis/inference/difference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/statistics/descriptive.hpp"
#include "analysis/statistics/repeated_looks.hpp"
#include "analysis/statistics/sample_size.hpp"

namespace clrip {
namespace {

/// In per cent. Past a tenfold rise, "13 times" is easier to read than "+1200%".
constexpr double largest_percentage = 900;
/// Logarithms that are closer than this belong to values that are `nearly_equal`.
constexpr double rounding_of_logarithms = 1e-9;

/// Allowing for every look costs about as many pairs as so many more comparisons would.
constexpr std::size_t comparisons_that_looks_cost = 10;

/// Such as "12,870" or "0.95".
std::string factor_text(double factor) {
  if (factor < 10 || factor > 1e15) return Cell::significant(factor).text;
  std::string digits = fmt::format("{:.0f}", factor);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string text_of(double value, const Difference& difference) {
  if (difference.is_ratio()) return factor_text(1 + value / 100);
  // Rounding must not turn a small change into none, or a large fall into one of 100%.
  const double nearest = std::min(std::abs(value), std::abs(value + 100));
  const int decimals =
      nearest == 0 ? 2 : std::clamp(-static_cast<int>(std::floor(std::log10(nearest))), 2, 12);
  return fmt::format("{:+.{}f}{}", value + 0.0, decimals,
                     difference.scale == Difference::Scale::plain ? "" : "%");
}

std::optional<Interval> shown_interval(const Difference& difference, double risk) {
  const std::optional<Interval> found = difference.interval_at(risk);
  if (!found) return std::nullopt;
  return Interval{difference.as_shown(found->low), difference.as_shown(found->high)};
}

}  // namespace

Difference::Difference(const Pairing& pairing, std::size_t first, std::size_t second)
    : is_sequential(pairing.is_sequential()) {
  if (pairing.blocks.empty()) return;
  if (pairing.logarithms.empty()) {
    std::vector<double> sizes = pairing.column(second);
    for (double& size : sizes) size = std::abs(size);
    const double base = mean(sizes);
    if (pairing.is_relative && base > 0) scale = Scale::share;
    for (const std::vector<double>& block : pairing.blocks)
      by_block.push_back(change(block[second], block[first], base, scale == Scale::share));
  } else {
    scale = Scale::ratio;
    for (const std::vector<double>& block : pairing.logarithms) {
      const double step = block[first] - block[second];
      by_block.push_back(std::abs(step) <= rounding_of_logarithms ? 0 : step);
    }
  }
  effect = as_shown(mean(by_block));
  if (pairs() < fewest_pairs) return;
  p_alone = PairedTest(by_block).p();
  if (is_sequential) p_alone = p_after_looks(p_alone, pairs());
  p = p_alone;
  interval = shown_interval(*this, significance);
}

std::optional<Interval> Difference::interval_at(double risk) const {
  const std::optional<double> now = is_sequential ? risk_of_one_look(risk, pairs()) : risk;
  if (!now || pairs() < fewest_pairs) return std::nullopt;
  return PairedTest(by_block).interval(*now);
}

std::size_t Difference::ties() const {
  return static_cast<std::size_t>(std::ranges::count(by_block, 0.0));
}

bool Difference::is_significant() const {
  return p < significance;
}

bool Difference::is_within(double margin) const {
  return interval && std::max(-interval->low, interval->high) < margin;
}

double Difference::as_shown(double value) const {
  return scale == Scale::ratio ? 100 * std::expm1(value) : value;
}

std::optional<std::size_t> Difference::pairs_to_tell_from(double limit,
                                                          std::size_t comparisons) const {
  const std::optional<double> spread = standard_deviation(by_block);
  if (!spread || (scale == Scale::ratio && limit <= -100)) return std::nullopt;
  const double target = scale == Scale::ratio ? std::log1p(limit / 100) : limit;
  return pairs_to_detect(std::abs(mean(by_block) - target), *spread,
                         comparisons * (is_sequential ? comparisons_that_looks_cost : 1));
}

bool Difference::is_ratio() const {
  return scale == Scale::ratio && effect > largest_percentage;
}

std::string Difference::effect_text() const {
  return by_block.empty() ? "n/a" : text_of(effect, *this) + (is_ratio() ? " times" : "");
}

std::string Difference::interval_text() const {
  if (!interval) return "n/a";
  return text_of(interval->low, *this) + " to " + text_of(interval->high, *this) +
         (is_ratio() ? " times" : "");
}

std::string Difference::effect_and_interval_text() const {
  return effect_text() + (interval ? " (" + interval_text() + ')' : "");
}

Cell Difference::effect_cell() const {
  return {effect_text(), by_block.empty() ? std::nullopt : std::optional(effect)};
}

Cell Difference::interval_cell() const {
  Cell cell{interval_text()};
  cell.ends.emplace();
  if (interval) cell.ends = {{interval->low, interval->high}};
  return cell;
}

void adjust_together(std::span<Difference* const> family) {
  std::vector<Difference*> tested;
  std::vector<double> p_values;
  for (Difference* one : family) {
    if (!one->interval) continue;
    tested.push_back(one);
    p_values.push_back(one->p_alone);
  }
  p_values = holm(p_values);
  const auto open = std::ranges::count_if(p_values, [](double p) { return p >= significance; });
  for (std::size_t i = 0; i < tested.size(); ++i) {
    Difference& one = *tested[i];
    const auto count = static_cast<double>(tested.size());
    one.interval = shown_interval(one, significance / count);
    one.p = p_values[i];
    if (!one.is_significant() || !one.interval) continue;
    const Interval narrow =
        shown_interval(one, significance / std::max(1.0, static_cast<double>(open)))
            .value_or(*one.interval);
    if (one.effect > 0) one.interval->low = narrow.low;
    if (one.effect <= 0) one.interval->high = narrow.high;
  }
}

std::string fewest_pairs_text() {
  return fmt::format("a test needs at least {}", fewest_pairs);
}

bool is_practical(const Pairing& pairing, std::optional<std::size_t> blocks) {
  constexpr std::size_t always_practical = 500;
  return blocks && *blocks <= std::max(always_practical, 4 * pairing.blocks.size());
}

std::string blocks_needed_text(const Pairing& pairing, std::optional<std::size_t> estimate) {
  const std::size_t blocks = pairing.blocks.size();
  const bool is_enough = blocks >= fewest_pairs;
  std::string text = is_enough ? ""
                               : fmt::format("Not enough data: {}, where {}.", pairing.basis(),
                                             fewest_pairs_text());
  const char* unit = pairing.is_one_instance ? "replicates" : "instances";
  if (estimate && is_practical(pairing, estimate)) {
    text += fmt::format("{}At the spread seen, about {} {} would decide.", is_enough ? "" : " ",
                        std::max(*estimate, blocks + 1), unit);
  } else if (is_enough) {
    text += fmt::format("At the spread seen, no practical number of {} would decide.", unit);
  }
  return text;
}

std::string p_text(double p) {
  if (p < 1e-4) return "<0.0001";
  const std::string text = fmt::format("{:.2g}", p);
  return text == "0.05" && p < significance ? "<0.05" : text;
}

}  // namespace clrip
