#include "experiments/spec/slurm_options.hpp"

#include "engine/files/documents/assignments.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

/// These go into #SBATCH lines, where anything else could start another option.
std::string plain_word(const Node& node) {
  const std::string& text = node.scalar();
  if (text.empty() || lowercase(text).find_first_not_of(
                          "abcdefghijklmnopqrstuvwxyz0123456789_-.,:@") != std::string::npos) {
    node.fail(in_quotes(text) + " may hold only letters, digits and _-.,:@");
  }
  return text;
}

}  // namespace

const std::vector<std::string>& SlurmOptions::keys() {
  static const std::vector<std::string> all = {"partition", "account", "time",   "memory",
                                               "cpus",      "shards",  "at_once"};
  return all;
}

void SlurmOptions::set(const Node& assignment) {
  const std::string& key = assignment.key;
  if (key == "partition") partition = plain_word(assignment);
  if (key == "account") account = plain_word(assignment);
  if (key == "time") time = plain_word(assignment);
  if (key == "memory") memory = plain_word(assignment);
  if (key == "cpus") cpus = whole_number(assignment, 1, 4096);
  if (key == "shards") shards = whole_number(assignment, 1, max_shards);
  if (key == "at_once") at_once = whole_number(assignment, 1, max_shards);
}

}  // namespace clrip
