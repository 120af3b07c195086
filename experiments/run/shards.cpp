#include "experiments/run/shards.hpp"

#include <fmt/format.h>

#include <queue>

#include "engine/files/documents/assignments.hpp"
#include "engine/support/text.hpp"

namespace clrip {

Shard Shard::parse(const Node& text) {
  const std::vector<std::string> parts = split(text.scalar(), '/');
  if (parts.size() != 2) text.fail("expected I/N, such as 2/8");
  const auto number = [&](std::size_t part, std::size_t most) {
    return whole_number({.kind = Node::Kind::scalar, .text = parts[part], .where = text.where}, 1,
                        static_cast<double>(most));
  };
  const std::size_t count = number(1, max_shards);
  return {number(0, count), count};
}

std::string Shard::file_name() const {
  return fmt::format("shard-{}-of-{}.sqlite", index, count);
}

std::vector<std::vector<Job>> split_jobs(const std::vector<Job>& jobs, std::size_t count) {
  using Load = std::pair<double, std::size_t>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
  for (std::size_t part = 0; part < count; ++part) lightest.emplace(0, part);
  std::vector<std::vector<Job>> parts(count);
  for (const Job& job : jobs) {
    const auto [effort, part] = lightest.top();
    lightest.pop();
    parts[part].push_back(job);
    lightest.emplace(effort + job.effort, part);
  }
  return parts;
}

}  // namespace clrip
