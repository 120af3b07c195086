#include "cli/command.hpp"

#include <iostream>

#include "engine/files/documents/assignments.hpp"
#include "engine/support/text_file.hpp"

namespace clrip::cli {

const std::vector<std::string>& Arguments::all(const std::string& name) const {
  static const std::vector<std::string> none;
  const auto found = values_.find(name);
  return found == values_.end() ? none : found->second;
}

std::string Arguments::text(const std::string& name, const std::string& fallback) const {
  return has(name) ? all(name).back() : fallback;
}

Node Arguments::node(const std::string& name, const std::string& key) const {
  return {.kind = Node::Kind::scalar, .key = key, .text = text(name), .where = Location(name)};
}

Assignments Arguments::assignments(const std::string& name) const {
  Assignments given;
  for (const std::string& text : all(name)) {
    const Assignments flat =
        flatten({.kind = Node::Kind::map, .children = {parse_assignment(text, name)}});
    given.insert(given.end(), flat.begin(), flat.end());
  }
  return given;
}

std::size_t Arguments::whole(const std::string& name, std::size_t fallback, double min,
                             double max) const {
  return has(name) ? whole_number(node(name), min, max) : fallback;
}

void deliver(const Arguments& arguments, const std::string& content) {
  if (const std::string file = arguments.text("--output", "-"); file != "-") {
    write_atomically(file, content);
  } else {
    std::cout << content;
  }
}

std::vector<Command> all_commands() {
  return {reproduce_command(),  init_command(),     run_command(),    status_command(),
          rerun_command(),      forget_command(),   export_command(), report_command(),
          bundle_command(),     generate_command(), solve_command(),  check_command(),
          algorithms_command(), tune_command(),     submit_command(), merge_command(),
          schema_command()};
}

}  // namespace clrip::cli
