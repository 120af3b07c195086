#pragma once

#include <cstring>
#include <vector>

#include "engine/algorithms/eea/depot_sequences.hpp"

namespace clrip::eea {

/// Some depots' sequences, one after another. The split decoder takes them all in one loop, so that
/// short sequences fill its vectors too.
class SequenceBatch {
 public:
  explicit SequenceBatch(std::size_t retailers)
      : stops_(retailers + chunk), depots_(retailers + chunk) {}

  /// Takes the sequences of these depots.
  void assign(const DepotSequences& sequences, Genes depots) {
    SiteIndex* const all_stops = stops_.data();
    SiteIndex* const all_depots = depots_.data();
    std::size_t size = 0;
    for (const SiteIndex depot : depots) {
      const Genes stops = sequences.of(depot);
      // Whole chunks, so that most sequences take just one round.
      for (std::size_t done = 0; done < stops.size(); done += chunk) {
        std::memcpy(all_stops + size + done, stops.data() + done, chunk * sizeof(SiteIndex));
        std::fill_n(all_depots + size + done, chunk, depot);
      }
      size += stops.size();
    }
    size_ = size;
  }

  [[nodiscard]] Genes stops() const { return {stops_.data(), size_}; }
  /// The depot of each stop.
  [[nodiscard]] Genes depots() const { return {depots_.data(), size_}; }

 private:
  static constexpr std::size_t chunk = DepotSequences::spare_room;

  std::vector<SiteIndex> stops_;
  std::vector<SiteIndex> depots_;
  std::size_t size_ = 0;
};

}  // namespace clrip::eea
