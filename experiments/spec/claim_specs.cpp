#include "experiments/spec/claim_specs.hpp"

#include <algorithm>

#include "engine/files/documents/assignments.hpp"
#include "engine/support/text.hpp"
#include "experiments/run_fields.hpp"

namespace clrip {
namespace {

using Kind = Assertion::Kind;

void read_subject(const Node& node, const Node& subject, const Selectors& selectors,
                  Assertion& assertion) {
  if (assertion.is_trend()) {
    assertion.axis = selectors.key(subject);
    return;
  }
  assertion.subject = selectors.levels(&subject);
  if (assertion.subject.empty()) subject.fail("name a setting and its value");
  if (assertion.kind != Kind::better) return;
  assertion.rival = selectors.levels(&node.at("than"));
  if (assertion.rival.empty() || assertion.rival == assertion.subject) {
    node.at("than").fail("name something else to compare with");
  }
}

void read_sizes(const Node& node, Assertion& assertion) {
  if (const Node* reported = node.find("reported")) {
    for (const Node& size : reported->items()) {
      if (size.number() <= 0)
        size.fail("give the size of the effect, above 0 and without its sign");
      assertion.reported.push_back(positive_amount(size));
    }
  }
  const Node* margin = node.find("margin");
  if (margin == nullptr) return;
  assertion.margin = positive_amount(*margin);
  if (!assertion.reported.empty() && assertion.margin > std::ranges::min(assertion.reported))
    margin->fail("is above the reported effect, which would then count as no difference");
}

Assertion read_assertion(const Node& node, std::vector<std::string> keys,
                         const Selectors& selectors) {
  const std::vector<std::string> kinds = Assertion::kinds.all();
  keys.insert(keys.end(), kinds.begin(), kinds.end());
  keys.insert(keys.end(), {"than", "value", "where", "at_every", "reported", "margin"});
  node.allow_only(keys);
  const auto is_given = [&](const std::string& kind) { return node.find(kind) != nullptr; };
  if (std::ranges::count_if(kinds, is_given) != 1)
    node.fail("a claim needs exactly one of " + join(kinds, ", "));
  const std::string& kind = *std::ranges::find_if(kinds, is_given);
  Assertion assertion{*Assertion::kinds.find(kind)};
  if (is_given("than") && assertion.kind != Kind::better)
    node.at("than").fail("goes with 'better'");
  read_subject(node, node.at(kind), selectors, assertion);
  if (const Node* value = node.find("value")) {
    assertion.value = selectors.measure(*value);
    if (assertion.value == "sites") value->fail("is not a number");
    // Comparisons ask which is lower, and a fill rate is better when it is higher.
    if (unit_of(assertion.value) == Unit::share) {
      if (assertion.kind == Kind::best)
        value->fail("is better when higher; compare it with better, rises or falls");
      std::swap(assertion.subject, assertion.rival);
    }
  }
  read_sizes(node, assertion);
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
    claim.name = text_or(node, "name", "");
    if (const Node* reason = node.find("not_testable")) {
      claim.not_testable = trim(reason->scalar());
      if (claim.not_testable.empty() || claim.not_testable == "true" ||
          claim.not_testable == "false")
        reason->fail("give the reason, in words");
    }
    const std::vector<std::string> keys = {"text", "name", "not_testable", "separately_for", "all"};
    // A claim that cannot be tested may consist of its words alone.
    const bool is_only_words = !claim.not_testable.empty() && !claim.text.empty() &&
                               std::ranges::all_of(node.entries(), [&](const Node& entry) {
                                 return std::ranges::count(keys, entry.key) > 0;
                               });
    if (const Node* parts = node.find("all")) {
      node.allow_only(keys);
      for (const Node& part : parts->items())
        claim.parts.push_back(read_assertion(part, {}, selectors));
    } else if (!is_only_words) {
      claim.parts.push_back(read_assertion(node, keys, selectors));
    }
    all.push_back(std::move(claim));
  }
  return all;
}

}  // namespace clrip
