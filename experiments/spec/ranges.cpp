#include "experiments/spec/ranges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/files/documents/assignments.hpp"
#include "engine/support/text.hpp"
#include "experiments/spec/grid.hpp"
#include "generators/generator.hpp"

namespace clrip {
namespace {

constexpr double most_levels = 10'000;
/// Levels that the user did not fix by a step get so many digits, if that keeps them apart.
constexpr int chosen_digits = 3;
/// A double holds so many decimal digits exactly, so rounding to them turns 0.1 + 0.2 into 0.3.
constexpr int exact_digits = 15;

double rounded(double value, int digits) {
  return parse_number(fmt::format("{:.{}g}", value, digits)).value();
}

class Range {
 public:
  Range(const Node& node, bool is_whole) : node_(node), bounds_(node, is_whole) {
    if (node.find("step") != nullptr && node.find("levels") != nullptr)
      node.fail("give step or levels, not both");
    if (bounds_.min > bounds_.max) node.fail("min must not be above max");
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
    if (bounds_.is_logarithmic && step <= 1)
      given.fail("on a logarithmic scale this is a factor, and must be above 1");
    if (bounds_.is_whole && !bounds_.is_logarithmic && step != std::floor(step))
      given.fail("must be a whole number here");
    const double steps =
        std::floor((bounds_.is_logarithmic ? std::log(bounds_.max / bounds_.min) / std::log(step)
                                           : (bounds_.max - bounds_.min) / step) +
                   1e-9);
    if (steps >= most_levels) given.fail(fmt::format("gives more than {} levels", most_levels));
    std::vector<double> levels;
    double product = bounds_.min;
    for (int i = 0; i <= static_cast<int>(steps);
         ++i, product = rounded(product * step, exact_digits))
      levels.push_back(bounds_.is_logarithmic ? (bounds_.is_whole ? std::round(product) : product)
                                              : sum_as_typed(i * step));
    return levels;
  }

  /// min + offset, to the decimals that the range's largest figure has room for. Counting
  /// significant digits would not do, since -0.3 + 3 * 0.1 is 6e-17.
  [[nodiscard]] double sum_as_typed(double offset) const {
    const double largest = std::max({std::abs(bounds_.min), std::abs(bounds_.max), 1e-300});
    const int decimals =
        std::max(0, exact_digits - 2 - static_cast<int>(std::floor(std::log10(largest))));
    return parse_number(fmt::format("{:.{}f}", bounds_.min + offset, decimals)).value() + 0.0;
  }

  /// Evenly spread from min to max, both included.
  [[nodiscard]] std::vector<double> by_count() const {
    const std::size_t count = whole_number(node_.at("levels"), 2, most_levels);
    std::vector<double> levels(count);
    for (int digits = chosen_digits; digits <= exact_digits; ++digits) {
      for (std::size_t i = 0; i < count; ++i) {
        const Wide share = Wide(static_cast<double>(i)) / static_cast<double>(count - 1);
        const double level = bounds_.is_logarithmic
                                 ? bounds_.along(share, bounds_.max)
                                 : sum_as_typed((share * (bounds_.max - bounds_.min)).high);
        levels[i] =
            bounds_.is_whole ? std::round(rounded(level, exact_digits)) : rounded(level, digits);
        // A level that is a round figure already, such as 1125, keeps its digits.
        if (!bounds_.is_whole &&
            rounded(level, 2 * chosen_digits) == rounded(level, exact_digits - 2))
          levels[i] = rounded(level, 2 * chosen_digits);
      }
      levels.front() = bounds_.min;
      levels.back() = bounds_.max;
      if (bounds_.is_whole ||
          std::ranges::adjacent_find(levels, std::greater_equal()) == levels.end())
        break;
    }
    return levels;
  }

  const Node& node_;
  RangeBounds bounds_;
};

/// `name` is the node's dotted key, by which `declared` says whether it takes whole numbers.
/// `levels` counts those of all the ranges so far, so that too many are refused before they are
/// made.
void expand_within(Node& node, const std::string& name, std::span<const SettingSpec> declared,
                   std::size_t& levels) {
  const bool is_range = node.is_map() && !name.empty() && node.find("min") != nullptr &&
                        (node.find("step") != nullptr || node.find("levels") != nullptr);
  if (is_range) {
    const auto spec = std::ranges::find(declared, name, &SettingSpec::name);
    node =
        Range(node, spec != declared.end() && spec->type == SettingSpec::Type::integer).as_list();
    levels += node.children.size();
    if (static_cast<double>(levels) > max_combinations) {
      node.fail(fmt::format("the grid is past the limit of {} combinations", max_combinations));
    }
    return;
  }
  std::vector<Node> children;
  for (Node& child : node.children) {
    const bool was_list = child.is_list();
    expand_within(child,
                  node.is_list() ? name
                  : name.empty() ? child.key
                                 : name + '.' + child.key,
                  declared, levels);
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
  std::vector<SettingSpec> declared = all_parameters(Algorithm());
  const Node* names = entry.is_map() ? entry.find("name") : nullptr;
  for (const Algorithm& algorithm : algorithms) {
    if (names != nullptr && std::ranges::count(names->items(), algorithm.name, &Node::text) > 0)
      std::ranges::copy(algorithm.parameters, std::back_inserter(declared));
  }
  return declared;
}

}  // namespace

RangeBounds::RangeBounds(const Node& range, bool is_declared_whole) : is_whole(is_declared_whole) {
  range.allow_only({"min", "max", "step", "levels", "scale", "type"});
  min = coordinate(range.at("min"));
  max = coordinate(range.at("max"));
  if (const Node* scale = range.find("scale"))
    is_logarithmic = choice_of(*scale, {"linear", "log"}) == "log";
  if (const Node* type = range.find("type"))
    is_whole = choice_of(*type, {"real", "integer"}) == "integer" || is_whole;
  if (is_logarithmic && min <= 0) range.fail("a logarithmic range must start above 0");
  if (is_logarithmic && min < 1e-250) range.fail("min is too near 0 for a logarithmic range");
}

double RangeBounds::along(Wide share, double top) const {
  return (is_logarithmic ? min * exp(share * log(Wide(top) / min))
                         : min + share * (Wide(top) - min))
      .high;
}

double RangeBounds::share_at(double value, double top) const {
  if (is_logarithmic) return (log(Wide(value) / min) / log(Wide(top) / min)).high;
  return ((Wide(value) - min) / (Wide(top) - min)).high;
}

void expand_ranges(Node& spec, std::span<const Algorithm> algorithms) {
  for (Node& part : spec.children) {
    std::size_t levels = 0;
    if (part.key == "model" || part.key == "exclude") expand_within(part, "", {}, levels);
    for (Node& entry : part.children) {
      if (part.key == "algorithms")
        expand_within(entry, "", declared_for(entry, algorithms), levels);
      if (part.key != "instances") continue;
      for (Node& source : entry.children) expand_within(source, "", generator_settings(), levels);
    }
  }
}

}  // namespace clrip
