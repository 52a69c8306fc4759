#include "model/typed/formula.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace graze::model {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continues_name(char c) { return starts_name(c) || is_digit(c); }
bool starts_atom(char c) { return continues_name(c) || c == '.' || c == '('; }

// Why `c` cannot stand where `wanted` should.
std::string objection_to(char c, std::string_view wanted) {
  if (c < ' ' || c > '~') {
    return "this character is not plain ASCII; retype pasted signs and spaces, and spell out Greek "
           "letters";
  }
  switch (c) {
    case ',':
      return "a comma may only part the arguments of a function; write decimals with a point";
    case '\'':
      return "a derivative cannot be written with '; give it a state of its own, as in x: v";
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
  FormulaParser(std::string_view text, Place place) : text_(text), place_(place) {}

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
  [[nodiscard]] Place place_of(std::size_t offset) const {
    return {place_.part, place_.index, offset};
  }

  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const {
    throw TypedModelError(place_of(offset), cause);
  }

  [[noreturn]] void fail_on_next(std::string_view wanted) const {
    if (at_end()) fail(at_, fmt::format("the expression ends where {} should follow", wanted));
    fail(at_, objection_to(next(), wanted));
  }

  void skip_spaces() { at_ = std::min(text_.find_first_not_of(" \t\r\n", at_), text_.size()); }

  bool accept(std::string_view symbol) {
    if (!text_.substr(at_).starts_with(symbol)) return false;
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
    for (std::size_t sign = at_; accept("*") || accept("/"); sign = at_) {
      signed_power();
      add_operation(text_[sign] == '*' ? Op::multiply : Op::divide, sign, 2);
    }
  }

  void signed_power() {
    if (++nesting_ > kMostNesting) {
      fail(at_, fmt::format("brackets, signs and powers nest more than {} deep", kMostNesting));
    }
    if (const std::size_t sign = at_; accept("+") || accept("-")) {
      signed_power();
      if (text_[sign] == '-') add_operation(Op::negate, sign, 1);
    } else {
      atom();
      if (starts_atom(next()))
        fail(at_, "an operator is missing here; write products with *, as in 2*x");
      if (const std::size_t caret = at_; accept("^") || accept("**")) {
        signed_power();
        add_operation(Op::power, caret, 2);
      }
    }
    --nesting_;
  }

  void atom() {
    if (starts_name(next())) {
      name_or_call();
    } else if (const std::size_t bracket = at_; accept("(")) {
      sum();
      close(bracket);
    } else {
      number();
    }
  }

  void name_or_call() {
    std::size_t end = at_;
    while (end < text_.size() && continues_name(text_[end])) ++end;
    Term term = take(Term::Kind::name, end);
    if (const std::size_t bracket = at_; accept("(")) {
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
  std::size_t at_ = 0;  // Never on a space.
  std::size_t nesting_ = 0;
  std::vector<Term> terms_;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

std::vector<Term> parse_formula(std::string_view text, Place place) {
  return FormulaParser(text, place).parse();
}

bool is_name(std::string_view text) {
  return !text.empty() && starts_name(text[0]) &&
         std::all_of(text.begin(), text.end(), continues_name);
}

}  // namespace graze::model
