#include "experiments/tune/space.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/files/assignments.hpp"
#include "engine/support/text.hpp"
#include "experiments/study.hpp"

namespace clrip {

Dimension::Dimension(Node node, std::span<const SettingSpec> declared) : node_(std::move(node)) {
  if (node_.is_map()) {
    read_range(declared);
    return;
  }
  for (const Node& item : node_.items()) {
    choices_.push_back(item.scalar());
    is_ordered_ = is_ordered_ && parse_number(item.text).has_value();
  }
  if (is_ordered_)
    std::ranges::stable_sort(choices_, {},
                             [](const std::string& text) { return parse_number(text); });
}

void Dimension::read_range(std::span<const SettingSpec> declared) {
  // A range with step or levels is a list by now. They are named so that a misspelling finds them.
  node_.allow_only({"min", "max", "step", "levels", "scale", "type"});
  min_ = coordinate(node_.at("min"));
  max_ = coordinate(node_.at("max"));
  const Node* scale = node_.find("scale");
  const Node* type = node_.find("type");
  is_logarithmic_ = scale != nullptr && choice_of(*scale, {"linear", "log"}) == "log";
  is_whole_ = type != nullptr && choice_of(*type, {"real", "integer"}) == "integer";
  const auto spec = std::ranges::find(declared, key(), &SettingSpec::name);
  is_whole_ = is_whole_ || (spec != declared.end() && spec->type == SettingSpec::Type::integer);
  if (min_ >= max_) node_.fail("min must be below max");
  if (is_logarithmic_ && min_ <= 0) node_.fail("a logarithmic range must start above 0");
  if (is_whole_ && (min_ != std::floor(min_) || max_ != std::floor(max_)))
    node_.fail("min and max must be whole numbers");
}

std::vector<Node> Dimension::extremes() const {
  if (choices_.empty()) return {value_at(0), value_at(1)};
  std::vector<Node> values;
  for (const std::string& choice : choices_)
    values.push_back(value_at(position_of(choice).value_or(0)));
  return values;
}

long double Dimension::scaled(double value) const {
  return is_logarithmic_ ? std::log(static_cast<long double>(value)) : value;
}

Node Dimension::value_at(double position) const {
  Node value{.kind = Node::Kind::scalar, .key = key(), .where = node_.where};
  if (!choices_.empty()) {
    value.text =
        choices_[std::min(static_cast<std::size_t>(position * static_cast<double>(choices_.size())),
                          choices_.size() - 1)];
    return value;
  }
  const long double along = scaled(min_) + position * (scaled(top()) - scaled(min_));
  const auto exact = static_cast<double>(is_logarithmic_ ? std::exp(along) : along);
  // Round to four significant digits, or more if the range is narrow beside its values, so that
  // about a thousand values stay distinct. Rounding can cross a bound, hence the clamp below.
  int digits = 4;
  for (double width = max_ - min_; width < std::abs(exact) && digits < 17; width *= 10) ++digits;
  const double rounded = is_whole_
                             ? std::floor(exact + 1e-9)
                             : parse_number(fmt::format("{:.{}g}", exact, digits)).value_or(exact);
  value.text = format_number(std::clamp(rounded, min_, max_));
  return value;
}

std::optional<double> Dimension::position_of(const std::string& value) const {
  for (std::size_t i = 0; i < choices_.size(); ++i) {
    if (same_level(choices_[i], value))
      return (static_cast<double>(i) + 0.5) / static_cast<double>(choices_.size());
  }
  const std::optional<double> number = parse_number(value);
  if (!choices_.empty() || !number || *number < min_ || *number > max_) return std::nullopt;
  return static_cast<double>((scaled(*number + (is_whole_ ? 0.5 : 0)) - scaled(min_)) /
                             (scaled(top()) - scaled(min_)));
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
