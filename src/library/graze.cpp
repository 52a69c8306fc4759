#include "library/graze.hpp"

#include <fmt/format.h>

#include <map>

#include "beam/built_in.hpp"
#include "config/study_file.hpp"
#include "continuation/newton/petsc_session.hpp"
#include "library/model_checks.hpp"
#include "model/symmetry.hpp"
#include "parallel/run.hpp"

namespace graze {
namespace {

// The equations as numbered operations. They go into the resolved study, so that the checkpoint of
// one model is not taken for that of another with the same name.
class Listing {
 public:
  int add(const model::Expr& node) {
    if (const auto found = numbers_.find(node.identity()); found != numbers_.end()) {
      return found->second;
    }
    std::string operands;
    if (node.op() == model::Op::constant) {
      operands = fmt::format("{}", node.value());
    } else if (node.op() == model::Op::variable) {
      operands =
          fmt::format("{}.{}", static_cast<int>(node.variable().kind), node.variable().index);
    } else {
      operands = std::to_string(add(node.left()));
      if (node.operand_count() == 2) operands += fmt::format(",{}", add(node.right()));
    }
    text += fmt::format(" {}({})", static_cast<int>(node.op()), operands);
    const int number = static_cast<int>(numbers_.size());
    return numbers_[node.identity()] = number;
  }

  std::string text;

 private:
  std::map<const void*, int> numbers_;
};

std::string equations_comment(const model::Model& model) {
  std::vector<model::Expr> roots = model.rates;
  roots.push_back(model.frequency);
  for (const model::Switch& each : model.switches) {
    roots.push_back(each.surface);
    roots.insert(roots.end(), each.jump.begin(), each.jump.end());
    if (each.kind == model::Switch::Kind::limit) roots.emplace_back(each.state);
  }
  Listing listing;
  std::string numbers;
  for (const model::Expr& root : roots) numbers += fmt::format(" {}", listing.add(root));
  for (const int angle : model.angles) numbers += fmt::format(" angle {}", angle);
  return fmt::format("# equations in C++:{} of{}\n", numbers, listing.text);
}

}  // namespace

struct Session::State {
  explicit State(const std::vector<std::string>& options) : petsc(options) {}
  continuation::PetscSession petsc;
};

Session::Session(const std::vector<std::string>& petsc_options)
    : state_(std::make_unique<State>(petsc_options)) {}

Session::~Session() = default;

RunSummary Session::run(model::Model model, const std::string& study, const std::string& output,
                        bool force) const {
  check_model(model);
  model.odd_symmetry = model.odd_symmetry || model::has_odd_symmetry(model);
  config::StudyFile file =
      config::parse_study_file(study, "the study", beam::built_in(), {},
                               std::make_shared<const model::Model>(std::move(model)));
  for (const study::Study& each : file.studies) check_study_of_model(each);
  file.resolved += equations_comment(*file.model);
  const parallel::RunSummary summary =
      parallel::run_studies(file.studies, beam::source_with_readings(file), {output, force});
  return {static_cast<int>(summary.status), summary.text};
}

}  // namespace graze
