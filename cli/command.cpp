#include "cli/command.hpp"

#include <csignal>
#include <iostream>

#include "engine/support/text_file.hpp"
#include "experiments/spec/selectors.hpp"

namespace clrip::cli {
namespace {

std::atomic<bool> is_interrupted = false;

void on_signal(int /*signal*/) {
  is_interrupted = true;
}

}  // namespace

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

std::size_t Arguments::whole(const std::string& name, std::size_t fallback, double min,
                             double max) const {
  return has(name) ? whole_number(node(name), min, max) : fallback;
}

const std::atomic<bool>& catch_interruptions() {
  for (const int signal : {SIGINT, SIGTERM}) static_cast<void>(std::signal(signal, on_signal));
  return is_interrupted;
}

void release_interruptions() {
  for (const int signal : {SIGINT, SIGTERM}) static_cast<void>(std::signal(signal, SIG_DFL));
}

void deliver(const Arguments& arguments, const std::string& content) {
  if (const std::string file = arguments.text("--output", "-"); file != "-") {
    write_atomically(file, content);
  } else {
    std::cout << content;
  }
}

}  // namespace clrip::cli
