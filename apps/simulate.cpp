#include <fmt/format.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "beam/built_in.hpp"
#include "formats/csv_writer.hpp"
#include "formats/input_error.hpp"
#include "parallel/ranks/world.hpp"

#include "config/study_draft.hpp"
#include "results/export/fields.hpp"
#include "simulate_options.hpp"
#include "simulation/motions/sampling.hpp"
#include "study/search/census.hpp"
#include "study_options.hpp"

namespace graze::app {
namespace {

using simulation::Breakdown;
using simulation::Trouble;

// The errors of many steps add up.
double step_tolerance(const study::Study& study) { return std::max(study.tolerance / 100, 1e-13); }

Breakdown print_history(formats::CsvWriter& csv, simulation::Integrator& integrator,
                        const study::Study& study, const SimulationRequest& request) {
  csv.add("t");
  for (const std::string& state : study.model->states) csv.add(state);
  csv.end_row();
  return record_history(integrator, request.at.value(), request.start, request.plan,
                        step_tolerance(study), [&](double time, const simulation::State& state) {
                          csv.add(time);
                          for (const double value : state) csv.add(value);
                          csv.end_row();
                          return csv.flush();
                        });
}

Breakdown print_sweep(formats::CsvWriter& csv, simulation::Integrator& integrator,
                      const config::StudyFile& file, const SimulationRequest& request) {
  const study::Study& study = file.studies[request.study];
  const std::vector<results::DerivedColumn> derived = beam::source_with_readings(file).derived;
  std::vector<std::string> own = {"amplitude"};
  for (const results::DerivedColumn& column : derived) own.push_back(column.name);
  own.emplace_back("periods");
  std::vector<std::string> taken = own;
  taken.emplace_back("direction");
  const results::ParameterCells cells(*study.model, taken);
  csv.add("direction");
  for (const std::string& heading : cells.names()) csv.add(heading);
  for (const std::string& heading : own) csv.add(heading);
  csv.end_row();

  std::vector<double> values =
      config::evenly_spaced(study.vary.low, study.vary.high, request.steps + 1);
  const std::size_t rising = values.size();
  values.resize(2 * rising);
  std::reverse_copy(values.begin(), values.begin() + rising, values.begin() + rising);
  const auto print = [&](std::size_t k, const simulation::Motion& motion) {
    const std::vector<double> parameters = integrator.parameters_at(values[k]);
    const double amplitude = amplitude_of(integrator, values[k], motion);
    csv.add(k < rising ? "up" : "down");
    cells.add(csv, parameters);
    csv.add(amplitude);
    for (const results::DerivedColumn& column : derived)
      csv.add(column.value(request.study, parameters, amplitude));
    csv.add(motion.periods > 0 ? std::to_string(motion.periods) : "");
    csv.end_row();
    return csv.flush();
  };
  return record_sweep(integrator, values, request.start, request.plan.periods,
                      step_tolerance(study), print);
}

std::ofstream open_output(const Arguments& arguments, const std::string& path) {
  refuse_to_replace_input(arguments, path);
  std::error_code absent;
  if (!arguments.has("--force") && std::filesystem::is_regular_file(path, absent) &&
      std::filesystem::file_size(path) > 0)
    throw formats::InputError({path},
                              "exists already; choose another output, or replace it with --force");
  std::ofstream out(path);
  if (!out)
    throw formats::InputError({path}, fmt::format("cannot be written: {}", std::strerror(errno)));
  return out;
}

int simulate(const Arguments& arguments) {
  const config::StudyFile file = read_study(arguments);
  const SimulationRequest request = read_request(arguments, file);
  if (parallel::world_rank() != 0) return 0;
  const std::optional<std::string> path = arguments.if_given("--output");
  std::ofstream output = path ? open_output(arguments, *path) : std::ofstream();

  const study::Study& study = file.studies[request.study];
  continuation::Engine engine(*study.model);
  simulation::Integrator integrator = study::integrator_for(engine, study, request.parameters);
  formats::CsvWriter csv(path ? output : std::cout);
  const Breakdown end = request.at ? print_history(csv, integrator, study, request)
                                   : print_sweep(csv, integrator, file, request);
  csv.flush();
  if (path && !output.flush())
    throw std::runtime_error(fmt::format("cannot write {}: {}", *path, std::strerror(errno)));
  if (end.trouble == Trouble::none) return 0;
  fmt::print(stderr, "WARNING: the record ends early, at {} = {:.9g} and t = {:.9g}: {}.\n",
             study.model->parameters[study.vary.parameter].name, end.value, end.time,
             reason_for(end.trouble));
  return static_cast<int>(parallel::RunStatus::doubtful);
}

}  // namespace

Command simulate_command() {
  return {"simulate", "Print a time history, or a slow sweep up and down, as CSV",
          simulate_options(), Runtime::ranks, simulate};
}

}  // namespace graze::app
