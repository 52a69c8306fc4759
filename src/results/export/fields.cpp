#include "results/export/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <utility>

#include "results/columns.hpp"

namespace graze::results {

namespace {

/// The headings that no parameter has in any table. It must not grow, or a parameter's own heading
/// would change.
constexpr std::array<std::string_view, 22> kFixedHeadings = {
    "study",       "kind",    "section",      "curve",      "point",
    "amplitude",   "error",   "stable",       "points",     "closed",
    "periods",     "depth",   "start_reason", "end_reason", "start_message",
    "end_message", "verdict", "limit",        "distance",   "settled_log10_p",
    "symmetric",   "reason"};

/// The alias that was multiplied by `divisor` to give `parameter`. The plain quotient can be an ulp
/// away from what the user typed, and would then show 17 digits.
double alias_value(double parameter, double divisor) {
  const double quotient = parameter / divisor;
  std::array<char, 32> digits{};
  const char* end = std::to_chars(digits.begin(), digits.end(), quotient,
                                  std::chars_format::general, std::numeric_limits<double>::digits10)
                        .ptr;
  double rounded = 0;
  std::from_chars(digits.data(), end, rounded);
  return rounded * divisor == parameter ? rounded : quotient;
}

template <class Value>
CellPrinter print_each(std::vector<Value> values) {
  return [values = std::move(values)](formats::CsvWriter& csv, std::size_t row) {
    csv.add(values[row]);
  };
}

}  // namespace

std::vector<std::string> taken_headings(const ResultReader& result, std::vector<std::string> own) {
  std::vector<std::string> taken = result.texts("derived/name");
  std::ranges::move(own, std::back_inserter(taken));
  taken.insert(taken.end(), kFixedHeadings.begin(), kFixedHeadings.end());
  const Field multipliers = FieldMaker(result, "branches").multipliers();
  taken.insert(taken.end(), multipliers.headings.begin(), multipliers.headings.end());
  return taken;
}

ParameterCells::ParameterCells(const ResultReader& result, std::vector<std::string> own)
    : names_(result.texts("studies/parameter")),
      width_(names_.size()),
      dividends_(result.integers("aliases/parameter", result.rows("aliases"))),
      divisors_(result.integers("aliases/divisor", result.rows("aliases"))) {
  std::vector<std::string> aliases = result.texts("aliases/name", result.rows("aliases"));
  for (const auto* indices : {&dividends_, &divisors_}) {
    for (const std::int64_t index : *indices) std::ignore = result.at(names_, index);
  }
  names_.insert(names_.end(), aliases.begin(), aliases.end());
  avoid(taken_headings(result, std::move(own)));
}

ParameterCells::ParameterCells(const model::Model& model, const std::vector<std::string>& taken)
    : names_(parameter_names(model)), width_(names_.size()) {
  for (const model::Alias& alias : model.aliases) {
    names_.push_back(alias.name);
    dividends_.push_back(alias.parameter);
    divisors_.push_back(alias.divisor);
  }
  avoid(taken);
}

void ParameterCells::avoid(const std::vector<std::string>& taken) {
  for (std::string& name : names_) {
    if (std::ranges::find(taken, name) != taken.end()) name.insert(0, "parameter.");
  }
}

void ParameterCells::add(formats::CsvWriter& csv, std::span<const double> parameters) const {
  for (const double value : parameters) csv.add(value);
  for (std::size_t k = 0; k < dividends_.size(); ++k) {
    csv.add(alias_value(parameters[dividends_[k]], parameters[divisors_[k]]));
  }
}

FieldMaker::FieldMaker(const ResultReader& result, std::string table)
    : result_(result), table_(std::move(table)) {}

Field FieldMaker::plain(const std::string& name) const {
  const std::string column = path_of(name);
  return {{name}, [&result = result_, column, type = result_.type(column)](RowRange range) {
            if (type == ResultReader::Type::text) return print_each(result.texts(column, range));
            if (type == ResultReader::Type::real) return print_each(result.reals(column, range));
            return print_each(result.integers(column, range));
          }};
}

Field FieldMaker::looked_up(const std::string& name, std::vector<std::string> texts) const {
  const auto shared = std::make_shared<const std::vector<std::string>>(std::move(texts));
  return {{name}, [&result = result_, column = path_of(name), shared](RowRange range) {
            std::vector<std::string_view> cells;
            for (const std::int64_t index : result.integers(column, range)) {
              cells.push_back(index == -1 ? std::string_view() : result.at(*shared, index));
            }
            return print_each(std::move(cells));
          }};
}

Field FieldMaker::named(const std::string& name) const {
  return looked_up(name, result_.meanings(path_of(name)));
}

Field FieldMaker::message(const std::string& name) const {
  return looked_up(name, result_.texts("messages/text"));
}

Field FieldMaker::study() const { return looked_up("study", result_.texts("studies/name")); }

Field FieldMaker::if_any(const std::string& name) const {
  return {{name}, [&result = result_, column = path_of(name)](RowRange range) {
            std::vector<std::string> cells;
            for (const std::int64_t value : result.integers(column, range))
              cells.push_back(value == -1 ? "" : std::to_string(value));
            return print_each(std::move(cells));
          }};
}

Field FieldMaker::turns() const {
  Field field;
  if (result_.has(path_of("turns"))) field.headings = result_.texts(path_of("angle"));
  for (std::string& heading : field.headings) heading.insert(0, "turns.");
  field.load = [&result = result_, column = path_of("turns"),
                angles = field.headings.size()](RowRange range) {
    return [angles, turns = angles == 0 ? std::vector<std::int64_t>()
                                        : result.integers(column, range, angles)](
               formats::CsvWriter& csv, std::size_t row) {
      for (std::size_t k = row * angles; k < (row + 1) * angles; ++k) csv.add(turns[k]);
    };
  };
  return field;
}

Field FieldMaker::parameters(std::vector<std::string> own_headings) const {
  const ParameterCells cells(result_, std::move(own_headings));
  return {cells.names(),
          [&result = result_, column = path_of("parameters"), cells](RowRange range) {
            return [cells, values = result.reals(column, range, cells.width())](
                       formats::CsvWriter& csv, std::size_t row) {
              cells.add(csv, std::span(values).subspan(row * cells.width(), cells.width()));
            };
          }};
}

Field FieldMaker::amplitudes() const {
  std::vector<Field> fields = {plain("amplitude")};
  for (const std::string& name : result_.texts("derived/name")) fields.push_back(plain(name));
  return joined(std::move(fields));
}

Field FieldMaker::multipliers() const {
  const std::size_t states = result_.texts(path_of("state")).size();
  Field field;
  for (std::size_t k = 1; k <= states; ++k) {
    field.headings.push_back(fmt::format("multiplier_{}_real", k));
    field.headings.push_back(fmt::format("multiplier_{}_imag", k));
  }
  field.load = [&result = result_, stem = path_of("multiplier_"), states](RowRange range) {
    return [states, real = result.reals(stem + "real", range, states),
            imag = result.reals(stem + "imag", range, states)](formats::CsvWriter& csv,
                                                               std::size_t row) {
      for (std::size_t k = row * states; k < (row + 1) * states; ++k) {
        csv.add(real[k]);
        csv.add(imag[k]);
      }
    };
  };
  return field;
}

Field row_number(const std::string& heading) {
  return {{heading}, [](RowRange range) {
            return [range](formats::CsvWriter& csv, std::size_t row) {
              csv.add(range.first + static_cast<std::int64_t>(row));
            };
          }};
}

Field joined(std::vector<Field> fields) {
  Field whole;
  for (const Field& field : fields) {
    whole.headings.insert(whole.headings.end(), field.headings.begin(), field.headings.end());
  }
  whole.load = [fields = std::move(fields)](RowRange range) {
    std::vector<CellPrinter> printers;
    printers.reserve(fields.size());
    for (const Field& field : fields) printers.push_back(field.load(range));
    return [printers = std::move(printers)](formats::CsvWriter& csv, std::size_t row) {
      for (const CellPrinter& print : printers) print(csv, row);
    };
  };
  return whole;
}

}  // namespace graze::results
