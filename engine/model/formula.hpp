#pragma once

// The formulas of terms. muparser parses and evaluates them. This file adds `sum(E)`, the places of
// errors, and an arithmetic that gives the same result on every machine.

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mu {
class Parser;
}

namespace clrip {

inline constexpr std::size_t max_formula_length = 1000;
inline constexpr std::size_t max_formula_depth = 32;

/// A formula whose syntax is right, or the inside of one of its sums.
struct Expression {
  struct Name {
    std::string text;
    std::size_t place = 0;  ///< In the whole formula, from 0.
  };

  std::string text;         ///< As muparser gets it. `_0` stands for the first sum, and so on.
  std::vector<Name> names;  ///< Those outside its sums, but for the functions.
  std::vector<Expression> sums;
};

/// Throws InputError with the cause and the place.
Expression parse_formula(std::string_view formula);

/// Such as "at character 7 of 'co2 * lenght'".
std::string place_in(std::string_view formula, std::size_t place);

/// Whether a formula could use this as the name of a number.
bool is_formula_name(std::string_view text);

/// What the operators and functions of a formula do.
struct Arithmetic {
  using Unary = double (*)(double);
  using Binary = double (*)(double, double);
  using Variadic = double (*)(const double*, int);

  Binary add, subtract, multiply, divide, power;
  Binary less, greater, at_most, at_least, equal, unequal;
  Unary negate, sqrt, abs, exp, log;
  Variadic min, max;
};

/// Numbers that differ by less than 1e-12 of their size count as equal, in comparisons and in
/// subtraction. So the order in which a sum was added up does not decide `demand > 0.3`.
extern const Arithmetic portable_arithmetic;

/// Evaluates an expression again and again. Only one thread may use it at a time.
class Calculator {
 public:
  using Variables = std::function<double*(const std::string& name)>;

  /// `variable` says where the value of each name will be, and `sums` where that of each sum.
  Calculator(const Expression& expression, const Variables& variable, std::span<double* const> sums,
             const Arithmetic& arithmetic = portable_arithmetic);
  Calculator(Calculator&& other) noexcept;
  ~Calculator();

  [[nodiscard]] double value() const;

 private:
  std::unique_ptr<mu::Parser> parser_;
};

}  // namespace clrip
