#include "model/symmetry.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <unordered_map>

namespace graze::model {
namespace {

using Residue = std::uint64_t;
constexpr Residue kPrime = (Residue{1} << 63U) - 25;
constexpr Residue kHalf = kPrime / 2 + 1;

Residue plus(Residue a, Residue b) { return (a + b) % kPrime; }
Residue minus(Residue a) { return (kPrime - a) % kPrime; }
Residue times(Residue a, Residue b) {
  return static_cast<Residue>(static_cast<__uint128_t>(a) * b % kPrime);
}

Residue raised(Residue base, std::uint64_t exponent) {
  Residue result = 1;
  for (; exponent > 0; exponent /= 2, base = times(base, base)) {
    if (exponent % 2 == 1) result = times(result, base);
  }
  return result;
}

// A finite double is an integer times a power of two, so it has an exact residue.
Residue residue_of(double value) {
  constexpr int kBits = 53;
  int exponent = 0;
  const auto digits =
      static_cast<Residue>(std::ldexp(std::frexp(std::abs(value), &exponent), kBits));
  exponent -= kBits;
  const Residue size = times(digits, raised(exponent < 0 ? kHalf : 2, std::abs(exponent)));
  return value < 0 ? minus(size) : size;
}

// A different random-looking function of `value` for each `key`, from SplitMix64's finaliser.
Residue scrambled(std::uint64_t key, Residue value) {
  const auto mix = [](std::uint64_t z) {
    z += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
    return z ^ (z >> 31U);
  };
  return mix(mix(key) ^ value) % kPrime;
}

Residue any_function(Op op, Residue a) { return scrambled(static_cast<unsigned>(op), a); }
Residue even_function(Op op, Residue a) { return any_function(op, times(a, a)); }
Residue odd_function(Op op, Residue a) { return times(a, even_function(op, a)); }
// Such that s(-a) = 1 - s(a).
Residue step_function(Op op, Residue a) { return plus(kHalf, odd_function(op, a)); }

Residue operate(Op op, Residue a, Residue b) {
  // clang-format off
  switch (op) {
    case Op::add: return plus(a, b);
    case Op::subtract: return plus(a, minus(b));
    case Op::multiply: return times(a, b);
    case Op::divide: return times(a, raised(b, kPrime - 2));
    case Op::negate: return minus(a);
    case Op::power: return scrambled(any_function(op, b), a);
    case Op::either: return plus(a, times(any_function(op, 0), plus(b, minus(a))));
    case Op::logistic: return step_function(op, a);
    case Op::cos: case Op::cosh: return even_function(op, a);
    case Op::sin: case Op::tan: case Op::asin: case Op::atan: case Op::sinh: case Op::tanh:
    case Op::sign: return odd_function(op, a);
    default: return any_function(op, a);
  }
  // clang-format on
}

// The shift of a sum or a constant multiple, from those of its operands.
std::optional<double> linear_shift(const Expr& node, double a, double b) {
  const Op op = node.op();
  if (op == Op::add || op == Op::subtract || op == Op::negate) return compute(op, a, b);
  if (op != Op::multiply && op != Op::divide) return std::nullopt;
  if (node.right().op() == Op::constant) return compute(op, a, node.right().value());
  if (node.left().op() == Op::constant && op == Op::multiply) return node.left().value() * b;
  return std::nullopt;
}

// Evaluates at the random point, moved on by `half_periods` and with the states negated or not.
class Fingerprint {
 public:
  Fingerprint(std::span<const Switch> switches, int half_periods, bool mirrored)
      : switches_(switches), half_periods_(half_periods), mirrored_(mirrored) {}

  // NOLINTBEGIN(misc-no-recursion): kMostDepth bounds it
  Residue operator()(const Expr& node) { return visit(node).whole(); }

 private:
  // The shift adds `half_turns` * pi to the node, on top of `residue`.
  struct Shifted {
    Residue residue = 0;
    double half_turns = 0;

    // Pi is one more random number.
    [[nodiscard]] Residue whole() const {
      return plus(residue, times(residue_of(half_turns), any_function(Op::constant, 0)));
    }
  };

  Shifted visit(const Expr& node) {
    if (node.op() == Op::constant) return {residue_of(node.value())};
    if (const auto found = known_.find(node.identity()); found != known_.end())
      return found->second;
    const Shifted value =
        node.op() == Op::variable ? of_variable(node.variable()) : of_operation(node);
    return known_[node.identity()] = value;
  }

  Shifted of_variable(Variable variable) {
    if (variable.kind == VariableKind::mode && !switches_.empty()) {
      return {step_function(Op::variable, visit(switches_[variable.index].surface).residue)};
    }
    const Residue value = scrambled(~static_cast<std::uint64_t>(variable.kind), variable.index);
    if (variable.kind == VariableKind::phase) return {value, static_cast<double>(half_periods_)};
    return {mirrored_ && variable.kind == VariableKind::state ? minus(value) : value};
  }

  Shifted of_operation(const Expr& node) {
    const Op op = node.op();
    const Shifted a = visit(node.left());
    const Shifted b = visit(node.right());
    if (a.half_turns == 0 && b.half_turns == 0) return {operate(op, a.residue, b.residue)};
    if (const auto turns = linear_shift(node, a.half_turns, b.half_turns);
        turns && std::isfinite(*turns))
      return {operate(op, a.residue, b.residue), *turns};
    const bool wave = op == Op::sin || op == Op::cos || op == Op::tan;
    if (!wave || a.half_turns != std::round(a.half_turns))
      return {operate(op, a.whole(), b.whole())};
    const Residue value = operate(op, a.residue, b.residue);
    return {op != Op::tan && std::fmod(a.half_turns, 2) != 0 ? minus(value) : value};
  }
  // NOLINTEND(misc-no-recursion)

  std::span<const Switch> switches_;
  int half_periods_;
  bool mirrored_;
  std::unordered_map<const void*, Shifted> known_;
};

class Mirror {
 public:
  Mirror(const Model& model, int half_periods)
      : switches_(model.switches),
        plain_(model.switches, 0, false),
        image_(model.switches, half_periods, true) {}

  bool negates(const Expr& mine, const Expr& theirs) {
    return image_(mine) == minus(plain_(theirs));
  }

  std::optional<SurfaceImage> image_of(const Switch& mine) {
    for (int k = 0; k < std::ssize(switches_); ++k) {
      const Switch& theirs = switches_[k];
      if (theirs.kind != mine.kind || theirs.state != mine.state) continue;
      if (!mine.is_barrier() && negates(mine.surface, theirs.surface)) return SurfaceImage{k, true};
      if (image_(mine.surface) == plain_(theirs.surface) &&
          std::ranges::equal(mine.jump, theirs.jump,
                             [&](const Expr& a, const Expr& b) { return negates(a, b); }))
        return SurfaceImage{k, false};
    }
    return std::nullopt;
  }

 private:
  std::span<const Switch> switches_;
  Fingerprint plain_;
  Fingerprint image_;
};

bool is_odd(const Model& model, int half_periods) {
  Mirror mirror(model, half_periods);
  return std::ranges::all_of(model.rates,
                             [&](const Expr& rate) { return mirror.negates(rate, rate); }) &&
         std::ranges::all_of(model.switches, [&](const Switch& each) {
           return !each.is_barrier() || mirror.image_of(each);
         });
}

}  // namespace

bool is_periodic(const Expr& expression) {
  return Fingerprint({}, 0, false)(expression) == Fingerprint({}, 2, false)(expression);
}

bool has_odd_symmetry(const Model& model) { return is_odd(model, 1); }

std::vector<SurfaceImage> mirror_images(const Model& model) {
  Mirror mirror(model, 1);
  std::vector<SurfaceImage> images;
  images.reserve(model.switches.size());
  for (int k = 0; k < std::ssize(model.switches); ++k)
    images.push_back(mirror.image_of(model.switches[k]).value_or(SurfaceImage{k}));
  return images;
}

bool has_point_symmetry(const Model& model) { return is_odd(model, 0); }

}  // namespace graze::model
