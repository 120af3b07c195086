#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "clrip/instance.hpp"
#include "engine/files/reading.hpp"
#include "experiments/spec/grid.hpp"
#include "generators/generator.hpp"

namespace clrip {

/// One file, or one generator setting, under one model. Generated instances are made again when
/// needed, so that a study of many does not hold them all.
struct InstanceSource {
  std::function<Instance(std::size_t sample)> make;
  std::size_t count = 1;
  Levels levels;
  Location where;
  bool is_file = false;
  std::string network = {};  ///< As Case::network.
  /// For a file, its path and the name that it gives its instance, which another file may give too.
  std::filesystem::path file = {};
  std::string own_name = {};  ///< Also of a generated family that was given one.
  Reading reading = {};       ///< Of a file, under this source's model.
  /// Of generated instances. It draws the demands for the products that a model brings.
  std::shared_ptr<const InstanceFamily> family = nullptr;
};

struct InstanceCount {
  double instances = 0;
  double generated_kinds = 0;  ///< Combinations of the generator's and the model's settings.
};

/// At least what read_sources gives, found without making any instance.
InstanceCount count_instances(const Node& spec, const std::filesystem::path& folder);

/// Each entry of the spec's `instances` under each combination of its own `model` and the spec's.
std::vector<InstanceSource> read_sources(const Node& spec, const std::filesystem::path& folder,
                                         std::uint64_t seed, Grid& grid);

/// The values as canonical text.
Levels levels_of(const Settings::Values& values);

/// What decides its sites, beside the number of the sample.
Levels levels_of(const InstanceFamily& family);

/// The files that an entry of `files` names, sorted. Throws a located InputError if there is none.
std::vector<std::filesystem::path> matching_files(const Node& pattern,
                                                  const std::filesystem::path& folder);

/// The formulas and constants of all the spec's models.
Assignments formulas_in(const Node& spec);

}  // namespace clrip
