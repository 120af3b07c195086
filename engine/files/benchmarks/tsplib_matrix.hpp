#pragma once

#include <string>
#include <vector>

#include "engine/files/documents/node.hpp"

namespace clrip {

/// Gathers an EDGE_WEIGHT_SECTION, which lists a whole matrix or one triangle of it.
class TsplibMatrix {
 public:
  /// `format` is the value of EDGE_WEIGHT_FORMAT. Throws a located InputError if it is unknown.
  TsplibMatrix(const Node& format, std::size_t size);

  /// Throws a located InputError for a bad distance, or one too many.
  void add(const Node& weight);

  /// Returns the distances between these nodes, in this order. Throws InputError if some are
  /// missing.
  [[nodiscard]] std::vector<double> in_order(const std::vector<std::size_t>& nodes,
                                             const Location& section) const;

 private:
  [[nodiscard]] bool is_listed(std::size_t row, std::size_t column) const;
  void skip_unlisted();

  std::size_t size_;
  bool has_lower_ = true;
  bool has_upper_ = true;
  bool has_diagonal_ = true;
  std::vector<double> cells_;  ///< Row by row, up to the next one that is listed.
};

}  // namespace clrip
