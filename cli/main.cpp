#include <poll.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>

#include "cli/command.hpp"
#include "cli/completion.hpp"
#include "cli/interruptions.hpp"
#include "cli/manual.hpp"
#include "cli/thread_binding.hpp"
#include "clrip/error.hpp"
#include "engine/support/text.hpp"
#include "experiments/external/worker.hpp"
#include "experiments/run/provenance.hpp"
#include "experiments/store/database.hpp"
#include "system/archive.hpp"
#include "system/cores.hpp"
#include "system/sharing.hpp"

namespace clrip::cli {
namespace {

void declare(CLI::App& app, const Option& option, Arguments& arguments) {
  using Count = Option::Count;
  std::vector<std::string>& slot = arguments.slot(option.name);
  const bool is_positional = !option.name.starts_with('-');
  if (!is_positional && option.value.empty()) {
    app.add_flag_callback(
        option.name, [&slot] { slot.emplace_back("true"); }, option.help);
    return;
  }
  const std::string names =
      option.short_name.empty() ? option.name : option.short_name + ',' + option.name;
  const auto keep = [&slot](const CLI::results_t& values) {
    slot = values;
    return true;
  };
  CLI::Option* added = app.add_option(names, keep, option.help)->type_name(option.value);
  added->required(option.count == Count::one || option.count == Count::at_least_one);
  if (option.count == Count::any || option.count == Count::at_least_one) {
    if (option.count == Count::at_least_one) added->expected(1, -1)->allow_extra_args();
    added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }
}

/// Whether standard output is a pipe or a terminal that nobody reads any more.
bool has_reader_left() {
  pollfd output{STDOUT_FILENO, 0, 0};
  return poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP)) != 0;
}

Exit dispatch(int argc, char** argv) {
  const std::vector<Command> commands = all_commands();
  if (argc > 1 && std::string_view(argv[1]) == "--complete") {
    for (const std::string& word : completions(commands, {argv + 2, argv + argc}))
      std::cout << word << '\n';
    return Exit::success;
  }
  if (argc == 2 && std::string_view(argv[1]) == "--manual") {
    std::cout << manual_of(commands);
    return Exit::success;
  }
  CLI::App app("Experiments on the combined location, routing and inventory problem.", "clrip");
  app.set_version_flag("--version",
                       std::string("clrip ") + build_version() + " (" + build_commit() + ')');
  app.require_subcommand(0, 1);
  std::vector<Arguments> arguments(commands.size());
  std::vector<std::string> names;
  for (std::size_t i = 0; i < commands.size(); ++i) {
    CLI::App* sub = app.add_subcommand(commands[i].name, commands[i].summary);
    sub->footer("Examples:\n  " + join(commands[i].examples, "\n  "));
    for (const Option& option : commands[i].options) declare(*sub, option, arguments[i]);
    names.push_back(commands[i].name);
  }
  app.footer(
      "Examples:\n  clrip reproduce\n  clrip init && clrip run study.yaml\n  clrip solve --depots "
      "depots.csv --retailers retailers.csv\n\n"
      "'clrip COMMAND --help' shows a command's options, with examples.");
  if (argc > 1 && argv[1][0] != '-' && std::ranges::count(names, argv[1]) == 0) {
    throw InputError("unknown command " + in_quotes(argv[1]) + suggestion(argv[1], names));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? Exit::success : Exit::bad_input;
  }
  for (std::size_t i = 0; i < commands.size(); ++i) {
    if (!app.got_subcommand(commands[i].name)) continue;
    end_on_interruption(commands[i].can_resume);
    // A study must not end because the program that reads its output has, as `head` does.
    if (commands[i].can_resume) static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    if (commands[i].can_resume &&
        std::ranges::count(commands[i].options, "--threads", &Option::name) > 0)
      set_cores_to_share(arguments[i].whole("--threads", default_thread_count(), 1, 4096));
    return commands[i].run(arguments[i]);
  }
  std::cerr << app.help();
  return Exit::bad_input;
}

}  // namespace
}  // namespace clrip::cli

int main(int argc, char** argv) {
  using clrip::cli::Exit;
  clrip::cli::undo_thread_binding();
  clrip::settle_into_archive("clrip");
  clrip::serve_if_worker(argc, argv);
  clrip::send_store_notices_to([](const std::string& notice) { std::cerr << notice + '\n'; });
  const auto fail = [](Exit exit, const char* prefix, const char* cause) {
    std::cerr << prefix << cause << '\n';
    return static_cast<int>(exit);
  };
  // Past a file size limit a write should fail with an error, not end the process.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  try {
    const Exit exit = clrip::cli::dispatch(argc, argv);
    if (!std::cout.flush() && !clrip::cli::has_reader_left())
      throw clrip::InputError("cannot write to standard output");
    return static_cast<int>(exit);
  } catch (const clrip::InputError& error) {
    return fail(Exit::bad_input, "clrip: ", error.what());
  } catch (const clrip::InfeasibleSolution& error) {
    return fail(Exit::fault, "infeasible: ", error.what());
  } catch (const std::bad_alloc&) {
    return fail(Exit::fault, "clrip: ", "out of memory");
  } catch (const std::exception& error) {
    return fail(Exit::fault, "clrip: ", error.what());
  }
}
