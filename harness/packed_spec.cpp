#include "harness/packed_spec.hpp"

#include <algorithm>

#include "engine/files/documents/yaml.hpp"
#include "engine/files/instance_file.hpp"
#include "engine/files/instance_writer.hpp"
#include "engine/files/model_keys/term_settings.hpp"
#include "engine/files/review.hpp"
#include "engine/support/text.hpp"
#include "engine/support/text_file.hpp"
#include "experiments/spec/plan.hpp"
#include "system/libraries.hpp"
#include "system/process.hpp"

namespace clrip {
namespace {

namespace fs = std::filesystem;

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

bool lies_below(const fs::path& file, const fs::path& folder) {
  return !file.lexically_relative(folder).string().starts_with("..");
}

class SpecPacker {
 public:
  SpecPacker(const Study& study, const LoadedByName& loaded, fs::path files)
      : loaded_(loaded),
        spec_(read_spec({study.spec_file, study.spec_text, study.overrides})),
        folder_(fs::absolute(spec_.folder / ".").lexically_normal()),
        files_(std::move(files)),
        name_(fs::path(study.spec_file).stem().string()) {
    if (folder_ != folder_.root_path()) places_[folder_] = "";
  }

  PackedSpec pack(const std::string& relative_to) && {
    if (spec_.document.find("name") == nullptr)
      packed_.text = "name: " + flow_yaml(scalar(name_)) + '\n';
    for (Node entry : spec_.document.entries()) {
      if (entry.key == "relative_to") continue;
      if (entry.key == "algorithms")
        std::ranges::for_each(entry.children, [&](Node& one) { pack_solver(one); });
      if (entry.key == "instances")
        std::ranges::for_each(entry.children, [&](Node& one) { pack_instances(one); });
      if (entry.key == "plugins" || entry.key == "best_known") pack_named_files(entry);
      if (entry.key == "plugins")
        packed_.not_packed.insert(
            "The sources of the plug-ins. Their libraries are packed, but load only in this "
            "version of clrip.");
      packed_.text += entry.key + ':' + (entry.is_list() ? "\n" : " ");
      for (const Node& item : entry.is_list() ? entry.children : std::vector{entry})
        packed_.text += (entry.is_list() ? "  - " : "") + flow_yaml(item) + '\n';
    }
    packed_.text += "relative_to: " + flow_yaml(scalar(relative_to)) + '\n';
    return std::move(packed_);
  }

 private:
  static Node scalar(std::string text, std::string key = "") {
    return {.kind = Node::Kind::scalar, .key = std::move(key), .text = std::move(text)};
  }

  [[nodiscard]] fs::path whole(const std::string& text) const {
    const char* home = std::getenv("HOME");
    const bool is_at_home = text.starts_with("~/") && home != nullptr;
    return (is_at_home ? fs::path(home + text.substr(1)) : folder_ / text).lexically_normal();
  }

  /// A file below the spec's folder keeps its path. Each other folder gets one of its own.
  fs::path place_of(const fs::path& file) {
    for (const auto& [folder, place] : places_) {
      if (place.empty() && lies_below(file, folder)) return file.lexically_relative(folder);
    }
    for (const auto& [folder, place] : places_) {
      if (lies_below(file, folder)) return place / file.lexically_relative(folder);
    }
    const fs::path place = "elsewhere-" + std::to_string(places_.size());
    places_[file.parent_path()] = place;
    return place / file.filename();
  }

  std::string copy(const fs::path& file) { return copy(file, place_of(file)); }

  std::string copy(const fs::path& file, const fs::path& place) {
    fs::create_directories((files_ / place).parent_path());
    fs::remove(files_ / place);
    fs::copy_file(file, files_ / place);
    return place.string();
  }

  void rename(Node& node, const std::string& text) {
    if (text != node.text) packed_.renamed[node.text] = text;
    node.text = text;
  }

  /// Copies each file that a text names, alone or after an option's `=`, or before a function.
  void pack_named_files(Node& node) {
    for (Node& child : node.children) pack_named_files(child);
    if (node.text.empty() || node.key == "name" || node.key == "label") return;
    const std::string text = node.text;
    const std::size_t start = is_file(whole(text)) ? 0 : text.find('=') + 1;
    const bool is_function = node.key == "python";
    const std::size_t end = is_function ? std::min(text.rfind(':'), text.size()) : text.size();
    const std::string path = text.substr(start, end - start);
    if (is_file(whole(path))) {
      const std::string place = copy(whole(path));
      const bool stays = fs::path(path).lexically_normal() == place;
      rename(node, stays ? text : text.substr(0, start) + place + text.substr(end));
    } else if (path.starts_with('/') && path.size() > 1) {
      const std::string name = fs::path(path).filename().string();
      packed_.not_packed.insert(in_quotes(name) +
                                ", which a solver's entry names and which is no file.");
      rename(node, text.substr(0, start) + name + text.substr(end));
    }
  }

  /// Copies what the entry's solvers load, and returns the folders in which its modules now lie.
  std::vector<std::string> pack_loaded(const Node& entry, const std::set<fs::path>& installed) {
    std::set<std::string> roots;
    for (const Node& name : entry.at("name").items()) {
      if (!loaded_.contains(name.text)) continue;
      for (const auto& [path, file] : loaded_.at(name.text)) {
        const fs::path whole = fs::path(path).lexically_normal();
        if (file.kind == LoadedFile::Kind::package) {
          packed_.not_packed.insert("The Python package " + in_quotes(whole.stem().string()) + '.');
        } else if (installed.contains(whole) || !is_file(whole)) {
          continue;
        } else if (file.kind == LoadedFile::Kind::module) {
          const fs::path root = place_of(fs::path(file.root) / "any").parent_path();
          copy(whole, root / whole.lexically_relative(file.root));
          if (!root.empty()) roots.insert(root);
        } else if (const fs::path place = copy(whole); file.kind == LoadedFile::Kind::library) {
          packed_.library_folders.insert(place.parent_path());
        }
      }
    }
    return {roots.begin(), roots.end()};
  }

  void pack_solver(Node& entry) {
    const bool is_external = AlgorithmEntry(entry, spec_).external() != nullptr;
    const auto command = std::ranges::find(entry.children, "command", &Node::key);
    std::set<fs::path> installed;
    if (is_external && command != entry.children.end() &&
        is_installed(command->children.front().text)) {
      Node& program = command->children.front();
      if (const std::optional<fs::path> found = find_program(program.text, folder_)) {
        installed = libraries_linked_to(*found);
        installed.insert(found->lexically_normal());
      }
      rename(program, fs::path(program.text).filename().string());
      packed_.not_packed.insert("The program " + in_quotes(program.text) +
                                ", which must be on the PATH.");
    }
    const std::vector<std::string> roots = pack_loaded(entry, installed);
    for (Node& part : entry.children) {
      const bool is_function =
          is_external && command == entry.children.end() && part.key == "python";
      if (is_function && part.is_map()) part = scalar(part.at("function").text, part.key);
      if (is_external || part.key == "start") pack_named_files(part);
      if (!is_function) continue;
      packed_.not_packed.insert("Python, with the package clrip.");
      Node path{.kind = Node::Kind::list, .key = "path"};
      for (const std::string& root : roots) path.children.push_back(scalar(root));
      if (!roots.empty())
        part = {.kind = Node::Kind::map,
                .key = part.key,
                .children = {scalar(part.text, "function"), path}};
    }
  }

  /// Whether a program belongs to the system, which a copy could not replace.
  [[nodiscard]] bool is_installed(const std::string& program) const {
    const std::string name = fs::path(program).filename().string();
    return name == program || name.starts_with("python") ||
           (find_program(name) && fs::path(program).is_absolute() &&
            !lies_below(whole(program), folder_));
  }

  void pack_instances(Node& entry) {
    Node& patterns = entry.children.front();
    if (patterns.key != "files") return;
    std::vector<Node> packed;
    for (const Node& pattern : patterns.items()) {
      for (const fs::path& match : matching_files(pattern, folder_))
        packed.push_back(scalar(pack_instance(match.lexically_normal())));
    }
    patterns = {.kind = Node::Kind::list, .key = "files", .children = std::move(packed)};
  }

  /// An instance that names other files becomes one file, so that no path in it is left.
  std::string pack_instance(const fs::path& file) {
    Reading reading;
    const Instance instance = load_instance(file, {.later_formulas = formulas_}, &reading);
    if (!reading.has_other_files) return copy(file);
    const fs::path place = place_of(file).concat(file.extension() == ".yaml" ? "" : ".yaml");
    std::string text = instance_to_yaml(
        reading.has_tables ? without_idle_retailers(instance) : instance, own_names_in(formulas_));
    if (reading.demand_scale != 1)
      text.insert(text.find("\ndepots:\n"),
                  "\n  demand_scale: " + format_number(reading.demand_scale));
    write_atomically(files_ / place, text);
    return place.string();
  }

  const LoadedByName& loaded_;
  Spec spec_;
  Assignments formulas_ = formulas_in(spec_.document);
  fs::path folder_;
  fs::path files_;
  std::string name_;
  std::map<fs::path, fs::path> places_;
  PackedSpec packed_;
};

}  // namespace

PackedSpec pack_spec(const Study& study, const LoadedByName& loaded, const fs::path& files,
                     const std::string& relative_to) {
  fs::create_directories(files);
  return SpecPacker(study, loaded, files).pack(relative_to);
}

}  // namespace clrip
