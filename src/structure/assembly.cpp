#include "structure/assembly.hpp"

#include <fmt/format.h>

#include <cmath>

#include "structure/factor.hpp"

namespace graze::structure {
namespace {

using Part = Fault::Part;

// Abaqus holds a row by putting 1e36 on the diagonal of the stiffness.
constexpr double kFixedStiffness = 1e35;
// The rounding of entries that a program has printed, over the size of the diagonal.
constexpr double kPrintedError = 1e-7;

Sparse take_matrix(formats::SparseMatrix& given) {
  const std::vector<formats::MatrixEntry> entries = std::move(given.entries);
  Eigen::VectorXi counts = Eigen::VectorXi::Zero(given.columns);
  for (const formats::MatrixEntry& entry : entries) counts[entry.column] += entry.value != 0;
  Sparse matrix(given.rows, given.columns);
  matrix.reserve(counts);
  for (const formats::MatrixEntry& entry : entries) {
    if (entry.value != 0) matrix.insert(entry.row, entry.column) = entry.value;
  }
  matrix.makeCompressed();
  return matrix;
}

// Says where the matrix is not symmetric, if anywhere.
std::optional<std::string> asymmetry_of(const Sparse& matrix) {
  const Vector roots = Vector(matrix.diagonal()).cwiseAbs().cwiseSqrt();
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (Sparse::InnerIterator entry(matrix, j); entry; ++entry) {
      const Index i = entry.row();
      const double image = matrix.coeff(j, i);
      const double size = std::max(roots[i] * roots[j], std::abs(image));
      if (std::abs(entry.value() - image) <= kPrintedError * size) continue;
      return fmt::format("row {0} has {2} in column {1}, and row {1} has {3} in column {0}", i + 1,
                         j + 1, entry.value(), image);
    }
  }
  return std::nullopt;
}

Sparse lower_of(const Sparse& matrix, double scale) {
  Sparse lower = matrix.triangularView<Eigen::Lower>();
  lower *= scale;
  return lower;
}

void require_symmetric(const Sparse& matrix, Part part, std::string_view advice) {
  if (const auto place = asymmetry_of(matrix))
    throw Fault(part, 0, fmt::format("it is not symmetric: {}{}", *place, advice));
}

// What shows without a factorisation: the minors of one and two rows.
void require_plausible(const Sparse& lower, Part part, std::string_view advice) {
  const Vector diagonal = lower.diagonal();
  for (Index j = 0; j < lower.cols(); ++j) {
    if (diagonal[j] >= 0) continue;
    throw Fault(part, 0,
                fmt::format("it is not positive semidefinite: row {} has {} on the diagonal{}",
                            j + 1, diagonal[j], advice));
  }
  const Vector roots = diagonal.cwiseSqrt();
  for (Index j = 0; j < lower.cols(); ++j) {
    for (Sparse::InnerIterator entry(lower, j); entry; ++entry) {
      const Index i = entry.row();
      if (std::abs(entry.value()) <= (1 + 10 * kPrintedError) * roots[i] * roots[j]) continue;
      throw Fault(part, 0,
                  fmt::format("it is not positive semidefinite: rows {} and {} are coupled by {}, "
                              "and have only {} and {} on the diagonal{}",
                              j + 1, i + 1, entry.value(), diagonal[j], diagonal[i], advice));
    }
  }
}

// The whole test, where it is cheap. A larger mass is judged in the basis.
void require_semidefinite(const Sparse& mass) {
  constexpr std::int64_t kCheapFactor = 1'000'000;
  if (mass.nonZeros() > kCheapFactor) return;
  const Vector diagonal = mass.diagonal();
  const Vector margin = (diagonal.array() > 0).select(10 * kPrintedError * diagonal, 1);
  const Sparse padded = mass + Sparse(margin.asDiagonal());
  Factor factor(padded, kCheapFactor);
  if (factor.entries() <= kCheapFactor && !factor.compute(padded)) {
    throw Fault(Part::mass, 0,
                "it is not positive semidefinite: some motion has a negative kinetic energy");
  }
}

FurtherTerm further_term(Part part, int term, const Sparse& matrix) {
  std::vector<bool> touched(matrix.rows());
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (Sparse::InnerIterator entry(matrix, j); entry; ++entry)
      touched[j] = touched[entry.row()] = true;
  }
  std::vector<int> rows;
  for (int row = 0; row < matrix.rows(); ++row) {
    if (touched[row]) rows.push_back(row);
  }
  return {part, term, !asymmetry_of(matrix), matrix, std::move(rows)};
}

void assemble_stiffness(std::vector<Term>& terms, Assembly& assembly) {
  const Sparse first = take_matrix(terms[0].matrix);
  require_symmetric(first, Part::stiffness,
                    "; only a second or later term of the stiffness may be unsymmetric");
  assembly.stiffness = lower_of(first, terms[0].scale.value_or(1));
  bool is_alone = true;
  for (int k = 1; k < std::ssize(terms); ++k) {
    FurtherTerm added = further_term(Part::stiffness, k, take_matrix(terms[k].matrix));
    if (const std::optional<double> scale = terms[k].scale; scale && added.symmetric) {
      assembly.stiffness += lower_of(added.matrix, *scale);
      is_alone = false;
    } else {
      assembly.further.push_back(std::move(added));
    }
  }
  if (!terms[0].scale && !is_alone)
    assembly.further.push_back(further_term(Part::stiffness, 0, first));
  require_plausible(assembly.stiffness, Part::stiffness,
                    "; put a negative stiffness under 'forces', or scale it by a parameter");
}

void check_rows(const Assembly& assembly) {
  const Vector mass = assembly.mass.diagonal();
  const Vector stiffness = assembly.stiffness.diagonal();
  for (std::size_t k = 0; k < assembly.points.size(); ++k) {
    const int row = assembly.points[k];
    if (stiffness[row] >= kFixedStiffness) {
      throw Fault(Part::point, k,
                  fmt::format("row {} is held fixed, by a stiffness of {}; choose a row that moves",
                              row + 1, stiffness[row]));
    }
    if (mass[row] == 0) {
      throw Fault(Part::point, k,
                  fmt::format("row {} has no mass, so a force there would move it at once; give "
                              "it a mass, or choose another row",
                              row + 1));
    }
  }
  for (Index row = 0; row < mass.size(); ++row) {
    if (mass[row] > 0 || stiffness[row] > 0) continue;
    throw Fault(
        Part::stiffness, 0,
        fmt::format("row {} has neither stiffness nor mass; take it out of the matrices", row + 1));
  }
}

}  // namespace

Assembly assemble(Problem problem) {
  Assembly assembly;
  assembly.points = std::move(problem.points);
  assembly.shape_rows = std::move(problem.shape_rows);
  assembly.mass = take_matrix(problem.mass.matrix);
  require_symmetric(assembly.mass, Part::mass, "");
  assembly.mass = lower_of(assembly.mass, problem.mass.scale.value_or(1));
  assemble_stiffness(problem.stiffness, assembly);
  for (int k = 0; k < std::ssize(problem.damping); ++k) {
    assembly.further.push_back(
        further_term(Part::damping, k, take_matrix(problem.damping[k].matrix)));
  }

  // A fixed row moves with the base, and drags its neighbours by its mass. Then that mass can go.
  const Vector stiffness = assembly.stiffness.diagonal();
  assembly.mass.prune([](Index, Index, double value) { return value < kFixedStiffness; });
  assembly.loads.resize(stiffness.size(), std::ssize(problem.loads));
  for (int k = 0; k < std::ssize(problem.loads); ++k) {
    Vector load = vector_of(problem.loads[k].vector);
    if (problem.loads[k].of_base)
      load = -Vector(assembly.mass.selfadjointView<Eigen::Lower>() * load);
    assembly.loads.col(k) = load;
  }
  assembly.mass.prune([&](Index i, Index j, double /*value*/) {
    return std::max(stiffness[i], stiffness[j]) < kFixedStiffness;
  });
  require_plausible(assembly.mass, Part::mass, "");
  require_semidefinite(assembly.mass);
  check_rows(assembly);
  return assembly;
}

}  // namespace graze::structure
