#include "generators/sampler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include "engine/support/wide.hpp"

namespace clrip {
namespace {

using Type = SettingSpec::Type;

/// Maps `unit`, a uniform draw from [0, 1), to a normal value between min and max. It inverts the
/// distribution function, so each value takes exactly one draw.
double truncated_normal(double mean, double sd, double min, double max, double unit) {
  const auto chance_above = [&](Wide value) { return normal_at((value - mean) / sd).tail; };
  const Wide above_min = chance_above(min);
  Wide tail = above_min + unit * (chance_above(max) - above_min);
  constexpr double least_tail = 1e-18;
  if (tail.high < least_tail) tail = least_tail;
  if ((1 - tail).high < least_tail) tail = Wide(1, -least_tail);
  return (mean + sd * normal_level(tail)).high;
}

/// The same for a value whose logarithm is normal. The mean and the sd are those of the value.
double truncated_lognormal(double mean, double sd, double min, double max, double unit) {
  const Wide variance = log(1 + Wide(sd / mean) * (sd / mean));
  const double centre = (log(Wide(mean)) - variance / 2).high;
  const double spread = std::sqrt(variance.high);
  if (spread == 0) return mean;
  const double lowest = min > 0 ? log(Wide(min)).high : centre - 10 * spread;
  return exp(Wide(truncated_normal(centre, spread, lowest, log(Wide(max)).high, unit))).high;
}

}  // namespace

std::vector<SettingSpec> Sampler::declare(const std::string& group, double min, double max,
                                          bool is_position) {
  const double least = is_position ? -SettingSpec::largest : 0;
  std::vector<SettingSpec> specs = {
      {"distribution",
       Type::choice,
       "uniform",
       "how the values spread",
       0,
       0,
       {"uniform", "normal"}},
      {"min", Type::real, min, "least value", least},
      {"max", Type::real, max, "greatest value", least},
      {"mean", Type::real, {}, "the mean; the middle of the range if not set", least},
      {"sd",
       Type::positive_real,
       {},
       "standard deviation; if not set, 1/6 of the range, or 1/20 within a cluster"},
      {"whole", Type::boolean, false, "draw whole numbers only"}};
  if (is_position) {
    specs.front().choices.emplace_back("clustered");
    specs.push_back({"clusters", Type::integer, std::int64_t{5}, "clustered: how many", 1, 1e4});
    specs.push_back(
        {"scattered", Type::real, 0.0, "clustered: the share that lies anywhere", 0, 1});
    specs.back().is_later_addition = true;
  } else {
    specs.front().choices.emplace_back("lognormal");
  }
  for (SettingSpec& spec : specs) spec.name = group + '.' + spec.name;
  return specs;
}

void Sampler::check(const std::string& group, const Settings& settings,
                    const Assignments& assignments, const Location& where) {
  const double min = settings.real(group + ".min");
  const double max = settings.real(group + ".max");
  const auto refuse = [&](std::string_view cause) {
    const auto key = std::ranges::find_if(
        assignments, [&](const Node& node) { return node.key.starts_with(group + '.'); });
    (key == assignments.end() ? where : key->where).fail(fmt::format("{}: {}", group, cause));
  };
  if (min > max) refuse(fmt::format("min {} is above max {}", min, max));
  if (const double mean = settings.real_or(group + ".mean", min); mean < min || mean > max) {
    refuse(fmt::format("mean {} lies outside min {} and max {}; set those too", mean, min, max));
  }
  if (settings.flag(group + ".whole") && std::ceil(min) > std::floor(max)) {
    refuse(fmt::format("no whole number lies between {} and {}", min, max));
  }
  const std::string& distribution = settings.choice(group + ".distribution");
  const auto only_if = [&](bool applies, const char* key) {
    const Node* node = find_assignment(assignments, group + key);
    if (node != nullptr && !applies) node->fail("has no effect with distribution " + distribution);
  };
  if (distribution == "lognormal" && settings.real_or(group + ".mean", max) == 0)
    refuse("a lognormal value needs a mean above 0");
  only_if(distribution == "normal" || distribution == "lognormal", ".mean");
  only_if(distribution != "uniform", ".sd");
  only_if(distribution == "clustered", ".clusters");
  only_if(distribution == "clustered", ".scattered");
}

Sampler::Sampler(const std::string& group, const Settings& settings, std::uint64_t cluster_seed)
    : min_(settings.real(group + ".min")),
      max_(settings.real(group + ".max")),
      mean_(settings.real_or(group + ".mean", (min_ + max_) / 2)),
      is_uniform_(settings.choice(group + ".distribution") == "uniform"),
      is_skewed_(settings.choice(group + ".distribution") == "lognormal") {
  const bool is_clustered = settings.choice(group + ".distribution") == "clustered";
  sd_ = settings.real_or(group + ".sd", (max_ - min_) / (is_clustered ? 20 : 6));
  if (settings.flag(group + ".whole")) {
    min_ = std::ceil(min_);
    max_ = std::floor(max_);
  } else {
    steps_per_unit_ = 100;
    const double spread = is_uniform_ ? max_ - min_ : std::min(max_ - min_, 20 * sd_);
    while (spread * steps_per_unit_ < 1e4 && steps_per_unit_ < 1e18) steps_per_unit_ *= 10;
  }
  if (!is_clustered) return;
  scattered_ = settings.real(group + ".scattered");
  Random random(cluster_seed);
  for (std::size_t i = 0; i < settings.count(group + ".clusters"); ++i) {
    centres_.push_back(
        {min_ + (max_ - min_) * random.unit(), min_ + (max_ - min_) * random.unit()});
  }
}

double Sampler::value(Random& random) const {
  return draw(is_uniform_ ? std::nullopt : std::optional(mean_), random);
}

Point Sampler::point(Random& random) const {
  if (is_uniform_ || (scattered_ > 0 && random.unit() < scattered_))
    return {draw(std::nullopt, random), draw(std::nullopt, random)};
  const Point centre =
      centres_.empty() ? Point{mean_, mean_} : centres_[random.below(centres_.size())];
  return {draw(centre.x, random), draw(centre.y, random)};
}

double Sampler::draw(std::optional<double> centre, Random& random) const {
  const double unit = random.unit();
  if (min_ == max_) return min_;
  // Half a step more at each end gives the end values their full share.
  const double low = min_ - 0.5 / steps_per_unit_;
  const double high = max_ + 0.5 / steps_per_unit_;
  const auto around = is_skewed_ ? truncated_lognormal : truncated_normal;
  const double exact = centre ? around(*centre, sd_, low, high, unit) : low + (high - low) * unit;
  return std::clamp(std::round(exact * steps_per_unit_) / steps_per_unit_ + 0.0, min_, max_);
}

}  // namespace clrip
