// Any text must give a model that can be differentiated and evaluated, or an error with a real
// place and a printable message.
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "expression/calculus.hpp"
#include "model/typed/typed_outputs.hpp"
#include "model/typed/typed_text.hpp"

namespace graze::model {
namespace {

void differentiate_and_evaluate(const Model& model) {
  const std::vector<double> states(model.states.size(), 0.7);
  const std::vector<double> parameters(model.parameters.size(), 1.3);
  const std::vector<double> modes(model.switches.size(), 1);
  for (const bool exact : {false, true}) {
    std::vector<Expr> roots = choose_variant(model.rates, exact);
    for (const Switch& each : model.switches) roots.push_back(each.level);
    for (int order = 0; order < 3; ++order) roots = differentiate(roots, Variable{});
    evaluate(roots, {states, parameters, 0.4, modes});
  }
  evaluate({&model.frequency, 1}, {{}, parameters, 0, {}});
}

void try_text(const std::string& text) {
  const TypedModel typed = typed_from(text);
  try {
    const Model model = build_model(typed);
    differentiate_and_evaluate(model);
    build_outputs(model, typed.definitions, typed.outputs);
  } catch (const TypedModelError& error) {
    text_at(typed, error.place());
    const std::string_view cause = error.what();
    if (std::any_of(cause.begin(), cause.end(), [](unsigned char c) { return c < ' '; }))
      std::abort();
  }
}

}  // namespace
}  // namespace graze::model

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  graze::model::try_text({data, data + size});
  return 0;
}
