#include "tests/support/program.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "engine/support/text_file.hpp"

namespace clrip::test {

Program::Program(const std::vector<std::string>& arguments, const std::string& shell_prefix) {
  std::vector<std::string> words = {"/bin/sh", "-c", shell_prefix + "\nexec \"$0\" \"$@\"",
                                    CLRIP_PROGRAM};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, 1, (scratch_ / "out").c_str(), O_WRONLY | O_CREAT,
                                   0600);
  posix_spawn_file_actions_addopen(&actions, 2, (scratch_ / "err").c_str(), O_WRONLY | O_CREAT,
                                   0600);
  const int error = posix_spawn(&pid_, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start the program");
}

void Program::signal(int number) const {
  kill(pid_, number);
}

void Program::await(const std::string& text) const {
  for (int tries = 0; read_text(scratch_ / "err").find(text) == std::string::npos; ++tries) {
    if (tries == 60'000) throw std::runtime_error("the program never printed " + text);
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

Finished Program::finish() {
  int status = 0;
  waitpid(pid_, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status), read_text(scratch_ / "out"),
          read_text(scratch_ / "err")};
}

std::string without_write_access(const std::string& folder) {
  const std::string as_root =
      R"(exec setpriv --bounding-set=-dac_override --inh-caps=-dac_override "$0" "$@")";
  return "chmod -R a-w '" + folder + "'\n" + (geteuid() == 0 ? as_root : "");
}

Finished clrip(const std::vector<std::string>& arguments) {
  return Program(arguments).finish();
}

}  // namespace clrip::test
