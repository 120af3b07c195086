#include "experiments/spec/selectors.hpp"

#include <algorithm>

#include "engine/support/text.hpp"
#include "experiments/metrics.hpp"

namespace clrip {

Selectors::Selectors(const Study& study)
    : overrides_(study.overrides),
      has_references_(study.has_references() || is_overridden("optimum")) {
  for (const Levels& family : study.families) {
    for (const auto& [key, value] : family) values_[key].insert(value);
  }
  for (const Case& one : study.cases) values_["instance"].insert(one.name);
  for (const Setup& setup : study.setups) {
    if (setup.is_reference) continue;
    values_["algorithm"].insert(setup.label);
    for (const auto& [key, value] : setup.parameters)
      values_[key].insert(setup.common_spellings.contains(key) ? setup.common_spellings.at(key)
                                                               : value);
  }
}

std::string Selectors::key(const Node& name) const {
  if (values_.contains(name.scalar())) return name.text;
  std::vector<std::string> known;
  for (const auto& entry : values_) known.push_back(entry.first);
  name.where.fail("unknown setting " + in_quotes(name.text) + suggestion(name.text, known));
}

std::vector<std::string> Selectors::keys(const Node* names) const {
  std::vector<std::string> all;
  if (names == nullptr) return all;
  for (const Node& name : names->items()) all.push_back(key(name));
  return all;
}

Levels Selectors::levels(const Node* map) const {
  Levels chosen;
  if (map == nullptr) return chosen;
  for (const Node& entry : flatten(*map)) {
    const Node name{.kind = Node::Kind::scalar, .text = entry.key, .where = entry.where};
    chosen[entry.key] = level(key(name), entry);
  }
  return chosen;
}

std::string Selectors::level(const std::string& key, const Node& value) const {
  const std::set<std::string>& known = values_.at(key);
  if (known.contains(value.scalar())) return value.text;
  for (const std::string& candidate : known) {
    if (same_level(candidate, value.text)) return candidate;
  }
  // --set may remove a level on purpose; the output then says that no run matches.
  if (is_overridden(key)) return value.text;
  value.where.fail("no run has " + key + " = " + in_quotes(value.text) +
                   suggestion(value.text, std::vector(known.begin(), known.end())));
}

bool Selectors::is_overridden(const std::string& key) const {
  return std::ranges::any_of(overrides_, [&](const std::string& text) {
    const std::string target = text.substr(0, text.find('='));
    const bool replaces_many = target == "algorithms" || target == "instances" ||
                               target == "model" || target.ends_with("files");
    return replaces_many || key == "instance" ||
           target.find(key.substr(0, key.find('.'))) != std::string::npos;
  });
}

std::string Selectors::measure(const Node& name) const {
  if (const std::optional<NamedFigure> figure = figure_named_by(name.scalar())) {
    if (figure->list.field != term_list.field || is_overridden("terms")) return name.text;
    std::vector<std::string> terms;
    for (const auto& [key, levels] : values_) {
      if (key.starts_with("terms.") && key.ends_with(".price")) terms.push_back(split(key, '.')[1]);
    }
    if (std::ranges::count(terms, figure->name) > 0) return name.text;
    name.fail("no instance has the term " + in_quotes(figure->name) +
              (terms.empty() ? "" : suggestion(figure->name, terms)));
  }
  std::string value = choice_of(name, measures());
  if ((value == "gap" || value == "reference") && !has_references_)
    name.fail("needs 'optimum' or 'best_known' in the spec");
  return value;
}

}  // namespace clrip
