#pragma once

// Which operators there are, and which of them a run uses.

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "clrip/operators.hpp"
#include "clrip/parameters.hpp"

namespace clrip {

/// By parameter, and each parameter's default first.
std::span<const Operator> built_in_operators();

/// The parameter of which this operator is a value, such as "order_mutation".
std::string_view parameter_of(const Operator& entry);

namespace eea {

/// One operator of each kind, in the order of the types in `Operator::apply`. Only the local search
/// may be null.
using ChosenOperators = std::array<const Operator*, std::variant_size_v<decltype(Operator::apply)>>;
inline constexpr std::size_t local_search_kind = 4;
inline constexpr std::size_t decoder_kind = 5;

ChosenOperators papers_operators();

/// The built-in operators, and copies of some further ones.
class OperatorList {
 public:
  /// Throws InputError if an operator has no callable, or a name that is unusable or taken.
  explicit OperatorList(std::span<const Operator> further);

  /// A parameter for each kind, with these operators as its choices, and then the operators' own.
  [[nodiscard]] std::vector<SettingSpec> parameters() const;
  /// What those parameters are set to. The result points into this list.
  [[nodiscard]] ChosenOperators chosen_in(const Settings& settings) const;

 private:
  [[nodiscard]] const Operator* find(std::string_view parameter, std::string_view name) const;

  std::vector<Operator> further_;
};

}  // namespace eea
}  // namespace clrip
