#include "engine/model/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "clrip/error.hpp"
#include "engine/support/portable_math.hpp"
#include "engine/support/text.hpp"

namespace clrip {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr double equal_within = 1e-12;

double difference_of(double first, double second) {
  const double difference = first - second;
  return std::abs(difference) < equal_within * std::abs(first) ? 0 : difference;
}

double exp_of_any(double x) {
  constexpr double beyond_doubles = 800;
  return std::isnan(x) ? x : portable_exp(std::clamp(x, -beyond_doubles, beyond_doubles));
}

double log_of_any(double x) {
  if (!(x > 0) || std::isinf(x)) return std::log(x);  // These results are exact.
  return x < 1e-300 ? portable_log(x * 0x1p100) - 100 * std::numbers::ln2 : portable_log(x);
}

double power_of(double base, double exponent) {
  if (exponent == 0.5) return std::sqrt(base);
  if (exponent != std::floor(exponent) || std::abs(exponent) > 1e9)
    return exp_of_any(exponent * log_of_any(base));
  double result = 1;
  for (auto left = static_cast<std::uint32_t>(std::abs(exponent)); left > 0; left /= 2) {
    if (left % 2 == 1) result *= base;
    base *= base;
  }
  return exponent < 0 ? 1 / result : result;
}

template <class Before>
double first_by(const double* values, int count) {
  const std::span all(values, static_cast<std::size_t>(count));
  const bool has_nan = std::ranges::any_of(all, [](double one) { return std::isnan(one); });
  return has_nan ? not_a_number : std::ranges::min(all, Before());
}

template <class Holds>
double compared(double first, double second) {
  const double difference = first == second ? 0 : difference_of(first, second);
  return std::isnan(difference) ? difference : static_cast<double>(Holds()(difference, 0.0));
}

const std::vector<std::string>& function_names() {
  static const std::vector<std::string> names = {"sum", "sqrt", "min", "max", "abs", "exp", "log"};
  return names;
}

bool is_figure(char letter) {
  return letter >= '0' && letter <= '9';
}

bool starts_name(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

bool continues_name(char letter) {
  return starts_name(letter) || is_figure(letter) || letter == '_';
}

/// Finds a formula's names and sums, and checks its characters, brackets and conditions. muparser
/// checks the rest. Every text that it gets is as long as the formula, so that its places hold.
class FormulaScanner {
 public:
  explicit FormulaScanner(std::string_view formula) : formula_(formula), text_(formula) {
    std::ranges::replace_if(
        text_, [](char letter) { return letter == '\t' || letter == '\n' || letter == '\r'; }, ' ');
  }

  Expression scan() && {
    if (text_.size() > max_formula_length)
      throw InputError(fmt::format("past the limit of {} characters", max_formula_length));
    if (text_.find_first_not_of(' ') == std::string::npos) throw InputError("the formula is empty");
    while (at_ < text_.size()) step();
    if (brackets_.size() > 1) fail("a bracket is not closed", brackets_.back().place);
    end_argument();
    whole_.text = text_;
    check_syntax(whole_);
    return std::move(whole_);
  }

 private:
  /// An open bracket. The formula itself is the outermost.
  struct Bracket {
    std::size_t place = 0;
    std::string function = {};
    std::size_t function_place = 0;
    std::vector<std::size_t> conditions = {};  ///< The places of each ? that has no : yet.
  };

  [[noreturn]] void fail(const std::string& cause, std::size_t place,
                         const std::string& hint = "") const {
    throw InputError(cause + ' ' + place_in(formula_, place) + hint);
  }

  [[nodiscard]] char next() const { return at_ < text_.size() ? text_[at_] : '\0'; }

  void step() {
    const char letter = next();
    if (starts_name(letter)) return read_name();
    if (is_figure(letter) || letter == '.') return read_number();
    if (letter == '(') return open({at_});
    if (letter == ')') return close();
    if (letter == ',') {
      if (brackets_.back().function != "min" && brackets_.back().function != "max")
        fail("unexpected ','", at_, "; the decimal sign is a point");
      end_argument();
    } else if (letter == '?') {
      brackets_.back().conditions.push_back(at_);
    } else if (letter == ':') {
      if (brackets_.back().conditions.empty()) fail("a ':' without its '?'", at_);
      brackets_.back().conditions.pop_back();
    } else if (text_.compare(at_, 2, "**") == 0) {
      fail("unexpected '**'", at_, "; a power is written ^");
    } else if (std::string_view("<>=!").find(letter) != std::string::npos &&
               text_.compare(at_ + 1, 1, "=") == 0) {
      ++at_;
    } else if (std::string_view(" +-*/^<>").find(letter) == std::string::npos) {
      fail("unexpected character", at_, letter == '=' ? "; a comparison is written ==" : "");
    }
    ++at_;
  }

  void read_number() {
    const std::size_t first = at_;
    while (continues_name(next()) || next() == '.' ||
           ((next() == '+' || next() == '-') && lowercase(text_.substr(at_ - 1, 1)) == "e"))
      ++at_;
    const std::string number = text_.substr(first, at_ - first);
    if (number.find('_') != std::string::npos || !parse_number(number))
      fail(in_quotes(number) + " is not a number,", first);
  }

  void read_name() {
    const std::size_t first = at_;
    while (continues_name(next())) ++at_;
    const std::string name = text_.substr(first, at_ - first);
    const std::size_t after = text_.find_first_not_of(' ', at_);
    const bool is_called = after != std::string::npos && text_[after] == '(';
    if (is_called != (std::ranges::count(function_names(), name) > 0)) {
      if (!is_called) fail(in_quotes(name) + " needs brackets", first);
      fail("unknown function " + in_quotes(name), first, suggestion(name, function_names()));
    }
    if (!is_called)
      return (is_in_sum_ ? whole_.sums.back() : whole_).names.push_back({name, first});
    if (name == "sum") {
      if (std::exchange(is_in_sum_, true)) fail("a sum inside a sum", first);
      whole_.sums.emplace_back();
    }
    std::swap(text_[at_], text_[after]);  // muparser allows no space before the bracket.
    open({at_, name, first});
  }

  void open(Bracket bracket) {
    if (brackets_.size() > max_formula_depth)
      fail(fmt::format("past the limit of {} nested brackets", max_formula_depth), at_);
    brackets_.push_back(std::move(bracket));
    ++at_;
  }

  void end_argument() const {
    if (!brackets_.back().conditions.empty())
      fail("a '?' without its ':'", brackets_.back().conditions.back());
  }

  void close() {
    if (brackets_.size() == 1) fail("unexpected ')'", at_);
    end_argument();
    const Bracket bracket = std::move(brackets_.back());
    brackets_.pop_back();
    if (text_.find_first_not_of(' ', bracket.place + 1) == at_++)
      fail("empty brackets", bracket.place);
    if (bracket.function != "sum") return;
    is_in_sum_ = false;
    whole_.sums.back().text =
        std::string(bracket.place, ' ') + text_.substr(bracket.place, at_ - bracket.place);
    check_syntax(whole_.sums.back());
    // The spaces keep it apart from a name or a number beside it.
    const std::size_t width = at_ - bracket.function_place;
    text_.replace(bracket.function_place, width,
                  fmt::format(" _{:<{}}", whole_.sums.size() - 1, width - 2));
  }

  void check_syntax(const Expression& expression) const try {
    double any = 1;
    const Calculator calculator(
        expression, [&](const std::string& /*name*/) { return &any; },
        std::vector(expression.sums.size(), &any));
    static_cast<void>(calculator.value());
  } catch (const mu::ParserError& error) {
    if (error.GetCode() == mu::ecUNEXPECTED_EOF)
      throw InputError(in_quotes(formula_) + " ends too early");
    // muparser gives the place of a token's start or of its end, by the kind of error.
    const std::string token(trim(error.GetToken()));
    const std::size_t given = std::min(static_cast<std::size_t>(error.GetPos()), text_.size() - 1);
    const std::size_t found = token.empty() ? given : expression.text.rfind(token, given);
    const bool lacks_operator = error.GetCode() == mu::ecUNEXPECTED_VAL ||
                                error.GetCode() == mu::ecUNEXPECTED_VAR ||
                                error.GetCode() == mu::ecUNEXPECTED_FUN;
    fail(lacks_operator ? "an operator is missing" : "a syntax error",
         found == std::string::npos ? given : found - (token.starts_with('_') ? 1 : 0));
  }

  std::string_view formula_;
  std::string text_;
  std::size_t at_ = 0;
  std::vector<Bracket> brackets_ = {{}};
  bool is_in_sum_ = false;
  Expression whole_;
};

}  // namespace

const Arithmetic portable_arithmetic = {
    .add = [](double first, double second) { return first + second; },
    .subtract = difference_of,
    .multiply = [](double first, double second) { return first * second; },
    .divide = [](double first, double second) { return first / second; },
    .power = power_of,
    .less = compared<std::less<>>,
    .greater = compared<std::greater<>>,
    .at_most = compared<std::less_equal<>>,
    .at_least = compared<std::greater_equal<>>,
    .equal = compared<std::equal_to<>>,
    .unequal = compared<std::not_equal_to<>>,
    .negate = [](double x) { return -x; },
    .sqrt = [](double x) { return std::sqrt(x); },
    .abs = [](double x) { return std::abs(x); },
    .exp = exp_of_any,
    .log = log_of_any,
    .min = first_by<std::less<>>,
    .max = first_by<std::greater<>>};

Expression parse_formula(std::string_view formula) {
  return FormulaScanner(formula).scan();
}

std::string place_in(std::string_view formula, std::size_t place) {
  return fmt::format("at character {} of {}", place + 1, in_quotes(formula));
}

bool is_formula_name(std::string_view text) {
  return !text.empty() && starts_name(text.front()) && std::ranges::all_of(text, continues_name) &&
         std::ranges::count(function_names(), text) == 0;
}

/// muparser's own operators, functions and optimiser all round differently on some machines. With
/// them goes its assignment, so a formula can only calculate.
Calculator::Calculator(const Expression& expression, const Variables& variable,
                       std::span<double* const> sums, const Arithmetic& arithmetic)
    : parser_(std::make_unique<mu::Parser>()) {
  mu::Parser& parser = *parser_;
  parser.EnableOptimizer(false);
  parser.EnableBuiltInOprt(false);
  parser.ClearConst();
  parser.ClearFun();
  parser.DefineOprt("+", arithmetic.add, mu::prADD_SUB);
  parser.DefineOprt("-", arithmetic.subtract, mu::prADD_SUB);
  parser.DefineOprt("*", arithmetic.multiply, mu::prMUL_DIV);
  parser.DefineOprt("/", arithmetic.divide, mu::prMUL_DIV);
  parser.DefineOprt("^", arithmetic.power, mu::prPOW, mu::oaRIGHT);
  parser.DefineOprt("<", arithmetic.less, mu::prCMP);
  parser.DefineOprt(">", arithmetic.greater, mu::prCMP);
  parser.DefineOprt("<=", arithmetic.at_most, mu::prCMP);
  parser.DefineOprt(">=", arithmetic.at_least, mu::prCMP);
  parser.DefineOprt("==", arithmetic.equal, mu::prCMP);
  parser.DefineOprt("!=", arithmetic.unequal, mu::prCMP);
  parser.DefineInfixOprt("-", arithmetic.negate);
  parser.DefineFun("sqrt", arithmetic.sqrt);
  parser.DefineFun("abs", arithmetic.abs);
  parser.DefineFun("exp", arithmetic.exp);
  parser.DefineFun("log", arithmetic.log);
  parser.DefineFun("min", arithmetic.min);
  parser.DefineFun("max", arithmetic.max);
  for (const Expression::Name& name : expression.names)
    parser.DefineVar(name.text, variable(name.text));
  for (std::size_t i = 0; i < sums.size(); ++i) parser.DefineVar(fmt::format("_{}", i), sums[i]);
  parser.SetExpr(expression.text);
}

Calculator::Calculator(Calculator&& other) noexcept = default;
Calculator::~Calculator() = default;

double Calculator::value() const {
  return parser_->Eval();
}

}  // namespace clrip
