#include "engine/files/distances/matrix_builder.hpp"

#include <fmt/format.h>

#include <array>

#include "engine/files/documents/assignments.hpp"
#include "engine/model/geometry.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr double missing = -1;

bool says_no_road(const Node& cell) {
  constexpr std::array<std::string_view, 6> words = {"none", "inf",      ".inf",
                                                     "+inf", "infinity", "∞"};
  const std::string& text = cell.scalar();
  return !text.empty() && (text[0] < '0' || text[0] > '9') &&
         std::ranges::count(words, lowercase(text)) > 0;
}

}  // namespace

MatrixBuilder::MatrixBuilder(const Instance& instance, Location source)
    : instance_(instance),
      source_(std::move(source)),
      size_(node_count(instance)),
      cells_(size_ * size_, missing),
      twins_(size_, no_site) {}

void MatrixBuilder::set(std::size_t from, std::size_t to, const Node& cell) {
  const double way = says_no_road(cell) ? no_road : amount(cell);
  if (at(from, to) != missing && at(from, to) != way) {
    cell.where.fail(
        fmt::format("{} is given twice, as {} and as {}", name(from, to), at(from, to), way));
  }
  at(from, to) = way;
}

void MatrixBuilder::for_each_pair(auto use) const {
  for (std::size_t from = 0; from < size_; ++from) {
    for (std::size_t to = 0; to < size_; ++to) {
      if (is_used(from, to) && twins_[from] == no_site && twins_[to] == no_site) use(from, to);
    }
  }
}

std::vector<double> MatrixBuilder::finish() && {
  std::size_t two_way = 0;
  std::size_t nowhere_zero = 0;
  std::size_t zero_one_way = 0;
  for_each_pair([&](std::size_t from, std::size_t to) {
    const double least = std::min(at(from, to), at(to, from));
    two_way += least == missing ? 0U : 1U;
    nowhere_zero += least > 0 ? 1U : 0U;
    zero_one_way += least == 0 && at(from, to) > 0 ? 1U : 0U;
  });
  // Every pair is 0 or missing in one direction. That looks like a triangular table padded with
  // zeros, which would otherwise be read as free travel one way.
  if (nowhere_zero == 0 && zero_one_way >= 3) {
    source_.fail("half the distances are 0; if each is the same both ways, leave that half empty");
  }
  for_each_pair([&](std::size_t from, std::size_t to) {
    if (at(from, to) == missing && two_way == 0) at(from, to) = at(to, from);
    if (at(from, to) == missing) refuse_gap(from, to);
  });
  std::ranges::replace(cells_, missing, 0.0);
  for (std::size_t depot = instance_.retailers.size(); depot < size_; ++depot) {
    for (std::size_t i = 0; twins_[depot] != no_site && i < instance_.retailers.size(); ++i) {
      at(depot, i) = at(twins_[depot], i);
      at(i, depot) = at(i, twins_[depot]);
    }
  }
  return std::move(cells_);
}

/// Throws InputError for a missing distance. If one of the two sites has no distances out, or none
/// in, its id is probably misspelt, and the message says so.
void MatrixBuilder::refuse_gap(std::size_t from, std::size_t to) {
  for (const std::size_t node : {from, to}) {
    for (const bool is_start : {true, false}) {
      bool is_given = false;
      for (std::size_t other = 0; other < size_; ++other)
        is_given |= (is_start ? at(node, other) : at(other, node)) != missing;
      if (is_given) continue;
      source_.fail(fmt::format("no distance {} {} is given; is its id spelt the same here?",
                               is_start ? "from" : "to", in_quotes(id_of(instance_, node))));
    }
  }
  source_.fail(name(from, to) + " is missing");
}

std::string MatrixBuilder::name(std::size_t from, std::size_t to) const {
  return fmt::format("the distance from {} to {}", in_quotes(id_of(instance_, from)),
                     in_quotes(id_of(instance_, to)));
}

}  // namespace clrip
