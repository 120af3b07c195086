#include "experiments/spec/claim_specs.hpp"

#include <algorithm>

#include "engine/files/settings.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

const std::vector<std::string> kinds = {"best", "better", "falls", "rises"};

void read_subject(const Node& node, const Node& subject, const Selectors& selectors,
                  Assertion& assertion) {
  if (assertion.kind == "falls" || assertion.kind == "rises") {
    assertion.axis = selectors.key(subject);
    return;
  }
  assertion.subject = selectors.levels(&subject);
  if (assertion.subject.empty()) subject.fail("name a setting and its value");
  if (assertion.kind != "better") return;
  assertion.rival = selectors.levels(&node.at("than"));
  if (assertion.rival.empty() || assertion.rival == assertion.subject) {
    node.at("than").fail("name something else to compare with");
  }
}

Assertion read_assertion(const Node& node, std::vector<std::string> keys,
                         const Selectors& selectors) {
  keys.insert(keys.end(), kinds.begin(), kinds.end());
  keys.insert(keys.end(), {"than", "value", "where", "at_every"});
  node.allow_only(keys);
  const auto is_given = [&](const std::string& kind) { return node.find(kind) != nullptr; };
  if (std::ranges::count_if(kinds, is_given) != 1)
    node.fail("a claim needs exactly one of " + join(kinds, ", "));
  Assertion assertion{*std::ranges::find_if(kinds, is_given)};
  if (is_given("than") && assertion.kind != "better") node.at("than").fail("goes with 'better'");
  read_subject(node, node.at(assertion.kind), selectors, assertion);
  if (const Node* value = node.find("value")) {
    assertion.value = selectors.measure(*value);
    if (assertion.value == "sites") value->fail("is not a number");
  }
  assertion.at_every = selectors.keys(node.find("at_every"));
  if (const Node* where = node.find("where")) {
    for (const Node& entry : flatten(*where)) {
      const std::string key =
          selectors.key({.kind = Node::Kind::scalar, .text = entry.key, .where = entry.where});
      for (const Node& value : entry.items())
        assertion.where[key].push_back(selectors.level(key, value));
    }
  }
  return assertion;
}

}  // namespace

std::vector<ClaimSpec> read_claims(const Node& claims, const Selectors& selectors) {
  std::vector<ClaimSpec> all;
  for (const Node& node : claims.items()) {
    ClaimSpec claim{text_or(node, "text", ""), {}, selectors.keys(node.find("separately_for"))};
    if (const Node* parts = node.find("all")) {
      node.allow_only({"text", "separately_for", "all"});
      for (const Node& part : parts->items())
        claim.parts.push_back(read_assertion(part, {}, selectors));
    } else {
      claim.parts.push_back(read_assertion(node, {"text", "separately_for", "all"}, selectors));
    }
    all.push_back(std::move(claim));
  }
  return all;
}

}  // namespace clrip
