#include "experiments/tune/space.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/files/documents/assignments.hpp"
#include "engine/support/order.hpp"
#include "engine/support/text.hpp"
#include "experiments/study.hpp"

namespace clrip {

Dimension::Dimension(Node node, std::span<const SettingSpec> declared) : node_(std::move(node)) {
  if (node_.is_map()) {
    read_range(declared);
    return;
  }
  for (const Node& item : node_.items()) {
    is_ordered_ = parse_number(item.scalar()).has_value() && is_ordered_;
    choices_.emplace_back(item).key = key();
  }
  if (is_ordered_)
    sort_rising(choices_, [](const Node& item) { return parse_number(item.text).value_or(0); });
}

void Dimension::read_range(std::span<const SettingSpec> declared) {
  const auto spec = std::ranges::find(declared, key(), &SettingSpec::name);
  range_ = {node_, spec != declared.end() && spec->type == SettingSpec::Type::integer};
  if (range_.min >= range_.max) node_.fail("min must be below max");
  if (range_.is_whole &&
      (range_.min != std::floor(range_.min) || range_.max != std::floor(range_.max)))
    node_.fail("min and max must be whole numbers");
}

std::vector<Node> Dimension::extremes() const {
  return choices_.empty() ? std::vector{value_at(0), value_at(1)} : choices_;
}

Node Dimension::value_at(double position) const {
  if (!choices_.empty()) {
    return choices_[std::min(
        static_cast<std::size_t>(position * static_cast<double>(choices_.size())),
        choices_.size() - 1)];
  }
  Node value{.kind = Node::Kind::scalar, .key = key(), .where = node_.where};
  const double exact = range_.along(position, top());
  // Round to four significant digits, or more if the range is narrow beside its values, so that
  // about a thousand values stay distinct. Rounding can cross a bound, hence the clamp below.
  int digits = 4;
  for (double width = range_.max - range_.min; width < std::abs(exact) && digits < 17; width *= 10)
    ++digits;
  const double rounded = range_.is_whole
                             ? std::floor(exact + 1e-9)
                             : parse_number(fmt::format("{:.{}g}", exact, digits)).value_or(exact);
  value.text = format_number(std::clamp(rounded, range_.min, range_.max));
  return value;
}

std::optional<double> Dimension::position_of(const std::string& value) const {
  for (std::size_t i = 0; i < choices_.size(); ++i) {
    if (same_level(choices_[i].text, value))
      return (static_cast<double>(i) + 0.5) / static_cast<double>(choices_.size());
  }
  const std::optional<double> number = parse_number(value);
  if (!choices_.empty() || !number || *number < range_.min || *number > range_.max)
    return std::nullopt;
  return range_.share_at(*number + (range_.is_whole ? 0.5 : 0), top());
}

double Dimension::near(double position, double spread, Random& random) const {
  if (!is_ordered_) return random.chance(std::min(1.0, 1.5 * spread)) ? random.unit() : position;
  // Three uniform draws make a bell with a standard deviation of 1/2. Clamping lets the ends of a
  // range, where the best value often lies, be tried exactly.
  double bell = -1.5;
  for (int i = 0; i < 3; ++i) bell += random.unit();
  return std::clamp(position + 2 * spread * bell, 0.0, 1.0);
}

}  // namespace clrip
