// The parts of one continuation step, at the upper fold of the paper's beam. The argument is the
// number of mesh intervals, so the fitted complexity shows that time is linear in it.
#include <benchmark/benchmark.h>

#include "beam/impacting_beam.hpp"
#include "continuation/newton/cubic.hpp"
#include "continuation/newton/petsc_session.hpp"
#include "continuation/start/branch.hpp"
#include "continuation/start/first_orbit.hpp"
#include "continuation/systems/catalogue.hpp"
#include "orbit/collocation/condensed_solver.hpp"

namespace {

using namespace graze;  // NOLINT(google-build-using-namespace)
using continuation::CurveSolver;

// An orbit of large amplitude, with its collocation problem posed, evaluated and factored.
struct Workbench {
  model::Model beam = graze::beam::impacting_beam();
  continuation::Engine engine{beam};
  continuation::Range frequency{beam.find_parameter("Omega").value(), 0.5, 3};
  orbit::Orbit orbit = peak();
  CurveSolver solver{engine, continuation::branch_system(), {frequency}, orbit};
  continuation::Solution point;
  orbit::Constraints constraints;
  orbit::Collocation problem;
  orbit::CondensedSolver linear;
  orbit::Vector residual;

  explicit Workbench(const benchmark::State& state) {
    while (orbit.mesh.intervals() < state.range(0)) {
      orbit = orbit::Resampler(solver.equations(), orbit, orbit::halved_frame(orbit)).orbit();
    }
    point = solver.resume(orbit).value();
    constraints.rows = {point.metric.row(point.tangent)};
    problem.pose(solver.equations(), point.orbit, constraints);
    residual.resize(problem.layout().size());
    problem.evaluate(problem.first_guess().data(), residual.data());
    linear.factor(problem, point.metric.scales);
  }

  orbit::Orbit peak() {
    std::vector<double> parameters = beam.default_parameters();
    parameters[frequency.parameter] = frequency.low;
    const auto first = orbit_from_rest(engine, frequency, parameters, std::array{0.0, 0.0});
    const auto path = trace_branch(engine, frequency, first.value());
    for (const continuation::CurvePoint& curve_point : path.value().points) {
      if (curve_point.special && curve_point.outputs[orbit::kAmplitude] > 2)
        return continuation::with_hidden_parameters(beam, *curve_point.orbit);
    }
    throw std::logic_error("the beam has no peak");
  }
};

template <class Kernel>
void measure(const char* name, Kernel kernel) {
  const auto run = [kernel](benchmark::State& state) {
    Workbench bench(state);
    while (state.KeepRunning()) kernel(bench);
    state.SetComplexityN(bench.point.orbit.mesh.intervals());
    state.counters["intervals"] = bench.point.orbit.mesh.intervals();
  };
  benchmark::RegisterBenchmark(name, run)
      ->RangeMultiplier(2)
      ->Range(32, 512)
      ->Unit(benchmark::kMicrosecond)
      ->Complexity(benchmark::oN)
      ->MinTime(0.1);
}

}  // namespace

int main(int argc, char** argv) {
  const continuation::PetscSession session;
  measure("evaluate", [](Workbench& b) {
    b.problem.evaluate(b.problem.first_guess().data(), b.residual.data());
  });
  measure("factor", [](Workbench& b) { b.linear.factor(b.problem, b.point.metric.scales); });
  measure("solve", [](Workbench& b) { b.linear.solve(b.point.tangent.data(), b.residual.data()); });
  measure("correct_and_survey", [](Workbench& b) {
    const orbit::Orbit guess = continuation::Cubic().orbit_at(b.point, 0.02, b.solver.free());
    continuation::Solution next =
        b.solver.correct(guess, continuation::Hyperplane{b.point.tangent}).value();
    b.solver.assess(next);
  });
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
