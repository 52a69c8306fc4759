#include "model/typed/formula.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "model/typed/spelling.hpp"

namespace graze::model {
namespace {

// The signs of print, and the operators that they stand for.
// clang-format off
constexpr auto kPrintedSigns = std::to_array<std::array<std::string_view, 2>>({
    {"\u2212", "-"}, {"\u2013", "-"}, {"\u2010", "-"}, {"\u2011", "-"}, {"\u00B7", "*"},
    {"\u22C5", "*"}, {"\u00D7", "*"}, {"\u2217", "*"}, {"\u00F7", "/"}, {"\u2215", "/"}});
// clang-format on
constexpr std::array<std::string_view, 10> kSuperscripts = {"⁰", "¹", "²", "³", "⁴",
                                                            "⁵", "⁶", "⁷", "⁸", "⁹"};

// Why `c` cannot stand where `wanted` should.
std::string objection_to(char c, std::string_view wanted) {
  if (c < ' ' || c > '~') {
    return "this character cannot be used; names have Latin and Greek letters, and a derivative is "
           "written x' or x''";
  }
  switch (c) {
    case ',':
      return "a comma may only part the arguments of a function; write decimals with a point";
    case '\'':
      return "a prime must follow straight after the name of a state, as in x'";
    case '=':
    case '<':
    case '>':
      return fmt::format(
          "'{}' cannot be used; give only the right-hand side, and write step(a - b) for a > b", c);
    case '[':
    case '{':
      return fmt::format("'{}' cannot be used; brackets are round", c);
    case '|':
      return "'|' cannot be used; write abs(x)";
    default:
      return fmt::format("expected {}, found '{}'", wanted, c);
  }
}

// NOLINTBEGIN(misc-no-recursion): kMostNesting bounds it
class FormulaParser {
 public:
  FormulaParser(std::string_view text, Place place,
                const std::function<bool(std::string_view)>& is_declared)
      : text_(text), place_(place), is_declared_(is_declared) {}

  std::vector<Term> parse() {
    skip_spaces();
    if (at_end()) fail(0, "the expression is empty");
    sum();
    if (next() == ')') fail(at_, "this ')' closes no '('");
    if (!at_end()) fail_on_next("an operator");
    return std::move(terms_);
  }

 private:
  [[nodiscard]] bool at_end() const { return at_ == text_.size(); }
  [[nodiscard]] char next() const { return at_end() ? '\0' : text_[at_]; }
  [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
  [[nodiscard]] bool starts_atom() const {
    return name_length(rest()) > 0 || (next() >= '0' && next() <= '9') || next() == '.' ||
           next() == '(';
  }
  [[nodiscard]] Place place_of(std::size_t offset) const {
    return {place_.part, place_.index, offset, place_.item};
  }

  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const {
    throw TypedModelError(place_of(offset), cause);
  }

  [[noreturn]] void fail_on_next(std::string_view wanted) const {
    if (at_end()) fail(at_, fmt::format("the expression ends where {} should follow", wanted));
    fail(at_, objection_to(next(), wanted));
  }

  // Why something that could be a value cannot follow the value before it.
  [[nodiscard]] std::string objection_to_atom() const {
    const Term& last = terms_.back();
    if (next() == '.' && rest().find_first_of("^*/") == 1)
      return fmt::format("write {} without the dot", rest()[1]);
    if (rest().starts_with("..") || (next() == '.' && text_[at_ - 1] == '.'))
      return "a range is written [low, high] or {from: a, to: b, count: n}";
    if (last.primes > 0 && rest().starts_with("(t)")) return "write a derivative without (t)";
    if (last.kind == Term::Kind::number && next() == '(' &&
        text_.substr(0, last.place.offset.value_or(0)).ends_with('^'))
      return "an operator is missing here; write a product with *, and a function's power as "
             "sin(x)^2";
    if (last.kind == Term::Kind::number && next() >= '0' && next() <= '9')
      return "an operator or a comma is missing between these numbers";
    return "an operator is missing here; write products with *, as in 2*x";
  }

  void skip_spaces() { at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size()); }

  bool accept(std::string_view symbol) {
    for (const auto& [printed, meaning] : kPrintedSigns) {
      if (meaning == symbol && rest().starts_with(printed)) symbol = printed;
    }
    if (!rest().starts_with(symbol)) return false;
    at_ += symbol.size();
    skip_spaces();
    return true;
  }

  // The term of the characters from here to `end`.
  Term take(Term::Kind kind, std::size_t end) {
    const Term term{kind, text_.substr(at_, end - at_), place_of(at_)};
    accept(term.text);
    return term;
  }

  void add_operation(Op op, std::size_t offset, std::size_t operands) {
    terms_.push_back(
        {Term::Kind::operation, text_.substr(offset, 1), place_of(offset), operands, 0, op});
  }

  void sum() {
    product();
    for (std::size_t sign = at_; accept("+") || accept("-"); sign = at_) {
      product();
      add_operation(text_[sign] == '+' ? Op::add : Op::subtract, sign, 2);
    }
  }

  void product() {
    signed_power();
    while (true) {
      const std::size_t sign = at_;
      const bool times = accept("*");
      if (!times && !accept("/")) return;
      signed_power();
      add_operation(times ? Op::multiply : Op::divide, sign, 2);
    }
  }

  void signed_power() {
    if (++nesting_ > kMostNesting) {
      fail(at_, fmt::format("brackets, signs and powers nest more than {} deep", kMostNesting));
    }
    if (const std::size_t sign = at_; accept("+") || accept("-")) {
      signed_power();
      if (text_[sign] != '+') add_operation(Op::negate, sign, 1);
    } else {
      atom();
      const bool raised = superscript();
      if (starts_atom()) fail(at_, objection_to_atom());
      if (const std::size_t caret = at_; !raised && (accept("^") || accept("**"))) {
        signed_power();
        add_operation(Op::power, caret, 2);
      }
    }
    --nesting_;
  }

  bool superscript() {
    Term exponent{Term::Kind::number, {}, place_of(at_)};
    const std::size_t start = at_;
    const auto is_next = [&](std::string_view digit) { return accept(digit); };
    for (const std::string_view* digit = nullptr;
         (digit = std::ranges::find_if(kSuperscripts, is_next)) != kSuperscripts.end();)
      exponent.number = 10 * exponent.number + static_cast<double>(digit - kSuperscripts.begin());
    if (at_ == start) return false;
    terms_.push_back(exponent);
    add_operation(Op::power, start, 2);
    return true;
  }

  void atom() {
    if (name_length(rest()) > 0) {
      name_or_call();
    } else if (const std::size_t bracket = at_; accept("(")) {
      sum();
      close(bracket);
    } else {
      number();
    }
  }

  void name_or_call() {
    const std::string_view word = rest().substr(0, name_length(rest()));
    const std::string_view after = rest().substr(word.size());
    if (after.starts_with('.') && name_length(after.substr(1)) > 0) {
      fail(at_, fmt::format("this is not Python or any other program; write {} without '{}.'",
                            after.substr(1, name_length(after.substr(1))), word));
    }
    std::optional<Derivative> name = in_leibniz_notation(rest());
    if (!name || is_declared_(word)) name = with_primes(rest());
    Term term = take(Term::Kind::name, at_ + name.value().length);
    term.text = name->of;
    term.primes = name->order;
    if (const std::size_t bracket = at_; term.primes == 0 && accept("(")) {
      term.kind = Term::Kind::call;
      while (term.operands == 0 || accept(",")) {
        sum();
        ++term.operands;
      }
      close(bracket);
    }
    terms_.push_back(term);
  }

  void close(std::size_t bracket) {
    if (at_end()) fail(bracket, "this '(' is never closed");
    if (!accept(")")) fail_on_next("an operator or ')'");
  }

  void number() {
    double value = 0;
    const auto [end, error] =
        std::from_chars(text_.data() + at_, text_.data() + text_.size(), value);
    if (error == std::errc::result_out_of_range) fail(at_, "this number is too large or too small");
    if (error != std::errc()) fail_on_next("a number, a name or '('");
    terms_.push_back(take(Term::Kind::number, end - text_.data()));
    terms_.back().number = value;
  }

  std::string_view text_;
  Place place_;
  const std::function<bool(std::string_view)>& is_declared_;
  std::size_t at_ = 0;  // Never on a space.
  std::size_t nesting_ = 0;
  std::vector<Term> terms_;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

std::vector<Term> parse_formula(std::string_view text, Place place,
                                const std::function<bool(std::string_view)>& is_declared) {
  return FormulaParser(text, place, is_declared).parse();
}

}  // namespace graze::model
