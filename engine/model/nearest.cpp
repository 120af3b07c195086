#include "engine/model/nearest.hpp"

#include <algorithm>

namespace clrip {

NearestRetailers::NearestRetailers(const Instance& instance, const Distances& distances)
    : distances_(distances), metric_(instance.model.metric), places_(instance.retailers.size()) {
  const bool is_plane = !instance.distances && metric_ != Metric::great_circle;
  for (std::size_t i = 0; i < places_.size(); ++i)
    by_x_.emplace_back(is_plane ? distances.position(i).x : 0, static_cast<SiteIndex>(i));
  std::ranges::sort(by_x_);
  for (std::size_t place = 0; place < by_x_.size(); ++place) places_[by_x_[place].second] = place;
}

void NearestRetailers::find(std::size_t retailer, std::span<SiteIndex> nearest) const {
  using Found = std::pair<double, SiteIndex>;
  const std::size_t wanted = nearest.size();
  const std::size_t place = places_[retailer];
  // It is first, even before another retailer at the same place.
  std::vector<Found> found = {{-1, static_cast<SiteIndex>(retailer)}};
  found.reserve(3 * wanted + 2);
  double furthest = unlimited;
  const auto look_at = [&](std::size_t other) {
    const auto [x, index] = by_x_[other];
    if (const double way = distances_(retailer, index); way <= furthest)
      found.emplace_back(way, index);
    return plane_distance(metric_, {x, 0}, {by_x_[place].first, 0}) <= furthest;
  };
  bool goes_left = true;
  bool goes_right = true;
  for (std::size_t step = 1; goes_left || goes_right; ++step) {
    goes_left = goes_left && step <= place && look_at(place - step);
    goes_right = goes_right && place + step < by_x_.size() && look_at(place + step);
    if (found.size() < 2 * wanted) continue;
    std::ranges::nth_element(found, found.begin() + static_cast<std::ptrdiff_t>(wanted - 1));
    found.resize(wanted);
    furthest = found.back().first;
  }
  std::ranges::sort(found);
  std::ranges::transform(std::span(found).first(wanted), nearest.begin(), &Found::second);
}

}  // namespace clrip
