#include "engine/files/benchmarks/tsplib_matrix.hpp"

#include "engine/files/documents/assignments.hpp"

namespace clrip {

TsplibMatrix::TsplibMatrix(const Node& format, std::size_t size) : size_(size) {
  const std::string layout = choice_of(
      format, {"full_matrix", "upper_row", "lower_row", "upper_diag_row", "lower_diag_row",
               "upper_col", "lower_col", "upper_diag_col", "lower_diag_col"});
  if (layout != "full_matrix") {
    // One triangle by columns lists the same numbers as the other by rows.
    has_lower_ = layout.starts_with("lower") == layout.ends_with("row");
    has_upper_ = !has_lower_;
    has_diagonal_ = layout.find("diag") != std::string::npos;
  }
  cells_.reserve(size * size);
  skip_unlisted();
}

bool TsplibMatrix::is_listed(std::size_t row, std::size_t column) const {
  if (row == column) return has_diagonal_;
  return row > column ? has_lower_ : has_upper_;
}

void TsplibMatrix::skip_unlisted() {
  while (cells_.size() < size_ * size_ && !is_listed(cells_.size() / size_, cells_.size() % size_))
    cells_.push_back(0);
}

void TsplibMatrix::add(const Node& weight) {
  if (cells_.size() == size_ * size_)
    weight.where.fail("more distances than DIMENSION and EDGE_WEIGHT_FORMAT call for");
  // Files fill the diagonal with anything, such as -1 or 1e20.
  cells_.push_back(cells_.size() % (size_ + 1) == 0 ? 0 : amount(weight));
  skip_unlisted();
}

std::vector<double> TsplibMatrix::in_order(const std::vector<std::size_t>& nodes,
                                           const Location& section) const {
  if (cells_.size() < size_ * size_)
    section.fail("fewer distances than DIMENSION and EDGE_WEIGHT_FORMAT call for");
  std::vector<double> ways;
  ways.reserve(nodes.size() * nodes.size());
  for (const std::size_t from : nodes) {
    for (const std::size_t to : nodes)
      ways.push_back(is_listed(from, to) ? cells_[from * size_ + to] : cells_[to * size_ + from]);
  }
  return ways;
}

}  // namespace clrip
