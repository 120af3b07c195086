#include "experiments/spec/ranges.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/files/assignments.hpp"
#include "engine/support/text.hpp"
#include "generators/generator.hpp"

namespace clrip {
namespace {

constexpr double most_levels = 10'000;
/// Levels that the user did not fix by a step get so many digits, if that keeps them apart.
constexpr int chosen_digits = 3;
/// A double holds so many decimal digits exactly, so rounding to them turns 0.1 + 0.2 into 0.3.
constexpr int exact_digits = 15;

double rounded(long double value, int digits) {
  return parse_number(fmt::format("{:.{}g}", static_cast<double>(value), digits)).value();
}

class Range {
 public:
  Range(const Node& node, bool is_whole) : node_(node), is_whole_(is_whole) {
    node.allow_only({"min", "max", "step", "levels", "scale", "type"});
    min_ = coordinate(node.at("min"));
    max_ = coordinate(node.at("max"));
    if (const Node* scale = node.find("scale"))
      is_logarithmic_ = choice_of(*scale, {"linear", "log"}) == "log";
    if (const Node* type = node.find("type"))
      is_whole_ = is_whole_ || choice_of(*type, {"real", "integer"}) == "integer";
    if (node.find("step") != nullptr && node.find("levels") != nullptr)
      node.fail("give step or levels, not both");
    if (min_ > max_) node.fail("min must not be above max");
    if (is_logarithmic_ && min_ <= 0) node.fail("a logarithmic range must start above 0");
  }

  [[nodiscard]] Node as_list() const {
    Node list{.kind = Node::Kind::list, .key = node_.key, .where = node_.where};
    for (const double level : node_.find("step") != nullptr ? by_step() : by_count()) {
      const std::string text = format_number(level);
      if (list.children.empty() || list.children.back().text != text)
        list.children.push_back(
            {.kind = Node::Kind::scalar, .key = node_.key, .text = text, .where = node_.where});
    }
    return list;
  }

 private:
  /// On a logarithmic scale the step is a factor. The last level is the last one that is not above
  /// max.
  [[nodiscard]] std::vector<double> by_step() const {
    const Node& given = node_.at("step");
    const double step = positive_amount(given);
    if (is_logarithmic_ && step <= 1)
      given.fail("on a logarithmic scale this is a factor, and must be above 1");
    if (is_whole_ && !is_logarithmic_ && step != std::floor(step))
      given.fail("must be a whole number here");
    const double steps = std::floor(
        (is_logarithmic_ ? std::log(max_ / min_) / std::log(step) : (max_ - min_) / step) + 1e-9);
    if (steps >= most_levels) given.fail(fmt::format("gives more than {} levels", most_levels));
    std::vector<double> levels;
    double product = min_;
    for (int i = 0; i <= static_cast<int>(steps);
         ++i, product = rounded(product * step, exact_digits))
      levels.push_back(is_logarithmic_ ? (is_whole_ ? std::round(product) : product)
                                       : sum_as_typed(i * step));
    return levels;
  }

  /// min + offset, to the decimals that the range's largest figure has room for. Counting
  /// significant digits would not do, since -0.3 + 3 * 0.1 is 6e-17.
  [[nodiscard]] double sum_as_typed(double offset) const {
    const double largest = std::max({std::abs(min_), std::abs(max_), 1e-300});
    const int decimals =
        std::max(0, exact_digits - 2 - static_cast<int>(std::floor(std::log10(largest))));
    return parse_number(fmt::format("{:.{}f}", min_ + offset, decimals)).value() + 0.0;
  }

  /// Evenly spread from min to max, both included.
  [[nodiscard]] std::vector<double> by_count() const {
    const std::size_t count = whole_number(node_.at("levels"), 2, most_levels);
    std::vector<double> levels(count);
    for (int digits = chosen_digits; digits <= exact_digits; ++digits) {
      for (std::size_t i = 0; i < count; ++i) {
        const long double share = static_cast<long double>(i) / static_cast<long double>(count - 1);
        const long double level =
            is_logarithmic_ ? min_ * std::pow(static_cast<long double>(max_ / min_), share)
                            : sum_as_typed(static_cast<double>(share * (max_ - min_)));
        levels[i] = is_whole_ ? std::round(rounded(level, exact_digits)) : rounded(level, digits);
        // A level that is a round figure already, such as 1125, keeps its digits.
        if (!is_whole_ && rounded(level, 2 * chosen_digits) == rounded(level, exact_digits - 2))
          levels[i] = rounded(level, 2 * chosen_digits);
      }
      levels.front() = min_;
      levels.back() = max_;
      if (is_whole_ || std::ranges::adjacent_find(levels, std::greater_equal()) == levels.end())
        break;
    }
    return levels;
  }

  const Node& node_;
  double min_ = 0;
  double max_ = 0;
  bool is_logarithmic_ = false;
  bool is_whole_;
};

/// `name` is the node's dotted key, by which `declared` says whether it takes whole numbers.
void expand_within(Node& node, const std::string& name, std::span<const SettingSpec> declared) {
  const bool is_range = node.is_map() && !name.empty() && node.find("min") != nullptr &&
                        (node.find("step") != nullptr || node.find("levels") != nullptr);
  if (is_range) {
    const auto spec = std::ranges::find(declared, name, &SettingSpec::name);
    node =
        Range(node, spec != declared.end() && spec->type == SettingSpec::Type::integer).as_list();
    return;
  }
  std::vector<Node> children;
  for (Node& child : node.children) {
    const bool was_list = child.is_list();
    expand_within(child,
                  node.is_list() ? name
                  : name.empty() ? child.key
                                 : name + '.' + child.key,
                  declared);
    // A range in a list adds its levels to that list.
    if (node.is_list() && child.is_list() && !was_list) {
      std::ranges::move(child.children, std::back_inserter(children));
    } else {
      children.push_back(std::move(child));
    }
  }
  node.children = std::move(children);
}

/// The parameters of every algorithm that the entry names.
std::vector<SettingSpec> declared_for(const Node& entry, std::span<const Algorithm> algorithms) {
  std::vector<SettingSpec> declared = Algorithm().all_parameters();
  const Node* names = entry.is_map() ? entry.find("name") : nullptr;
  for (const Algorithm& algorithm : algorithms) {
    if (names != nullptr && std::ranges::count(names->items(), algorithm.name, &Node::text) > 0)
      std::ranges::copy(algorithm.parameters, std::back_inserter(declared));
  }
  return declared;
}

}  // namespace

void expand_ranges(Node& spec, std::span<const Algorithm> algorithms) {
  for (Node& part : spec.children) {
    if (part.key == "model" || part.key == "exclude") expand_within(part, "", {});
    for (Node& entry : part.children) {
      if (part.key == "algorithms") expand_within(entry, "", declared_for(entry, algorithms));
      if (part.key != "instances") continue;
      for (Node& source : entry.children) expand_within(source, "", generator_settings());
    }
  }
}

}  // namespace clrip
