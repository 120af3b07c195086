#include "engine/algorithms/eea/operator_list.hpp"

#include <fmt/format.h>

#include "clrip/error.hpp"
#include "engine/algorithms/eea/decoder.hpp"
#include "engine/algorithms/eea/descent.hpp"
#include "engine/algorithms/eea/operators.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

struct OperatorKind {
  std::string_view parameter;
  std::string_view help;
};

/// In the order of the types in `Operator::apply`.
constexpr std::array<OperatorKind, 6> operator_kinds = {
    {{"depot_crossover", "how two depot genomes are crossed"},
     {"depot_mutation", "how a depot genome is mutated"},
     {"order_crossover", "how two order genomes are crossed"},
     {"order_mutation", "how an order genome is mutated"},
     {"local_search", "how a child is improved as a whole"},
     {"decoder", "how a depot's sequence is cut into routes"}}};
static_assert(operator_kinds.size() == std::variant_size_v<decltype(Operator::apply)>);

}  // namespace

std::span<const Operator> built_in_operators() {
  static const std::vector<Operator> operators = [] {
    std::vector<Operator> all = eea::depot_operators();
    std::ranges::move(eea::order_operators(), std::back_inserter(all));
    all.push_back(eea::descent_operator());
    std::ranges::move(eea::built_in_decoders(), std::back_inserter(all));
    return all;
  }();
  return operators;
}

std::string_view parameter_of(const Operator& entry) {
  return operator_kinds[entry.apply.index()].parameter;
}

namespace eea {

ChosenOperators papers_operators() {
  ChosenOperators firsts{};
  for (const Operator& entry : built_in_operators()) {
    if (firsts[entry.apply.index()] == nullptr) firsts[entry.apply.index()] = &entry;
  }
  firsts[local_search_kind] = nullptr;
  return firsts;
}

OperatorList::OperatorList(std::span<const Operator> further) {
  for (const Operator& entry : further) {
    const auto refuse = [&](std::string_view cause) {
      throw InputError(
          fmt::format("the {} {} {}", parameter_of(entry), in_quotes(entry.name), cause));
    };
    // A spec's values are read in lower case, so no spec could choose any other name.
    if (entry.name.empty() || entry.name != lowercase(trim(entry.name)))
      refuse("needs a name in lower case, with no space round it");
    if (find(parameter_of(entry), entry.name) != nullptr) refuse("exists already");
    if (std::visit([](const auto& kind) { return !kind.call; }, entry.apply))
      refuse("has no function to call");
    further_.push_back(entry);
  }
}

std::vector<SettingSpec> OperatorList::parameters() const {
  std::vector<SettingSpec> specs;
  for (const Operator* const papers : papers_operators()) {
    const OperatorKind& kind = operator_kinds.at(specs.size());
    specs.push_back({.name = std::string(kind.parameter),
                     .type = SettingSpec::Type::choice,
                     .fallback = papers == nullptr ? Value() : papers->name,
                     .help = std::string(kind.help),
                     .is_later_addition = specs.size() != decoder_kind});
  }
  for (const auto entries : {built_in_operators(), std::span(further_)}) {
    for (const Operator& entry : entries) {
      specs[entry.apply.index()].choices.push_back(entry.name);
      for (const SettingSpec& own : entry.parameters)
        specs.emplace_back(own).is_later_addition = true;
    }
  }
  return specs;
}

ChosenOperators OperatorList::chosen_in(const Settings& settings) const {
  ChosenOperators chosen{};
  for (std::size_t kind = 0; kind < chosen.size(); ++kind) {
    const std::string_view parameter = operator_kinds[kind].parameter;
    if (!settings.is_set(parameter)) continue;
    chosen[kind] = find(parameter, settings.choice(parameter));
    if (chosen[kind] == nullptr) {
      throw InputError(
          fmt::format("unknown {} {}", parameter, in_quotes(settings.choice(parameter))));
    }
  }
  return chosen;
}

const Operator* OperatorList::find(std::string_view parameter, std::string_view name) const {
  for (const auto entries : {built_in_operators(), std::span(further_)}) {
    for (const Operator& entry : entries) {
      if (parameter_of(entry) == parameter && entry.name == name) return &entry;
    }
  }
  return nullptr;
}

}  // namespace eea
}  // namespace clrip
